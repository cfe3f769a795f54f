//! From text, JSON and other types to a type, and back to text.

use crate::{Context, Type, UNKNOWN, Value};

/// Reads text as the type's input function does, modifier included.
pub fn input<'a>(_cx: &'a Context, _text: &'a str, _ty: &Type) -> Value<'a> {
    UNKNOWN
}

/// What a column of this type holds once it is given `value`. Text is read as by [`input`].
#[inline]
pub fn assign<'a>(_cx: &'a Context, _value: Value<'a>, _ty: &Type) -> Value<'a> {
    UNKNOWN
}

/// `value::ty`.
pub fn cast<'a>(_cx: &'a Context, _value: Value<'a>, _ty: &Type) -> Value<'a> {
    UNKNOWN
}

/// What `json_to_record` makes of a member whose JSON text is `json`.
pub fn from_json<'a>(_cx: &'a Context, _json: &'a str, _ty: &Type) -> Value<'a> {
    UNKNOWN
}

/// Text that [`input`] reads back as the same value whatever the session's settings, or `None` for
/// NULL, an error or a value that is not known exactly.
pub fn output<'a>(_cx: &'a Context, _value: Value<'a>) -> Option<&'a str> {
    None
}

/// As [`input`], for a literal that is read once and kept for the life of the program.
pub fn constant(text: &'static str, ty: &Type) -> Value<'static> {
    input(Box::leak(Box::default()), text, ty)
}
