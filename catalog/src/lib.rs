//! Reads a PostgreSQL catalog into a [`Snapshot`], for cargo checks.
//!
//! Without features this crate is plain data and its RON form. It never interprets an expression.

mod snapshot;

pub use snapshot::*;
