//! PostgreSQL's value semantics, for validator-runtime.
