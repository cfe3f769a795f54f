//! Text functions that return a part of their operand.

use std::collections::HashSet;

use crate::propagate::strict;
use crate::{Context, PRESENT, SqlError, Unsure, Value};

/// Removes the padding of a `char(n)`, or of each item of an array, as a comparison or cast does.
#[inline]
pub fn unpad<'a>(cx: &'a Context, text: Value<'a>) -> Value<'a> {
    strict(cx, [text], |[text]| match text {
        Value::Text(text) => Value::Text(text.trim_end_matches(' ')),
        Value::Array(array) => array.map(cx, |item| unpad(cx, item)),
        _ => PRESENT,
    })
}

/// `btrim`.
#[inline]
pub fn btrim<'a>(cx: &'a Context, text: Value<'a>, characters: Value<'a>) -> Value<'a> {
    trim(cx, text, characters, [true, true])
}

/// `ltrim`.
#[inline]
pub fn ltrim<'a>(cx: &'a Context, text: Value<'a>, characters: Value<'a>) -> Value<'a> {
    trim(cx, text, characters, [true, false])
}

/// `rtrim`.
#[inline]
pub fn rtrim<'a>(cx: &'a Context, text: Value<'a>, characters: Value<'a>) -> Value<'a> {
    trim(cx, text, characters, [false, true])
}

/// `left`. A negative count drops that many characters from the end.
pub fn left<'a>(cx: &'a Context, text: Value<'a>, count: Value<'a>) -> Value<'a> {
    strict(cx, [text, count], |operands| match operands {
        [Value::Text(text), Value::Int(count @ 0.., _)] => Value::Text(split_after(text, count).0),
        [Value::Text(text), Value::Int(count, _)] => {
            Value::Text(split_before_last(text, count.saturating_neg()).0)
        }
        _ => PRESENT,
    })
}

/// `right`. A negative count drops that many characters from the start.
pub fn right<'a>(cx: &'a Context, text: Value<'a>, count: Value<'a>) -> Value<'a> {
    strict(cx, [text, count], |operands| match operands {
        [Value::Text(text), Value::Int(count @ 0.., _)] => {
            Value::Text(split_before_last(text, count).1)
        }
        // The server overflows when it negates `i32::MIN`.
        [Value::Text(text), Value::Int(count, _)] if count > i32::MIN.into() => {
            Value::Text(split_after(text, -count).1)
        }
        _ => PRESENT,
    })
}

/// `substring(text from start)`.
pub fn substring_from<'a>(cx: &'a Context, text: Value<'a>, start: Value<'a>) -> Value<'a> {
    substring(cx, text, start, crate::int8(i64::MAX))
}

/// `substring(text from start for count)`.
pub fn substring<'a>(
    cx: &'a Context,
    text: Value<'a>,
    start: Value<'a>,
    count: Value<'a>,
) -> Value<'a> {
    strict(cx, [text, start, count], |[text, start, count]| {
        let (Value::Int(start, _), Value::Int(count, _)) = (start, count) else {
            return PRESENT;
        };
        let skipped = start.max(1) - 1;
        let taken = count.saturating_add(start.min(1).saturating_sub(1)).max(0);
        match text {
            _ if count < 0 => Value::Error(SqlError::NegativeLength),
            Value::Text(text) => Value::Text(split_after(split_after(text, skipped).1, taken).0),
            Value::Bytes(bytes) => {
                let rest = bytes.get(size(skipped)..).unwrap_or_default();
                Value::Bytes(rest.get(..size(taken)).unwrap_or(rest))
            }
            _ => PRESENT,
        }
    })
}

/// `split_part`. A negative part number counts from the end.
pub fn split_part<'a>(
    cx: &'a Context,
    text: Value<'a>,
    separator: Value<'a>,
    part_number: Value<'a>,
) -> Value<'a> {
    strict(cx, [text, separator, part_number], |operands| {
        let [Value::Text(text), Value::Text(separator), Value::Int(part_number, _)] = operands
        else {
            return PRESENT;
        };
        let part = match part_number {
            0 => return Value::Error(SqlError::InvalidParameter),
            _ if separator.is_empty() => matches!(part_number, 1 | -1).then_some(text),
            1.. => text.split(separator).nth(size(part_number - 1)),
            _ => (text.split(separator).count().checked_sub(size(part_number.saturating_neg())))
                .and_then(|index| text.split(separator).nth(index)),
        };
        Value::Text(part.unwrap_or_default())
    })
}

/// The first `count` characters, and the rest.
pub(super) fn split_after(text: &str, count: i64) -> (&str, &str) {
    if size(count) >= text.len() {
        return (text, "");
    }
    text.split_at(text.char_indices().nth(size(count)).map_or(text.len(), |(at, _)| at))
}

fn split_before_last(text: &str, count: i64) -> (&str, &str) {
    let last = text.char_indices().rev().take(size(count)).last();
    text.split_at(last.map_or(text.len(), |(at, _)| at))
}

fn size(count: i64) -> usize {
    usize::try_from(count.max(0)).unwrap_or(usize::MAX)
}

fn trim<'a>(cx: &'a Context, text: Value<'a>, characters: Value<'a>, ends: [bool; 2]) -> Value<'a> {
    if let (Value::Unsure(Unsure::Cased(cased)), Value::Text(characters)) = (text, characters)
        && let Some(trimmed) =
            cased.trim(cx, characters, |text| trim_text(text, ends, |c| characters.contains(c)))
    {
        return trimmed;
    }
    strict(cx, [text, characters], |operands| match operands {
        [Value::Text(text), Value::Text(" ")] => Value::Text(trim_text(text, ends, |c| c == ' ')),
        [Value::Text(text), Value::Text(few)] if few.len() <= 64 => {
            Value::Text(trim_text(text, ends, |c| few.contains(c)))
        }
        [Value::Text(text), Value::Text(many)] => {
            let many: HashSet<_> = many.chars().collect();
            Value::Text(trim_text(text, ends, |c| many.contains(&c)))
        }
        [Value::Bytes(bytes), Value::Bytes(set)] => Value::Bytes(trim_bytes(bytes, ends, set)),
        _ => PRESENT,
    })
}

fn trim_text(
    text: &str,
    [start, end]: [bool; 2],
    is_dropped: impl Fn(char) -> bool + Copy,
) -> &str {
    let text = if start { text.trim_start_matches(is_dropped) } else { text };
    if end { text.trim_end_matches(is_dropped) } else { text }
}

fn trim_bytes<'a>(bytes: &'a [u8], [start, end]: [bool; 2], set: &[u8]) -> &'a [u8] {
    let mut is_dropped = [false; 256];
    for byte in set {
        is_dropped[usize::from(*byte)] = true;
    }
    let leading = bytes.iter().take_while(|byte| start && is_dropped[usize::from(**byte)]);
    let bytes = &bytes[leading.count()..];
    let trailing = bytes.iter().rev().take_while(|byte| end && is_dropped[usize::from(**byte)]);
    &bytes[..bytes.len() - trailing.count()]
}
