//! Helpers shared by the `pipeline`, `compilation` and `execution` test tiers.

mod cargo;
mod committed;
pub mod conformance;
mod database;
mod project;

pub use committed::{assert_committed, generate};
pub use database::{database, database_with, uses_embedded_database};
pub use project::{Project, Run};
