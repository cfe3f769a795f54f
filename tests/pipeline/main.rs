//! SQL through a real PostgreSQL, and each stage from the RON before it.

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
