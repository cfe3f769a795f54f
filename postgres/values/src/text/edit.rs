//! Functions that make new text.

use std::collections::HashMap;

use super::keep_text;
use super::slice::split_after;
use crate::convert::stable_output;
use crate::propagate::strict;
use crate::{Context, PRESENT, SqlError, Value, coalesce};

/// `||`.
pub fn append<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    strict(cx, [a, b], |operands| match operands {
        [Value::Text(a), Value::Text(b)] => Value::Text(cx.keep_text(&[a, b].concat())),
        [Value::Bytes(a), Value::Bytes(b)] => {
            Value::Bytes(cx.arena.alloc_slice_copy(&[a, b].concat()))
        }
        _ => PRESENT,
    })
}

/// `concat`, which skips NULLs.
pub fn concat<'a>(cx: &'a Context, all: &[Value<'a>]) -> Value<'a> {
    all.iter().fold(Value::Text(""), |so_far, value| {
        let text =
            strict(cx, [*value], |[value]| stable_output(cx, value).map_or(PRESENT, Value::Text));
        append(cx, so_far, coalesce(cx, &[text, Value::Text("")]))
    })
}

/// `replace`.
pub fn replace<'a>(cx: &'a Context, text: Value<'a>, from: Value<'a>, to: Value<'a>) -> Value<'a> {
    strict(cx, [text, from, to], |operands| match operands {
        [text, Value::Text(""), _] => text,
        [Value::Text(text), Value::Text(from), Value::Text(to)] => match text.matches(from).count()
        {
            0 => Value::Text(text),
            found => {
                keep_text(cx, found.saturating_mul(to.len().saturating_sub(from.len())), || {
                    text.replace(from, to)
                })
            }
        },
        _ => PRESENT,
    })
}

/// `translate`, which deletes a character of `from` that has no counterpart in `to`.
pub fn translate<'a>(
    cx: &'a Context,
    text: Value<'a>,
    from: Value<'a>,
    to: Value<'a>,
) -> Value<'a> {
    strict(cx, [text, from, to], |operands| {
        let [Value::Text(text), Value::Text(from), Value::Text(to)] = operands else {
            return PRESENT;
        };
        let mut replacements = to.chars();
        let mut table = HashMap::new();
        for character in from.chars() {
            table.entry(character).or_insert(replacements.next());
        }
        let convert = |character| table.get(&character).copied().unwrap_or(Some(character));
        Value::Text(cx.keep_text(&text.chars().filter_map(convert).collect::<String>()))
    })
}

/// `reverse`.
pub fn reverse<'a>(cx: &'a Context, text: Value<'a>) -> Value<'a> {
    strict(cx, [text], |[text]| match text {
        Value::Text(text) => Value::Text(cx.keep_text(&text.chars().rev().collect::<String>())),
        Value::Bytes(bytes) => Value::Bytes(cx.keep_all(bytes.iter().rev().copied())),
        _ => PRESENT,
    })
}

/// `repeat`.
pub fn repeat<'a>(cx: &'a Context, text: Value<'a>, times: Value<'a>) -> Value<'a> {
    strict(cx, [text, times], |operands| match operands {
        [Value::Text(text), Value::Int(times, _)] => {
            let times = usize::try_from(times).unwrap_or(0);
            keep_text(cx, text.len().saturating_mul(times.saturating_sub(1)), || text.repeat(times))
        }
        _ => PRESENT,
    })
}

/// `lpad`, which also truncates text that is too long.
pub fn lpad<'a>(cx: &'a Context, text: Value<'a>, length: Value<'a>, fill: Value<'a>) -> Value<'a> {
    pad_with(cx, [text, length, fill], |text, padding| padding + text)
}

/// `rpad`, which also truncates text that is too long.
pub fn rpad<'a>(cx: &'a Context, text: Value<'a>, length: Value<'a>, fill: Value<'a>) -> Value<'a> {
    pad_with(cx, [text, length, fill], |text, padding| [text, &padding].concat())
}

/// `chr`.
pub fn chr<'a>(cx: &'a Context, code: Value<'a>) -> Value<'a> {
    strict(cx, [code], |[code]| match code {
        Value::Int(..0, _) => Value::Error(SqlError::InvalidParameter),
        Value::Int(code, _) => match u32::try_from(code).ok().and_then(char::from_u32) {
            None | Some('\0') => Value::Error(SqlError::TooLarge),
            Some(character) => Value::Text(cx.keep_text(character.encode_utf8(&mut [0; 4]))),
        },
        _ => PRESENT,
    })
}

fn pad_with<'a>(
    cx: &'a Context,
    operands: [Value<'a>; 3],
    join: fn(&str, String) -> String,
) -> Value<'a> {
    strict(cx, operands, |operands| {
        let [Value::Text(text), Value::Int(length, _), Value::Text(fill)] = operands else {
            return PRESENT;
        };
        let kept = split_after(text, length).0;
        let missing = usize::try_from(length).unwrap_or(0).saturating_sub(kept.chars().count());
        keep_text(cx, missing, || join(kept, fill.chars().cycle().take(missing).collect()))
    })
}
