//! Comparisons. Operands are of one type, or of two integer or two float types.

use crate::{Locale, Truth, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Distinct,
    NotDistinct,
}

/// Compares two values; `locale` governs the text in them.
#[inline]
pub fn compare(_left: Value<'_>, _how: Comparison, _right: Value<'_>, _locale: Locale) -> Truth {
    Truth::UNKNOWN
}

macro_rules! shorthands {
    ($($name:ident => $how:ident),*) => {$(
        /// [`compare`] where the locale plays no part.
        #[inline]
        pub fn $name(left: Value<'_>, right: Value<'_>) -> Truth {
            compare(left, Comparison::$how, right, Locale::C)
        }
    )*};
}

shorthands!(eq => Eq, ne => Ne, lt => Lt, le => Le, gt => Gt, ge => Ge, distinct => Distinct, not_distinct => NotDistinct);

/// `value IN (list)` under a deterministic collation.
#[inline]
pub fn is_in(value: Value<'_>, list: &[Value<'_>]) -> Truth {
    list.iter()
        .fold(Truth::FALSE, |found, item| found | eq(value, *item))
}

/// [`is_in`] for a list of texts or of enum labels.
#[inline]
pub fn text_in(_value: Value<'_>, _list: &[&str]) -> Truth {
    Truth::UNKNOWN
}

/// `char_length(text) <= limit`, decided from the byte count where that is enough.
#[inline]
pub fn chars_at_most(_text: Value<'_>, _limit: u32) -> Truth {
    Truth::UNKNOWN
}

/// `char_length(text) >= limit`, decided from the byte count where that is enough.
#[inline]
pub fn chars_at_least(_text: Value<'_>, _limit: u32) -> Truth {
    Truth::UNKNOWN
}

/// Appends bytes that are the same for two values of one type exactly when a unique index holds
/// them equal. Returns false, whatever it appended, when that cannot be decided.
pub fn write_key(_value: Value<'_>, _key: &mut Vec<u8>) -> bool {
    false
}
