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
    driver: Driver,
    errors: usize,
    error_limit: usize,
}

impl Session {
    /// Connects at the first statement.
    pub(super) fn new(address: Address, timeout: Option<Duration>) -> Result<Self, DatabaseError> {
        let driver = Driver::start()?;
        Ok(Self { address, timeout, connection: None, driver, errors: 0, error_limit: usize::MAX })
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
    pub(super) fn renew_after(&mut self, errors: usize) {
        self.error_limit = errors;
    }

    pub(crate) fn major_version(&mut self) -> Result<u32, DatabaseError> {
        let connection = self.take_connection()?;
        let number = self.connection.insert(connection).server_version_num();
        Ok(number.map_or(OLDEST_MAJOR, |number| number / 10_000))
    }

    pub(crate) fn query(&mut self, sql: &str) -> Result<Vec<Row>, DatabaseError> {
        self.renew_if_worn()?;
        self.send(sql)
    }

    pub(crate) fn copy_in(&mut self, statement: &str, data: &[u8]) -> Result<u64, DatabaseError> {
        refuse_nul(statement)?;
        self.renew_if_worn()?;
        let mut connection = self.take_connection()?;
        let outcome = self.driver.wait(self.timeout, async {
            let mut copy = connection.copy_in_raw(statement).await?;
            for chunk in data.chunks(COPY_CHUNK_BYTES) {
                copy.send(chunk).await?;
            }
            copy.finish().await
        });
        self.settle(connection, outcome)
    }

    pub(super) fn read_only<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, DatabaseError>,
    ) -> Result<T, DatabaseError> {
        // After a first query, `SET TRANSACTION READ WRITE` is refused.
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
            // The socket closes whether or not the server hears the goodbye.
            let _ = self.driver.wait(Some(CLOSE_TIMEOUT), connection.close());
        }
    }

    fn send(&mut self, sql: &str) -> Result<Vec<Row>, DatabaseError> {
        refuse_nul(sql)?;
        let mut connection = self.take_connection()?;
        let outcome = self.driver.wait(self.timeout, async {
            let rows = sqlx::raw_sql(AssertSqlSafe(sql)).fetch_all(&mut connection).await?;
            rows.iter().map(texts).collect()
        });
        self.settle(connection, outcome)
    }

    fn take_connection(&mut self) -> Result<PgConnection, DatabaseError> {
        if let Some(connection) = self.connection.take() {
            return Ok(connection);
        }
        self.errors = 0;
        let timeout = self.address.connect_timeout;
        let server = self.address.to_string();
        match self.driver.wait(Some(timeout), PgConnection::connect_with(&self.address.options)) {
            Ok(connection) => Ok(connection),
            Err(Failure::Silent(after)) => Err(DatabaseError::Timeout { server, after }),
            Err(Failure::Driver(error)) => {
                Err(DatabaseError::Connect { server, reason: reason(&error) })
            }
        }
    }

    /// Keeps the connection, unless it is in an unknown state.
    fn settle<T>(
        &mut self,
        connection: PgConnection,
        outcome: Result<T, Failure>,
    ) -> Result<T, DatabaseError> {
        let error = match outcome {
            Ok(value) => {
                self.connection = Some(connection);
                return Ok(value);
            }
            Err(Failure::Silent(after)) => {
                return Err(DatabaseError::Timeout { server: self.address.to_string(), after });
            }
            Err(Failure::Driver(error)) => error,
        };
        let report =
            error.as_database_error().and_then(|error| error.try_downcast_ref::<PgDatabaseError>());
        match report.filter(|report| report.severity() == PgSeverity::Error) {
            Some(report) => {
                self.connection = Some(connection);
                self.errors += 1;
                Err(DatabaseError::Server(Box::new(ServerError::from_driver(report))))
            }
            None => Err(DatabaseError::Disconnected {
                server: self.address.to_string(),
                reason: reason(&error),
            }),
        }
    }

    fn renew_if_worn(&mut self) -> Result<(), DatabaseError> {
        if self.errors < self.error_limit || self.connection.is_none() {
            return Ok(());
        }
        // Only the first statement of a transaction starts at the same instant as it.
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

/// The runtime is absent only while it is dropped.
struct Driver(Option<Runtime>);

enum Failure {
    Silent(Duration),
    Driver(sqlx::Error),
}

impl Driver {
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
        let runtime = self.0.as_ref().ok_or(Failure::Driver(sqlx::Error::WorkerCrashed))?;
        let limited = async {
            match timeout {
                Some(limit) => {
                    tokio::time::timeout(limit, work).await.map_err(|_| Failure::Silent(limit))?
                }
                None => work.await,
            }
            .map_err(Failure::Driver)
        };
        outside_runtime(|| runtime.block_on(limited))
    }
}

impl Drop for Driver {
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

fn texts(row: &PgRow) -> sqlx::Result<Row> {
    (0..row.len()).map(|index| row.try_get_unchecked(index)).collect()
}

/// The protocol would take a NUL for the end of the statement. This is the server's answer to one.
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
