//! A table's columns: as types for rustc to check fields against, and as data for the runtime.

use checks_description::{Column, WhenOmitted, flag};
use checks_names as names;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Ids, types, variant};
use crate::naming::identifier;
use crate::render::{self, code_span};

/// The declaration of the struct `Columns`.
pub(super) fn fields(columns: &[Column<'_>], ids: &Ids) -> String {
    let mut text =
        "/// The names that fields may have.\n#[repr(C)]\npub struct Columns {\n".to_owned();
    for (column, field) in columns.iter().zip(&ids.columns) {
        let kind = render::inline(types::kind(&column.ty));
        // The derive knows only the PostgreSQL name, so it reaches the column by this second name.
        let exact = names::exact(column.name);
        if exact != *field && !ids.columns.contains(&exact) {
            text += &format!(
                "    #[doc(hidden)]\n    pub {}: ColumnSlot<{kind}, ()>,\n",
                identifier(&exact)
            );
        }
        if field != column.name {
            text += &format!("    /// The column {}.\n", code_span(column.name));
        }
        text += &format!("    pub {}: ColumnSlot<{kind}>,\n", identifier(field));
    }
    text + "}\n"
}

pub(super) fn description(column: &Column<'_>) -> TokenStream {
    const METHODS: [(u8, &str); 5] = [
        (flag::NULLABLE_IN_CHILD, "nullable_in_child"),
        (flag::ASSIGNED_ON_INSERT, "assigned_on_insert"),
        (flag::ASSIGNED_ON_UPDATE, "assigned_on_update"),
        (flag::SENSITIVE, "sensitive"),
        (flag::RULE_REJECTS_NUL, "rule_rejects_nul"),
    ];
    let Column { name, ty, flags: _, when_omitted } = *column;
    let methods =
        METHODS.iter().filter(|(flag, _)| column.has(*flag)).map(|(_, method)| identifier(method));
    let (ty, omitted) = (types::value(&ty), variant(&when_omitted));
    let constructor = if column.has(flag::NOT_NULL) { quote!(not_null) } else { quote!(nullable) };
    let call = match when_omitted {
        WhenOmitted::Null => quote!(#constructor(#name, #ty)),
        WhenOmitted::Default | WhenOmitted::Present if column.has(flag::NOT_NULL) => {
            quote!(not_null_with_default(#name, #ty, WhenOmitted::#omitted))
        }
        WhenOmitted::Default
        | WhenOmitted::Present
        | WhenOmitted::Identity
        | WhenOmitted::Generated
        | WhenOmitted::Virtual => {
            quote!(#constructor(#name, #ty).when_omitted(WhenOmitted::#omitted))
        }
    };
    quote!(column::#call #(.#methods())*)
}
