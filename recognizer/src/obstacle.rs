//! The error of parsing and resolving an expression.

use std::ops::Range;

use checks_model::Reason;

/// Why an expression is left to the database, and where in its text.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub reason: Reason,
    pub span: Option<Range<usize>>,
}

impl From<Reason> for Obstacle {
    fn from(reason: Reason) -> Self {
        Self { reason, span: None }
    }
}
