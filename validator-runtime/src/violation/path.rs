//! Where a fault is, as a client would say it.

use std::fmt::Write;

use super::{Code, Violation};
use crate::binding::FieldName;

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Field(&'static FieldName),
    /// A field that every client spells alike.
    Named(&'static str),
    Index(usize),
    /// One of a list's rows, where the database does not say which.
    AnyIndex,
}

#[derive(Clone, Copy)]
#[allow(dead_code, reason = "each integration uses its own")]
pub(crate) enum Spelling {
    Plain,
    Serde,
    Graphql,
}

impl Violation {
    /// The field as the client spelled it, such as `lines[2].quantity`.
    ///
    /// For a rule on several columns it is the first of [`paths`](Self::paths). For a fault of no
    /// field in particular it leads to the row, and so may be empty.
    pub fn path(&self) -> String {
        self.spelled_paths(Spelling::Plain).0
    }

    /// The path of each field that the fault is about.
    ///
    /// Where the type has a field for none of the columns, the columns' names stand in.
    pub fn paths(&self) -> Vec<String> {
        self.spelled_paths(Spelling::Plain).1
    }

    /// The main path, and all of them.
    pub(crate) fn spelled_paths(&self, spelling: Spelling) -> (String, Vec<String>) {
        let names = self.field_names(spelling);
        let path_to = |name: &&str| self.path_to(name, spelling);
        (path_to(names.first().unwrap_or(&"")), names.iter().map(path_to).collect())
    }

    /// The keys and indexes that lead to the main field, as far as they are known.
    #[cfg(feature = "axum")]
    pub(crate) fn json_segments(&self) -> Vec<String> {
        let field = self.field_names(Spelling::Serde).into_iter().take(1);
        (self.steps.iter().rev().copied().chain(field.map(Step::Named)))
            .map_while(|step| match step {
                Step::Field(name) => Some(name.serde.to_owned()),
                Step::Named(name) => Some(name.to_owned()),
                Step::Index(index) => Some(index.to_string()),
                Step::AnyIndex => None,
            })
            .filter(|segment| !segment.is_empty())
            .collect()
    }

    fn field_names(&self, spelling: Spelling) -> Vec<&'static str> {
        let mut names: Vec<&str> = (self.indexes().iter())
            .filter_map(|index| Some(spelling.of(self.binding.field(*index)?)))
            .collect();
        if names.is_empty() {
            names = self.columns();
        }
        // A scoped key is about its last column: "slug must be unique within tenant_id".
        if self.code() == Code::Unique && !names.is_empty() {
            names.rotate_right(1);
        }
        names
    }

    fn path_to(&self, field: &str, spelling: Spelling) -> String {
        let mut path = String::new();
        let push_name = |path: &mut String, name: &str| {
            if !path.is_empty() && !name.is_empty() {
                path.push('.');
            }
            path.push_str(name);
        };
        for step in self.steps.iter().rev() {
            match step {
                Step::Field(name) => push_name(&mut path, spelling.of(name)),
                Step::Named(name) => push_name(&mut path, name),
                Step::Index(index) => _ = write!(path, "[{index}]"),
                Step::AnyIndex => path.push_str("[]"),
            }
        }
        push_name(&mut path, field);
        path
    }
}

impl Spelling {
    fn of(self, name: &FieldName) -> &'static str {
        match self {
            Self::Plain => name.plain,
            Self::Serde => name.serde,
            Self::Graphql => name.graphql,
        }
    }
}
