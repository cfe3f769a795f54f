//! PostgreSQL's `numeric`.

mod arithmetic;
mod parse;
mod power;
mod round;

use std::cmp::Ordering;
use std::fmt::{self, Write};

pub(crate) use round::Rounding;

use crate::{Context, SqlError, Value};

/// The maximum number of digits before the decimal point, and after it.
const MAX_WHOLE_DIGITS: i64 = 131_072;
const MAX_SCALE: u16 = 16_383;

/// A decimal number of any size, NaN or an infinity. It is displayed as PostgreSQL prints it.
#[derive(Clone, Copy, Debug)]
pub struct Numeric<'a>(Repr<'a>);

#[derive(Clone, Copy, Debug)]
enum Repr<'a> {
    Small {
        digits: i64,
        scale: u16,
    },
    /// A number too large for `Small`. It is stored as decimal digits, so that parsing, comparing
    /// and rounding take linear time.
    Big {
        negative: bool,
        scale: u16,
        digits: &'a str,
    },
    Infinity {
        negative: bool,
    },
    NaN,
}

/// The numeric `digits` × 10^-`scale`.
#[inline]
pub const fn numeric(digits: i64, scale: u16) -> Value<'static> {
    Value::Numeric(Numeric::new(digits, scale))
}

/// Like [`numeric`], for digits that need an `i128`.
#[inline]
pub fn wide_numeric(cx: &Context, digits: i128, scale: u16) -> Value<'_> {
    Value::Numeric(Numeric::from_i128(cx, digits, scale))
}

impl<'a> Numeric<'a> {
    pub(crate) const NAN: Self = Self(Repr::NaN);

    #[inline]
    pub(crate) const fn new(digits: i64, scale: u16) -> Self {
        Self(Repr::Small { digits, scale })
    }

    pub(crate) const fn infinity(negative: bool) -> Self {
        Self(Repr::Infinity { negative })
    }

    #[inline]
    pub(crate) fn from_i128(cx: &'a Context, digits: i128, scale: u16) -> Self {
        match i64::try_from(digits) {
            Ok(digits) => Self::new(digits, scale),
            Err(_) => Self(Repr::Big {
                negative: digits < 0,
                scale,
                digits: cx.keep_text(&digits.unsigned_abs().to_string()),
            }),
        }
    }

    /// Builds a number from ASCII digits, which may have leading zeros.
    fn from_digits(
        cx: &'a Context,
        negative: bool,
        digits: &str,
        scale: u16,
    ) -> Result<Self, SqlError> {
        let digits = digits.trim_start_matches('0');
        if scale > MAX_SCALE || digits.len() as i64 - i64::from(scale) > MAX_WHOLE_DIGITS {
            return Err(SqlError::OutOfRange);
        }
        if digits.len() <= 38 {
            let size = digits.bytes().fold(0, |size, digit| size * 10 + i128::from(digit - b'0'));
            return Ok(Self::from_i128(cx, if negative { -size } else { size }, scale));
        }
        Ok(Self(Repr::Big { negative, scale, digits: cx.keep_text(digits) }))
    }

    /// The number of digits after the point, or `None` for NaN and the infinities.
    pub(crate) fn scale(self) -> Option<u16> {
        match self.0 {
            Repr::Small { scale, .. } | Repr::Big { scale, .. } => Some(scale),
            Repr::Infinity { .. } | Repr::NaN => None,
        }
    }

    pub(crate) fn is_nan(self) -> bool {
        matches!(self.0, Repr::NaN)
    }

    /// -1, 0 or 1; NaN counts as positive.
    pub(crate) fn signum(self) -> i64 {
        match self.0 {
            Repr::Small { digits, .. } => digits.signum(),
            Repr::Big { negative, .. } | Repr::Infinity { negative } => 1 - 2 * i64::from(negative),
            Repr::NaN => 1,
        }
    }

