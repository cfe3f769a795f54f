//! The `hstore` extension.

use std::iter::Peekable;
use std::str::Chars;

use crate::propagate::{nullable, strict};
use crate::scan::is_space;
use crate::{Context, NULL, PRESENT, SqlError, UNKNOWN, Value, array_of, has_keys};

type Pair<'a> = (&'a str, Option<&'a str>);

/// Pairs in the order in which PostgreSQL stores them: shorter keys first, then by their bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hstore<'a>(&'a [Pair<'a>]);

pub(crate) fn input_hstore<'a>(cx: &'a Context, text: &str) -> Value<'a> {
    // Only some PostgreSQL versions treat a vertical tab as white space.
    if text.contains('\u{b}') {
        return PRESENT;
    }
    let Some(mut pairs) = read_pairs(cx, &mut text.chars().peekable()) else {
        return Value::Error(SqlError::Syntax);
    };
    pairs.sort_unstable_by_key(|(key, _)| (key.len(), *key));
    pairs.dedup();
    // PostgreSQL does not say which value of a repeated key it keeps.
    if pairs.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return PRESENT;
    }
    Value::Hstore(Hstore(cx.keep_all(pairs.into_iter())))
}

/// `->`.
pub fn hstore_get<'a>(cx: &'a Context, hstore: Value<'a>, key: Value<'a>) -> Value<'a> {
    nullable(cx, [hstore, key], |operands| match operands {
        [Value::Hstore(hstore), Value::Text(key)] => {
            hstore.get(key).flatten().map_or(NULL, Value::Text)
        }
        _ => UNKNOWN,
    })
}

/// `?`.
pub fn hstore_has<'a>(cx: &'a Context, hstore: Value<'a>, key: Value<'a>) -> Value<'a> {
    test_key(cx, [hstore, key], |found| found.is_some())
}

/// Whether the key has a value other than NULL.
pub fn hstore_defined<'a>(cx: &'a Context, hstore: Value<'a>, key: Value<'a>) -> Value<'a> {
    test_key(cx, [hstore, key], |found| found.flatten().is_some())
}

/// `?&`.
pub fn hstore_has_all<'a>(cx: &'a Context, hstore: Value<'a>, keys: Value<'a>) -> Value<'a> {
    has_keys::has_all(cx, hstore, keys, hstore_has)
}

/// `?|`.
pub fn hstore_has_any<'a>(cx: &'a Context, hstore: Value<'a>, keys: Value<'a>) -> Value<'a> {
    has_keys::has_any(cx, hstore, keys, hstore_has)
}

/// `@>`.
pub fn hstore_contains<'a>(cx: &'a Context, outer: Value<'a>, inner: Value<'a>) -> Value<'a> {
    strict(cx, [outer, inner], |operands| match operands {
        [Value::Hstore(outer), Value::Hstore(inner)] => {
            Value::Bool(inner.0.iter().all(|(key, value)| outer.get(key) == Some(*value)))
        }
        _ => PRESENT,
    })
}

/// `akeys`.
pub fn hstore_keys<'a>(cx: &'a Context, hstore: Value<'a>) -> Value<'a> {
    list(cx, hstore, |(key, _)| Value::Text(key))
}

/// `avals`.
pub fn hstore_values<'a>(cx: &'a Context, hstore: Value<'a>) -> Value<'a> {
    list(cx, hstore, |(_, value)| value.map_or(NULL, Value::Text))
}

impl<'a> Hstore<'a> {
    fn get(self, key: &str) -> Option<Option<&'a str>> {
        let index = self.0.binary_search_by_key(&(key.len(), key), |(key, _)| (key.len(), key));
        Some(self.0[index.ok()?].1)
    }

    /// The text that PostgreSQL prints.
    pub(crate) fn output(self) -> String {
        let quote = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
        let pairs = self.0.iter().map(|(key, value)| {
            format!("{}=>{}", quote(key), value.map_or_else(|| "NULL".to_owned(), quote))
        });
        pairs.collect::<Vec<_>>().join(", ")
    }
}

fn test_key<'a>(
    cx: &'a Context,
    operands: [Value<'a>; 2],
    test: fn(Option<Option<&str>>) -> bool,
) -> Value<'a> {
    strict(cx, operands, |operands| match operands {
        [Value::Hstore(hstore), Value::Text(key)] => Value::Bool(test(hstore.get(key))),
        _ => PRESENT,
    })
}

fn list<'a>(cx: &'a Context, hstore: Value<'a>, item: fn(Pair<'a>) -> Value<'a>) -> Value<'a> {
    strict(cx, [hstore], |[hstore]| match hstore {
        Value::Hstore(hstore) => array_of(cx.keep_all(hstore.0.iter().copied().map(item))),
        _ => PRESENT,
    })
}

type Input<'t> = Peekable<Chars<'t>>;

fn read_pairs<'a>(cx: &'a Context, text: &mut Input<'_>) -> Option<Vec<Pair<'a>>> {
    let mut pairs = Vec::new();
    while let Some(first) = after_spaces(text) {
        if first == '=' {
            return None;
        }
        let key = read_word(cx, first, text, '=')?;
        if (after_spaces(text)?, text.next()?) != ('=', '>') {
            return None;
        }
        let first = after_spaces(text)?;
        let value = read_word(cx, first, text, ',')?;
        let is_null = first != '"' && value.eq_ignore_ascii_case("null");
        pairs.push((key, (!is_null).then_some(value)));
        if after_spaces(text).is_some_and(|next| next != ',') {
            return None;
        }
    }
    Some(pairs)
}

/// Parses a key or a value. If it is unquoted, it stops at a space or at `end`.
fn read_word<'a>(cx: &'a Context, first: char, text: &mut Input<'_>, end: char) -> Option<&'a str> {
    let is_quoted = first == '"';
    let mut word = String::new();
    let mut next = if is_quoted { Some(text.next()?) } else { Some(first) };
    while let Some(character) = next.filter(|character| !is_quoted || *character != '"') {
        word.push(if character == '\\' { text.next()? } else { character });
        next = if is_quoted {
            Some(text.next()?)
        } else {
            text.next_if(|next| *next != end && !is_space(*next))
        };
    }
    Some(cx.keep_text(&word))
}

fn after_spaces(text: &mut Input<'_>) -> Option<char> {
    text.find(|character| !is_space(*character))
}
