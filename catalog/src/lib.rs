//! Reads a PostgreSQL catalog into a [`Snapshot`], for cargo checks.
//!
//! Without features this crate is plain data and its RON form. It never interprets an expression.
//!
//! | feature | adds |
//! | --- | --- |
//! | `postgres` | `Database`, live or temporary, and the SQL files to apply to one |
//! | `embedded` | a scratch PostgreSQL inside the process |
//! | `containers` | a scratch PostgreSQL from a Docker image |

#[cfg(feature = "postgres")]
mod apply;
#[cfg(feature = "postgres")]
mod database;
#[cfg(feature = "postgres")]
mod read;
#[cfg(feature = "postgres")]
pub mod render;
mod snapshot;
#[cfg(feature = "postgres")]
mod source;

#[cfg(feature = "postgres")]
pub use apply::Progress;
#[cfg(feature = "postgres")]
pub use database::{Database, DatabaseError, Row, ServerError};
pub use snapshot::*;
#[cfg(feature = "postgres")]
pub use source::{
    Change, Draft, FileSpan, Ignored, Input, Migration, ScriptError, SourceError, SourceFile,
    Sources, Tool,
};
