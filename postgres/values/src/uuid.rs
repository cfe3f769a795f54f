//! `uuid`.

use crate::propagate::nullable;
use crate::{Context, NULL, SqlError, UNKNOWN, Value, bytea, int2};

/// `uuid_extract_version`, which is NULL unless the variant is the standard one.
pub fn uuid_version<'a>(cx: &'a Context, uuid: Value<'a>) -> Value<'a> {
    nullable(cx, [uuid], |[uuid]| match uuid {
        Value::Uuid(bytes) if bytes[8] >> 6 == 0b10 => int2((bytes[6] >> 4).into()),
        Value::Uuid(_) => NULL,
        _ => UNKNOWN,
    })
}

/// Reads 32 digits, perhaps in braces, with a hyphen allowed between any two groups of four.
pub(crate) fn read(text: &str) -> Value<'static> {
    let mut rest = match text.as_bytes() {
        [b'{', inner @ .., b'}'] => inner,
        bare => bare,
    };
    let mut bytes = [0; 16];
    for (index, group) in bytes.chunks_exact_mut(2).enumerate() {
        if let ([b'-', after @ ..], 1..) = (rest, index) {
            rest = after;
        }
        if let [a, b, c, d, after @ ..] = rest
            && let (Some(high), Some(low)) = (bytea::hex_pair(*a, *b), bytea::hex_pair(*c, *d))
        {
            group.copy_from_slice(&[high, low]);
            rest = after;
        } else {
            return Value::Error(SqlError::InvalidText);
        }
    }
    if rest.is_empty() { Value::Uuid(bytes) } else { Value::Error(SqlError::InvalidText) }
}

pub(crate) fn write(bytes: [u8; 16]) -> String {
    let mut text = format!("{:032x}", u128::from_be_bytes(bytes));
    for index in [20, 16, 12, 8] {
        text.insert(index, '-');
    }
    text
}
