//! A connection to a live or scratch PostgreSQL database, with a blocking API.

mod address;
#[cfg(feature = "containers")]
mod container;
#[cfg(feature = "embedded")]
mod embedded;
mod error;
mod parameters;
mod session;
mod temporary;

use std::fmt;
use std::time::Duration;

use checks_script::{ItemKind, Lexer, quote, split};

use crate::{Progress, Snapshot, SourceError, Sources};
use address::Address;
pub use error::{DatabaseError, ServerError};
pub(crate) use session::Session;
use temporary::Temporary;

/// One row of a result, in PostgreSQL's text forms. `None` is NULL.
pub type Row = Vec<Option<String>>;

const LIVE_TIMEOUT: Duration = Duration::from_secs(60);
const SCRATCH_TIMEOUT: Duration = Duration::from_secs(600);

/// A live database, which is only read, or a scratch database, which starts empty and is deleted on
/// drop.
///
/// Every call blocks. No tokio runtime is needed, and calling from inside one is safe.
pub struct Database {
    // Declared first, so that the connection closes before the server is dropped.
    session: Session,
    host: Host,
}

enum Host {
    Live,
    Temporary(Box<Temporary>),
    #[cfg(feature = "embedded")]
    Embedded {
        _server: Box<embedded::Server>,
    },
    #[cfg(feature = "containers")]
    Container {
        _server: Box<container::Server>,
    },
}

impl Database {
    /// Connects to a database in use. Each call on it is a read-only transaction of its own,
    /// rolled back at its end, so a `SET LOCAL` belongs in the same call as its query.
    ///
    /// # Errors If the URL is malformed, or the server refuses the connection, times out or is
    /// older than 13.
    pub fn live(url: &str) -> Result<Self, DatabaseError> {
        let session = Session::open(Address::parse(url)?, Some(LIVE_TIMEOUT))?;
        Ok(Self { session, host: Host::Live })
    }

    /// Creates a scratch database on the server at `url`. The database that `url` names is not
    /// changed.
    ///
    /// # Errors
    /// As [`Database::live`], or if the role may not create databases.
    pub fn temporary(url: &str) -> Result<Self, DatabaseError> {
        let temporary = Temporary::create(Address::parse(url)?)?;
        let session = Session::open(temporary.address()?, Some(SCRATCH_TIMEOUT))?;
        Ok(Self { session, host: Host::Temporary(Box::new(temporary)) })
    }

    /// Starts PostgreSQL inside this process, with the contrib extensions, pgvector and ICU.
    ///
    /// That server leaks stack on every error, so after some hundreds of them the connection is
    /// reopened between two transactions. Settings carry over; temporary tables do not.
    ///
    /// # Errors
    /// If it cannot unpack or start.
    #[cfg(feature = "embedded")]
    pub fn embedded() -> Result<Self, DatabaseError> {
        Self::on_embedded(embedded::Server::start()?)
    }

    /// As [`Database::embedded`], but configured for these files, which it does not apply. It
    /// starts sooner, with only the extensions that they name, and loads a large schema faster.
    ///
    /// # Errors
    /// As [`Database::embedded`].
    #[cfg(feature = "embedded")]
    pub fn embedded_for(sources: &Sources) -> Result<Self, DatabaseError> {
        Self::on_embedded(embedded::Server::start_for(sources.files())?)
    }

    #[cfg(feature = "embedded")]
    fn on_embedded(server: embedded::Server) -> Result<Self, DatabaseError> {
        let mut session = Session::new(server.address()?, None)?;
        session.reconnect_after(embedded::ERRORS_PER_CONNECTION);
        Ok(Self { session, host: Host::Embedded { _server: Box::new(server) } })
    }

    /// Starts an image that is configured like `postgres`, such as `postgis/postgis:17-3.5`.
    ///
    /// # Errors
    /// If there is no Docker engine, or the image does not come up.
    #[cfg(feature = "containers")]
    pub fn container(image: &str) -> Result<Self, DatabaseError> {
        let server = container::Server::start(image)?;
        let session = server.connect(SCRATCH_TIMEOUT)?;
        Ok(Self { session, host: Host::Container { _server: Box::new(server) } })
    }

