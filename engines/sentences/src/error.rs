//! The errors that keep a sentence from becoming a migration.

use std::ops::Range;

use checks_catalog::DatabaseError;
use checks_model::rejection::AuthorError;

/// Why a sentence could not be turned into a migration.
#[derive(Debug)]
pub enum Error {
    /// The sentence is wrong. `span` is the byte range to blame, or `None` for the whole sentence.
    Sentence {
        error: Box<AuthorError>,
        span: Option<Range<usize>>,
    },
    /// The recognizer rejected the snapshot, with this message.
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
