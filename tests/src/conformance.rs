//! The cases in `conformance/`, with PostgreSQL's recorded verdicts.

#![expect(
    clippy::unwrap_used,
    clippy::missing_panics_doc,
    reason = "a test whose set-up fails has failed"
)]

use std::collections::BTreeMap;

use checks_model::{Model, QualifiedName};
use serde::Deserialize;
use serde_json::value::RawValue;

pub const SCHEMA: &str = include_str!("../conformance/schema.sql");

#[derive(Debug, Deserialize)]
pub struct Case {
    pub table: String,
    /// Each given column's JSON text.
    pub row: BTreeMap<String, Box<RawValue>>,
    /// `ok`, or a SQLSTATE.
    pub postgres: String,
    pub constraint: Option<String>,
    #[serde(default)]
    pub may_defer: bool,
}

impl Case {
    pub fn table_name(&self) -> QualifiedName {
        let (schema, name) = self.table.split_once('.').unwrap_or(("public", &self.table));
        QualifiedName::new(schema, name)
    }
}

pub fn cases() -> Vec<Case> {
    include_str!("../conformance/cases.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Loads `sql` into a database and returns its model.
pub fn model_of(sql: &str) -> Model {
    let snapshot = crate::database_with(sql).snapshot().unwrap();
    checks_recognizer::recognize(&snapshot, &checks_recognizer::Options::default()).unwrap()
}
