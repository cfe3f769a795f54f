//! A table's `check` function.

use std::collections::BTreeSet;

use checks_model::{Expr, KeyValues, Pattern, Requirement, Table, english};
use checks_values::wording::printable;
use proc_macro2::TokenStream;
use quote::quote;

use super::expr::{Writer, local};
use super::place;

pub(super) struct Check {
    pub(super) function: TokenStream,
    /// By the number in the name that the function calls them.
    pub(super) patterns: Vec<Pattern>,
}

/// `fields` has each column's Rust name.
pub(super) fn emit(table: &Table, fields: &[String], requirements: &[Requirement<'_>]) -> Check {
    let mut body = Body { table, writer: Writer::new(table, fields), bound: BTreeSet::new() };
    let mut statements = Vec::new();
    for (at, default) in table.defaults_in_use() {
        let (comment, at, default) =
            (body.comment_on(at, "has a default"), place(at), body.writer.value(default));
        statements.push(quote!(#[doc = #comment] row.default_to(#at, #default);));
    }
    for (at, formula) in table.formulas() {
        let bindings = body.bind([formula], false);
        let (comment, at, formula) =
            (body.comment_on(at, "is generated"), place(at), body.writer.value(formula));
        statements.push(quote!(#[doc = #comment] #bindings row.generate(#at, #formula);));
    }
    for (at, requirement) in requirements.iter().enumerate() {
        let Some(predicate) = &requirement.predicate else {
            continue;
        };
        let bindings = body.bind([predicate], requirement.check.precedes_triggers());
        let (comment, at) = (comment(&requirement.check.name, &requirement.sentence), place(at));
        let predicate = body.writer.truth(predicate);
        statements.push(quote!(#[doc = #comment] #bindings row.rule(#at, #predicate);));
    }
    statements.extend(body.keys(requirements.len()));

    let context = body.writer.uses_context.then(|| quote!(let cx = row.context();));
    let function = if statements.is_empty() {
        quote! {
            #[doc = " There is nothing to check but the columns' own rules."]
            #[inline]
            pub fn check(_row: &mut Row<'_, '_>) {}
        }
    } else {
        quote! {
            #[doc = " Judges a row whose values have met their columns' own rules."]
            #[inline(always)]
            pub fn check(row: &mut Row<'_, '_>) { #context #(#statements)* }
        }
    };
    Check { function, patterns: body.writer.patterns }
}

struct Body<'a> {
    table: &'a Table,
    writer: Writer<'a>,
    /// The columns in scope, each with whether it is bound to its value before triggers.
    bound: BTreeSet<(usize, bool)>,
}

impl Body<'_> {
    /// The `let` statements for the columns that are not yet in scope as these expressions see them.
    fn bind<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        before_triggers: bool,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        for column in exprs.into_iter().flat_map(Expr::columns) {
            let Some((at, field)) = self.writer.field(column) else {
                continue;
            };
            let as_given = before_triggers && self.table.assigned(column).any();
            self.bound.remove(&(at, !as_given));
            if self.bound.insert((at, as_given)) {
                let (name, at) = (local(field), place(at));
                statements.extend(if as_given {
                    quote!(let #name = row.given(#at);)
                } else {
                    quote!(let #name = row.get(#at);)
                });
            }
        }
        statements
    }

    /// `first` is the place of the first key among the table's rules.
    fn keys(&mut self, first: usize) -> Option<TokenStream> {
        let mut statements = TokenStream::new();
        for (at, key) in (first..).zip(&self.table.keys) {
            let KeyValues::Computed { parts, filter } = &key.values else {
                continue;
            };
            let bindings = self.bind(filter.iter().chain(parts.iter()), false);
            let (comment, at) = (comment(&key.name, &english::key(key)), place(at));
            let filter = filter
                .as_ref()
                .map_or_else(|| quote!(Truth::TRUE), |filter| self.writer.truth(filter));
            let parts = self.writer.values(parts);
            statements
                .extend(quote!(#[doc = #comment] #bindings row.key(#at, #filter, &[#(#parts),*]);));
        }
        (!statements.is_empty()).then(|| {
            quote! {
                #[doc = " For finding duplicates in a batch."]
                if row.wants_keys() { #statements }
            }
        })
    }

    fn comment_on(&self, at: usize, statement: &str) -> String {
        let name =
            self.table.columns.get(at).map(|column| printable(&column.name)).unwrap_or_default();
        format!(" {name} {statement}")
    }
}

fn comment(constraint: &str, sentence: &str) -> String {
    format!(" {}: {sentence}", printable(constraint))
}
