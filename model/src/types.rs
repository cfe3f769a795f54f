//! The types of columns and casts.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use checks_values as sql;
use serde::{Deserialize, Serialize};

use crate::{QualifiedName, Scalar};

/// A type with its domains resolved to their base types.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    Scalar(Scalar),
    Enum {
        name: QualifiedName,
        labels: Vec<String>,
    },
    Array(Box<Type>),
    Range(Box<Type>),
    Composite {
        name: QualifiedName,
        fields: Vec<(String, Type)>,
    },
    /// A type whose values we know only as NULL or not.
    Opaque(QualifiedName),
}

impl Type {
    /// The type in the form that the primitives take. Each distinct type is cached and leaked, so
    /// it lives as long as the program.
    pub fn lowered(&self) -> &'static sql::Type {
        static KNOWN: LazyLock<Mutex<HashMap<Type, &'static sql::Type>>> =
            LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(lowered) = known().get(self) {
            return lowered;
        }
        let text = |text: &String| &*text.clone().leak();
        let lowered = Box::leak(Box::new(match self {
            Self::Scalar(scalar) => sql::Type::Scalar(*scalar),
            Self::Enum { labels, .. } => {
                sql::Type::Enum(Vec::leak(labels.iter().map(text).collect()))
            }
            Self::Array(item) => sql::Type::Array(item.lowered()),
            Self::Range(bound) => sql::Type::Range(bound.lowered()),
            Self::Composite { fields, .. } => sql::Type::Composite(Vec::leak(
                fields.iter().map(|(name, ty)| (text(name), *ty.lowered())).collect(),
            )),
            Self::Opaque(_) => sql::Type::Opaque,
        }));
        known().insert(self.clone(), lowered);
        lowered
    }
}