    /// Reads the catalog, in a fixed number of queries and one read-only transaction.
    ///
    /// # Errors
    /// If the server fails or stops answering.
    pub fn snapshot(&mut self) -> Result<Snapshot, DatabaseError> {
        self.session.read_only(crate::read::snapshot)
    }

    /// Runs the SQL files, as their migration tool or psql would, and stops at the first failure.
    ///
    /// # Errors If a statement fails or cannot be run; the error has its source span. Always fails
    /// on a live database.
    pub fn apply(
        &mut self,
        sources: &Sources,
        mut progress: impl FnMut(Progress<'_>),
    ) -> Result<(), SourceError> {
        crate::apply::apply(self, sources, &mut progress)
    }

    /// Runs one or more statements and returns all their rows. `$1`, `$2`... stand for untyped
    /// literals. Several statements are one transaction, unless they include transaction commands.
    ///
    /// # Errors [`DatabaseError::Server`] means that PostgreSQL rejected the statement, after which
    /// the database is still usable.
    pub fn query(
        &mut self,
        sql: &str,
        parameters: &[Option<&str>],
    ) -> Result<Vec<Row>, DatabaseError> {
        let sql = parameters::bind(sql, parameters)?;
        if split(&sql).any(|item| matches!(item.kind, ItemKind::Copy { .. })) {
            return Err(DatabaseError::Unsendable {
                reason: "COPY FROM STDIN comes without its data",
            });
        }
        if !self.is_live() {
            return self.session.query(&sql);
        }
        if ends_transaction(&sql) {
            return Err(DatabaseError::ReadOnly);
        }
        self.session.read_only(|session| session.query(&sql))
    }

    /// [`Database::query`] with no parameters and no result.
    ///
    /// # Errors
    /// As [`Database::query`].
    pub fn execute(&mut self, sql: &str) -> Result<(), DatabaseError> {
        self.query(sql, &[]).map(drop)
    }

    /// Runs a `COPY ... FROM STDIN` statement on `data`, and counts the rows.
    ///
    /// # Errors As [`Database::query`], and always fails on a live database.
    pub fn copy_in(&mut self, statement: &str, data: &[u8]) -> Result<u64, DatabaseError> {
        self.writable()?.copy_in(statement, data)
    }

    /// The URL for another client, password included.
    ///
    /// The embedded server takes one client at a time, so this closes our connection. The next
    /// call opens a new one, once that client has left.
    pub fn url(&mut self) -> String {
        self.session.close();
        self.session.address().url().to_owned()
    }

    /// Sets how long a call waits for its answer. The default is one minute on a live database, ten
    /// minutes on a temporary database or a container, and no limit on the embedded server.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.session.set_timeout(timeout);
    }

    /// The server's major version, such as 18.
    ///
    /// # Errors
    /// If the server cannot be reached.
    pub fn major_version(&mut self) -> Result<u32, DatabaseError> {
        self.session.major_version()
    }

    pub fn is_live(&self) -> bool {
        matches!(self.host, Host::Live)
    }

    pub(crate) fn writable(&mut self) -> Result<&mut Session, DatabaseError> {
        if self.is_live() { Err(DatabaseError::ReadOnly) } else { Ok(&mut self.session) }
    }

    /// Roles belong to the whole server, so a temporary database records the roles created for it
    /// and drops them when it is dropped.
    pub(crate) fn create_role(&mut self, name: &str) -> Result<(), DatabaseError> {
        match self.writable()?.query(&format!("CREATE ROLE {}", quote::identifier(name))) {
            Ok(_) => {
                if let Host::Temporary(temporary) = &mut self.host {
                    temporary.record_role(name);
                }
                Ok(())
            }
            // The role exists already (42710), or a concurrent run is creating it (23505).
            Err(DatabaseError::Server(error)) if matches!(&*error.sqlstate, "42710" | "23505") => {
                Ok(())
            }
            Err(error) => Err(error),
        }
    }
}

/// Shows `host:port/database`, and never the password.
impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.session.address().fmt(f)
    }
}

impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Database({self})")
    }
}

fn ends_transaction(sql: &str) -> bool {
    split(sql).any(|item| {
        let first = Lexer::resume(sql, item.span.start, false).next();
        first.is_some_and(|verb| {
            ["commit", "end", "rollback", "abort", "prepare"].iter().any(|word| verb.is(word))
        })
    })
}
