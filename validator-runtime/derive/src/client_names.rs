//! A field's name as a client sees it, after serde's and async-graphql's renames.
//!
//! Their attributes are read leniently: reporting a mistake in one is up to their own derives.

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, Meta, Token};

/// A field's name for each kind of client. A flattened field's name is empty.
pub(crate) struct ClientNames {
    /// serde's name, unless only async-graphql renames the field.
    pub(crate) plain: String,
    pub(crate) serde: String,
    pub(crate) graphql: String,
}

/// The renaming rules on a struct.
pub(crate) struct RenameRules {
    serde: Option<String>,
    graphql: Option<String>,
    transparent: bool,
}

impl RenameRules {
    pub(crate) fn of(attributes: &[Attribute]) -> Self {
        Self {
            serde: text(attributes, "serde", "rename_all"),
            graphql: text(attributes, "graphql", "rename_fields"),
            transparent: setting(attributes, "serde", "transparent").is_some(),
        }
    }

    pub(crate) fn client_names(&self, field: &str, attributes: &[Attribute]) -> ClientNames {
        let flattened = |owner: &str| setting(attributes, owner, "flatten").map(|_| String::new());
        let serde = (self.transparent.then(String::new))
            .or_else(|| flattened("serde"))
            .or_else(|| text(attributes, "serde", "rename"))
            .or_else(|| self.serde.as_deref().map(|rule| serde_case(field, rule)));
        let graphql = flattened("graphql")
            .or_else(|| text(attributes, "graphql", "name"))
            .or_else(|| self.graphql.as_deref().map(|rule| graphql_case(field, rule)));
        ClientNames {
            serde: serde.clone().unwrap_or_else(|| field.to_owned()),
            plain: serde.or_else(|| graphql.clone()).unwrap_or_else(|| field.to_owned()),
            graphql: graphql.unwrap_or_else(|| graphql_case(field, "camelCase")),
        }
    }
}

/// serde assumes that a field's name is in snake case already, and looks only at its underscores.
fn serde_case(field: &str, rule: &str) -> String {
    let with_first = |word: &str, change: fn(&char) -> char| -> String {
        word.chars().take(1).map(|first| change(&first)).chain(word.chars().skip(1)).collect()
    };
    let pascal = || -> String {
        field.split('_').map(|word| with_first(word, char::to_ascii_uppercase)).collect()
    };
    match rule {
        "UPPERCASE" | "SCREAMING_SNAKE_CASE" => field.to_ascii_uppercase(),
        "PascalCase" => pascal(),
        "camelCase" => with_first(&pascal(), char::to_ascii_lowercase),
        "kebab-case" => field.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => field.to_ascii_uppercase().replace('_', "-"),
        _ => field.to_owned(),
    }
}

fn graphql_case(field: &str, rule: &str) -> String {
    // async-graphql starts a new word after a digit.
    let mut words = String::new();
    for character in field.chars() {
        if character.is_alphabetic() && words.ends_with(|last: char| last.is_ascii_digit()) {
            words.push('_');
        }
        words.push(character);
    }
    match rule {
        "lowercase" => field.to_lowercase(),
        "UPPERCASE" => field.to_uppercase(),
        "PascalCase" => words.to_upper_camel_case(),
        "snake_case" => field.to_snake_case(),
        "SCREAMING_SNAKE_CASE" => field.to_shouty_snake_case(),
        _ => words.to_lower_camel_case(),
    }
}

/// The string in `#[owner(key = "text")]` or `#[owner(key(deserialize = "text"))]`.
fn text(attributes: &[Attribute], owner: &str, key: &str) -> Option<String> {
    let mut found = setting(attributes, owner, key)?;
    if matches!(found, Meta::List(_)) {
        found = inner(&found).find(|meta| meta.path().is_ident("deserialize"))?;
    }
    let Expr::Lit(literal) = &found.require_name_value().ok()?.value else {
        return None;
    };
    if let Lit::Str(text) = &literal.lit { Some(text.value()) } else { None }
}

fn setting(attributes: &[Attribute], owner: &str, key: &str) -> Option<Meta> {
    let own = attributes.iter().filter(|attribute| attribute.path().is_ident(owner));
    own.flat_map(|attribute| inner(&attribute.meta)).find(|meta| meta.path().is_ident(key))
}

fn inner(meta: &Meta) -> impl Iterator<Item = Meta> + use<> {
    let list = meta
        .require_list()
        .and_then(|list| list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated));
    list.unwrap_or_default().into_iter()
}
