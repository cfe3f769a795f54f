//! A table's columns: as types for rustc to check fields against, and as data for the runtime.

use std::collections::BTreeSet;

use checks_model::{Column, Demand, Filling, Requirement, Table, Type};
use checks_names as names;
use proc_macro2::TokenStream;
use quote::quote;

use super::types;
use crate::naming::identifier;
use crate::render::code_span;

/// `fields` has each column's Rust name.
pub(super) fn places(table: &Table, fields: &[String]) -> TokenStream {
    let taken: BTreeSet<&String> = fields.iter().collect();
    let declarations = table.columns.iter().zip(fields).map(|(column, field)| {
        let (kind, name) = (types::kind(&column.ty), identifier(field));
        let doc = (*field != column.name)
            .then(|| format!(" The column {}.", code_span(&column.name)))
            .into_iter();
        // The derive reaches a column from its PostgreSQL name alone, by this second name.
        let exact = names::exact(&column.name);
        let alias = (!taken.contains(&exact)).then(|| identifier(&exact)).into_iter();
        quote! {
            #(#[doc(hidden)] pub #alias: Place<#kind, ()>,)*
            #(#[doc = #doc])*
            pub #name: Place<#kind>,
        }
    });
    quote! {
        #[doc = " The names that fields may have, in the order of `COLUMNS`."]
        #[repr(C)]
        pub struct Columns { #(#declarations)* }
    }
}

pub(super) fn descriptions(table: &Table, requirements: &[Requirement<'_>]) -> TokenStream {
    let columns = table.columns.iter().map(|column| description(table, column, requirements));
    quote!(const COLUMNS: &[Column] = &[#(#columns),*];)
}

fn description(table: &Table, column: &Column, requirements: &[Requirement<'_>]) -> TokenStream {
    let (name, ty) = (&column.name, types::value(&column.ty));
    let filling = match column.filling {
        Filling::Null => None,
        Filling::Default(_) | Filling::Unknown => Some(quote!(Default)),
        Filling::Present | Filling::Identity { always: false } => Some(quote!(Present)),
        Filling::Identity { always: true } => Some(quote!(Identity)),
        Filling::Generated(_) if column.is_virtual => Some(quote!(Virtual)),
        Filling::Generated(_) => Some(quote!(Generated)),
    };
    let filling = filling.into_iter();
    let assigned = table.assigned(name);
    let flags = [
        (column.not_null, "not_null"),
        (column.nullable_in_heir, "nullable_in_heir"),
        (assigned.insert, "assigned_on_insert"),
        (assigned.update, "assigned_on_update"),
        (column.sensitive, "sensitive"),
        (!assigned.any() && requirements.iter().any(|rule| refuses_nul(rule, column)), "screened"),
    ];
    let flags =
        flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, method)| identifier(method));
    quote!(Column::new(#name, #ty) #(.#flags())* #(.filled(Filling::#filling))*)
}

fn refuses_nul(rule: &Requirement<'_>, column: &Column) -> bool {
    let is_text = matches!(column.ty, Type::Scalar(scalar) if scalar.is_text());
    is_text
        && rule.columns == std::slice::from_ref(&column.name)
        && (matches!(rule.demand, Demand::TextIn { ignore_case: None, .. })
            || matches!(rule.demand, Demand::Pattern { pattern, negated: false } if pattern.translation().refuses_nul()))
}
