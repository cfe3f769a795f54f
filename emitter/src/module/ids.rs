//! The Rust names of a table's columns and rules.

use std::collections::BTreeSet;

use checks_model::{Requirement, RequirementKind, Table};
use checks_names as names;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::naming::{self, Collision, Named, identifier};
use crate::render;

/// The variants of the module's `ColumnId` and `RuleId`, in the order of the table's description.
pub(super) struct Ids {
    pub(super) columns: Vec<String>,
    /// The names of the requirements and the keys. Generated code never refers to the rules after
    /// those.
    pub(super) rules: Vec<String>,
}

impl Ids {
    pub(super) fn new(
        table: &Table,
        requirements: &[Requirement<'_>],
        collisions: &mut Vec<Collision>,
    ) -> Self {
        let named =
            |column: &str| Named::Column { table: table.name.clone(), column: column.to_owned() };
        let columns: Vec<_> = (table.columns.iter())
            .map(|column| (named(&column.name), column.rust_name.as_deref()))
            .collect();
        let checks =
            requirements.chunk_by(|a, b| std::ptr::eq(a.check, b.check)).flat_map(of_check);
        let mut taken = BTreeSet::new();
        let rules = checks
            .chain(table.keys.iter().map(|key| key.name.clone()))
            .map(|name| distinct(&names::preferred(&name), &mut taken));
        Self { columns: naming::assign(&columns, collisions), rules: rules.collect() }
    }

    /// The declarations of `ColumnId` and `RuleId`.
    pub(super) fn declarations(&self) -> String {
        let [columns, rules] = [&self.columns, &self.rules].map(|names| {
            render::lines(names.iter().map(|name| identifier(name).into_token_stream()), 1)
        });
        format!(
            "/// The index of each column in `TABLE`.\nenum ColumnId {{\n{columns}}}\n\n\
             /// The index in `TABLE` of each key, and of each part of a CHECK.\nenum RuleId {{\n{rules}}}\n"
        )
    }

    /// An expression for the column's index, written with its `ColumnId` name.
    pub(super) fn column(&self, index: usize) -> TokenStream {
        let name = self.columns.get(index).map(|name| identifier(name));
        quote!(ColumnId::#name as usize)
    }

    /// An expression for the rule's index, written with its `RuleId` name.
    pub(super) fn rule(&self, index: usize) -> TokenStream {
        let name = self.rules.get(index).map(|name| identifier(name));
        quote!(RuleId::#name as usize)
    }
}

/// The name, or else the first of `name_2`, `name_3`... that is free.
pub(super) fn distinct(name: &str, taken: &mut BTreeSet<String>) -> String {
    let numbered = (2_usize..).map(|number| format!("{}_{number}", name.trim_end_matches('_')));
    let mut candidates = std::iter::once(name.to_owned()).chain(numbered);
    candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
}

/// A name for each requirement of one CHECK. The names depend on no other constraint, so adding or
/// dropping one does not change them.
fn of_check(parts: &[Requirement<'_>]) -> impl Iterator<Item = String> {
    let spans_columns = parts.windows(2).any(|pair| pair[0].columns != pair[1].columns);
    parts.iter().map(move |part| {
        // A domain's CHECK has the same name on each of its columns.
        let names_column = spans_columns || part.check.precedes_triggers();
        let column = part.columns.first().filter(|_| names_column).map(String::as_str);
        let kind = (parts.len() > 1).then(|| kind_suffix(part.kind));
        let words: Vec<&str> =
            [Some(part.check.name.as_str()), column, kind].into_iter().flatten().collect();
        words.join("_")
    })
}

fn kind_suffix(kind: RequirementKind<'_>) -> &'static str {
    match kind {
        RequirementKind::TextIn { .. } | RequirementKind::NumberIn(_) => "one_of",
        RequirementKind::Min(_) => "min",
        RequirementKind::Max(_) => "max",
        RequirementKind::MinLength(..) => "min_length",
        RequirementKind::MaxLength(..) => "max_length",
        RequirementKind::ExactLength(..) => "length",
        RequirementKind::Pattern { negated: false, .. } => "matches",
        RequirementKind::Pattern { negated: true, .. } => "avoids",
        RequirementKind::Present => "present",
        RequirementKind::Predicate(_) => "condition",
        RequirementKind::Unrecognized => "unrecognized",
    }
}
