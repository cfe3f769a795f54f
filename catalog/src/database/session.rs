//! One sqlx connection, opened on demand and driven by a runtime of its own.

use std::time::Duration;

use checks_script::quote;
use sqlx::postgres::{PgDatabaseError, PgRow, PgSeverity};
use sqlx::{AssertSqlSafe, Connection, PgConnection, Row as _};
use tokio::runtime::{Builder, Handle, Runtime};

use super::{Address, DatabaseError, Row, ServerError};

const OLDEST_MAJOR: u32 = 13;
const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);
const COPY_CHUNK_BYTES: usize = 1 << 20;

pub(crate) struct Session {
    address: Address,
    timeout: Option<Duration>,
    connection: Option<PgConnection>,
    runtime: BlockingRuntime,
    error_count: usize,
    error_limit: usize,
}

impl Session {
    /// Creates a session that does not connect until its first statement.
    pub(super) fn new(address: Address, timeout: Option<Duration>) -> Result<Self, DatabaseError> {
        let runtime = BlockingRuntime::start()?;
        Ok(Self {
            address,
            timeout,
            connection: None,
            runtime,
            error_count: 0,
            error_limit: usize::MAX,
        })
    }

    pub(super) fn open(address: Address, timeout: Option<Duration>) -> Result<Self, DatabaseError> {
        let mut session = Self::new(address, timeout)?;
        match session.major_version()? {
            OLDEST_MAJOR.. => Ok(session),
            major => Err(DatabaseError::TooOld { server: session.address.to_string(), major }),
        }
    }

    pub(super) fn address(&self) -> &Address {
        &self.address
    }

    pub(super) fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.timeout = timeout;
    }

    #[cfg(feature = "embedded")]
    pub(super) fn reconnect_after(&mut self, error_count: usize) {
        self.error_limit = error_count;
    }

    pub(crate) fn major_version(&mut self) -> Result<u32, DatabaseError> {
        let connection = self.take_connection()?;
        let number = self.connection.insert(connection).server_version_num();
        Ok(number.map_or(OLDEST_MAJOR, |number| number / 10_000))
    }

    pub(crate) fn query(&mut self, sql: &str) -> Result<Vec<Row>, DatabaseError> {
        self.reconnect_if_due()?;
        self.send(sql)
    }

    pub(crate) fn copy_in(&mut self, statement: &str, data: &[u8]) -> Result<u64, DatabaseError> {
        refuse_nul(statement)?;
        self.reconnect_if_due()?;
        let mut connection = self.take_connection()?;
        let outcome = self.runtime.wait(self.timeout, async {
            let mut copy = connection.copy_in_raw(statement).await?;
            for chunk in data.chunks(COPY_CHUNK_BYTES) {
                copy.send(chunk).await?;
            }
            copy.finish().await
        });
        self.finish_call(connection, outcome)
    }

    pub(super) fn read_only<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, DatabaseError>,
    ) -> Result<T, DatabaseError> {
        // The empty `SELECT` locks the mode: PostgreSQL refuses `SET TRANSACTION READ WRITE` after
        // a transaction's first query.
        let outcome = self
            .query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SELECT")
            .and_then(|_| work(self));
        self.roll_back();
        outcome
    }

    pub(crate) fn roll_back(&mut self) {
        if self.connection.is_some() && self.send("ROLLBACK").is_err() {
            self.close();
        }
    }

    pub(crate) fn close(&mut self) {
        if let Some(connection) = self.connection.take() {
            // The socket closes whether or not the server receives the Terminate message.
            let _ = self.runtime.wait(Some(CLOSE_TIMEOUT), connection.close());
        }
    }

    fn send(&mut self, sql: &str) -> Result<Vec<Row>, DatabaseError> {
        refuse_nul(sql)?;
        let mut connection = self.take_connection()?;
        let outcome = self.runtime.wait(self.timeout, async {
            let rows = sqlx::raw_sql(AssertSqlSafe(sql)).fetch_all(&mut connection).await?;
            rows.iter().map(text_row).collect()
        });
        self.finish_call(connection, outcome)
    }

    fn take_connection(&mut self) -> Result<PgConnection, DatabaseError> {
        if let Some(connection) = self.connection.take() {
            return Ok(connection);
        }
        self.error_count = 0;
        let timeout = self.address.connect_timeout;
        let server = self.address.to_string();
        match self.runtime.wait(Some(timeout), PgConnection::connect_with(&self.address.options)) {
            Ok(connection) => Ok(connection),
            Err(Failure::Timeout(after)) => Err(DatabaseError::Timeout { server, after }),
            Err(Failure::Sqlx(error)) => {
                Err(DatabaseError::Connect { server, reason: reason(&error) })
            }
        }
    }

    /// Converts a call's outcome, and keeps the connection for reuse unless its state is unknown.
    fn finish_call<T>(
        &mut self,
        connection: PgConnection,
        outcome: Result<T, Failure>,
    ) -> Result<T, DatabaseError> {
        let error = match outcome {
            Ok(value) => {
                self.connection = Some(connection);
                return Ok(value);
            }
            Err(Failure::Timeout(after)) => {
                return Err(DatabaseError::Timeout { server: self.address.to_string(), after });
            }
            Err(Failure::Sqlx(error)) => error,
        };
        let report =
            error.as_database_error().and_then(|error| error.try_downcast_ref::<PgDatabaseError>());
        match report.filter(|report| report.severity() == PgSeverity::Error) {
            Some(report) => {
                self.connection = Some(connection);
                self.error_count += 1;
                Err(DatabaseError::Server(Box::new(ServerError::from_driver(report))))
            }
            None => Err(DatabaseError::Disconnected {
                server: self.address.to_string(),
                reason: reason(&error),
            }),
        }
    }

    /// Reopens the connection once it has had `error_limit` errors, and restores its settings.
    fn reconnect_if_due(&mut self) -> Result<(), DatabaseError> {
        if self.error_count < self.error_limit || self.connection.is_none() {
            return Ok(());
        }
        // Reconnect only outside a transaction. The two times are equal only for the first
        // statement of a transaction.
        let idle = "SELECT WHERE pg_catalog.now() = pg_catalog.statement_timestamp()";
        if !self.send(idle).is_ok_and(|rows| rows.len() == 1) {
            return Ok(());
        }
        let settings = self.send(
            "SELECT name, setting FROM pg_catalog.pg_settings
             WHERE source = 'session' AND name NOT LIKE 'transaction\\_%'
             UNION ALL VALUES ('role', pg_catalog.current_setting('role'))",
        )?;
        self.close();
        for row in settings {
            if let [Some(name), Some(value)] = row.as_slice() {
                let (name, value) = (quote::literal(name), quote::literal(value));
                self.send(&format!("SELECT pg_catalog.set_config({name}, {value}, false)"))?;
            }
        }
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.close();
    }
}

