//! CHECK constraints and their recognized and unrecognized parts.

use serde::{Deserialize, Serialize};

use crate::artifact::is_default;
use crate::{Expr, QualifiedName, Reason, Shape};

/// A CHECK constraint, or a rule that acts like one (see [`Origin`]), split at its top-level ANDs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub origin: Origin,
    /// NOT VALID: existing rows may violate the constraint, but new rows may not.
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_valid: bool,
    /// NOT ENFORCED: PostgreSQL does not check it, so neither do we.
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_enforced: bool,
    /// A child table lacks the constraint, so an update through this table may violate it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub insert_only: bool,
    /// The constraint is known to reject every value except NULL.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unsatisfiable: bool,
    /// A custom message, shown instead of the English sentence.
    #[serde(default, skip_serializing_if = "is_default")]
    pub message: Option<String>,
    /// Empty if the constraint only repeats the column's own NOT NULL.
    pub parts: Vec<Recognition>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Origin {
    #[default]
    Declared,
    /// Declared on this ancestor.
    Inherited(QualifiedName),
    /// A CHECK of this domain, restated over a column. It is checked before any trigger runs.
    Domain(QualifiedName),
    /// The NOT NULL of this domain, also checked before any trigger runs. PostgreSQL reports no
    /// constraint name for it.
    DomainNotNull(QualifiedName),
    /// The bounds of a partition. PostgreSQL reports no constraint name for them.
    PartitionBound,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Recognition {
    Recognized(Rule),
    Unrecognized(Unrecognized),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rule {
    SingleColumn {
        column: String,
        shape: Shape,
    },
    /// A rule on several columns, or on none.
    MultiColumn {
        columns: Vec<String>,
        predicate: Expr,
    },
}

/// A part of a CHECK that is left to the database.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unrecognized {
    pub constraint: String,
    pub columns: Vec<String>,
    /// The SQL, for display only: it differs between server versions.
    pub rendered: String,
    /// The start and end of the obstacle, as byte offsets into `rendered`.
    pub obstacle: Option<(usize, usize)>,
    pub reason: Reason,
}

impl Check {
    /// A valid, enforced constraint that its table declares.
    pub fn new(name: impl Into<String>, parts: Vec<Recognition>) -> Self {
        Self {
            name: name.into(),
            origin: Origin::Declared,
            not_valid: false,
            not_enforced: false,
            insert_only: false,
            unsatisfiable: false,
            message: None,
            parts,
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.parts.iter().filter_map(|part| match part {
            Recognition::Recognized(rule) => Some(rule),
            Recognition::Unrecognized(_) => None,
        })
    }

    pub fn unrecognized(&self) -> impl Iterator<Item = &Unrecognized> {
        self.parts.iter().filter_map(|part| match part {
            Recognition::Recognized(_) => None,
            Recognition::Unrecognized(unrecognized) => Some(unrecognized),
        })
    }
}

impl Rule {
    pub fn columns(&self) -> &[String] {
        match self {
            Self::SingleColumn { column, .. } => std::slice::from_ref(column),
            Self::MultiColumn { columns, .. } => columns,
        }
    }
}
