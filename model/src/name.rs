//! Schema-qualified names.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The name of a table, type or function, with its schema.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct QualifiedName {
    pub schema: String,
    pub name: String,
}

impl QualifiedName {
    pub fn new(schema: impl Into<String>, name: impl Into<String>) -> Self {
        Self { schema: schema.into(), name: name.into() }
    }

    /// Whether the schema is `public`, which is omitted when the name is displayed.
    pub fn is_public(&self) -> bool {
        self.schema == "public"
    }
}

/// `name` in the `public` schema and `schema.name` elsewhere. This is for people: it is not quoted.
impl fmt::Display for QualifiedName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_public() {
            write!(f, "{}.", self.schema)?;
        }
        f.write_str(&self.name)
    }
}
