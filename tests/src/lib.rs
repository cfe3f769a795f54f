//! The tiers that cross crates.

mod cargo;
pub mod conformance;
mod database;
mod project;

pub use database::{database, database_with, uses_embedded_database};
pub use project::{Project, Run};
