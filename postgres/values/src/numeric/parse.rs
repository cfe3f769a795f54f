//! Parses `numeric` input.

use num_bigint::BigUint;

use super::{MAX_SCALE, MAX_WHOLE_DIGITS, Numeric};
use crate::scan::{Digits, split_radix, split_sign, trim_spaces};
use crate::{Context, SqlError};

impl<'a> Numeric<'a> {
    /// Parses every numeric syntax that some version of PostgreSQL accepts.
    #[inline]
    pub(crate) fn parse(cx: &'a Context, text: &str) -> Result<Self, SqlError> {
        Self::parse_up_to(cx, text, u16::MAX)
    }

    /// Reads the text for a `numeric(precision, scale)` column.
    #[inline]
    pub(crate) fn parse_to_fit(
        cx: &'a Context,
        text: &str,
        precision: u16,
        scale: i16,
    ) -> Result<Self, SqlError> {
        Self::parse_up_to(cx, text, scale.max(0).unsigned_abs() + 1)?.fit(cx, precision, scale)
    }

    /// Converts a float, rounded to the number of significant `digits` that its type preserves.
    pub(crate) fn from_float(cx: &'a Context, float: f64, digits: u32) -> Result<Self, SqlError> {
        let text = format!("{float:.*e}", digits as usize - 1);
        let Some((mantissa, exponent)) = text.split_once('e') else {
            return Self::parse(cx, &text);
        };
        Self::parse(cx, &format!("{}e{exponent}", mantissa.trim_end_matches('0')))
    }

    /// Parses the text and may drop digits past `max_scale`, since a column rounds its input before
    /// the limit on scale applies.
    #[inline]
    fn parse_up_to(cx: &'a Context, text: &str, max_scale: u16) -> Result<Self, SqlError> {
        parse_plain(text).map_or_else(|| parse_general(cx, trim_spaces(text), max_scale), Ok)
    }
}

/// The fast path for a short number with no exponent. Returns `None` for any other text.
#[inline]
fn parse_plain(text: &str) -> Option<Numeric<'static>> {
    let (negative, text) = split_sign(text);
    if text.len() > 18 || matches!(text, "" | ".") {
        return None;
    }
    let mut digits = 0;
    let mut scale = None;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if scale.is_none() => scale = Some((text.len() - index - 1) as u16),
            _ => return None,
        }
    }
    let digits = if negative { -digits } else { digits };
    Some(Numeric::new(digits, scale.unwrap_or(0)))
}

fn parse_general<'a>(cx: &'a Context, text: &str, max_scale: u16) -> Result<Numeric<'a>, SqlError> {
    if text.eq_ignore_ascii_case("nan") {
        return Ok(Numeric::NAN);
    }
    let (negative, text) = split_sign(text);
    if text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity") {
        return Ok(Numeric::infinity(negative));
    }
    let (radix, text) = split_radix(text);
    if radix != 10 {
        return whole_in_radix(cx, negative, text, radix);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits = String::new();
    let mut scale = 0;
    for part in [whole, fraction] {
        let before = digits.len();
        if !part.is_empty() {
            digits.extend(Digits::new(part, 10)?.characters());
        }
        scale = (digits.len() - before) as i64;
    }
    if digits.is_empty() {
        return Err(SqlError::InvalidText);
    }
    scale -= read_exponent(exponent)?;

    let mut digits = digits.trim_start_matches('0').to_owned();
    let surplus = scale - i64::from(max_scale);
    if surplus > 0 {
        digits.truncate(digits.len().saturating_sub(surplus as usize));
        scale -= surplus;
    }
    if scale > MAX_SCALE.into()
        || (!digits.is_empty() && digits.len() as i64 - scale > MAX_WHOLE_DIGITS)
    {
        return Err(SqlError::OutOfRange);
    }
    if scale < 0 && !digits.is_empty() {
        digits.push_str(&"0".repeat(scale.unsigned_abs() as usize));
    }
    Numeric::from_digits(cx, negative, &digits, scale.max(0) as u16)
}

fn read_exponent(text: &str) -> Result<i64, SqlError> {
    // Before PostgreSQL 16 this was `strtol`, which skips spaces.
    let (negative, text) = split_sign(trim_spaces(text));
    let size = Digits::new(text, 10)?
        .value()
        .and_then(|size| i64::try_from(size).ok())
        .filter(|size| *size <= i64::from(i32::MAX / 2))
        .ok_or(SqlError::OutOfRange)?;
    Ok(if negative { -size } else { size })
}

fn whole_in_radix<'a>(
    cx: &'a Context,
    negative: bool,
    text: &str,
    radix: u32,
) -> Result<Numeric<'a>, SqlError> {
    let digits: String = Digits::new(text, radix)?.characters().collect();
    let bits = digits.trim_start_matches('0').len() as i64 * i64::from(radix.ilog2());
    if bits > 4 * MAX_WHOLE_DIGITS {
        return Err(SqlError::OutOfRange);
    }
    let size = BigUint::parse_bytes(digits.as_bytes(), radix).ok_or(SqlError::InvalidText)?;
    Numeric::from_digits(cx, negative, &size.to_string(), 0)
}
