//! The path to a violation's field, in the names that a client uses.

use std::fmt::Write;

use super::{Code, Violation};
use crate::binding::FieldName;

/// One segment of a path.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Field(&'static FieldName),
    /// A field whose name is the same for every client.
    Named(&'static str),
    Index(usize),
    /// One of a list's rows, where the database does not say which.
    AnyIndex,
}

/// Which of a field's names a path uses.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "each integration uses its own")]
pub(crate) enum NameStyle {
    Plain,
    Serde,
    Graphql,
}

impl Violation {
    /// The field as the client named it, such as `lines[2].quantity`.
    ///
    /// For a rule on several columns it is the first of [`paths`](Self::paths). For a violation
    /// that concerns no particular field it leads to the row, and so may be empty.
    pub fn path(&self) -> String {
        self.paths_in_style(NameStyle::Plain).0
    }

    /// The path of each field that the fault is about.
    ///
    /// Where the type has a field for none of the columns, the columns' names are used instead.
    pub fn paths(&self) -> Vec<String> {
        self.paths_in_style(NameStyle::Plain).1
    }

    /// The main path, and all of them.
    pub(crate) fn paths_in_style(&self, style: NameStyle) -> (String, Vec<String>) {
        let names = self.field_names(style);
        let path_to = |name: &&str| self.path_to(name, style);
        (path_to(names.first().unwrap_or(&"")), names.iter().map(path_to).collect())
    }

    /// The keys and indexes that lead to the main field, as far as they are known.
    #[cfg(feature = "axum")]
    pub(crate) fn json_segments(&self) -> Vec<String> {
        let field = self.field_names(NameStyle::Serde).into_iter().take(1);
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

    fn field_names(&self, style: NameStyle) -> Vec<&'static str> {
        let mut names: Vec<&str> = (self.indexes().iter())
            .filter_map(|index| Some(style.of(self.binding.field(*index)?)))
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

    fn path_to(&self, field: &str, style: NameStyle) -> String {
        let mut path = String::new();
        let push_name = |path: &mut String, name: &str| {
            if !path.is_empty() && !name.is_empty() {
                path.push('.');
            }
            path.push_str(name);
        };
        for step in self.steps.iter().rev() {
            match step {
                Step::Field(name) => push_name(&mut path, style.of(name)),
                Step::Named(name) => push_name(&mut path, name),
                Step::Index(index) => _ = write!(path, "[{index}]"),
                Step::AnyIndex => path.push_str("[]"),
            }
        }
        push_name(&mut path, field);
        path
    }
}

impl NameStyle {
    fn of(self, name: &FieldName) -> &'static str {
        match self {
            Self::Plain => name.plain,
            Self::Serde => name.serde,
            Self::Graphql => name.graphql,
        }
    }
}
