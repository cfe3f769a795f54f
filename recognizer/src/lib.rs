//! Turns a catalog snapshot into typed rules, for cargo checks.
