//! The Rust names that validator-runtime gives to PostgreSQL names.
