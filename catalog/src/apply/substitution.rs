//! Text that psql or a migration tool fills in before PostgreSQL sees it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use checks_script::{Lexer, TokenKind, quote};

use super::statement::starts_with;

/// Fills in psql's `:name`, `:'name'` and `:"name"`. An unset variable is left as it is, as in
/// psql.
pub(super) fn variables<'a>(sql: &'a str, values: &HashMap<String, String>) -> Cow<'a, str> {
    if values.is_empty() {
        return sql.into();
    }
    let (mut filled, mut copied) = (String::new(), 0);
    for (colon, name) in Lexer::new(sql).zip(Lexer::new(sql).skip(1)) {
        let is_cast = sql.get(..colon.start).is_some_and(|before| before.ends_with(':'));
        if !colon.is(":") || is_cast || name.start != colon.span().end {
            continue;
        }
        let Some(value) = values.get(name.text.trim_matches(['\'', '"'])) else {
            continue;
        };
        filled.push_str(sql.get(copied..colon.start).unwrap_or_default());
        filled.push_str(&match name.text.chars().next() {
            Some('\'') => format!(" {}", quote::literal(value)),
            Some('"') => quote::identifier(value),
            _ => value.clone(),
        });
        copied = name.span().end;
    }
    match copied {
        0 => sql.into(),
        _ => (filled + sql.get(copied..).unwrap_or_default()).into(),
    }
}

const DEFAULT_SCHEMA: &str = "${flyway:defaultSchema}";

/// Fills in Flyway's default schema, the only placeholder whose value is known.
pub(super) fn default_schema(sql: Cow<'_, str>) -> Cow<'_, str> {
    if sql.contains(DEFAULT_SCHEMA) { sql.replace(DEFAULT_SCHEMA, "public").into() } else { sql }
}

/// The first `${name}` that would break the statement or end up in a rule.
///
/// A `${name}` in any other string literal may be meant literally: refinery has no placeholders,
/// and its files look like Flyway's.
pub(super) fn unfilled_placeholder(sql: &str) -> Option<Range<usize>> {
    if !sql.contains("${") {
        return None;
    }
    let holds_rules =
        starts_with(sql, "create|alter type") || Lexer::new(sql).any(|token| token.is("check"));
    let tokens = Lexer::new(sql).filter(|token| holds_rules || token.kind != TokenKind::String);
    let dollars = tokens.flat_map(|token| {
        token.text.match_indices('$').map(move |(offset, _)| token.start + offset)
    });
    dollars.into_iter().find_map(|start| {
        let inside = sql
            .get(start..)?
            .strip_prefix("${")
            .filter(|it| it.starts_with(char::is_alphabetic))?;
        let length = inside
            .find(['}', '$', '\n'])
            .filter(|&end| inside.as_bytes().get(end) == Some(&b'}'))?;
        Some(start..start + length + "${}".len())
            .filter(|span| sql.get(span.clone()) != Some(DEFAULT_SCHEMA))
    })
}
