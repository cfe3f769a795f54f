//! Holds generated code, the evaluator and the primitives to PostgreSQL's verdicts.

#![cfg(test)]

mod agreement;
mod differential;
mod documents;
mod json_schema;
mod patterns;
mod times;
mod values;
mod verify;
mod vocabulary;
mod validate;
