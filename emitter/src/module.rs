//! The module of one table.

mod check;
mod columns;
mod expr;
mod relatives;
mod rules;
mod types;

use std::fmt::Debug;

use checks_model::Table;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub(crate) use self::relatives::{Relatives, known_tables};
use crate::naming::{self, Collision, Named};
use crate::pattern::pattern_expression;
use crate::render;

pub(crate) struct Module {
    pub(crate) text: String,
    pub(crate) collisions: Vec<Collision>,
    pub(crate) needs_regex: bool,
}

pub(crate) fn emit(table: &Table, relatives: &Relatives<'_>) -> syn::Result<Module> {
    let named =
        |column: &str| Named::Column { table: table.name.clone(), column: column.to_owned() };
    let things: Vec<_> = table
        .columns
        .iter()
        .map(|column| (named(&column.name), column.rust_name.as_deref()))
        .collect();
    let mut collisions = Vec::new();
    let fields = naming::assign(&things, &mut collisions);

    let requirements = table.requirements();
    let check = check::emit(table, &fields, &requirements);
    let (schema, name) = (&table.name.schema, &table.name.name);
    let (relations, lists) = relatives.of(table);
    let mut items = vec![
        "use ::validator_runtime::generated::*;\n".to_owned(),
        render::item(columns::places(table, &fields))?,
        render::function(check.function)?,
        render::item(
            quote!(pub const TABLE: &Table = &Table::new(#schema, #name, COLUMNS, RULES) #relations;),
        )?,
        render::item(columns::descriptions(table, &requirements))?,
        render::item(rules::descriptions(table, &requirements))?,
    ];
    for list in lists {
        items.push(render::item(list)?);
    }
    for (number, pattern) in check.patterns.iter().enumerate() {
        let doc = format!(" Matches {}.", render::code_span(&pattern.source().text));
        let (name, matcher) =
            (expr::pattern_name(number), pattern_expression(pattern.translation()));
        items.push(render::item(quote!(#[doc = #doc] const #name: &Pattern = &#matcher;))?);
    }
    let head =
        format!("//! The rules of the table {}.", render::code_span(&table.name.to_string()));
    let needs_regex =
        check.patterns.iter().any(|pattern| pattern.translation().needs_regex_feature());
    Ok(Module { text: render::file(&head, &items), collisions, needs_regex })
}

fn number(number: impl Into<i128>) -> Literal {
    Literal::i128_unsuffixed(number.into())
}

fn place(place: usize) -> Literal {
    Literal::usize_unsuffixed(place)
}

/// A variant whose fields are numbers and strings, which a derived `Debug` prints as Rust writes it.
fn variant(value: &impl Debug) -> TokenStream {
    // Should that ever fail, the item that lacks these tokens does not parse either.
    format!("{value:?}").parse().unwrap_or_default()
}
