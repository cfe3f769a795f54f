//! Comparisons. Operands are of one type, or of two integer or two float types.

use crate::fast::is_listed;
use crate::order::{Order, order_floats, relate};
use crate::propagate::{each_alternative, test};
use crate::{Locale, Truth, Unsure, Value};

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
#[inline(always)]
pub fn compare(left: Value<'_>, how: Comparison, right: Value<'_>, locale: Locale) -> Truth {
    let is_equality = matches!(how.wanted(), Order::EQUAL | Order::UNEQUAL);
    let ordering = match (left, right) {
        (Value::Int(a, _), Value::Int(b, _)) => return Truth::known(how.holds(a, b)),
        (Value::Text(a), Value::Text(b)) if is_equality && locale != Locale::Nondeterministic => {
            return Truth::known((a == b) == (how.wanted() == Order::EQUAL));
        }
        (Value::Timestamp(a), Value::Timestamp(b))
        | (Value::TimestampTz(a), Value::TimestampTz(b)) => {
            return Truth::known(how.holds(a, b));
        }
        (Value::Date(a), Value::Date(b)) => a.cmp(&b),
        (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
        (Value::Label(a, _), Value::Label(b, _)) => a.cmp(&b),
        (Value::Float8(a), Value::Float8(b)) => order_floats(a, b),
        (Value::Numeric(a), Value::Numeric(b)) => a.compare(b),
        (Value::Error(error), _) | (_, Value::Error(error)) => return Truth::error(error),
        (Value::Null, _) | (_, Value::Null) if how.is_strict() => return Truth::NULL,
        _ => return compare_others(left, how, right, locale),
    };
    Truth::known(how.holds(ordering as i64, 0))
}

macro_rules! shorthands {
    ($($name:ident => $how:ident),*) => {$(
        /// [`compare`] where the locale plays no part.
        #[inline(always)]
        pub fn $name(left: Value<'_>, right: Value<'_>) -> Truth {
            compare(left, Comparison::$how, right, Locale::C)
        }
    )*};
}

shorthands!(eq => Eq, ne => Ne, lt => Lt, le => Le, gt => Gt, ge => Ge, distinct => Distinct, not_distinct => NotDistinct);

/// `value IN (list)` under a deterministic collation.
#[inline(always)]
pub fn is_in(value: Value<'_>, list: &[Value<'_>]) -> Truth {
    if let Value::Int(wanted, _) = value
        && list.iter().all(|item| matches!(item, Value::Int(..)))
    {
        let is_wanted = |item: &Value<'_>| matches!(item, Value::Int(item, _) if *item == wanted);
        return Truth::known(list.iter().any(is_wanted));
    }
    is_among(value, list)
}

/// [`is_in`] for a list of texts or of enum labels.
#[inline(always)]
pub fn text_in(value: Value<'_>, list: &[&str]) -> Truth {
    match value {
        Value::Text(text) | Value::Label(_, text) => Truth::known(is_listed(text, list)),
        Value::Null => Truth::NULL,
        Value::Error(error) => Truth::error(error),
        _ => unsure_text_in(value, list),
    }
}

/// `char_length(text) <= limit`, decided from the byte count where that is enough.
#[inline(always)]
pub fn chars_at_most(text: Value<'_>, limit: u32) -> Truth {
    let limit = limit as usize;
    test(text, move |text| match text {
        Value::Text(text) => Some(text.len() <= limit || !has_more_chars(text, limit)),
        Value::Bytes(bytes) => Some(bytes.len() <= limit),
        _ => None,
    })
}

/// `char_length(text) >= limit`, decided from the byte count where that is enough.
#[inline(always)]
pub fn chars_at_least(text: Value<'_>, limit: u32) -> Truth {
    let limit = limit as usize;
    test(text, move |text| match text {
        Value::Text(text) => {
            Some(text.len().div_ceil(4) >= limit || has_more_chars(text, limit - 1))
        }
        Value::Bytes(bytes) => Some(bytes.len() >= limit),
        _ => None,
    })
}

impl Comparison {
    /// The comparison that is true where this one is false.
    #[must_use]
    pub fn opposite(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
            Self::Distinct => Self::NotDistinct,
            Self::NotDistinct => Self::Distinct,
        }
    }

    /// The same comparison with its operands swapped.
    #[must_use]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            Self::Eq | Self::Ne | Self::Distinct | Self::NotDistinct => self,
        }
    }

    #[inline(always)]
    fn wanted(self) -> Order {
        match self {
            Self::Eq | Self::NotDistinct => Order::EQUAL,
            Self::Ne | Self::Distinct => Order::UNEQUAL,
            Self::Lt => Order::LESS,
            Self::Le => Order::AT_MOST,
            Self::Gt => Order::GREATER,
            Self::Ge => Order::AT_LEAST,
        }
    }

    #[inline(always)]
    fn holds(self, a: i64, b: i64) -> bool {
        match self {
            Self::Eq | Self::NotDistinct => a == b,
            Self::Ne | Self::Distinct => a != b,
            Self::Lt => a < b,
            Self::Le => a <= b,
            Self::Gt => a > b,
            Self::Ge => a >= b,
        }
    }

    #[inline(always)]
    fn is_strict(self) -> bool {
        !matches!(self, Self::Distinct | Self::NotDistinct)
    }
}

#[inline(never)]
fn compare_others(left: Value<'_>, how: Comparison, right: Value<'_>, locale: Locale) -> Truth {
    if left.is_known() && right.is_known() {
        return relate(left, right, locale).is(how.wanted());
    }
    each_alternative(left, &mut |left| {
        each_alternative(right, &mut |right| match (left, right) {
            (Value::Error(error), _) | (_, Value::Error(error)) => Truth::error(error),
            (Value::Null, _) | (_, Value::Null) if how.is_strict() => Truth::NULL,
            (Value::Unsure(Unsure::Anything), _) | (_, Value::Unsure(Unsure::Anything))
                if how.is_strict() =>
            {
                Truth::UNKNOWN
            }
            _ => relate(left, right, locale).is(how.wanted()),
        })
    })
}

/// Tests each alternative against the whole list, so that a value that may be either of two listed
/// items is known to be in the list.
fn is_among(value: Value<'_>, list: &[Value<'_>]) -> Truth {
    each_alternative(value, &mut |value| {
        crate::logic::exists(list.iter().map(|item| eq(value, *item)))
    })
}

#[cold]
fn unsure_text_in(value: Value<'_>, list: &[&str]) -> Truth {
    each_alternative(value, &mut |value| match value {
        Value::Text(_) | Value::Label(..) | Value::Null | Value::Error(_) => text_in(value, list),
        _ => crate::logic::exists(list.iter().map(|item| eq(value, Value::Text(item)))),
    })
}

#[inline(never)]
pub(crate) fn has_more_chars(text: &str, than: usize) -> bool {
    text.len() > than && (text.len().div_ceil(4) > than || text.chars().count() > than)
}
