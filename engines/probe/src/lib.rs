//! Asks a PostgreSQL server for its verdicts, by queries that write nothing.
//!
//! [`verify`] compares them with ours, on rows that it makes up. [`audit`] counts the stored rows
//! that break a rule.

pub mod audit;
pub mod verify;