    /// The nearest float, which is infinite or zero if the number is out of its range.
    pub(crate) fn to_f64(self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    /// NaN equals itself and is the largest.
    #[inline]
    pub(crate) fn compare(self, other: Numeric<'_>) -> Ordering {
        match self.aligned(other) {
            Some((a, b, _)) => a.cmp(&b),
            None => self.compare_digits(other),
        }
    }

    /// Writes the same text for two numbers exactly when they are equal.
    pub(crate) fn write_key(self, key: &mut Vec<u8>) {
        let text = self.to_string();
        let text = if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.')
        } else {
            &text
        };
        key.extend_from_slice(text.as_bytes());
        key.push(0);
    }

    /// The digits of both numbers at a common scale, and that scale, if machine integers can hold
    /// them.
    #[inline]
    fn aligned(self, other: Numeric<'_>) -> Option<(i128, i128, u16)> {
        let (Repr::Small { digits: a, scale }, Repr::Small { digits: b, scale: b_scale }) =
            (self.0, other.0)
        else {
            return None;
        };
        let factor = i128::from(power_of_ten(scale.abs_diff(b_scale).into())?);
        let (a, b) = (i128::from(a), i128::from(b));
        Some(if scale < b_scale { (a * factor, b, b_scale) } else { (a, b * factor, scale) })
    }

    #[cold]
    fn compare_digits(self, other: Numeric<'_>) -> Ordering {
        let class = |number: Numeric<'_>| match number.0 {
            Repr::Small { .. } | Repr::Big { .. } => number.signum(),
            Repr::Infinity { .. } => 2 * number.signum(),
            Repr::NaN => 3,
        };
        if class(self) != class(other) || class(self).abs() != 1 {
            return class(self).cmp(&class(other));
        }
        let (a, b) = (self.digits(), other.digits());
        let by_size = (self.whole_digits().cmp(&other.whole_digits()))
            .then_with(|| a.trim_end_matches('0').cmp(b.trim_end_matches('0')));
        if self.signum() < 0 { by_size.reverse() } else { by_size }
    }

    /// The digits with no sign, point or leading zeros. Zero has none.
    fn digits(self) -> std::borrow::Cow<'a, str> {
        match self.0 {
            Repr::Small { digits: 0, .. } | Repr::Infinity { .. } | Repr::NaN => "".into(),
            Repr::Small { digits, .. } => digits.unsigned_abs().to_string().into(),
            Repr::Big { digits, .. } => digits.into(),
        }
    }

    /// The position of the first nonzero digit: 1 for 1.0, 0 for 0.1, -1 for 0.01.
    #[inline]
    fn whole_digits(self) -> i64 {
        match self.0 {
            Repr::Small { digits, scale } => match digits.unsigned_abs().checked_ilog10() {
                Some(log) => i64::from(log) + 1 - i64::from(scale),
                None => i64::from(i32::MIN),
            },
            Repr::Big { digits, scale, .. } => digits.len() as i64 - i64::from(scale),
            Repr::Infinity { .. } | Repr::NaN => 0,
        }
    }
}

impl fmt::Display for Numeric<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.signum() < 0 {
            out.write_char('-')?;
        }
        let Some(scale) = self.scale().map(usize::from) else {
            return out.write_str(if self.is_nan() { "NaN" } else { "Infinity" });
        };
        let digits = self.digits();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(scale));
        out.write_str(if whole.is_empty() { "0" } else { whole })?;
        if scale > 0 {
            write!(out, ".{}{fraction}", "0".repeat(scale - fraction.len()))?;
        }
        Ok(())
    }
}

impl<'a> From<Result<Numeric<'a>, SqlError>> for Value<'a> {
    #[inline]
    fn from(result: Result<Numeric<'a>, SqlError>) -> Self {
        result.map_or_else(Self::Error, Self::Numeric)
    }
}

#[inline]
fn power_of_ten(exponent: usize) -> Option<i64> {
    const POWERS: [i64; 19] = {
        let mut powers = [1; 19];
        let mut index = 1;
        while index < 19 {
            powers[index] = powers[index - 1] * 10;
            index += 1;
        }
        powers
    };
    POWERS.get(exponent).copied()
}
