//! SQL through a real PostgreSQL, and each stage from the RON before it.

mod catalog;
mod cli;
mod database;
mod sources;
