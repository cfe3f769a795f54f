//! A parsed connection URL, which is displayed without its password.

use std::fmt;
use std::time::Duration;

use sqlx::ConnectOptions;
use sqlx::postgres::PgConnectOptions;
use url::Url;

use super::DatabaseError;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub(crate) struct Address {
    url: Url,
    pub(super) options: PgConnectOptions,
    pub(super) connect_timeout: Duration,
}

impl Address {
    pub(super) fn parse(text: &str) -> Result<Self, DatabaseError> {
        let text = text.trim();
        let rest = text.strip_prefix("postgres://").or_else(|| text.strip_prefix("postgresql://"));
        let rest =
            rest.ok_or_else(|| invalid("it must start with postgres:// or postgresql://"))?;
        // libpq allows a user name before an empty host, as in `postgres://me@/db?host=/tmp`.
        let (authority, tail) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let host = if authority.ends_with('@') { "localhost" } else { "" };
        let url = Url::parse(&format!("postgres://{authority}{host}{tail}"))
            .map_err(|error| invalid(format!("{error}; {ESCAPING_HINT}")))?;
        // An unescaped `/`, `?` or `#` ends the password early, and the rest of the password could
        // then be displayed as part of the address.
        let has_unescaped_password = url.fragment().is_some()
            || url.path().contains('@')
            || url.query_pairs().any(|(key, _)| key.contains('@'));
        if has_unescaped_password {
            return Err(invalid(ESCAPING_HINT));
        }
        Self::from_url(url)
    }

    fn from_url(url: Url) -> Result<Self, DatabaseError> {
        let mut options = PgConnectOptions::from_url(&url)
            .map_err(invalid)?
            // Connection poolers refuse this start-up parameter.
            .extra_float_digits(None)
            .disable_statement_logging();
        if options.get_application_name().is_none() {
            options = options.application_name("cargo-checks");
        }
        let stated = url.query_pairs().find(|(key, _)| key == "connect_timeout");
        let connect_timeout = match stated.map(|(_, seconds)| seconds.parse::<u32>()) {
            None | Some(Ok(0)) => CONNECT_TIMEOUT,
            Some(Ok(seconds)) => Duration::from_secs(seconds.into()),
            Some(Err(_)) => return Err(invalid("connect_timeout must be a number of seconds")),
        };
        Ok(Self { url, options, connect_timeout })
    }

    /// Another database on the same server.
    pub(super) fn with_database(&self, name: &str) -> Result<Self, DatabaseError> {
        let mut url = self.url.clone();
        url.set_path(&format!("/{name}"));
        let pairs = self.url.query().unwrap_or_default().split('&');
        let query = pairs.filter(|pair| !pair.starts_with("dbname=")).collect::<Vec<_>>().join("&");
        url.set_query(Some(query.as_str()).filter(|query| !query.is_empty()));
        let mut address = Self::from_url(url)?;
        // A password from `.pgpass` may be listed for the first database alone.
        address.options = self.options.clone().database(name);
        Ok(address)
    }

    pub(super) fn url(&self) -> &str {
        self.url.as_str()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = &self.options;
        match options.get_socket() {
            Some(folder) => write!(f, "{}", folder.display())?,
            None => f.write_str(options.get_host())?,
        }
        let database = options.get_database().unwrap_or(options.get_username());
        write!(f, ":{}/{database}", options.get_port())
    }
}

const ESCAPING_HINT: &str = "in a password, write / as %2F, ? as %3F, # as %23 and @ as %40";

fn invalid(reason: impl ToString) -> DatabaseError {
    DatabaseError::InvalidUrl { reason: reason.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(url: &str, expected: &str) {
        let shown = match Address::parse(url) {
            Ok(address) => address.to_string(),
            Err(error) => format!("{error} {error:?}"),
        };
        assert!(shown.contains(expected) && !shown.contains("cret"), "{shown}");
    }

    #[test]
    fn a_url_is_shown_without_its_password() {
        check("postgres://me:secret@db:6000/shop", "db:6000/shop");
        check(" postgresql://db:6000/shop?password=se@cret&user=a@b\n", "db:6000/shop");
        check("postgres://me:se@cret@db:6000/shop", "db:6000/shop");
        check("postgres://me:secret@/shop?host=/run/pg&port=1", "/run/pg:1/shop");
    }

    #[test]
    fn a_bad_url_is_explained_without_its_password() {
        check("mysql://me:secret@db/shop", "must start with postgres://");
        check("host=db password=secret", "must start with postgres://");
        check("postgres://me:se/cret@db/shop", "%2F");
        check("postgres://me:12/secret@db/shop", "%2F");
        check("postgres://me:12?secret@db/shop", "%3F");
        check("postgres://me:12#secret@db/shop", "%23");
        check("postgres://me:secret@db/shop?sslmode=always", "always");
        check("postgres://me:secret@db/shop?connect_timeout=soon", "number of seconds");
    }
}
