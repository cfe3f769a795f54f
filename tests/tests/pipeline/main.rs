//! SQL through a real PostgreSQL, and each stage from the RON before it.

#![cfg(test)]

mod catalog;
mod cli;
mod database;
mod recognize;
mod sources;
