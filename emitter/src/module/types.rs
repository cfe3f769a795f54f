use checks_model::{Scalar, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::number;

/// The type as a constant of the runtime's `Type`.
pub(super) fn value(ty: &Type) -> TokenStream {
    match ty {
        Type::Scalar(scalar) => {
            let (variant, _) = spell(*scalar);
            quote!(Type::Scalar(Scalar::#variant))
        }
        Type::Enum { labels, .. } => quote!(Type::Enum(&[#(#labels),*])),
        Type::Array(item) => {
            let item = value(item);
            quote!(Type::Array(&#item))
        }
        Type::Range(item) => {
            let item = value(item);
            quote!(Type::Range(&#item))
        }
        Type::Composite { fields, .. } => {
            let (names, types): (Vec<_>, Vec<_>) =
                fields.iter().map(|(name, ty)| (name, value(ty))).unzip();
            quote!(Type::Composite(&[#((#names, #types)),*]))
        }
        Type::Opaque(_) => quote!(Type::Opaque),
    }
}

/// The family of Rust types that a field for it may have.
pub(super) fn kind(ty: &Type) -> TokenStream {
    known_kind(ty).unwrap_or_else(|| quote!(kind::Any))
}

fn known_kind(ty: &Type) -> Option<TokenStream> {
    match ty {
        Type::Scalar(scalar) => spell(*scalar).1.map(|kind| quote!(kind::#kind)),
        Type::Enum { .. } => Some(quote!(kind::Text)),
        Type::Array(item) => known_kind(item).map(|item| quote!(kind::Array<#item>)),
        Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => None,
    }
}

/// The variant, and the kind unless Rust has no usual type for it.
fn spell(scalar: Scalar) -> (TokenStream, Option<TokenStream>) {
    let with = |variant: TokenStream, modifier: i64| {
        let modifier = number(modifier);
        quote!(#variant(#modifier))
    };
    let (variant, kind) = match scalar {
        Scalar::Bool => (quote!(Bool), quote!(Bool)),
        Scalar::Int2 => (quote!(Int2), quote!(Integer)),
        Scalar::Int4 => (quote!(Int4), quote!(Integer)),
        Scalar::Int8 => (quote!(Int8), quote!(Integer)),
        Scalar::Float4 => (quote!(Float4), quote!(Number)),
        Scalar::Float8 => (quote!(Float8), quote!(Number)),
        Scalar::Numeric => (quote!(Numeric), quote!(Number)),
        Scalar::Decimal(precision, scale) => {
            let (precision, scale) = (number(precision), number(scale));
            (quote!(Decimal(#precision, #scale)), quote!(Number))
        }
        Scalar::Text => (quote!(Text), quote!(Text)),
        Scalar::Citext => (quote!(Citext), quote!(Text)),
        Scalar::Varchar(length) => (with(quote!(Varchar), length.into()), quote!(Text)),
        Scalar::Char(length) => (with(quote!(Char), length.into()), quote!(Text)),
        Scalar::Bpchar => (quote!(Bpchar), quote!(Text)),
        Scalar::Bytea => (quote!(Bytea), quote!(Bytes)),
        Scalar::Uuid => (quote!(Uuid), quote!(Uuid)),
        Scalar::Date => (quote!(Date), quote!(Date)),
        Scalar::Time(digits) => (with(quote!(Time), digits.into()), quote!(Time)),
        Scalar::Timestamp(digits) => (with(quote!(Timestamp), digits.into()), quote!(Timestamp)),
        Scalar::TimestampTz(digits) => {
            (with(quote!(TimestampTz), digits.into()), quote!(Timestamp))
        }
        Scalar::Interval(modifier) => (with(quote!(Interval), modifier.into()), quote!(Interval)),
        Scalar::Inet => (quote!(Inet), quote!(Network)),
        Scalar::Cidr => (quote!(Cidr), quote!(Network)),
        Scalar::Json => (quote!(Json), quote!(Json)),
        Scalar::Jsonb => (quote!(Jsonb), quote!(Json)),
        Scalar::TimeTz(digits) => return (with(quote!(TimeTz), digits.into()), None),
        Scalar::Hstore => return (quote!(Hstore), None),
    };
    (variant, Some(kind))
}
