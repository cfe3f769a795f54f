//! The order of two values of one type.

use std::cmp::Ordering;
use std::ops::BitOr;

use crate::json::order_jsonb;
use crate::time::order_times;
use crate::{Array, Locale, Truth, Unsure, Value};

/// The set of orderings that two values may have: a subset of less, equal and greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Order(u8);

/// How two values may be ordered, with NULL equal to itself and above all else, as in an array.
pub(crate) fn relate(left: Value<'_>, right: Value<'_>, locale: Locale) -> Order {
    match (left, right) {
        (Value::Unsure(Unsure::OneOf(members)), _) => {
            members.iter().fold(Order::NONE, |all, one| all | relate(*one, right, locale))
        }
        (_, Value::Unsure(Unsure::OneOf(_))) => relate(right, left, locale).reverse(),
        (Value::Null, Value::Null) => Order::EQUAL,
        (Value::Null, _) if right.may_be_null() => Order::GREATER | Order::EQUAL,
        (Value::Null, _) => Order::GREATER,
        (_, Value::Null) => relate(right, left, locale).reverse(),
        (Value::Unsure(Unsure::Between([low, high])), _) => {
            Order::spanning(relate(*low, right, locale), relate(*high, right, locale))
        }
        (_, Value::Unsure(Unsure::Between(_))) => relate(right, left, locale).reverse(),
        (Value::Text(a), Value::Text(b)) => relate_texts(a, b, locale),
        (Value::Unsure(Unsure::Cased(cased)), _) => cased.relate(right, locale),
        (_, Value::Unsure(Unsure::Cased(cased))) => cased.relate(left, locale).reverse(),
        (Value::Array(a), Value::Array(b)) => relate_arrays(a, b, locale),
        (Value::Record(a), Value::Record(b)) => relate_items(a, b, locale),
        (Value::Range(a), Value::Range(b)) => a.relate(b),
        (Value::Jsonb(a), Value::Jsonb(b)) => order_jsonb(a, b).map_or(Order::UNEQUAL, Order::from),
        (Value::Hstore(a), Value::Hstore(b)) if a == b => Order::EQUAL,
        (Value::Hstore(_), Value::Hstore(_)) => Order::UNEQUAL,
        _ => order_scalars(left, right).map_or(Order::ANY, Order::from),
    }
}

/// `None` if the order is not known.
pub(crate) fn order(left: Value<'_>, right: Value<'_>, locale: Locale) -> Option<Ordering> {
    relate(left, right, locale).known()
}

/// Orders values that contain neither text nor other values.
fn order_scalars(left: Value<'_>, right: Value<'_>) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
        (Value::Int(a, _), Value::Int(b, _)) => a.cmp(&b),
        (Value::Float4(a), Value::Float4(b)) => order_floats(a.into(), b.into()),
        (Value::Float4(a), Value::Float8(b)) => order_floats(a.into(), b),
        (Value::Float8(a), Value::Float4(b)) => order_floats(a, b.into()),
        (Value::Float8(a), Value::Float8(b)) => order_floats(a, b),
        (Value::Numeric(a), Value::Numeric(b)) => a.compare(b),
        (Value::Bytes(a), Value::Bytes(b)) => a.cmp(b),
        (Value::Label(a, _), Value::Label(b, _)) => a.cmp(&b),
        (Value::Uuid(a), Value::Uuid(b)) => a.cmp(&b),
        (Value::Network(a), Value::Network(b)) => a.order(b),
        _ => return order_times(left, right),
    })
}

/// NaN equals itself and is the largest.
#[inline]
pub(crate) fn order_floats(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
}

fn relate_texts(a: &str, b: &str, locale: Locale) -> Order {
    let by_bytes = Order::from(a.cmp(b));
    let by_locale = if a.is_empty() || b.is_empty() { by_bytes } else { Order::UNEQUAL };
    match locale {
        _ if by_bytes == Order::EQUAL => by_bytes,
        Locale::C | Locale::CodePoint => by_bytes,
        Locale::Unknown | Locale::NotTurkish => by_locale,
        Locale::Nondeterministic => by_locale | Order::EQUAL,
    }
}

fn relate_arrays(a: Array<'_>, b: Array<'_>, locale: Locale) -> Order {
    relate_items(a.items(), b.items(), locale).then(|| {
        let lengths =
            |array: Array<'_>| array.dimensions().map(|one| one.length).collect::<Vec<_>>();
        let lowers = |array: Array<'_>| array.dimensions().map(|one| one.lower).collect::<Vec<_>>();
        let shape = |array: Array<'_>| (array.dimensions().len(), lengths(array), lowers(array));
        shape(a).cmp(&shape(b)).into()
    })
}

fn relate_items(a: &[Value<'_>], b: &[Value<'_>], locale: Locale) -> Order {
    (a.iter().zip(b))
        .fold(Order::EQUAL, |so_far, (a, b)| so_far.then(|| relate(*a, *b, locale)))
        .then(|| a.len().cmp(&b.len()).into())
}

impl Order {
    const NONE: Self = Self(0);
    pub(crate) const LESS: Self = Self(1);
    pub(crate) const EQUAL: Self = Self(2);
    pub(crate) const GREATER: Self = Self(4);
    pub(crate) const AT_MOST: Self = Self(1 | 2);
    pub(crate) const AT_LEAST: Self = Self(2 | 4);
    pub(crate) const UNEQUAL: Self = Self(1 | 4);
    pub(crate) const ANY: Self = Self(1 | 2 | 4);

    /// Whether the actual ordering is one of those in `wanted`.
    #[inline]
    pub(crate) fn is(self, wanted: Self) -> Truth {
        match (self.allows(wanted), self.0 & !wanted.0 != 0) {
            (true, true) => Truth::EITHER,
            (holds, _) => Truth::known(holds),
        }
    }

    #[inline]
    pub(crate) fn allows(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn known(self) -> Option<Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .find(|ordering| self == Self::from(*ordering))
    }

    pub(crate) fn reverse(self) -> Self {
        Self((self.0 & 1) << 2 | (self.0 & 2) | self.0 >> 2)
    }

    /// Lets `next` break a tie.
    pub(crate) fn then(self, next: impl FnOnce() -> Self) -> Self {
        if self.allows(Self::EQUAL) { Self(self.0 & Self::UNEQUAL.0) | next() } else { self }
    }

    /// The possible orderings of a value that lies between two bounds, given those of the bounds.
    fn spanning(low: Self, high: Self) -> Self {
        let ends = low | high;
        if ends == Self::UNEQUAL { Self::ANY } else { ends }
    }
}

impl From<Ordering> for Order {
    #[inline]
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::LESS,
            Ordering::Equal => Self::EQUAL,
            Ordering::Greater => Self::GREATER,
        }
    }
}

impl BitOr for Order {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
