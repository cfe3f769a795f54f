use std::ops::Range;

use checks_model::Reason;

/// Why an expression is left to the database, and where in its text.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub reason: Reason,
    pub place: Option<Range<usize>>,
}

impl From<Reason> for Obstacle {
    fn from(reason: Reason) -> Self {
        Self { reason, place: None }
    }
}
