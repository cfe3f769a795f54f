//! citext's `replace` and `split_part`, which the extension implements with a case-insensitive
//! regex.

use super::keep_text;
use crate::propagate::{nullable, strict};
use crate::{Context, Locale, NULL, PRESENT, UNKNOWN, Value};

/// citext's `replace`.
pub fn replace_any_case<'a>(
    cx: &'a Context,
    text: Value<'a>,
    from: Value<'a>,
    to: Value<'a>,
    locale: Locale,
) -> Value<'a> {
    strict(cx, [text, from, to], |operands| match operands {
        // A backslash in the replacement may refer to the match.
        [Value::Text(text), Value::Text(from), Value::Text(to)] if !to.contains('\\') => {
            split(text, from, locale).map_or(PRESENT, |parts| {
                keep_text(cx, parts.len().saturating_mul(to.len()), || parts.join(to))
            })
        }
        _ => PRESENT,
    })
}

/// citext's `split_part`, which is NULL where there is no such part.
pub fn split_part_any_case<'a>(
    cx: &'a Context,
    text: Value<'a>,
    separator: Value<'a>,
    part_number: Value<'a>,
    locale: Locale,
) -> Value<'a> {
    nullable(cx, [text, separator, part_number], |operands| match operands {
        [Value::Text(text), Value::Text(separator), Value::Int(part_number, _)] => {
            split(text, separator, locale).map_or(UNKNOWN, |parts| {
                let part = (1..).zip(parts).find(|(at, _)| *at == part_number);
                part.map_or(NULL, |(_, part)| Value::Text(part))
            })
        }
        _ => UNKNOWN,
    })
}

/// Splits at `separator`, ignoring case. Returns `None` if the separator is empty or the locale may
/// affect what matches it.
fn split<'a>(text: &'a str, separator: &str, locale: Locale) -> Option<Vec<&'a str>> {
    let is_certain = match locale {
        Locale::Unknown => !separator.contains(['i', 'I']),
        Locale::NotTurkish | Locale::CodePoint | Locale::C => true,
        Locale::Nondeterministic => false,
    };
    if !is_certain || separator.is_empty() || !separator.is_ascii() {
        return None;
    }
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, found) in (text.to_ascii_lowercase()).match_indices(&separator.to_ascii_lowercase()) {
        parts.push(text.get(start..at)?);
        start = at + found.len();
    }
    parts.push(text.get(start..)?);
    Some(parts)
}
