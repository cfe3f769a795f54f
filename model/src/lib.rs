//! The typed rules of a PostgreSQL schema, for cargo checks.
