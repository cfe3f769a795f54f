//! The catalog's errors as rejections.

use checks_catalog::DatabaseError;
use checks_model::rejection::Environment;

use crate::diagnostic::Failure;
use crate::report::hide_passwords;

pub(crate) fn database_failure(error: DatabaseError) -> Failure {
    let detail = hide_passwords(&error.to_string());
    match error {
        DatabaseError::Timeout { server, after } => Environment::Timeout {
            server,
            seconds: after.as_secs(),
        },
        DatabaseError::InvalidUrl { .. }
        | DatabaseError::Connect { .. }
        | DatabaseError::Disconnected { .. } => Environment::Connection { detail },
        DatabaseError::TooOld { .. }
        | DatabaseError::Start { .. }
        | DatabaseError::ReadOnly
        | DatabaseError::Unsendable { .. }
        | DatabaseError::Catalog { .. }
        | DatabaseError::Server(_) => Environment::Database { detail },
    }
    .into()
}
