//! Why a file could not be checked.

use std::io;

use checks_model::rejection::{Environment, Rejection};

use crate::Span;

/// Every reason found why a file could not be checked.
#[derive(Debug)]
pub struct Error(pub Vec<Problem>);

/// One reason why a file could not be checked.
#[derive(Debug)]
pub struct Problem {
    pub rejection: Rejection,
    /// The header field that the problem is about. `None` if there is none, or if that line may
    /// hold sensitive values.
    pub header: Option<HeaderSpan>,
}

/// A span within the first lines of a file.
#[derive(Debug)]
pub struct HeaderSpan {
    /// The first lines of the file, each ending in a line feed.
    pub text: String,
    pub span: Span,
}

impl Error {
    pub(crate) fn io(file: &str, error: &io::Error) -> Self {
        Environment::Io {
            action: "read".to_owned(),
            path: file.to_owned(),
            detail: error.to_string(),
        }
        .into()
    }
}

impl<T: Into<Rejection>> From<T> for Error {
    fn from(rejection: T) -> Self {
        Self(vec![Problem { rejection: rejection.into(), header: None }])
    }
}
