//! `smallint`, `integer` and `bigint`.

use crate::scan::{Digits, split_radix, split_sign, trim_spaces};
use crate::{SqlError, Value, Width};

impl Width {
    #[inline(always)]
    pub(crate) fn holds(self, value: i128) -> bool {
        match self {
            Self::Int2 => i16::try_from(value).is_ok(),
            Self::Int4 => i32::try_from(value).is_ok(),
            Self::Int8 => i64::try_from(value).is_ok(),
        }
    }
}

/// An integer of this width, or an out-of-range error.
#[inline(always)]
pub(crate) fn fit(value: i128, width: Width) -> Value<'static> {
    if width.holds(value) {
        Value::Int(value as i64, width)
    } else {
        Value::Error(SqlError::OutOfRange)
    }
}

/// Parses every integer syntax that some version of PostgreSQL accepts.
#[inline]
pub(crate) fn read(text: &str, width: Width) -> Value<'static> {
    let value = text.parse::<i64>().map(i128::from).or_else(|_| read_unusual(text));
    value.map_or_else(Value::Error, |value| fit(value, width))
}

#[cold]
fn read_unusual(text: &str) -> Result<i128, SqlError> {
    let (negative, text) = split_sign(trim_spaces(text));
    let (radix, text) = split_radix(text);
    let size = i128::from(Digits::new(text, radix)?.value().ok_or(SqlError::OutOfRange)?);
    Ok(if negative { -size } else { size })
}
