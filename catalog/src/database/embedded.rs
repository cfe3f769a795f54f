//! PostgreSQL inside the process.

use std::net::Ipv4Addr;
use std::time::Duration;

use oliphaunt_pgwire_server::OliphauntServer;
use oliphaunt_wasix::{DatabaseStorage, Extension};
use tempfile::TempDir;

use super::session::outside_runtime;
use super::{Address, DatabaseError};
use crate::SourceFile;

/// Reconnect after this many errors. After about 2,600 on one connection, every statement fails.
pub(super) const ERRORS_PER_CONNECTION: usize = 800;

/// Generous, because each connection starts a backend, which is slow on a busy machine. The server
/// is never unreachable.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(300);

/// Each of these also needs its feature enabled in `Cargo.toml`.
const EXTENSIONS: &[Extension] = &[
    Extension::AMCHECK,
    Extension::BLOOM,
    Extension::BTREE_GIN,
    Extension::BTREE_GIST,
    Extension::CITEXT,
    Extension::CUBE,
    Extension::DICT_INT,
    Extension::DICT_XSYN,
    Extension::EARTHDISTANCE,
    Extension::FILE_FDW,
    Extension::FUZZYSTRMATCH,
    Extension::HSTORE,
    Extension::INTARRAY,
    Extension::ISN,
    Extension::LO,
    Extension::LTREE,
    Extension::PAGEINSPECT,
    Extension::PG_BUFFERCACHE,
    Extension::PG_FREESPACEMAP,
    Extension::PG_SURGERY,
    Extension::PG_TRGM,
    Extension::PG_VISIBILITY,
    Extension::PG_WALINSPECT,
    Extension::PGCRYPTO,
    Extension::SEG,
    Extension::TABLEFUNC,
    Extension::TCN,
    Extension::TSM_SYSTEM_ROWS,
    Extension::TSM_SYSTEM_TIME,
    Extension::UNACCENT,
    Extension::UUID_OSSP,
    oliphaunt_extension_vector::wasix::VECTOR,
];

/// A schema with more SQL than this is stored on disk, because the in-memory file system searches a
/// folder linearly, and each table and index is a file. Smaller schemas stay in memory, so that a
/// killed run leaves nothing behind.
const MAX_SQL_BYTES_IN_MEMORY: usize = 256 * 1024;

pub(super) struct Server {
    url: String,
    running: Option<OliphauntServer>,
    _folder: Option<TempDir>,
}

impl Server {
    pub(super) fn start() -> Result<Self, DatabaseError> {
        Self::start_with(EXTENSIONS.to_vec(), None)
    }

    /// Starts with only the extensions that the files name, because each one adds to the start-up
    /// time whether it is used or not.
    pub(super) fn start_for(files: &[SourceFile]) -> Result<Self, DatabaseError> {
        let texts: Vec<_> = files.iter().map(|file| file.text.to_ascii_lowercase()).collect();
        let is_large = texts.iter().map(String::len).sum::<usize>() > MAX_SQL_BYTES_IN_MEMORY;
        let is_named =
            |extension: &Extension| texts.iter().any(|text| text.contains(extension.sql_name()));
        let folder = is_large.then(|| TempDir::with_prefix("cargo-checks-").ok()).flatten();
        Self::start_with(EXTENSIONS.iter().copied().filter(is_named).collect(), folder)
    }

    fn start_with(
        extensions: Vec<Extension>,
        folder: Option<TempDir>,
    ) -> Result<Self, DatabaseError> {
        let storage = folder
            .as_ref()
            .map(|folder| DatabaseStorage::Directory(folder.path().join("database")));
        let builder = OliphauntServer::builder()
            .storage(storage.unwrap_or_default())
            .extensions(extensions)
            .startup_guc("fsync", "off")
            .startup_guc("full_page_writes", "off")
            // A large schema may be created in one transaction.
            .startup_guc("max_locks_per_transaction", "1024");
        let server = outside_runtime(|| builder.start()).map_err(|error| DatabaseError::Start {
            what: "the embedded PostgreSQL".into(),
            reason: format!("{error:#}"),
        })?;
        Ok(Self {
            url: server.connection_string().to_owned(),
            running: Some(server),
            _folder: folder,
        })
    }

    pub(super) fn address(&self) -> Result<Address, DatabaseError> {
        let mut address = Address::parse(&self.url)?;
        // PGHOSTADDR must not send a script to another server.
        address.options = address.options.hostaddr(Ipv4Addr::LOCALHOST);
        address.connect_timeout = CONNECT_TIMEOUT;
        Ok(address)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let server = self.running.take();
        outside_runtime(|| drop(server));
    }
}
