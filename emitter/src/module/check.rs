//! A table's `check` function.

use std::collections::BTreeSet;

use checks_model::{Expr, KeyValues, Pattern, Requirement, Table, english};
use checks_values::wording::printable;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Ids;
use super::expr::{Writer, local};

pub(super) struct CheckFunction {
    pub(super) function: TokenStream,
    /// Each pattern with the name of the constant by which the function refers to it.
    pub(super) patterns: Vec<(Ident, Pattern)>,
}

pub(super) fn emit(table: &Table, ids: &Ids, requirements: &[Requirement<'_>]) -> CheckFunction {
    let mut body = Body { table, ids, writer: Writer::new(table, &ids.columns) };
    let mut statements = Vec::new();
    for (index, default) in table.defaults_in_use() {
        statements.push(body.column(index, "has a default", &quote!(default_to), default));
    }
    for (index, generation) in table.generated_columns() {
        statements.push(body.column(index, "is generated", &quote!(generate), generation));
    }
    statements
        .extend(requirements.iter().enumerate().filter_map(|(index, rule)| body.rule(index, rule)));
    statements.extend(body.keys(requirements.len()));
    let context = body.writer.uses_context.then(|| quote!(let cx = row.context();));
    let function = quote! {
        #[doc = " Applies the rules to a row whose values have been converted to their columns' types."]
        #[inline(always)]
        pub fn check(row: &mut Row<'_, '_>) { #context #(#statements)* }
    };
    CheckFunction { function, patterns: body.writer.patterns }
}

struct Body<'a> {
    table: &'a Table,
    ids: &'a Ids,
    writer: Writer<'a>,
}

impl Body<'_> {
    /// The statements that call `method` to give a column the value of `expr`.
    fn column(
        &mut self,
        index: usize,
        remark: &str,
        method: &TokenStream,
        expr: &Expr,
    ) -> TokenStream {
        let name = self.table.columns.get(index).map_or("", |column| &column.name);
        self.writer.begin(self.ids.columns.get(index).map_or("", String::as_str));
        let (comment, bindings) =
            (format!(" {} {remark}", printable(name)), self.bind([expr], false));
        let (id, value) = (self.ids.column(index), self.writer.value(expr));
        quote!(#[doc = #comment] #bindings row.#method(#id, #value);)
    }

    /// The statements that check one requirement, or `None` if only the database can check it.
    fn rule(&mut self, index: usize, requirement: &Requirement<'_>) -> Option<TokenStream> {
        let predicate = requirement.predicate.as_ref()?;
        self.writer.begin(self.ids.rules.get(index)?);
        let comment = comment(&requirement.check.name, &requirement.sentence);
        let bindings = self.bind([predicate], requirement.check.precedes_triggers());
        let (id, holds) = (self.ids.rule(index), self.writer.truth(predicate));
        Some(quote!(#[doc = #comment] #bindings row.rule(#id, #holds);))
    }

    /// The statements that compute the values of keys. `first` is the index of the first key among
    /// the table's rules.
    fn keys(&mut self, first: usize) -> Option<TokenStream> {
        let mut statements = TokenStream::new();
        for (index, key) in (first..).zip(&self.table.keys) {
            let KeyValues::Computed { parts, filter } = &key.values else {
                continue;
            };
            self.writer.begin(self.ids.rules.get(index)?);
            let bindings = self.bind(filter.iter().chain(parts.iter()), false);
            let (comment, id) = (comment(&key.name, &english::key(key)), self.ids.rule(index));
            let filter = filter
                .as_ref()
                .map_or_else(|| quote!(Truth::TRUE), |filter| self.writer.truth(filter));
            let parts = self.writer.values(parts);
            statements
                .extend(quote!(#[doc = #comment] #bindings row.key(#id, #filter, &[#(#parts),*]);));
        }
        (!statements.is_empty()).then(|| {
            quote! {
                #[doc = " For finding duplicates in a batch."]
                if row.wants_keys() { #statements }
            }
        })
    }

    /// A `let` for each column that the expressions read. Every rule has its own bindings, so that
    /// no rule depends on the lines of another.
    fn bind<'e>(
        &self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        before_triggers: bool,
    ) -> TokenStream {
        let mut seen = BTreeSet::new();
        let columns =
            exprs.into_iter().flat_map(Expr::columns).filter(|column| seen.insert(*column));
        let statements = columns.filter_map(|column| {
            let (index, field) = self.writer.field(column)?;
            let (name, id) = (local(field), self.ids.column(index));
            Some(if before_triggers {
                quote!(let #name = row.given(#id);)
            } else {
                quote!(let #name = row.get(#id);)
            })
        });
        statements.collect()
    }
}

fn comment(constraint: &str, sentence: &str) -> String {
    format!(" {}: {sentence}", printable(constraint))
}
