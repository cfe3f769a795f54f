//! The macros of validator-runtime, which documents them.

mod attributes;
mod expand;
mod input;
mod spelling;

use proc_macro::TokenStream;

use crate::input::Input;

#[proc_macro_derive(Validate, attributes(checks))]
pub fn derive_validate(input: TokenStream) -> TokenStream {
    finish(syn::parse(input).and_then(Input::derived))
}

#[proc_macro]
pub fn bind(input: TokenStream) -> TokenStream {
    finish(syn::parse::Parser::parse(Input::bound, input))
}

fn finish(input: syn::Result<Input>) -> TokenStream {
    input.map_or_else(syn::Error::into_compile_error, |input| expand::expand(&input)).into()
}
