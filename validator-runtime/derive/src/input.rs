//! Parses the input of either macro into one form.

use checks_names as names;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Generics, Ident, Member, Path, Token, Type, parse_quote};

use crate::attributes::{FieldAttributes, Operation, TypeAttributes};
use crate::client_names::{ClientNames, RenameRules};

pub(crate) struct Input {
    pub(crate) ty: Type,
    pub(crate) generics: Generics,
    /// `None` for a type that only holds nested ones.
    pub(crate) table: Option<Path>,
    pub(crate) operation: Operation,
    pub(crate) columns: Vec<ColumnField>,
    pub(crate) nested: Vec<Field>,
}

pub(crate) struct Field {
    pub(crate) member: Member,
    /// Where to report a wrong type.
    pub(crate) type_span: Span,
    pub(crate) client_names: ClientNames,
    pub(crate) sensitive: bool,
}

pub(crate) struct ColumnField {
    pub(crate) field: Field,
    /// The field of the table's `Columns`, with the span at which a wrong name is reported.
    pub(crate) column: Ident,
    pub(crate) none_is_omitted: bool,
}

struct DeclaredField {
    attributes: Vec<Attribute>,
    member: Member,
    type_span: Span,
}

impl Input {
    pub(crate) fn from_derive(input: DeriveInput) -> syn::Result<Self> {
        let name = &input.ident;
        let Data::Struct(data) = input.data else {
            let advice = "`Validate` is derived for a struct; to use an enum as a field, implement `AsColumn` for it";
            return Err(syn::Error::new(name.span(), advice));
        };
        let members: Vec<Member> = data.fields.members().collect();
        let fields = data.fields.into_iter().zip(members).map(|(field, member)| DeclaredField {
            type_span: field.ty.span(),
            attributes: field.attrs,
            member,
        });
        let (_, arguments, _) = input.generics.split_for_impl();
        let ty = parse_quote!(#name #arguments);
        Self::new(ty, input.generics, &input.attrs, fields.collect())
    }

    /// Parses the input of `bind!`: `#[checks(...)] Type { field, #[checks(...)] field }`.
    pub(crate) fn from_bind(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let ty = input.parse()?;
        let body;
        syn::braced!(body in input);
        let field = |input: ParseStream<'_>| {
            let attributes = input.call(Attribute::parse_outer)?;
            let member: Member = input.parse()?;
            Ok(DeclaredField { attributes, type_span: member.span(), member })
        };
        let fields = body.parse_terminated(field, Token![,])?;
        Self::new(ty, Generics::default(), &attributes, fields.into_iter().collect())
    }

    fn new(
        ty: Type,
        generics: Generics,
        attributes: &[Attribute],
        fields: Vec<DeclaredField>,
    ) -> syn::Result<Self> {
        let settings = TypeAttributes::parse(attributes)?;
        let rename_rules = RenameRules::of(attributes);
        let mut columns: Vec<ColumnField> = Vec::new();
        let mut nested = Vec::new();
        for DeclaredField { attributes, member, type_span } in fields {
            let own = FieldAttributes::parse(&attributes)?;
            let name = match (&member, &own.column) {
                (Member::Named(name), _) => name.unraw().to_string(),
                (Member::Unnamed(_), column) => {
                    column.as_ref().map(syn::LitStr::value).unwrap_or_default()
                }
            };
            let client_names = rename_rules.client_names(&name, &attributes);
            let field = Field { member, type_span, client_names, sensitive: own.sensitive };
            if own.nested {
                nested.push(field);
            } else if !own.skip {
                let column = match (&own.column, &field.member) {
                    (Some(column), _) => identifier(&names::exact(&column.value()), column.span()),
                    (None, Member::Named(member)) => {
                        identifier(&names::exact(&name), member.span())
                    }
                    (None, Member::Unnamed(_)) => {
                        return Err(syn::Error::new(
                            type_span,
                            "a field with no name needs `#[checks(column = \"name\")]`",
                        ));
                    }
                };
                if columns.iter().any(|earlier| earlier.column == column) {
                    return Err(syn::Error::new(
                        column.span(),
                        "an earlier field stands for this column already",
                    ));
                }
                let none_is_omitted =
                    own.default || settings.default || settings.operation == Operation::Patch;
                columns.push(ColumnField { field, column, none_is_omitted });
            }
        }
        if settings.table.is_none() && (nested.is_empty() || !columns.is_empty()) {
            return Err(syn::Error::new_spanned(
                ty,
                "name the table's module: `#[checks(table = crate::checks::film)]`",
            ));
        }
        let table = settings.table.map(with_ascii_names);
        Ok(Self { ty, generics, table, operation: settings.operation, columns, nested })
    }
}

/// Generated modules have ASCII names, so a path such as `checks::café` is converted to the
/// generated name.
fn with_ascii_names(mut table: Path) -> Path {
    for segment in table.segments.iter_mut().rev().take(2) {
        let name = segment.ident.to_string();
        if !name.is_ascii() {
            segment.ident = identifier(&names::preferred(&name), segment.ident.span());
        }
    }
    table
}

fn identifier(name: &str, span: Span) -> Ident {
    if names::is_keyword(name) { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}
