//! `LIKE` with a pattern that is only known at run time.

use crate::propagate::strict;
use crate::{Context, PRESENT, SqlError, Truth, Value};

/// A match is undecided after `BASE_STEPS` steps plus `STEPS_PER_BYTE` for each byte of its
/// operands.
const BASE_STEPS: usize = 1 << 20;
const STEPS_PER_BYTE: usize = 4;

/// LIKE with a pattern that is not constant, and a backslash as its escape.
pub fn like<'a>(cx: &'a Context, text: Value<'a>, pattern: Value<'a>) -> Value<'a> {
    strict(cx, [text, pattern], |operands| match operands {
        [Value::Text(text), Value::Text(pattern)] => {
            is_like(text.chars(), pattern.chars(), text.len() + pattern.len()).value()
        }
        [Value::Bytes(bytes), Value::Bytes(pattern)] => {
            let characters = |bytes: &'a [u8]| bytes.iter().copied().map(char::from);
            is_like(characters(bytes), characters(pattern), bytes.len() + pattern.len()).value()
        }
        _ => PRESENT,
    })
}

fn is_like<I: Iterator<Item = char> + Clone>(mut text: I, mut pattern: I, size: usize) -> Truth {
    if pattern.clone().fold(false, |is_escaped, character| !is_escaped && character == '\\') {
        // The pattern ends in an escape. The server raises an error only if matching reaches it.
        return Truth::FALSE.union(Truth::error(SqlError::InvalidEscape));
    }
    let mut after_wildcard = None;
    for _ in 0..size.saturating_mul(STEPS_PER_BYTE).saturating_add(BASE_STEPS) {
        let agrees = match pattern.next() {
            Some('%') => {
                after_wildcard = Some((text.clone(), pattern.clone()));
                true
            }
            Some('_') => text.next().is_some(),
            Some('\\') => text.next() == pattern.next(),
            None if text.next().is_none() => return Truth::TRUE,
            None => false,
            literal => text.next() == literal,
        };
        if !agrees {
            let Some((later, rest)) = &mut after_wildcard else {
                return Truth::FALSE;
            };
            if later.next().is_none() {
                return Truth::FALSE;
            }
            (text, pattern) = (later.clone(), rest.clone());
        }
    }
    Truth::EITHER
}
