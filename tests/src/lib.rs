//! The tiers that cross crates.

mod database;

pub use database::{database, database_with};
