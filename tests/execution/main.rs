//! Checks generated code, the evaluator and the primitives against PostgreSQL's verdicts.

#![cfg(test)]

mod agreement;
mod database_errors;
mod differential;
mod documents;
mod encodings;
mod json_schema;
mod patterns;
mod preflight;
mod service;
mod shop;
mod times;
mod types;
mod validate;
mod values;
mod verify;
mod vocabulary;
