//! The module of one table.
//!
//! It is read in reviews. So nothing in it is referred to by number, and each column and rule has
//! lines of its own, which stay as they are when another is added or dropped.

mod check;
mod columns;
mod expr;
mod ids;
mod pattern;
mod relatives;
mod rules;
mod types;

use std::fmt::Debug;

use checks_model::{Description, Table};
use checks_values::Context;
use proc_macro2::{Literal, TokenStream};

use self::ids::Ids;
pub(crate) use self::relatives::{Relatives, known_tables};
use crate::naming::Collision;
use crate::render;

pub(crate) struct Module {
    pub(crate) text: String,
    pub(crate) collisions: Vec<Collision>,
    pub(crate) needs_regex: bool,
}

pub(crate) fn emit(table: &Table, relatives: &Relatives<'_>) -> syn::Result<Module> {
    let (cx, requirements, mut collisions) = (Context::new(), table.requirements(), Vec::new());
    let description = table.describe(&requirements, &cx);
    let ids = Ids::new(table, &requirements, &mut collisions);
    let check = check::emit(table, &ids, &requirements);
    let mut items = vec![
        "use ::validator_runtime::generated::*;\n".to_owned(),
        columns::fields(description.columns, &ids),
        render::function(check.function)?,
        table_constant(table, &description, &ids, relatives),
        ids.declarations(),
    ];
    items.extend(check.patterns.iter().map(|(name, pattern)| pattern::constant(name, pattern)));
    let head =
        format!("//! The rules of the table {}.", render::code_span(&table.name.to_string()));
    let needs_regex =
        check.patterns.iter().any(|(_, pattern)| pattern.translation().needs_regex_feature());
    Ok(Module { text: render::file(&head, &items), collisions, needs_regex })
}

/// It is one constant because rustc would validate a separate list twice: alone, and as a part.
fn table_constant(
    table: &Table,
    description: &Description<'_>,
    ids: &Ids,
    relatives: &Relatives<'_>,
) -> String {
    let [schema, name] = [&table.name.schema, &table.name.name].map(|text| Literal::string(text));
    let columns = render::lines(description.columns.iter().map(columns::description), 2);
    let rules: String =
        description.rules.iter().map(|rule| rules::description(rule, ids)).collect();
    format!(
        "pub const TABLE: &Table = &Table::new(\n    {schema},\n    {name},\n    \
         &[\n{columns}    ],\n    &[\n{rules}    ],\n){};\n",
        relatives.calls(table, ids)
    )
}

fn number(number: impl Into<i128>) -> Literal {
    Literal::i128_unsuffixed(number.into())
}

/// A variant whose fields are at most numbers, which a derived `Debug` prints as Rust writes it.
fn variant(value: &impl Debug) -> TokenStream {
    // Should that ever fail, the item that lacks these tokens does not parse either.
    format!("{value:?}").parse().unwrap_or_default()
}
