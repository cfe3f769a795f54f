//! A database that tests share, one at a time, because starting the embedded one takes seconds.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use checks_catalog::Database;

static DATABASE: Mutex<Option<Database>> = Mutex::new(None);
static HOLDERS_AND_WAITERS: AtomicUsize = AtomicUsize::new(0);

/// Exclusive use of the shared database, until this value is dropped.
pub struct DatabaseLease {
    pub url: String,
    database: MutexGuard<'static, Option<Database>>,
}

impl DatabaseLease {
    /// Waits for the database, empties it and runs `sql` in it.
    pub fn acquire(sql: &str) -> Self {
        HOLDERS_AND_WAITERS.fetch_add(1, Ordering::SeqCst);
        let mut lease = Self {
            url: String::new(),
            database: DATABASE.lock().unwrap_or_else(PoisonError::into_inner),
        };
        let database = lease.database.get_or_insert_with(checks_tests::database);
        let empty = "RESET ROLE; DROP SCHEMA IF EXISTS public, log CASCADE; CREATE SCHEMA public";
        database.execute(&format!("{empty}; {sql}")).unwrap();
        lease.url = database.url();
        lease
    }
}

/// A static is never dropped, so the database is dropped here when no other test is waiting for it.
impl Drop for DatabaseLease {
    fn drop(&mut self) {
        if HOLDERS_AND_WAITERS.fetch_sub(1, Ordering::SeqCst) == 1 {
            *self.database = None;
        }
    }
}
