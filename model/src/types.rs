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
