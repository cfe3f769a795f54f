//! The `Validate` derive and the `bind!` macro. They are documented in validator-runtime.

mod attributes;
mod client_names;
mod expand;
mod input;

use proc_macro::TokenStream;

use crate::input::Input;

#[proc_macro_derive(Validate, attributes(checks))]
pub fn derive_validate(input: TokenStream) -> TokenStream {
    finish(syn::parse(input).and_then(Input::from_derive))
}

#[proc_macro]
pub fn bind(input: TokenStream) -> TokenStream {
    finish(syn::parse::Parser::parse(Input::from_bind, input))
}

fn finish(input: syn::Result<Input>) -> TokenStream {
    input.map_or_else(syn::Error::into_compile_error, |input| expand::expand(&input)).into()
}
