//! Parses and describes the types that casts name.

use checks_model::{Scalar, Type};
use checks_values::{
    self as sql, BUILT_IN_RANGES, Descriptor, Spelling, SqlError, TypeTokens, TypeUse, Value,
    wording,
};

use super::tokens::{Name, Tokens};

/// Reads a type name. Returns `None` unless it is a built-in type or the column's own.
pub(super) fn read(tokens: &mut Tokens<'_>, column: &Type, used: TypeUse) -> Option<Type> {
    let is_quoted = tokens.peek()?.text.starts_with('"');
    let name = tokens.qualified_name().ok()?;
    let word = name.name.as_str();
    let is_built_in = match name.schema.as_deref() {
        None => !is_quoted,
        Some("pg_catalog") => true,
        Some(_) => Descriptor::named(word).is_some_and(|it| it.extension.is_some()),
    };
    let built_in = match BUILT_IN_RANGES.iter().find(|(range, _)| *range == word) {
        _ if !is_built_in => None,
        Some((_, bound)) => Some(Type::Range(Box::new(Type::Scalar(*bound)))),
        None => scalar(&name, tokens, used).map(Type::Scalar),
    };
    let ty = built_in.or_else(|| match item(column) {
        own @ (Type::Enum { name: full, .. } | Type::Composite { name: full, .. }) => {
            (full.name == word && name.schema.as_ref().is_none_or(|schema| *schema == full.schema))
                .then(|| own.clone())
        }
        Type::Scalar(_) | Type::Array(_) | Type::Range(_) | Type::Opaque(_) => None,
    })?;
    let is_array = tokens.eat("array") || tokens.at("[");
    while tokens.at("[") {
        tokens.skip_one().ok()?;
    }
    Some(if is_array { Type::Array(Box::new(ty)) } else { ty })
}

/// Only an unqualified word can be one of the standard's keywords.
fn scalar(name: &Name, tokens: &mut Tokens<'_>, used: TypeUse) -> Option<Scalar> {
    let keyword = if name.schema.is_none() { name.name.as_str() } else { "" };
    let (descriptor, modifiers) = match sql::read_standard_type(keyword, tokens, used) {
        Spelling::Standard(name, modifiers) => (Descriptor::named(name)?, modifiers),
        Spelling::Name => (Descriptor::named(&name.name)?, tokens.eat_modifiers()?),
        Spelling::Malformed => return None,
    };
    // An interval's fields change what its text means, so that cast is left to the database.
    descriptor.with_modifiers(&modifiers).filter(|scalar| !matches!(scalar, Scalar::Interval(0..)))
}

impl TypeTokens for Tokens<'_> {
    fn eat_keywords(&mut self, keywords: &[&str]) -> bool {
        self.eat_all(keywords)
    }

    fn eat_modifiers(&mut self) -> Option<Vec<i32>> {
        let mut modifiers = Vec::new();
        while self.eat(if modifiers.is_empty() { "(" } else { "," }) {
            modifiers.push(self.next()?.text.parse().ok()?);
        }
        (modifiers.is_empty() || self.eat(")")).then_some(modifiers)
    }
}

pub(super) fn lower(ty: &Type) -> sql::Type {
    if let Type::Scalar(scalar) = ty { sql::Type::Scalar(*scalar) } else { *ty.lowered() }
}

/// The type of an array's items, or else the type itself.
pub(super) fn item(ty: &Type) -> &Type {
    if let Type::Array(item) = ty { item } else { ty }
}

/// Strips the padding that a `char(n)` loses when it is converted to another type.
pub(super) fn unpadded<'a>(value: Value<'a>, ty: &Type) -> Value<'a> {
    let is_padded = matches!(item(ty), Type::Scalar(Scalar::Char(_) | Scalar::Bpchar));
    match value {
        Value::Text(text) if is_padded => sql::text(text.trim_end_matches(' ')),
        Value::Array(_) if is_padded => sql::PRESENT,
        _ => value,
    }
}

/// Why the cast fails.
pub(super) fn cast_failure(ty: &Type, error: SqlError) -> String {
    match ty {
        Type::Scalar(scalar) => format!("it must {}", scalar.requirement()),
        Type::Enum { labels, .. } => format!("it must be one of {}", wording::quote_list(labels)),
        Type::Array(_) | Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => {
            format!("it holds {}", error.describe())
        }
    }
}

pub(super) fn display_name(ty: &Type) -> String {
    match ty {
        Type::Scalar(scalar) => scalar.family().to_owned(),
        Type::Array(item) => format!("{}[]", display_name(item)),
        Type::Range(bound) => format!("{} range", display_name(bound)),
        Type::Enum { name, .. } | Type::Composite { name, .. } | Type::Opaque(name) => {
            name.to_string()
        }
    }
}
