//! Rounds `numeric` values, and fits them to a precision and scale.

use super::{Numeric, Repr, power_of_ten};
use crate::{Context, SqlError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// A tie goes away from zero.
    Nearest,
    TowardZero,
    Down,
    Up,
}

impl<'a> Numeric<'a> {
    /// The value that a `numeric(precision, scale)` column stores for this number.
    #[inline]
    pub(crate) fn fit(self, cx: &'a Context, precision: u16, scale: i16) -> Result<Self, SqlError> {
        let rounded = self.round(cx, scale.into(), Rounding::Nearest)?;
        let fits = match rounded.0 {
            Repr::Small { .. } | Repr::Big { .. } => {
                rounded.whole_digits() <= i64::from(precision) - i64::from(scale)
            }
            Repr::Infinity { .. } => false,
            Repr::NaN => true,
        };
        if fits { Ok(rounded) } else { Err(SqlError::OutOfRange) }
    }

    /// Rounds to exactly `places` decimal places. A negative count rounds to tens, hundreds and so
    /// on.
    #[inline]
    pub(crate) fn round(
        self,
        cx: &'a Context,
        places: i64,
        rounding: Rounding,
    ) -> Result<Self, SqlError> {
        let Some(scale) = self.scale().map(i64::from) else {
            return Ok(self);
        };
        if places == scale {
            return Ok(self);
        }
        if let Repr::Small { digits, .. } = self.0
            && let Ok(new_scale) = u16::try_from(places)
            && let Some(unit) = power_of_ten(places.abs_diff(scale) as usize)
        {
            if places > scale {
                return Ok(Self::from_i128(cx, i128::from(digits) * i128::from(unit), new_scale));
            }
            let rest = (digits % unit).abs();
            let carry = rounding.carries(digits < 0, rest >= unit / 2, rest > 0);
            return Ok(Self::new(digits / unit + i64::from(carry) * digits.signum(), new_scale));
        }
        self.round_digits(cx, scale - places, places, rounding)
    }

    /// The scale that remains once trailing zeros are dropped.
    pub(crate) fn min_scale(self) -> Option<u16> {
        let scale = self.scale()?;
        let digits = self.digits();
        let zeros = digits.bytes().rev().position(|digit| digit != b'0');
        Some(zeros.map_or(0, |zeros| usize::from(scale).saturating_sub(zeros) as u16))
    }

    /// `None` unless the scale is 0 and the number fits.
    pub(crate) fn to_i64(self) -> Option<i64> {
        match self.0 {
            Repr::Small { digits, scale: 0 } => Some(digits),
            Repr::Small { .. } | Repr::Big { .. } | Repr::Infinity { .. } | Repr::NaN => None,
        }
    }

    fn round_digits(
        self,
        cx: &'a Context,
        surplus: i64,
        places: i64,
        rounding: Rounding,
    ) -> Result<Self, SqlError> {
        let negative = self.signum() < 0;
        let digits = self.digits();
        let dropped = surplus.max(0) as usize;
        let (kept, rest) = digits.split_at(digits.len().saturating_sub(dropped));
        let reaches_half = rest.len() == dropped && rest >= "5";
        let mut kept =
            if rounding.carries(negative, reaches_half, rest.contains(|digit| digit != '0')) {
                increment(kept)
            } else {
                kept.to_owned()
            };
        let zeros = surplus.min(places).min(0).unsigned_abs();
        kept.push_str(&"0".repeat(zeros as usize));
        let scale = u16::try_from(places.max(0)).map_err(|_| SqlError::OutOfRange)?;
        Self::from_digits(cx, negative, &kept, scale)
    }
}

impl Rounding {
    /// Whether dropping digits adds one to the magnitude of the remaining digits.
    #[inline]
    fn carries(self, negative: bool, reaches_half: bool, is_inexact: bool) -> bool {
        match self {
            Self::Nearest => reaches_half,
            Self::TowardZero => false,
            Self::Down => is_inexact && negative,
            Self::Up => is_inexact && !negative,
        }
    }
}

fn increment(digits: &str) -> String {
    let mut result = digits.trim_end_matches('9').to_owned();
    let nines = digits.len() - result.len();
    let last = result.pop().map_or(b'0', |last| last as u8);
    result.push(char::from(last + 1));
    result + &"0".repeat(nines)
}
