//! What the tool has to report, as plain data, split by who can fix it.

mod author;
mod code;
mod deferred;
mod environment;
mod name;
mod schema;

use serde::{Deserialize, Serialize};

pub use author::AuthorError;
pub use code::Code;
pub use deferred::Deferred;
pub use environment::Environment;
pub use name::{NameKind, Owner, candidates};
pub use schema::InvalidSchema;

/// A failure or a finding. `Display` is its message; the fields of its variant are its data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Rejection {
    #[error(transparent)]
    Author(#[from] AuthorError),
    #[error(transparent)]
    InvalidSchema(#[from] InvalidSchema),
    #[error(transparent)]
    Deferred(#[from] Deferred),
    #[error(transparent)]
    Environment(#[from] Environment),
}

impl Rejection {
    pub fn code(&self) -> Code {
        match self {
            Self::Author(error) => error.code(),
            Self::InvalidSchema(error) => error.code(),
            Self::Deferred(error) => error.code(),
            Self::Environment(error) => error.code(),
        }
    }

    /// Advice on what to do, one line per step.
    pub fn help(&self) -> Vec<String> {
        match self {
            Self::Author(error) => error.help(),
            Self::InvalidSchema(error) => error.help(),
            Self::Deferred(error) => error.help(),
            Self::Environment(error) => error.help(),
        }
    }
}

/// Joins names as "`a`, `b` or `c`".
fn alternatives(names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    match quoted.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => String::new(),
    }
}

/// A TOML string, for help that is pasted into `Cargo.toml`.
fn toml_string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
