//! A diagnostic is a rejection with its severity and source span. A command ends in an [`Outcome`]
//! or a [`Failure`].

mod excerpt;

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use checks_model::rejection::{Environment, Rejection};
use serde::{Deserialize, Serialize};

pub(crate) use self::excerpt::{Excerpt, Location};
use crate::paths::display_path;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub rejection: Rejection,
    pub excerpt: Option<Excerpt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    /// Advice, which `-q` hides.
    Note,
    Warning,
    Error,
}

/// Every reason why a command could not run. `?` converts any rejection or diagnostic into one.
#[derive(Debug)]
pub(crate) struct Failure(pub Vec<Diagnostic>);

/// How a command ended. The variants go from best to worst, so that `max` combines several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Success,
    Findings,
    /// The reasons have been reported.
    CouldNotRun,
}

impl Diagnostic {
    pub fn new(severity: Severity, rejection: impl Into<Rejection>) -> Self {
        Self { severity, rejection: rejection.into(), excerpt: None }
    }

    pub fn error(rejection: impl Into<Rejection>) -> Self {
        Self::new(Severity::Error, rejection)
    }

    pub fn warning(rejection: impl Into<Rejection>) -> Self {
        Self::new(Severity::Warning, rejection)
    }

    #[must_use]
    pub fn at(self, excerpt: impl Into<Option<Excerpt>>) -> Self {
        Self { excerpt: excerpt.into(), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Failure {
    /// An I/O failure, which reads "cannot `action` `path`: `error`".
    pub fn io(action: &str, path: &Path, error: &impl Display) -> Self {
        Environment::Io {
            action: action.to_owned(),
            path: display_path(path),
            detail: error.to_string(),
        }
        .into()
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl<T: Into<Rejection>> From<T> for Failure {
    fn from(rejection: T) -> Self {
        Diagnostic::error(rejection).into()
    }
}

impl From<Outcome> for ExitCode {
    fn from(outcome: Outcome) -> Self {
        Self::from(match outcome {
            Outcome::Success => 0,
            Outcome::Findings => 1,
            Outcome::CouldNotRun => 2,
        })
    }
}
