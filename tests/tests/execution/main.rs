//! Holds generated code, the evaluator and the primitives to PostgreSQL's verdicts.

mod differential;
mod json_schema;
mod documents;
mod json_schema;
mod patterns;
mod times;
mod patterns;
mod values;
mod verify;
