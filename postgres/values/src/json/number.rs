//! A JSON number as the `numeric` that jsonb keeps for it.

use std::cmp::Ordering;
use std::iter::repeat_n;

/// The digits as written, and how far the exponent moves the point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
}

const MAX_WHOLE_DIGITS: i64 = 131_072;
const MAX_FRACTION_DIGITS: i64 = 16_383;
const MAX_EXPONENT: i64 = i32::MAX as i64 / 2;

impl<'a> Number<'a> {
    /// `text` follows JSON's grammar.
    pub(super) fn new(text: &'a str) -> Self {
        let unsigned = text.trim_start_matches('-');
        let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        Self {
            negative: unsigned.len() < text.len(),
            whole,
            fraction,
            exponent: exponent.parse().unwrap_or(i32::MAX).into(),
        }
    }

    /// Whether a `numeric` can hold the JSON number `text`.
    #[inline]
    pub(super) fn fits(text: &str) -> bool {
        if text.len() < 1000 && !text.bytes().any(|byte| byte | 0x20 == b'e') {
            return true;
        }
        let number = Number::new(text);
        number.exponent.abs() <= MAX_EXPONENT
            && number.scale() <= MAX_FRACTION_DIGITS
            && number.magnitude().unwrap_or(0) <= MAX_WHOLE_DIGITS
    }

    pub(super) fn order(self, other: Self) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let by_size = self.magnitude().cmp(&other.magnitude());
            let by_size = by_size.then_with(|| self.significant().cmp(other.significant()));
            if self.negative { by_size.reverse() } else { by_size }
        })
    }

    /// Writes the number as PostgreSQL does: with no exponent, and keeping trailing zeros.
    pub(super) fn write(self, out: &mut String) {
        if self.sign() < 0 {
            out.push('-');
        }
        let scale = self.scale();
        let magnitude = self.magnitude().unwrap_or(-scale);
        let leading_zeros = usize::try_from(-magnitude).unwrap_or(0);
        let mut digits = repeat_n('0', leading_zeros).chain(self.significant());
        if magnitude <= 0 {
            out.push('0');
        }
        out.extend((0..magnitude).map(|_| digits.next().unwrap_or('0')));
        if scale > 0 {
            out.push('.');
        }
        out.extend((0..scale).map(|_| digits.next().unwrap_or('0')));
    }

    /// Appends bytes that are the same for equal numbers.
    pub(super) fn write_key(self, key: &mut Vec<u8>) {
        key.extend(self.sign().to_be_bytes());
        key.extend(self.magnitude().unwrap_or(0).to_be_bytes());
        key.extend(self.significant().map(|digit| digit as u8).chain([0]));
    }

    fn sign(self) -> i8 {
        match self.magnitude() {
            None => 0,
            Some(_) if self.negative => -1,
            Some(_) => 1,
        }
    }

    fn scale(self) -> i64 {
        (self.fraction.len() as i64 - self.exponent).max(0)
    }

    /// The position of the first nonzero digit: 1 for 1.0, 0 for 0.1, -1 for 0.01. `None` for zero.
    fn magnitude(self) -> Option<i64> {
        let zeros = self.digits().position(|digit| digit != '0')?;
        Some(self.whole.len() as i64 - zeros as i64 + self.exponent)
    }

    /// The digits without the zeros at either end.
    fn significant(self) -> impl Iterator<Item = char> {
        let trailing = self.digits().rev().take_while(|digit| *digit == '0');
        let kept = self.whole.len() + self.fraction.len() - trailing.count();
        self.digits().take(kept).skip_while(|digit| *digit == '0')
    }

    fn digits(self) -> impl DoubleEndedIterator<Item = char> {
        self.whole.chars().chain(self.fraction.chars())
    }
}
