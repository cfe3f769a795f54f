//! Reads a PostgreSQL catalog into a snapshot, for cargo checks.
