//! PostgreSQL inside the process.

use std::net::Ipv4Addr;
use std::time::Duration;

use oliphaunt_pgwire_server::OliphauntServer;
use oliphaunt_wasix::Extension;

use super::session::outside_runtime;
use super::{Address, DatabaseError};

/// Every statement fails after about 2,600 errors on one connection.
pub(super) const ERRORS_PER_CONNECTION: usize = 800;

/// A connection starts a backend, which is slow on a busy machine but never unreachable.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(300);

/// Each needs its cargo feature too.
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

pub(super) struct Server {
    url: String,
    running: Option<OliphauntServer>,
}

impl Server {
    pub(super) fn start() -> Result<Self, DatabaseError> {
        let builder = OliphauntServer::builder()
            .extensions(EXTENSIONS.iter().copied())
            // A large schema may be created in one transaction.
            .startup_guc("max_locks_per_transaction", "4096");
        let server = outside_runtime(|| builder.start()).map_err(|error| DatabaseError::Start {
            what: "the embedded PostgreSQL".into(),
            reason: format!("{error:#}"),
        })?;
        Ok(Self {
            url: server.connection_string().to_owned(),
            running: Some(server),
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
