//! A rejection with its weight and its place, and how a command ends.

mod excerpt;

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use crate::paths::shown;
use checks_model::rejection::{Environment, Rejection};
pub(crate) use excerpt::{Excerpt, Location};
use serde::{Deserialize, Serialize};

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

/// Every reason why a command could not run. `?` makes one of any rejection or diagnostic.
#[derive(Debug)]
pub(crate) struct Failure(pub Vec<Diagnostic>);

/// From best to worst, so that `max` sums up several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Fine,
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
    /// "cannot `action` `path`: `error`".
    pub fn io(action: &str, path: &Path, error: &impl Display) -> Self {
        Environment::Io { action: action.to_owned(), path: shown(path), detail: error.to_string() }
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
            Outcome::Fine => 0,
            Outcome::Findings => 1,
            Outcome::CouldNotRun => 2,
        })
    }
}
