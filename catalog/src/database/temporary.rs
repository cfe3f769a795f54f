//! A scratch database that is created on an existing server and dropped afterwards.

use std::hash::{BuildHasher, RandomState};

use checks_script::quote;

use super::{Address, DatabaseError, LIVE_TIMEOUT, Session};

pub(super) struct Temporary {
    server: Session,
    name: String,
    roles: Vec<String>,
}

impl Temporary {
    pub(super) fn create(server: Address) -> Result<Self, DatabaseError> {
        let mut server = Session::open(server, Some(LIVE_TIMEOUT))?;
        let name = format!("cargo_checks_{:016x}", random());
        // Unlike template1, template0 holds nothing that an administrator added.
        server.query(&format!("CREATE DATABASE {name} TEMPLATE template0"))?;
        server.query(&format!("ALTER DATABASE {name} SET synchronous_commit = off"))?;
        server.close();
        Ok(Self { server, name, roles: Vec::new() })
    }

    pub(super) fn address(&self) -> Result<Address, DatabaseError> {
        self.server.address().with_database(&self.name)
    }

    pub(super) fn record_role(&mut self, name: &str) {
        self.roles.push(name.to_owned());
    }
}

impl Drop for Temporary {
    /// Errors are ignored. At worst they leave a database named `cargo_checks_...`, or a role that
    /// another run still uses.
    fn drop(&mut self) {
        let _ = self.server.query(&format!("DROP DATABASE {} WITH (FORCE)", self.name));
        for role in &self.roles {
            let _ = self.server.query(&format!("DROP ROLE {}", quote::identifier(role)));
        }
    }
}

pub(super) fn random() -> u64 {
    RandomState::new().hash_one(std::process::id())
}
