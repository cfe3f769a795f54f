//! Converts bounds on a stored number into bounds on the supplied number, which may be rounded.

use checks_model::{Number, Scalar};
use serde_json::{Value, json};

use super::value::{Keywords, keywords};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Min,
    Max,
}

/// The keywords for the range of values that the type itself can hold.
pub(super) fn of_type(scalar: Scalar) -> Keywords {
    if let Some((min, max)) = scalar.integer_bounds() {
        return keywords(json!({ "minimum": min, "maximum": max }));
    }
    let Scalar::Decimal(precision, scale) = scalar else {
        return Keywords::new();
    };
    let Some(overflow) = 10_i128.checked_pow(precision.into()) else {
        return Keywords::new();
    };
    [Side::Min, Side::Max]
        .into_iter()
        .filter_map(|side| halfway(side.outward(overflow - 1), scale, side))
        .collect()
}

/// The keyword and value for a rule's bound on a column of this type, if the bound can be
/// expressed.
pub(super) fn of_rule(
    scalar: Scalar,
    side: Side,
    closed: bool,
    bound: &Number,
) -> Option<(String, Value)> {
    let as_double: f64 = bound.as_str().parse().ok()?;
    if scalar.integer_bounds().is_some() {
        let last = i64::try_from(last_step(bound, 0, side, closed)?).ok()?;
        Some((side.keyword(true), last.into()))
    } else if let Scalar::Decimal(_, scale) = scalar {
        halfway(last_step(bound, scale, side, closed)?, scale, side)
    } else if scalar == Scalar::Float4 && as_double != 0.0 {
        let single: f32 = bound.as_str().parse().ok()?;
        let beyond = if side == Side::Min { single.next_down() } else { single.next_up() };
        number(side.keyword(true), beyond.into())
    } else if is_exact_as_double(bound.as_str()) {
        number(side.keyword(closed), as_double)
    } else {
        number(side.keyword(true), side.next(as_double))
    }
}

/// The most extreme multiple of 10^-`scale` that the bound allows, in units of 10^-`scale`.
fn last_step(bound: &Number, scale: i16, side: Side, closed: bool) -> Option<i128> {
    let (digits, bound_scale) = bound.to_scaled()?;
    // A lower bound is an upper bound on the negated value.
    let digits = side.outward(digits.into());
    let surplus = i32::from(bound_scale) - i32::from(scale);
    let factor = 10_i128.checked_pow(surplus.unsigned_abs())?;
    let (floor, is_on_a_step) = if surplus > 0 {
        (digits.div_euclid(factor), digits % factor == 0)
    } else {
        (digits.checked_mul(factor)?, true)
    };
    Some(side.outward(floor - i128::from(is_on_a_step && !closed)))
}

/// The bound that admits every number which rounds to `last` units of 10^-`scale`, or to a less
/// extreme value.
fn halfway(last: i128, scale: i16, side: Side) -> Option<(String, Value)> {
    let tenths = last.checked_mul(10)?.checked_add(side.outward(5))?;
    let edge: f64 = format!("{tenths}e{}", -i32::from(scale) - 1).parse().ok()?;
    if !is_exact_as_double(&tenths.to_string()) {
        return number(side.keyword(true), side.next(edge));
    }
    // A tie rounds away from zero.
    number(side.keyword(side.outward(tenths) < 0), edge)
}

fn is_exact_as_double(digits: &str) -> bool {
    digits.bytes().filter(u8::is_ascii_digit).count() <= f64::DIGITS as usize
}

fn number(keyword: String, value: f64) -> Option<(String, Value)> {
    let whole = format!("{value}").parse::<i32>().map(Value::from);
    value.is_finite().then(|| (keyword, whole.unwrap_or_else(|_| value.into())))
}

impl Side {
    fn keyword(self, closed: bool) -> String {
        match (self, closed) {
            (Self::Min, true) => "minimum",
            (Self::Min, false) => "exclusiveMinimum",
            (Self::Max, true) => "maximum",
            (Self::Max, false) => "exclusiveMaximum",
        }
        .to_owned()
    }

    fn outward(self, amount: i128) -> i128 {
        match self {
            Self::Min => -amount,
            Self::Max => amount,
        }
    }

    fn next(self, value: f64) -> f64 {
        match self {
            Self::Min => value.next_down(),
            Self::Max => value.next_up(),
        }
    }
}
