//! The verdicts of the `dynamic` evaluator.

use std::collections::BTreeMap;

use checks_model::{Model, QualifiedName};
use validator_runtime::dynamic::{self, Operation, Outcome, Validator};

use super::trial::{Cell, TestedRow, Write};

pub struct Evaluator(BTreeMap<QualifiedName, Validator>);

impl Evaluator {
    pub fn new(model: &Model) -> Self {
        let tables = model.tables().iter();
        let validators = tables.map(|table| (table.name.clone(), Validator::new(table)));
        Self(validators.collect())
    }

    pub fn judge(&self, tested: &TestedRow) -> Outcome {
        let operation = match tested.write {
            Write::Insert => Operation::Insert,
            Write::Update => Operation::Update,
            Write::Partial => Operation::Partial,
        };
        let cells = tested.row.iter().map(|(name, cell)| {
            let cell = match cell {
                Cell::Null => dynamic::Cell::Null,
                Cell::Text(text) => dynamic::Cell::Text(text),
                Cell::Json(json) => dynamic::Cell::Json(json),
            };
            (name.as_str(), cell)
        });
        let validator = &self.0[&tested.fixture.table];
        validator.validate(operation, cells).unwrap()
    }
}
