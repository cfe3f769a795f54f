use num_bigint::{BigInt, Sign};

use super::{Form, MOST_SCALE, Numeric};
use crate::{Context, SqlError};

/// A result that is not exact has at least this many digits, and at most this many places.
pub(super) const LEAST_SIGNIFICANT_DIGITS: i64 = 16;
const MOST_INEXACT_SCALE: i64 = 1000;

impl<'a> Numeric<'a> {
    pub(crate) fn negate(self, cx: &'a Context) -> Self {
        match self.0 {
            Form::Small { digits, scale } => Self::from_i128(cx, -i128::from(digits), scale),
            Form::Big { negative, scale, digits } => {
                // The least integer has no positive twin among the small forms.
                Self::from_digits(cx, !negative, digits, scale).unwrap_or(self)
            }
            Form::Infinity { negative } => Self::infinity(!negative),
            Form::NaN => self,
        }
    }

    pub(crate) fn add(self, cx: &'a Context, other: Self) -> Result<Self, SqlError> {
        if let Some((a, b, scale)) = self.aligned(other) {
            return Ok(Self::from_i128(cx, a + b, scale));
        }
        let Some(scale) = self.common_scale(other) else {
            return Ok(Self::special(self.stand_in() + other.stand_in()));
        };
        Self::from_big(cx, &(self.big_at(scale) + other.big_at(scale)), scale)
    }

    pub(crate) fn multiply(self, cx: &'a Context, other: Self) -> Result<Self, SqlError> {
        let (Some(a_scale), Some(b_scale)) = (self.scale(), other.scale()) else {
            return Ok(Self::special(self.stand_in() * other.stand_in()));
        };
        let exact = u32::from(a_scale) + u32::from(b_scale);
        let scale = exact.min(MOST_SCALE.into()) as u16;
        if let (Form::Small { digits: a, .. }, Form::Small { digits: b, .. }) = (self.0, other.0)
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
            return Ok(Self::special(self.stand_in() / other.stand_in()));
        };
        let ((a_weight, a_first), (b_weight, b_first)) =
            (self.leading_group(), other.leading_group());
        let weight = a_weight - b_weight - i64::from(a_first <= b_first);
        let scale = inexact_scale(LEAST_SIGNIFICANT_DIGITS - 4 * weight, common);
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
            Form::Small { digits, .. } => digits.into(),
            Form::Big { digits, .. } => {
                digits.parse::<BigInt>().unwrap_or_default() * self.signum()
            }
            Form::Infinity { .. } | Form::NaN => BigInt::ZERO,
        };
        digits * ten_to(scale.saturating_sub(self.scale().unwrap_or(0)).into())
    }

    pub(super) fn from_big(cx: &'a Context, digits: &BigInt, scale: u16) -> Result<Self, SqlError> {
        Self::from_digits(cx, digits.sign() == Sign::Minus, &digits.magnitude().to_string(), scale)
    }

    /// PostgreSQL keeps digits in groups of four. The place of the first group, and its value.
    pub(super) fn leading_group(self) -> (i64, u32) {
        if self.signum() == 0 {
            return (0, 0);
        }
        let place = self.whole_digits() - 1;
        let digits = self.digits();
        let group = digits.bytes().chain([b'0'; 3]).take(place.rem_euclid(4) as usize + 1);
        (place.div_euclid(4), group.fold(0, |value, digit| value * 10 + u32::from(digit - b'0')))
    }

    fn common_scale(self, other: Self) -> Option<u16> {
        Some(self.scale()?.max(other.scale()?))
    }

    /// A float that behaves as this number does beside NaN or an infinity.
    fn stand_in(self) -> f64 {
        match self.0 {
            Form::Small { .. } | Form::Big { .. } => self.signum() as f64,
            Form::Infinity { .. } => self.signum() as f64 * f64::INFINITY,
            Form::NaN => f64::NAN,
        }
    }

    /// From NaN, an infinity or zero.
    fn special(result: f64) -> Self {
        if result.is_nan() {
            Self::NAN
        } else if result.is_infinite() {
            Self::infinity(result < 0.0)
        } else {
            Self::new(0, 0)
        }
    }
}

/// The scale of a result that is not exact, given that of its operands.
pub(super) fn inexact_scale(wanted: i64, operands: u16) -> u16 {
    wanted.max(operands.into()).min(MOST_INEXACT_SCALE) as u16
}

pub(super) fn ten_to(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

/// A tie goes away from zero.
pub(super) fn nearest_quotient(dividend: &BigInt, divisor: &BigInt) -> BigInt {
    let size = (dividend.magnitude() * 2_u8 + divisor.magnitude()) / (divisor.magnitude() * 2_u8);
    BigInt::from_biguint(dividend.sign() * divisor.sign(), size)
}
