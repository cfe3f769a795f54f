//! The tiers that cross crates.

mod database;
mod project;

pub use database::{database, database_with};
pub use project::{Project, Run};
