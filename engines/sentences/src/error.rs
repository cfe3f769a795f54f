//! Why a sentence gave no migration.

use std::ops::Range;

use checks_catalog::DatabaseError;
use checks_model::rejection::AuthorError;

#[derive(Debug)]
pub enum Error {
    /// `span` is the bytes of the sentence that are at fault, unless all are.
    Sentence {
        error: Box<AuthorError>,
        span: Option<Range<usize>>,
    },
    /// The recognizer could not take the snapshot, for this reason.
    Snapshot(String),
    Database(DatabaseError),
}

impl From<AuthorError> for Error {
    fn from(error: AuthorError) -> Self {
        Self::Sentence { error: Box::new(error), span: None }
    }
}

impl From<DatabaseError> for Error {
    fn from(error: DatabaseError) -> Self {
        Self::Database(error)
    }
}
