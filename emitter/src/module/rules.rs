//! A table's rules as data for the runtime.

use checks_description::{Key, Rule, RuleKind};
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
    let has_short_form = is_primary && matches!(rule_kind, RuleKind::Unique(Key::Columns));
    let (constructor, kind, calls_primary) = match constraint {
        Some(_) if has_short_form => ("primary_key", None, false),
        Some(_) => ("named", Some(kind(rule_kind)), is_primary),
        None => ("unnamed", Some(kind(rule_kind)), is_primary),
    };
    let columns = columns.iter().map(|index| ids.column(*index));
    let arguments = [
        constraint.map(|constraint| quote!(#constraint)),
        Some(quote!(&[#(#columns),*])),
        kind.map(|kind| quote!(RuleKind::#kind)),
        Some(quote!(#sentence)),
    ];
    let methods = [
        message.map(|message| quote!(.message(#message))),
        (!aliases.is_empty()).then(|| quote!(.aliases(&[#(#aliases),*]))),
        domain.map(|(schema, name)| quote!(.domain(#schema, #name))),
        insert_only.then(|| quote!(.insert_only())),
        calls_primary.then(|| quote!(.primary())),
    ];
    let arguments = render::lines(arguments.into_iter().flatten(), 3);
    let methods = render::inline(quote!(#(#methods)*));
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
