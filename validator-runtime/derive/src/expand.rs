//! Generates the `Validate` impl. The impl only passes fields to the generated module, which holds
//! the rules.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Path};

use crate::attributes::Operation;
use crate::input::{ColumnField, Field, Input};

pub(crate) fn expand(input: &Input) -> TokenStream {
    let ty = &input.ty;
    let (generics, _, bounds) = input.generics.split_for_impl();
    let [cx, report, _] = locals();
    let own = input.table.as_ref().map(|table| judge_row(input, table));
    let nested = input.nested.iter().map(judge_nested);
    let binding = input.table.as_ref().map(|table| binding(input, table));
    let capture = capture(input);
    quote! {
        #[automatically_derived]
        impl #generics ::validator_runtime::Validate for #ty #bounds {
            #binding
            #capture

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn judge<'__row, __Pass: ::validator_runtime::derive_support::Pass>(
                &'__row self,
                #cx: &'__row ::validator_runtime::derive_support::Context,
                #report: &mut ::validator_runtime::derive_support::Report<'__row>,
            ) {
                use ::validator_runtime::derive_support as __runtime;
                #own
                #(#nested)*
            }
        }
    }
}

/// Hygienic identifiers for the context, the report and the row, which cannot clash with the user's
/// names.
fn locals() -> [Ident; 3] {
    ["cx", "report", "row"].map(|name| Ident::new(name, Span::mixed_site()))
}

fn binding(input: &Input, table: &Path) -> TokenStream {
    let operation = match input.operation {
        Operation::Partial => quote!(Partial),
        Operation::Insert => quote!(Insert),
        Operation::Patch => quote!(Update),
    };
    let import = import(table);
    let names = input.columns.iter().map(|bound| {
        let (index, name) = (index(bound), name(&bound.field));
        quote!((#index, #name))
    });
    quote! {
        const BINDING: &'static ::validator_runtime::derive_support::Binding = {
            use ::validator_runtime::derive_support as __runtime;
            #import
            &__runtime::Binding::new(__table::TABLE, __runtime::Operation::#operation, &[#(#names),*])
        };
    }
}

fn capture(input: &Input) -> TokenStream {
    let capture = Ident::new("capture", Span::mixed_site());
    let own = input.table.as_ref().map(|_| quote!(#capture.row(self);));
    let nested = input.nested.iter().map(|field| {
        let (member, name) = (&field.member, name(field));
        let value = quote_spanned!(field.type_span=> &self.#member);
        quote_spanned!(field.type_span=> #capture.within(const { &#name }, #value);)
    });
    quote! {
        fn capture(&self, #capture: &mut ::validator_runtime::derive_support::CapturedRows) {
            #[allow(unused_imports)]
            use ::validator_runtime::derive_support as __runtime;
            #own
            #(#nested)*
        }
    }
}

fn judge_row(input: &Input, table: &Path) -> TokenStream {
    let [cx, report, row] = locals();
    let import = import(table);
    let supplies = input.columns.iter().map(|bound| {
        let (column, member, index) = (&bound.column, &bound.field.member, index(bound));
        let suits = quote_spanned! {bound.field.type_span=>
            __runtime::ColumnSlot::takes(|columns: &__table::Columns| &columns.#column, &self.#member);
        };
        let none = if bound.none_is_omitted {
            quote!(or_omitted)
        } else {
            quote!(or_null)
        };
        quote!(#suits #row.supply(#index, (&&&__runtime::FieldReader(&self.#member)).read_column(#cx).#none());)
    });
    quote! {
        #import
        #[allow(unused_imports)]
        use __runtime::{ReadAny as _, ReadField as _, ReadOption as _};
        let mut values = [::core::option::Option::None; __table::TABLE.width()];
        let mut #row = __runtime::Row::new(#cx, <Self as ::validator_runtime::Validate>::BINDING, &mut values, #report, <__Pass as __runtime::Pass>::MODE);
        #(#supplies)*
        __table::check(&mut #row);
        #row.finish();
    }
}

fn judge_nested(field: &Field) -> TokenStream {
    let [cx, report, _] = locals();
    let (member, name) = (&field.member, name(field));
    let judge = quote_spanned!(field.type_span=> ::validator_runtime::Validate::judge::<<__Pass as ::validator_runtime::derive_support::Pass>::Nested>(&self.#member, #cx, #report));
    quote!(#report.within(const { &#name }, |#report| #judge);)
}

/// Imports the table's module, with a span that makes rustc report a wrong path at the attribute.
fn import(table: &Path) -> TokenStream {
    quote_spanned!(table.span()=> use #table as __table;)
}

fn index(bound: &ColumnField) -> TokenStream {
    let column = &bound.column;
    quote!(::core::mem::offset_of!(__table::Columns, #column))
}

fn name(field: &Field) -> TokenStream {
    let (plain, graphql, sensitive) =
        (&field.client_names.plain, &field.client_names.graphql, field.sensitive);
    let serde = &field.client_names.serde;
    let in_serde = (serde != plain).then(|| quote!(.in_serde(#serde)));
    quote!(__runtime::FieldName::new(#plain, #graphql, #sensitive) #in_serde)
}
