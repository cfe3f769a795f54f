//! PostgreSQL's regular expressions, LIKE and SIMILAR TO, for validator-runtime.
