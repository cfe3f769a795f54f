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

/// A result that would be more bytes than this longer than its operands is not known.
pub const TEXT_GROWTH_LIMIT: usize = 1 << 24;

/// What becomes of characters past a type's length. Spaces are always dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Surplus {
    Refused,
    Dropped,
}

/// Text as a text type holds it.
#[inline]
pub(crate) fn fit<'a>(cx: &'a Context, text: &'a str, ty: Scalar, surplus: Surplus) -> Value<'a> {
    let fitted = match ty {
        Scalar::Varchar(length) if text.len() > length as usize => shorten(text, length, surplus),
        Scalar::Char(length) if length as usize > TEXT_GROWTH_LIMIT => return PRESENT,
        Scalar::Char(length) => shorten(text, length, surplus).map(|text| pad(cx, text, length)),
        _ => Some(text),
    };
    fitted.map_or(Value::Error(SqlError::TooLong), Value::Text)
}

/// The first `length` characters, or `None` if the rest may not be dropped.
#[inline(never)]
fn shorten(text: &str, length: u32, surplus: Surplus) -> Option<&str> {
    let (kept, rest) = slice::split_after(text, length.into());
    (surplus == Surplus::Dropped || rest.bytes().all(|byte| byte == b' ')).then_some(kept)
}

/// The text that `make` builds, unless it would grow by too much.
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
