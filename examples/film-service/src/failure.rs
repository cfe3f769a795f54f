//! Why a request failed, and what a client is told of that.

use async_graphql::ErrorExtensions;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use validator_runtime::{Validate, Violations};

/// This type does not implement `Display`, because async-graphql would send that text to the
/// client.
#[derive(Debug)]
pub enum Failure {
    Refused(Violations),
    NotFound,
    Database(sqlx::Error),
}

impl Failure {
    /// Converts an error from writing `row`, into violations if it is about the row's rules.
    pub fn of_write(row: &impl Validate, error: sqlx::Error) -> Self {
        row.explain(&error).map_or(Self::Database(error), Self::Refused)
    }
}

impl From<Violations> for Failure {
    fn from(violations: Violations) -> Self {
        Self::Refused(violations)
    }
}

impl From<sqlx::Error> for Failure {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        match self {
            Self::Refused(violations) => violations.into_response(),
            Self::NotFound => StatusCode::NOT_FOUND.into_response(),
            Self::Database(error) => {
                eprintln!("{error}");
                StatusCode::INTERNAL_SERVER_ERROR.into_response()
            }
        }
    }
}

impl From<Failure> for async_graphql::Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refused(violations) => violations.extend(),
            Failure::NotFound => Self::new("not found"),
            Failure::Database(error) => {
                eprintln!("{error}");
                Self::new("internal error")
            }
        }
    }
}
