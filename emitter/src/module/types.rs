//! A column's type in generated code.

use checks_values::{Type, TypeClass};
use proc_macro2::TokenStream;
use quote::quote;

use super::variant;
use crate::naming::identifier;

/// The type as a constant of the runtime's `Type`.
pub(super) fn value(ty: &Type) -> TokenStream {
    if let Some((_, name)) = checks_description::ty::NAMED.iter().find(|(named, _)| named == ty) {
        let name = identifier(name);
        return quote!(ty::#name);
    }
    match ty {
        Type::Scalar(scalar) => {
            let variant = variant(scalar);
            quote!(Type::Scalar(Scalar::#variant))
        }
        Type::Enum(labels) => quote!(Type::Enum(&[#(#labels),*])),
        Type::Array(item) => {
            let item = value(item);
            quote!(Type::Array(&#item))
        }
        Type::Range(item) => {
            let item = value(item);
            quote!(Type::Range(&#item))
        }
        Type::Composite(fields) => {
            let (names, types): (Vec<&str>, Vec<_>) =
                fields.iter().map(|(name, ty)| (*name, value(ty))).unzip();
            quote!(Type::Composite(&[#((#names, #types)),*]))
        }
        Type::Opaque => quote!(Type::Opaque),
    }
}

/// The marker for the family of Rust types that a field for a column of this type may have.
pub(super) fn kind(ty: &Type) -> TokenStream {
    known_kind(ty).unwrap_or_else(|| quote!(kind::Any))
}

fn known_kind(ty: &Type) -> Option<TokenStream> {
    match ty {
        Type::Scalar(scalar) => kind_of(scalar.class()).map(|kind| quote!(kind::#kind)),
        Type::Enum(_) => Some(quote!(kind::Text)),
        Type::Array(item) => known_kind(item).map(|item| quote!(kind::Array<#item>)),
        Type::Range(_) | Type::Composite(_) | Type::Opaque => None,
    }
}

/// `None` where Rust has no usual type for the class.
fn kind_of(class: TypeClass) -> Option<TokenStream> {
    Some(match class {
        TypeClass::Boolean => quote!(Bool),
        TypeClass::Integer => quote!(Integer),
        TypeClass::Number => quote!(Number),
        TypeClass::Text => quote!(Text),
        TypeClass::Bytes => quote!(Bytes),
        TypeClass::Uuid => quote!(Uuid),
        TypeClass::Date => quote!(Date),
        TypeClass::Time => quote!(Time),
        TypeClass::Timestamp => quote!(Timestamp),
        TypeClass::Interval => quote!(Interval),
        TypeClass::Json => quote!(Json),
        TypeClass::Address | TypeClass::Network => quote!(Network),
        TypeClass::TimeWithZone | TypeClass::Map => return None,
    })
}
