//! Spells a pattern's matcher as a constant expression.

use proc_macro2::TokenStream;
use quote::quote;
use validator_runtime_pattern::Translation;

/// A constant expression of type `Pattern`.
pub(crate) fn pattern_expression(_translation: &Translation) -> TokenStream {
    quote!(Pattern::undecided())
}
