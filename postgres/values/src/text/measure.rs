//! Text functions that return a number or a boolean.

use crate::propagate::strict;
use crate::{Context, PRESENT, Value, Width, int4, integer};

/// `char_length`, or `length` of a bytea.
#[inline(always)]
pub fn char_length<'a>(cx: &'a Context, text: Value<'a>) -> Value<'a> {
    length(cx, text, |text| text.chars().count())
}

/// `octet_length`.
#[inline(always)]
pub fn octet_length<'a>(cx: &'a Context, text: Value<'a>) -> Value<'a> {
    length(cx, text, str::len)
}

/// `bit_length`.
#[inline]
pub fn bit_length<'a>(cx: &'a Context, text: Value<'a>) -> Value<'a> {
    crate::multiply(cx, octet_length(cx, text), int4(8))
}

/// `strpos(text, part)`, which counts from 1 and returns 0 if `part` is not found.
pub fn position<'a>(cx: &'a Context, text: Value<'a>, part: Value<'a>) -> Value<'a> {
    strict(cx, [text, part], |operands| {
        let before = match operands {
            [Value::Text(text), Value::Text(part)] => {
                text.find(part).map(|at| text[..at].chars().count())
            }
            [Value::Bytes(bytes), Value::Bytes(part)] => memchr::memmem::find(bytes, part),
            _ => return PRESENT,
        };
        count(before.map_or(0, |before| before + 1))
    })
}

/// `starts_with`.
#[inline]
pub fn starts_with<'a>(cx: &'a Context, text: Value<'a>, prefix: Value<'a>) -> Value<'a> {
    strict(cx, [text, prefix], |operands| match operands {
        [Value::Text(text), Value::Text(prefix)] => Value::Bool(text.starts_with(prefix)),
        _ => PRESENT,
    })
}

/// `ascii`: the code point of the first character, or 0.
pub fn ascii<'a>(cx: &'a Context, text: Value<'a>) -> Value<'a> {
    strict(cx, [text], |[text]| match text {
        Value::Text(text) => int4(text.chars().next().map_or(0, |first| first as i32)),
        _ => PRESENT,
    })
}

#[inline(always)]
fn length<'a>(cx: &'a Context, text: Value<'a>, of_text: fn(&str) -> usize) -> Value<'a> {
    match text {
        Value::Text(text) => count(of_text(text)),
        Value::Bytes(bytes) => count(bytes.len()),
        Value::Null | Value::Error(_) => text,
        Value::Unsure(_) => unsure_length(cx, text, of_text),
        _ => PRESENT,
    }
}

#[cold]
#[inline(never)]
fn unsure_length<'a>(cx: &'a Context, text: Value<'a>, of_text: fn(&str) -> usize) -> Value<'a> {
    strict(cx, [text], |[text]| length(cx, text, of_text))
}

#[inline(always)]
fn count(count: usize) -> Value<'static> {
    integer::fit(count as i128, Width::Int4)
}
