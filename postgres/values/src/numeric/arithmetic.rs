//! Negation, addition, multiplication, division and remainder of `numeric` values.

use num_bigint::{BigInt, Sign};

use super::{MAX_SCALE, Numeric, Repr};
use crate::{Context, SqlError};

/// An inexact result has at least this many significant digits, and at most the scale below.
pub(super) const MIN_SIGNIFICANT_DIGITS: i64 = 16;
const MAX_INEXACT_SCALE: i64 = 1000;

impl<'a> Numeric<'a> {
    pub(crate) fn negate(self, cx: &'a Context) -> Self {
        match self.0 {
            Repr::Small { digits, scale } => Self::from_i128(cx, -i128::from(digits), scale),
            Repr::Big { negative, scale, digits } => {
                // Negating 2^63 gives `i64::MIN`, which must be converted to `Small`.
                Self::from_digits(cx, !negative, digits, scale).unwrap_or(self)
            }
            Repr::Infinity { negative } => Self::infinity(!negative),
            Repr::NaN => self,
        }
    }

    pub(crate) fn add(self, cx: &'a Context, other: Self) -> Result<Self, SqlError> {
        if let Some((a, b, scale)) = self.aligned(other) {
            return Ok(Self::from_i128(cx, a + b, scale));
        }
        let Some(scale) = self.common_scale(other) else {
            return Ok(Self::from_special_float(self.float_proxy() + other.float_proxy()));
        };
        Self::from_big(cx, &(self.big_at(scale) + other.big_at(scale)), scale)
    }

    pub(crate) fn multiply(self, cx: &'a Context, other: Self) -> Result<Self, SqlError> {
        let (Some(a_scale), Some(b_scale)) = (self.scale(), other.scale()) else {
            return Ok(Self::from_special_float(self.float_proxy() * other.float_proxy()));
        };
        let exact = u32::from(a_scale) + u32::from(b_scale);
        let scale = exact.min(MAX_SCALE.into()) as u16;
        if let (Repr::Small { digits: a, .. }, Repr::Small { digits: b, .. }) = (self.0, other.0)
            && exact == scale.into()
        {
            return Ok(Self::from_i128(cx, i128::from(a) * i128::from(b), scale));
        }
        let product = self.big_at(a_scale) * other.big_at(b_scale);
        Self::from_big(cx, &nearest_quotient(&product, &ten_to(exact - u32::from(scale))), scale)
    }

    pub(crate) fn divide(self, cx: &'a Context, other: Self) -> Result<Self, SqlError> {
        if other.signum() == 0 && !self.is_nan() {
            return Err(SqlError::DivisionByZero);
        }
        let Some(common) = self.common_scale(other) else {
            return Ok(Self::from_special_float(self.float_proxy() / other.float_proxy()));
        };
        let ((a_weight, a_first), (b_weight, b_first)) =
            (self.leading_group(), other.leading_group());
        let weight = a_weight - b_weight - i64::from(a_first <= b_first);
        let scale = inexact_scale(MIN_SIGNIFICANT_DIGITS - 4 * weight, common);
        let dividend = self.big_at(common) * ten_to(scale.into());
        Self::from_big(cx, &nearest_quotient(&dividend, &other.big_at(common)), scale)
    }

    pub(crate) fn remainder(self, cx: &'a Context, other: Self) -> Result<Self, SqlError> {
        if other.signum() == 0 && !self.is_nan() {
            return Err(SqlError::DivisionByZero);
        }
        if let Some((a, b, scale)) = self.aligned(other) {
            return Ok(Self::from_i128(cx, a % b, scale));
        }
        match self.common_scale(other) {
            Some(scale) => Self::from_big(cx, &(self.big_at(scale) % other.big_at(scale)), scale),
            None if self.scale().is_none() || other.is_nan() => Ok(Self::NAN),
            None => Ok(self),
        }
    }

    /// The digits of a finite number at a scale no less than its own.
    pub(super) fn big_at(self, scale: u16) -> BigInt {
        let digits = match self.0 {
            Repr::Small { digits, .. } => digits.into(),
            Repr::Big { digits, .. } => {
                digits.parse::<BigInt>().unwrap_or_default() * self.signum()
            }
            Repr::Infinity { .. } | Repr::NaN => BigInt::ZERO,
        };
        digits * ten_to(scale.saturating_sub(self.scale().unwrap_or(0)).into())
    }

    pub(super) fn from_big(cx: &'a Context, digits: &BigInt, scale: u16) -> Result<Self, SqlError> {
        Self::from_digits(cx, digits.sign() == Sign::Minus, &digits.magnitude().to_string(), scale)
    }

    /// The weight and the value of the first digit group. PostgreSQL stores a numeric in base
    /// 10,000, that is, in groups of four digits.
    pub(super) fn leading_group(self) -> (i64, u32) {
        if self.signum() == 0 {
            return (0, 0);
        }
        let exponent = self.whole_digits() - 1;
        let digits = self.digits();
        let group = digits.bytes().chain([b'0'; 3]).take(exponent.rem_euclid(4) as usize + 1);
        (exponent.div_euclid(4), group.fold(0, |value, digit| value * 10 + u32::from(digit - b'0')))
    }

    fn common_scale(self, other: Self) -> Option<u16> {
        Some(self.scale()?.max(other.scale()?))
    }

    /// A float that behaves as this number does in arithmetic with NaN or an infinity.
    fn float_proxy(self) -> f64 {
        match self.0 {
            Repr::Small { .. } | Repr::Big { .. } => self.signum() as f64,
            Repr::Infinity { .. } => self.signum() as f64 * f64::INFINITY,
            Repr::NaN => f64::NAN,
        }
    }

    /// Converts a float that is NaN, an infinity or zero.
    fn from_special_float(result: f64) -> Self {
        if result.is_nan() {
            Self::NAN
        } else if result.is_infinite() {
            Self::infinity(result < 0.0)
        } else {
            Self::new(0, 0)
        }
    }
}

/// The scale of an inexact result, given the scale of its operands.
pub(super) fn inexact_scale(wanted: i64, operands: u16) -> u16 {
    wanted.max(operands.into()).min(MAX_INEXACT_SCALE) as u16
}

pub(super) fn ten_to(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

/// Divides and rounds to the nearest integer, with ties away from zero.
pub(super) fn nearest_quotient(dividend: &BigInt, divisor: &BigInt) -> BigInt {
    let size = (dividend.magnitude() * 2_u8 + divisor.magnitude()) / (divisor.magnitude() * 2_u8);
    BigInt::from_biguint(dividend.sign() * divisor.sign(), size)
}
