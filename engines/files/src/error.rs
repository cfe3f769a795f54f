//! Why a file could not be checked.

use std::io;

use checks_model::rejection::{Environment, Rejection};

use crate::Span;

/// Every reason that was found.
#[derive(Debug)]
pub struct Error(pub Vec<Problem>);

#[derive(Debug)]
pub struct Problem {
    pub rejection: Rejection,
    /// The name in a header that it is about, unless that line may hold sensitive values.
    pub header: Option<HeaderSpan>,
}

/// A stretch of the first lines of a file.
#[derive(Debug)]
pub struct HeaderSpan {
    /// Those lines, each ending in a line feed.
    pub text: String,
    pub span: Span,
}

impl Error {
    pub(crate) fn reading(file: &str, error: &io::Error) -> Self {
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
