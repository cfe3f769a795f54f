//! The pipeline tier: SQL through a real PostgreSQL, each stage from the previous stage's RON file,
//! and the command line.

#![cfg(test)]

mod add;
mod add_layouts;
mod audit;
mod catalog;
mod cli;
mod database;
mod recognize;
mod sources;
mod validate;
