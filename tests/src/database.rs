//! The PostgreSQL that a test talks to.

#![expect(clippy::panic, reason = "a test without its database fails; it is never skipped")]

use checks_catalog::Database;

const SERVER: &str = "CHECKS_TEST_DATABASE_URL";
const IMAGE: &str = "CHECKS_TEST_IMAGE";

/// An empty database of the test's own: on the server that `CHECKS_TEST_DATABASE_URL` names, from
/// the image that `CHECKS_TEST_IMAGE` names, or else the embedded one.
///
/// # Panics
/// If the database cannot be started or created.
pub fn database() -> Database {
    let database = match (setting(SERVER), setting(IMAGE)) {
        (Some(url), _) => Database::temporary(&url),
        (None, Some(image)) => Database::container(&image),
        (None, None) => Database::embedded(),
    };
    database.unwrap_or_else(|error| panic!("no test database: {error}"))
}

/// A [`database`] in which `sql` has run, as one transaction.
///
/// # Panics
/// If a statement fails.
#[track_caller]
pub fn database_with(sql: &str) -> Database {
    let mut database = database();
    if let Err(error) = database.execute(sql) {
        panic!("the test's schema does not load: {error:?}");
    }
    database
}

/// Whether [`database`] gives the embedded one.
pub fn uses_embedded_database() -> bool {
    setting(SERVER).or(setting(IMAGE)).is_none()
}

fn setting(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}
