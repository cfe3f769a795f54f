//! The tables that rows are judged against.

use std::collections::HashMap;
use std::sync::OnceLock;

use checks_model::{Column, Model, Table, WhenOmitted};
use validator_runtime::dynamic::Validator;

pub(super) struct Target {
    pub table: Table,
    pub validator: Validator,
    /// The table's index in the model, which distinguishes its keys from another table's.
    pub id: usize,
    pub has_secrets: bool,
    indexes: HashMap<String, usize>,
    /// By CHECK name, the indexes of the columns that it reads.
    checks: HashMap<String, Vec<usize>>,
}

/// Compiles a table's rules when a file first names it.
pub(super) struct Targets {
    model: Model,
    compiled: Vec<OnceLock<Target>>,
}

impl Targets {
    pub fn new(model: Model) -> Self {
        Self { compiled: model.tables().iter().map(|_| OnceLock::new()).collect(), model }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The compiled form of `table`, which must be one of the model's.
    pub fn of(&self, table: &Table) -> &Target {
        let tables = self.model.tables();
        let id = tables.partition_point(|other| other.name < table.name);
        self.compiled[id].get_or_init(|| Target::new(&tables[id], id))
    }
}

impl Target {
    fn new(table: &Table, id: usize) -> Self {
        let mut checks: HashMap<String, Vec<usize>> = HashMap::new();
        for requirement in table.requirements() {
            let indexes = requirement.columns.iter().filter_map(|name| table.column_index(name));
            checks.entry(requirement.check.name.clone()).or_default().extend(indexes);
        }
        Self {
            checks,
            table: table.clone(),
            validator: Validator::new(table),
            id,
            has_secrets: has_secrets(table),
            indexes: table.columns.iter().map(|column| column.name.clone()).zip(0..).collect(),
        }
    }

    pub fn column_index(&self, name: &str) -> Option<usize> {
        self.indexes.get(name).copied()
    }

    pub fn columns_read_by(&self, check: &str) -> &[usize] {
        self.checks.get(check).map_or(&[], Vec::as_slice)
    }

    pub fn column(&self, index: usize) -> &Column {
        &self.table.columns[index]
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.table.columns.iter().map(|column| column.name.as_str())
    }

    /// The columns that `COPY` fills when it is given no list.
    pub fn copy_columns(&self) -> Vec<usize> {
        (0..self.table.columns.len()).filter(|index| !self.column(*index).is_generated()).collect()
    }

    pub fn is_identity(&self, index: usize) -> bool {
        matches!(self.column(index).when_omitted, WhenOmitted::Identity { .. })
    }
}

pub(super) fn has_secrets(table: &Table) -> bool {
    table.columns.iter().any(|column| column.sensitive)
}
