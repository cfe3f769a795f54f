//! Tables and their columns.

use serde::{Deserialize, Serialize};

use crate::artifact::is_default;
use crate::{Check, Exclusion, Expr, ForeignKey, Key, QualifiedName, Trigger, Type};

/// A table with every rule that a row written to it must meet, inherited ones included.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub name: QualifiedName,
    /// The module's name, if the config sets one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rust_name: Option<String>,
    /// The table that this is a partition of.
    #[serde(default, skip_serializing_if = "is_default")]
    pub partition_of: Option<QualifiedName>,
    /// The table is partitioned, so more partitions may be created after the model is built.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_partitioned: bool,
    /// The table's parents under `INHERITS`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inherits: Vec<QualifiedName>,
    /// The columns, in the table's own order.
    pub columns: Vec<Column>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub checks: Vec<Check>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub keys: Vec<Key>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub foreign_keys: Vec<ForeignKey>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub exclusions: Vec<Exclusion>,
    /// Every trigger that may run on a row written to this table, including the triggers of its
    /// partitions and child tables.
    #[serde(default, skip_serializing_if = "is_default")]
    pub triggers: Vec<Trigger>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub ty: Type,
    /// The column's own NOT NULL. A domain's NOT NULL is a [`Check`], since it applies before
    /// triggers.
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_null: bool,
    /// A child table lacks the NOT NULL, so an update through this table may store a NULL.
    #[serde(rename = "nullable_in_heir", default, skip_serializing_if = "is_default")]
    pub nullable_in_child: bool,
    #[serde(rename = "filling", default, skip_serializing_if = "is_default")]
    pub when_omitted: WhenOmitted,
    /// A virtual generated column. It is computed on read, so its expression can raise an error
    /// during a write only if a rule reads the column.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_virtual: bool,
    /// The field's name, if the config sets one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rust_name: Option<String>,
    /// The column's value is never shown.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sensitive: bool,
}

/// What a column holds when an insert leaves it out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum WhenOmitted {
    #[default]
    Null,
    /// A default that names no column, not yet coerced to the column's type.
    Default(Expr),
    /// A default that we cannot compute and that is never NULL, such as `nextval`.
    Present,
    /// Any other default.
    Unknown,
    /// An identity column; one that is `always` generated refuses a value in an insert.
    Identity { always: bool },
    /// A generated column, with its expression if we can compute it.
    Generated(Option<Expr>),
}

/// A subset of the two operations that write a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Operations {
    pub insert: bool,
    pub update: bool,
}

impl Operations {
    pub fn any(self) -> bool {
        self.insert || self.update
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { insert: self.insert || other.insert, update: self.update || other.update }
    }
}

impl Table {
    /// A table with no rules but those of its columns.
    pub fn new(name: QualifiedName, columns: Vec<Column>) -> Self {
        Self {
            name,
            rust_name: None,
            partition_of: None,
            is_partitioned: false,
            inherits: Vec::new(),
            columns,
            checks: Vec::new(),
            keys: Vec::new(),
            foreign_keys: Vec::new(),
            exclusions: Vec::new(),
            triggers: Vec::new(),
        }
    }

    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    /// The operations in which a trigger may write this column.
    pub fn assigned(&self, column: &str) -> Operations {
        // PostgreSQL computes a generated column after the triggers, whatever they put in it.
        if self.triggers.is_empty() || self.column(column).is_some_and(Column::is_generated) {
            return Operations::default();
        }
        let writers = self.triggers.iter().filter(|trigger| trigger.writes.may_write(column));
        writers.fold(Operations::default(), |all, trigger| all.union(trigger.on))
    }
}

impl Column {
    pub fn is_generated(&self) -> bool {
        matches!(self.when_omitted, WhenOmitted::Generated(_))
    }

    /// A nullable column with no default.
    pub fn new(name: impl Into<String>, ty: Type) -> Self {
        Self {
            name: name.into(),
            ty,
            not_null: false,
            nullable_in_child: false,
            when_omitted: WhenOmitted::Null,
            is_virtual: false,
            rust_name: None,
            sensitive: false,
        }
    }
}
