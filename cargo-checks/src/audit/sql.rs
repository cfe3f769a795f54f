//! Names, values and types as SQL that stays on one line and is safe to print.

use checks_catalog::{Key, KeyTarget, QualifiedName, Snapshot, Table, TypeRef};
use checks_script::quote;
use checks_values::wording::printable;

pub(crate) fn name(name: &str) -> String {
    let plain = quote::identifier(name);
    escaped(&plain, "").map_or(plain, |escaped| format!("U&{escaped}"))
}

pub(crate) fn names(all: &[String]) -> String {
    let quoted: Vec<String> = all.iter().map(|one| name(one)).collect();
    quoted.join(", ")
}

pub(crate) fn qualified(schema: &str, member: &str) -> String {
    format!("{}.{}", name(schema), name(member))
}

/// It means the same whatever `standard_conforming_strings` is.
pub(crate) fn literal(text: &str) -> String {
    let plain = quote::standard_literal(text);
    match escaped(&plain, "u") {
        Some(escaped) => format!("E{escaped}"),
        None if text.contains('\\') => quote::literal(text),
        None => plain,
    }
}

/// Without its modifier, so that a cast to it cuts nothing off.
pub(crate) fn type_name(ty: &TypeRef) -> String {
    qualified(&ty.name.schema, &ty.name.name) + if ty.array { "[]" } else { "" }
}

/// An extension's operator is named with its schema, which may not be on the search path.
pub(crate) fn operator(ty: &TypeRef, symbol: &str) -> String {
    if ty.extension.is_some() && !ty.array {
        format!("OPERATOR({}.{symbol})", name(&ty.name.schema))
    } else {
        symbol.to_owned()
    }
}

/// The type under all of its domains.
pub(crate) fn base<'a>(snapshot: &'a Snapshot, ty: &'a TypeRef) -> &'a TypeRef {
    let under = |ty: &&TypeRef| {
        let mut domains = snapshot.domains.iter();
        domains.find(|domain| !ty.array && domain.name == ty.name).map(|domain| &domain.base)
    };
    // An edited snapshot may hold a cycle.
    let chain = std::iter::successors(Some(ty), under).take(snapshot.domains.len() + 1);
    chain.last().unwrap_or(ty)
}

pub(crate) fn find_table<'a>(
    snapshot: &'a Snapshot,
    name: &checks_model::QualifiedName,
) -> Option<&'a Table> {
    table(snapshot, &QualifiedName::new(&name.schema, &name.name))
}

pub(super) fn table<'a>(snapshot: &'a Snapshot, name: &QualifiedName) -> Option<&'a Table> {
    snapshot.tables.iter().find(|table| table.name == *name)
}

/// The parts of a key that are plain columns.
pub(crate) fn key_columns(key: &Key) -> Vec<String> {
    let columns = key.parts.iter().filter_map(|part| match &part.target {
        KeyTarget::Column(name) => Some(name.clone()),
        KeyTarget::Expression(_) => None,
    });
    columns.collect()
}

/// Every table that this one inherits from or is a partition of, at any depth.
pub(super) fn ancestors<'a>(snapshot: &'a Snapshot, heir: &'a Table) -> Vec<&'a Table> {
    let (mut found, mut pending) = (Vec::<&Table>::new(), vec![heir]);
    while let Some(next) = pending.pop() {
        let parents = next.inherits.iter().chain(next.partition.iter().map(|it| &it.parent));
        for parent in parents.filter_map(|name| table(snapshot, name)) {
            if !found.iter().any(|known| known.name == parent.name) {
                found.push(parent);
                pending.push(parent);
            }
        }
    }
    found
}

/// The text with escapes, if it needs any. Migration tools look for markers, `${placeholders}` and
/// `-- comments` without regard to quotes.
fn escaped(text: &str, mark: &str) -> Option<String> {
    let mut is_needed = false;
    let pieces = text.char_indices().map(|(at, character)| {
        let (before, rest) = text.split_at(at);
        let own = character.to_string();
        let starts_comment = rest.starts_with("--") && before.ends_with(char::is_whitespace);
        if starts_comment || rest.starts_with("${") || printable(&own) != own {
            is_needed = true;
            format!("\\{mark}{:04x}", u32::from(character))
        } else {
            own.replace('\\', "\\\\")
        }
    });
    let escaped: String = pieces.collect();
    is_needed.then_some(escaped)
}
