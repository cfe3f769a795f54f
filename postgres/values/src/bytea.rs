//! `bytea`. The functions that it shares with text are in the `text` module.

use crate::propagate::strict;
use crate::{Context, PRESENT, SqlError, Value, int4};

/// `get_byte`, which counts from 0.
pub fn get_byte<'a>(cx: &'a Context, bytes: Value<'a>, index: Value<'a>) -> Value<'a> {
    strict(cx, [bytes, index], |operands| match operands {
        [Value::Bytes(bytes), Value::Int(index, _)] => usize::try_from(index)
            .ok()
            .and_then(|index| bytes.get(index))
            .map_or(Value::Error(SqlError::InvalidSubscript), |byte| int4((*byte).into())),
        _ => PRESENT,
    })
}

pub(crate) fn read<'a>(cx: &'a Context, text: &'a str) -> Value<'a> {
    let bytes = match text.strip_prefix("\\x") {
        Some(digits) => read_hex(digits.as_bytes()).ok_or(SqlError::InvalidParameter),
        None if text.contains('\\') => read_escaped(text.as_bytes()).ok_or(SqlError::InvalidText),
        None => return Value::Bytes(text.as_bytes()),
    };
    bytes.map_or_else(Value::Error, |bytes| Value::Bytes(cx.arena.alloc_slice_copy(&bytes)))
}

pub(crate) fn write(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let digits = digits.filter_map(|digit| char::from_digit(digit.into(), 16));
    "\\x".chars().chain(digits).collect()
}

/// Decodes two hex digits. It uses a lookup table because branching on digit or letter would be
/// mispredicted.
#[inline]
pub(crate) fn hex_pair(high: u8, low: u8) -> Option<u8> {
    const VALUES: [u8; 256] = {
        let mut values = [u8::MAX; 256];
        let mut byte = 0;
        while byte < 128 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                values[byte] = value as u8;
            }
            byte += 1;
        }
        values
    };
    let (high, low) = (VALUES[usize::from(high)], VALUES[usize::from(low)]);
    (high | low < 16).then_some(high << 4 | low)
}

fn read_hex(mut rest: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(rest.len() / 2);
    loop {
        rest = match rest {
            [] => return Some(bytes),
            [b' ' | b'\t' | b'\n' | b'\r', after @ ..] => after,
            [high, low, after @ ..] => {
                bytes.push(hex_pair(*high, *low)?);
                after
            }
            [_] => return None,
        };
    }
}

fn read_escaped(mut rest: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        let (byte, after) = match rest {
            [] => return Some(bytes),
            [b'\\', b'\\', after @ ..] => (b'\\', after),
            [b'\\', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', after @ ..] => {
                ((a - b'0') << 6 | (b - b'0') << 3 | (c - b'0'), after)
            }
            [b'\\', ..] => return None,
            [byte, after @ ..] => (*byte, after),
        };
        bytes.push(byte);
        rest = after;
    }
}