/// A private tokio runtime to block on. It is `None` only while being dropped.
struct BlockingRuntime(Option<Runtime>);

enum Failure {
    Timeout(Duration),
    Sqlx(sqlx::Error),
}

impl BlockingRuntime {
    fn start() -> Result<Self, DatabaseError> {
        match Builder::new_current_thread().enable_all().build() {
            Ok(runtime) => Ok(Self(Some(runtime))),
            Err(error) => Err(DatabaseError::Start {
                what: "the database driver".into(),
                reason: error.to_string(),
            }),
        }
    }

    fn wait<T: Send>(
        &self,
        timeout: Option<Duration>,
        work: impl Future<Output = sqlx::Result<T>> + Send,
    ) -> Result<T, Failure> {
        let runtime = self.0.as_ref().ok_or(Failure::Sqlx(sqlx::Error::WorkerCrashed))?;
        let limited = async {
            match timeout {
                Some(limit) => {
                    tokio::time::timeout(limit, work).await.map_err(|_| Failure::Timeout(limit))?
                }
                None => work.await,
            }
            .map_err(Failure::Sqlx)
        };
        outside_runtime(|| runtime.block_on(limited))
    }
}

impl Drop for BlockingRuntime {
    /// A plain drop would wait for a stuck name lookup, and panic inside another runtime.
    fn drop(&mut self) {
        if let Some(runtime) = self.0.take() {
            runtime.shutdown_background();
        }
    }
}

/// Runs blocking work that would panic on a thread of the caller's tokio runtime.
pub(super) fn outside_runtime<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if Handle::try_current().is_err() {
        return work();
    }
    std::thread::scope(|scope| scope.spawn(work).join())
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn text_row(row: &PgRow) -> sqlx::Result<Row> {
    (0..row.len()).map(|index| row.try_get_unchecked(index)).collect()
}

/// The protocol treats a NUL as the end of the statement, so this returns the error that the server
/// gives for a NUL in text.
fn refuse_nul(sql: &str) -> Result<(), DatabaseError> {
    if !sql.contains('\0') {
        return Ok(());
    }
    Err(DatabaseError::Server(Box::new(ServerError {
        sqlstate: "22021".into(),
        message: "invalid byte sequence for encoding \"UTF8\": 0x00".into(),
        ..ServerError::default()
    })))
}

fn reason(error: &sqlx::Error) -> String {
    match error {
        sqlx::Error::Database(error) => error.message().to_owned(),
        sqlx::Error::Io(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
            "the server closed the connection".to_owned()
        }
        sqlx::Error::Io(error) => error.to_string(),
        other => other.to_string(),
    }
}
