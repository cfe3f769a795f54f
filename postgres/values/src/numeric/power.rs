//! Square roots and powers of `numeric` values.

use super::arithmetic::{MIN_SIGNIFICANT_DIGITS, inexact_scale, nearest_quotient, ten_to};
use super::{Numeric, Rounding};
use crate::propagate::{between, one_of};
use crate::{Context, PRESENT, SqlError, Value};

/// A power with more digits than this is not computed exactly.
const MAX_POWER_DIGITS: usize = 1000;

impl<'a> Numeric<'a> {
    pub(crate) fn sqrt(self, cx: &'a Context) -> Result<Self, SqlError> {
        if self.signum() < 0 {
            return Err(SqlError::InvalidPower);
        }
        let Some(own_scale) = self.scale() else {
            return Ok(self);
        };
        let scale =
            inexact_scale(MIN_SIGNIFICANT_DIGITS - (2 * self.leading_group().0 + 1), own_scale);
        let square =
            self.big_at(own_scale) * ten_to(2 * (u32::from(scale) + 1)) / ten_to(own_scale.into());
        Self::from_big(cx, &nearest_quotient(&square.sqrt(), &ten_to(1)), scale)
    }

    /// PostgreSQL 16 changed the scale of a power, so even an exact result may have several
    /// alternatives.
    pub(crate) fn power(self, cx: &'a Context, exponent: Self) -> Value<'a> {
        if self.scale().is_none() || exponent.scale().is_none() {
            return PRESENT;
        }
        let is_whole = exponent.min_scale() == Some(0);
        if (self.signum() == 0 && exponent.signum() < 0) || (self.signum() < 0 && !is_whole) {
            return Value::Error(SqlError::InvalidPower);
        }
        let exact = is_whole.then(|| self.exact_power(cx, exponent)).flatten();
        exact.or_else(|| self.approximate_power(cx, exponent)).unwrap_or(PRESENT)
    }

    fn exact_power(self, cx: &'a Context, exponent: Self) -> Option<Value<'a>> {
        let times = exponent.round(cx, 0, Rounding::TowardZero).ok()?.to_i64()?;
        let times = u16::try_from(times).ok()?;
        let own_scale = self.scale()?;
        if self.signum() == 0 || self.digits().len() * usize::from(times) > MAX_POWER_DIGITS {
            return None;
        }
        let digits = self.big_at(own_scale).pow(times.into());
        let exact = Self::from_big(cx, &digits, own_scale.checked_mul(times)?).ok()?;
        // The server estimates the magnitude in floating point, so the estimate may fall on either
        // side of an integer.
        let size = self.to_f64().abs().log10() * f64::from(times);
        let operands = own_scale.max(exponent.scale()?);
        let newer =
            |size: f64| inexact_scale(MIN_SIGNIFICANT_DIGITS.saturating_sub(size as i64), operands);
        let mut scales = vec![
            inexact_scale(MIN_SIGNIFICANT_DIGITS, own_scale),
            newer(size - 1e-6),
            newer(size + 1e-6),
        ];
        scales.dedup();
        if !size.is_finite() || exact.min_scale() > scales.iter().copied().min() {
            return None;
        }
        let at_scale = |scale: u16| exact.round(cx, scale.into(), Rounding::Nearest).into();
        Some(one_of(cx, &scales.into_iter().map(at_scale).collect::<Vec<_>>()))
    }

    fn approximate_power(self, cx: &'a Context, exponent: Self) -> Option<Value<'a>> {
        let (base, exponent) = (self.to_f64(), exponent.to_f64());
        let result = base.powf(exponent);
        if exponent.abs() > 1e4 || !(base.is_normal() || self.signum() == 0) || !result.is_finite()
        {
            return None;
        }
        let error = result.abs() * 1e-9 + 1e-15;
        let bound = |bound| Self::from_float(cx, bound, f64::DIGITS).into();
        Some(between(cx, &[result - error, result + error].map(bound)))
    }
}
