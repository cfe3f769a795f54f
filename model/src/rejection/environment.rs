//! Failures of the machine or the database server.

use serde::{Deserialize, Serialize};

use super::Code;

/// A failure of the machine or the server, which the input did not cause.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Environment {
    #[error("cannot {action} {path}: {detail}")]
    Io { action: String, path: String, detail: String },
    #[error("{detail}")]
    Connection { detail: String },
    #[error("{server} timed out: no answer within {seconds} s")]
    Timeout { server: String, seconds: u64 },
    #[error("{detail}")]
    Database { detail: String },
    #[error("{detail}")]
    Start { detail: String },
}

impl Environment {
    pub(super) fn code(&self) -> Code {
        match self {
            Self::Io { .. } => Code::Io,
            Self::Connection { .. } => Code::Connection,
            Self::Timeout { .. } => Code::Timeout,
            Self::Database { .. } | Self::Start { .. } => Code::Database,
        }
    }

    pub(super) fn help(&self) -> Vec<String> {
        let line = match self {
            Self::Io { .. } => "check the path, its permissions and the free space",
            Self::Connection { .. } => {
                "check the URL and that the server is up; `build --offline` needs no server"
            }
            Self::Timeout { .. } => {
                "check the host and port; `?connect_timeout=SECONDS` in the URL waits longer to connect"
            }
            Self::Database { .. } => {
                "try again, or use another source: --schema, --database-url or --offline"
            }
            Self::Start { .. } => {
                "an image needs a Docker engine; --scratch-url uses a server of yours instead"
            }
        };
        vec![line.to_owned()]
    }
}
