//! One database that tests take turns at, since starting the embedded one takes seconds.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use checks_catalog::Database;

static DATABASE: Mutex<Option<Database>> = Mutex::new(None);
static TAKERS: AtomicUsize = AtomicUsize::new(0);

pub struct Turn {
    pub url: String,
    database: MutexGuard<'static, Option<Database>>,
}

impl Turn {
    /// Waits for the database, empties it and runs `sql` in it.
    pub fn take(sql: &str) -> Self {
        TAKERS.fetch_add(1, Ordering::SeqCst);
        let mut turn = Self {
            url: String::new(),
            database: DATABASE.lock().unwrap_or_else(PoisonError::into_inner),
        };
        let database = turn.database.get_or_insert_with(checks_tests::database);
        let empty = "RESET ROLE; DROP SCHEMA IF EXISTS public, log CASCADE; CREATE SCHEMA public";
        database.execute(&format!("{empty}; {sql}")).unwrap();
        turn.url = database.url();
        turn
    }
}

/// A static is never dropped, so the database goes when no test waits for it.
impl Drop for Turn {
    fn drop(&mut self) {
        if TAKERS.fetch_sub(1, Ordering::SeqCst) == 1 {
            *self.database = None;
        }
    }
}
