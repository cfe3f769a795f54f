//! The macros of validator-runtime.
