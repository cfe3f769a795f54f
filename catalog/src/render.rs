//! Renders names, values and types as SQL that stays on one line and is safe to print.

use crate::TypeRef;
use checks_script::quote;
use checks_values::wording::printable;

pub fn name(name: &str) -> String {
    let plain = quote::identifier(name);
    escaped(&plain, "").map_or(plain, |escaped| format!("U&{escaped}"))
}

pub fn names(all: &[String]) -> String {
    let quoted: Vec<String> = all.iter().map(|one| name(one)).collect();
    quoted.join(", ")
}

pub fn qualified(schema: &str, member: &str) -> String {
    format!("{}.{}", name(schema), name(member))
}

/// A string literal that means the same whatever `standard_conforming_strings` is.
pub fn literal(text: &str) -> String {
    let plain = quote::standard_literal(text);
    match escaped(&plain, "u") {
        Some(escaped) => format!("E{escaped}"),
        None if text.contains('\\') => quote::literal(text),
        None => plain,
    }
}

/// The type's name without its modifier, so that a cast to it truncates nothing.
pub fn type_name(ty: &TypeRef) -> String {
    qualified(&ty.name.schema, &ty.name.name) + if ty.array { "[]" } else { "" }
}

/// An operator on `ty`. An extension's operator is qualified with its schema, which may not be on
/// the search path.
pub fn operator(ty: &TypeRef, symbol: &str) -> String {
    if ty.extension.is_some() && !ty.array {
        format!("OPERATOR({}.{symbol})", name(&ty.name.schema))
    } else {
        symbol.to_owned()
    }
}

/// The text with Unicode escapes, or `None` if it needs none. Besides unprintable characters, the
/// starts of `${placeholders}` and `-- comments` are escaped, because migration tools look for them
/// and for their own markers even inside quotes.
fn escaped(text: &str, escape_prefix: &str) -> Option<String> {
    let mut is_needed = false;
    let pieces = text.char_indices().map(|(at, character)| {
        let (before, rest) = text.split_at(at);
        let original = character.to_string();
        let starts_comment = rest.starts_with("--") && before.ends_with(char::is_whitespace);
        if starts_comment || rest.starts_with("${") || printable(&original) != original {
            is_needed = true;
            format!("\\{escape_prefix}{:04x}", u32::from(character))
        } else {
            original.replace('\\', "\\\\")
        }
    });
    let escaped: String = pieces.collect();
    is_needed.then_some(escaped)
}
