//! Holds generated code, the evaluator and the primitives to PostgreSQL's verdicts.

mod differential;
mod patterns;
mod json_schema;
mod documents;
mod times;
mod values;
mod verify;
