//! Generates Rust validators from a PostgreSQL schema's own rules.
