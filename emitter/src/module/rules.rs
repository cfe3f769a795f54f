//! A table's rules as data for the runtime.

use checks_description::{Rule, RuleKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Ids, number, variant};
use crate::render;

/// The lines of one rule in the table's description.
pub(super) fn description(rule: &Rule<'_>, ids: &Ids) -> String {
    let Rule {
        constraint,
        columns,
        kind: rule_kind,
        sentence,
        message,
        domain,
        insert_only,
        is_primary,
        aliases,
    } = *rule;
    let constructor = if constraint.is_some() { "named" } else { "unnamed" };
    let (columns, kind) = (columns.iter().map(|index| ids.column(*index)), kind(rule_kind));
    let arguments = (constraint.map(|constraint| quote!(#constraint)).into_iter()).chain([
        quote!(&[#(#columns),*]),
        quote!(RuleKind::#kind),
        quote!(#sentence),
    ]);
    let methods = [
        message.map(|message| quote!(.message(#message))),
        (!aliases.is_empty()).then(|| quote!(.aliases(&[#(#aliases),*]))),
        domain.map(|(schema, name)| quote!(.domain(#schema, #name))),
        insert_only.then(|| quote!(.insert_only())),
        is_primary.then(|| quote!(.primary())),
    ];
    let (arguments, methods) = (render::lines(arguments, 3), render::inline(quote!(#(#methods)*)));
    format!("        rule::{constructor}(\n{arguments}        ){methods},\n")
}

fn kind(kind: RuleKind<'_>) -> TokenStream {
    let length = |length: u32, unit| {
        let (length, unit) = (number(length), variant(&unit));
        quote!((#length, Unit::#unit))
    };
    let key = |key| {
        let key = variant(&key);
        quote!((Key::#key))
    };
    let (name, fields) = match kind {
        RuleKind::TextIn(values) => (quote!(TextIn), quote!((&[#(#values),*]))),
        RuleKind::NumberIn(values) => (quote!(NumberIn), quote!((&[#(#values),*]))),
        RuleKind::AtLeast(min) => (quote!(AtLeast), quote!((#min))),
        RuleKind::GreaterThan(min) => (quote!(GreaterThan), quote!((#min))),
        RuleKind::AtMost(max) => (quote!(AtMost), quote!((#max))),
        RuleKind::LessThan(max) => (quote!(LessThan), quote!((#max))),
        RuleKind::MinLength(min, unit) => (quote!(MinLength), length(min, unit)),
        RuleKind::MaxLength(max, unit) => (quote!(MaxLength), length(max, unit)),
        RuleKind::ExactLength(exact, unit) => (quote!(ExactLength), length(exact, unit)),
        RuleKind::Matches(pattern) => (quote!(Matches), quote!((#pattern))),
        RuleKind::Avoids(pattern) => (quote!(Avoids), quote!((#pattern))),
        RuleKind::Unique(values) => (quote!(Unique), key(values)),
        RuleKind::UniqueWithNulls(values) => (quote!(UniqueWithNulls), key(values)),
        RuleKind::References { schema, table, columns } => (
            quote!(References),
            quote!({ schema: #schema, table: #table, columns: &[#(#columns),*] }),
        ),
        RuleKind::Present | RuleKind::Predicate | RuleKind::Unrecognized | RuleKind::Exclusion => {
            return variant(&kind);
        }
    };
    quote!(#name #fields)
}
