//! Asks a PostgreSQL server for its verdicts, using read-only queries.
//!
//! [`verify`] compares them with the validator's on generated rows. [`audit`] counts the stored
//! rows that break a rule.

pub mod audit;
pub mod verify;
