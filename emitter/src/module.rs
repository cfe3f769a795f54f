//! Generates the module of one table.
//!
//! Users read the module in code reviews. So nothing in it is referred to by number, and each
//! column and rule has its own lines, which do not change when another is added or dropped.

mod check;
mod columns;
mod expr;
mod ids;
mod pattern;
mod related_tables;
mod rules;
mod types;

use std::fmt::Debug;

use checks_model::{Description, Table};
use checks_values::Context;
use proc_macro2::{Literal, TokenStream};

use self::ids::Ids;
pub(crate) use self::related_tables::{RelatedTables, known_tables};
use crate::naming::Collision;
use crate::render;

pub(crate) struct Module {
    pub(crate) text: String,
    pub(crate) collisions: Vec<Collision>,
    pub(crate) needs_regex: bool,
}

pub(crate) fn emit(table: &Table, related: &RelatedTables<'_>) -> syn::Result<Module> {
    let (cx, requirements, mut collisions) = (Context::new(), table.requirements(), Vec::new());
    let description = table.describe(&requirements, &cx);
    let ids = Ids::new(table, &requirements, &mut collisions);
    let check = check::emit(table, &ids, &requirements);
    let mut items = vec![
        "use ::validator_runtime::generated::*;\n".to_owned(),
        columns::fields(description.columns, &ids),
        render::function(check.function)?,
        table_constant(table, &description, &ids, related),
        ids.declarations(),
    ];
    items.extend(check.patterns.iter().map(|(name, pattern)| pattern::constant(name, pattern)));
    let head =
        format!("//! The rules of the table {}.", render::code_span(&table.name.to_string()));
    let needs_regex =
        check.patterns.iter().any(|(_, pattern)| pattern.translation().needs_regex_feature());
    Ok(Module { text: render::file(&head, &items), collisions, needs_regex })
}

/// The `TABLE` constant. Its lists are inline because rustc would validate a separate constant
/// twice: on its own, and as part of the table.
fn table_constant(
    table: &Table,
    description: &Description<'_>,
    ids: &Ids,
    related: &RelatedTables<'_>,
) -> String {
    let [schema, name] = [&table.name.schema, &table.name.name].map(|text| Literal::string(text));
    let columns = render::lines(description.columns.iter().map(columns::description), 2);
    let rules: String =
        description.rules.iter().map(|rule| rules::description(rule, ids)).collect();
    format!(
        "pub const TABLE: &Table = &Table::new(\n    {schema},\n    {name},\n    \
         &[\n{columns}    ],\n    &[\n{rules}    ],\n){};\n",
        related.calls(table, ids)
    )
}

fn number(number: impl Into<i128>) -> Literal {
    Literal::i128_unsuffixed(number.into())
}

/// The tokens of a variant whose fields, if any, are numbers. A derived `Debug` prints it as valid
/// Rust.
fn variant(value: &impl Debug) -> TokenStream {
    // If this ever fails, the item that lacks these tokens does not parse either.
    format!("{value:?}").parse().unwrap_or_default()
}
