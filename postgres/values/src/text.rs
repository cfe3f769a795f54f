//! The text types, and the functions that bytea shares with them.

mod any_case;
mod case;
mod edit;
mod like;
mod measure;
mod slice;

pub use any_case::*;
pub use case::*;
pub use edit::*;
pub use like::like;
pub use measure::*;
pub use slice::*;

use crate::{Context, PRESENT, Scalar, SqlError, Value};

/// A result that would be more than this many bytes longer than its operands is an unsure value.
pub const TEXT_GROWTH_LIMIT: usize = 1 << 24;

/// What to do with text that exceeds its type's length. Excess spaces are always dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OnTooLong {
    Error,
    Truncate,
}

/// Fits text to a text type: checks or truncates its length, and pads a `char(n)`.
#[inline]
pub(crate) fn fit<'a>(
    cx: &'a Context,
    text: &'a str,
    ty: Scalar,
    on_too_long: OnTooLong,
) -> Value<'a> {
    let fitted = match ty {
        Scalar::Varchar(length) if text.len() > length as usize => {
            shorten(text, length, on_too_long)
        }
        Scalar::Char(length) if length as usize > TEXT_GROWTH_LIMIT => return PRESENT,
        Scalar::Char(length) => {
            shorten(text, length, on_too_long).map(|text| pad(cx, text, length))
        }
        _ => Some(text),
    };
    fitted.map_or(Value::Error(SqlError::TooLong), Value::Text)
}

/// The first `length` characters, or `None` if the rest may not be dropped.
#[inline(never)]
fn shorten(text: &str, length: u32, on_too_long: OnTooLong) -> Option<&str> {
    let (kept, rest) = slice::split_after(text, length.into());
    (on_too_long == OnTooLong::Truncate || rest.bytes().all(|byte| byte == b' ')).then_some(kept)
}

/// The text that `make` builds, or `PRESENT` if `growth` exceeds [`TEXT_GROWTH_LIMIT`].
pub(crate) fn keep_text(cx: &Context, growth: usize, make: impl FnOnce() -> String) -> Value<'_> {
    if growth > TEXT_GROWTH_LIMIT { PRESENT } else { Value::Text(cx.keep_text(&make())) }
}

fn pad<'a>(cx: &'a Context, text: &'a str, length: u32) -> &'a str {
    match (length as usize).saturating_sub(text.chars().count()) {
        0 => text,
        missing => {
            let padded = cx.arena.alloc_slice_fill_copy(text.len() + missing, b' ');
            padded[..text.len()].copy_from_slice(text.as_bytes());
            str::from_utf8(padded).unwrap_or(text)
        }
    }
}
