//! Errors from connecting to a database or querying it. No variant holds a password.

use std::time::Duration;

use sqlx::postgres::{PgDatabaseError, PgErrorPosition};

/// Why a database call failed. Each `server` field is `host:port/database`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DatabaseError {
    #[error("the database URL is not valid: {reason}")]
    InvalidUrl { reason: String },
    #[error("cannot connect to {server}: {reason}")]
    Connect { server: String, reason: String },
    #[error("{server} did not answer within {after:?}")]
    Timeout { server: String, after: Duration },
    #[error("lost the connection to {server}: {reason}")]
    Disconnected { server: String, reason: String },
    #[error("{server} runs PostgreSQL {major}, and 13 is the oldest that is supported")]
    TooOld { server: String, major: u32 },
    #[error("cannot start {what}: {reason}")]
    Start { what: String, reason: String },
    #[error("a live database is only ever read")]
    ReadOnly,
    #[error("cannot send the statement: {reason}")]
    Unsendable { reason: &'static str },
    #[error("cannot read the catalog, perhaps because the schema is being changed: {reason}")]
    Catalog { reason: String },
    #[error(transparent)]
    Server(Box<ServerError>),
}

/// PostgreSQL's own report of a statement that failed.
#[derive(Clone, Debug, Default, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ServerError {
    pub sqlstate: String,
    pub message: String,
    pub detail: Option<String>,
    pub hint: Option<String>,
    /// The functions being run, or the line of COPY data.
    pub context: Option<String>,
    pub schema: Option<String>,
    pub table: Option<String>,
    pub column: Option<String>,
    /// The domain whose constraint failed.
    pub data_type: Option<String>,
    pub constraint: Option<String>,
    /// The error's position in characters, counted from 1, in the statement as it was sent, that
    /// is, with its parameters filled in.
    pub position: Option<usize>,
}

impl ServerError {
    pub(super) fn from_driver(error: &PgDatabaseError) -> Self {
        let owned = |field: Option<&str>| field.map(str::to_owned);
        Self {
            sqlstate: error.code().to_owned(),
            message: error.message().to_owned(),
            detail: owned(error.detail()),
            hint: owned(error.hint()),
            context: owned(error.r#where()),
            schema: owned(error.schema()),
            table: owned(error.table()),
            column: owned(error.column()),
            data_type: owned(error.data_type()),
            constraint: owned(error.constraint()),
            position: match error.position() {
                Some(PgErrorPosition::Original(position)) => Some(position),
                Some(PgErrorPosition::Internal { .. }) | None => None,
            },
        }
    }
}
