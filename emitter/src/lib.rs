//! Turns typed rules into Rust validators and JSON Schema, for cargo checks.
