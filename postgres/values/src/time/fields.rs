//! Splits the text of a date, time or interval into fields, where PostgreSQL splits it.

use super::words::Word;
use crate::scan::is_space;
use crate::{PRESENT, SqlError, Value};

/// Why date, time or interval text does not parse to a single value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ParseError {
    Refused(SqlError),
    /// The result depends on the server's version or settings.
    Undecided,
}

pub(super) const MALFORMED: ParseError = ParseError::Refused(SqlError::InvalidDateTime);
pub(super) const OVERFLOW: ParseError = ParseError::Refused(SqlError::DateTimeOverflow);

#[derive(Clone, Copy, Debug)]
pub(super) enum Field<'a> {
    /// Digits, with at most one point.
    Number(&'a str),
    /// Digits and colons.
    Clock(&'a str),
    /// Parts joined by punctuation: a date, a zone's name, or a compact time with an offset.
    Joined(&'a str),
    /// An offset or a signed quantity, without its sign.
    Signed(Sign, &'a str),
    Word(&'a str),
    SignedWord(Sign, &'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Plus = 1,
    Minus = -1,
}

const MAX_FIELDS: usize = 25;
/// PostgreSQL copies the fields into a buffer whose size depends on the type.
const MIN_BUFFER_BYTES: usize = 128;
const MAX_BUFFER_BYTES: usize = 256;

pub(super) fn split(text: &str) -> Result<Vec<Field<'_>>, ParseError> {
    let mut fields = Vec::new();
    let mut copied = 0;
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_space);
        let Some(first) = rest.chars().next() else {
            break;
        };
        if fields.len() == MAX_FIELDS {
            return Err(MALFORMED);
        }
        let (field, length) = match first {
            '0'..='9' => from_digit(rest),
            '.' => take(Field::Number, rest, run(rest, 1, |b| b.is_ascii_digit())),
            'a'..='z' | 'A'..='Z' => from_letter(rest),
            '+' | '-' => {
                rest = rest[1..].trim_start_matches(is_space);
                from_sign(if first == '-' { Sign::Minus } else { Sign::Plus }, rest)?
            }
            _ if first.is_ascii_punctuation() => {
                rest = &rest[1..];
                continue;
            }
            _ => return Err(MALFORMED),
        };
        fields.push(field);
        copied += length + 1 + usize::from(matches!(first, '+' | '-'));
        rest = &rest[length..];
    }
    match copied {
        ..=MIN_BUFFER_BYTES => Ok(fields),
        _ if copied > MAX_BUFFER_BYTES => Err(MALFORMED),
        _ => Err(ParseError::Undecided),
    }
}

impl ParseError {
    pub(super) fn value(self) -> Value<'static> {
        match self {
            Self::Refused(error) => Value::Error(error),
            Self::Undecided => PRESENT,
        }
    }
}

/// The number at the start of `text` (0 if there is none) and the text after it. Returns `None` if
/// the number overflows an `i32`.
pub(super) fn leading_number(text: &str) -> Option<(i64, &str)> {
    let (digits, rest) = split_digits(text);
    let number = digits.bytes().try_fold(0_i32, |number, digit| {
        number.checked_mul(10)?.checked_add((digit - b'0').into())
    });
    Some((number?.into(), rest))
}

pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(run(text, 0, |b| b.is_ascii_digit()))
}

/// Parses a decimal point and its digits. Only some PostgreSQL versions accept a point with no
/// digits.
pub(super) fn fraction(text: &str) -> Result<f64, ParseError> {
    match text.strip_prefix('.').map(split_digits) {
        Some(("", "")) => Err(ParseError::Undecided),
        Some((_, "")) => text.parse().map_err(|_| MALFORMED),
        _ => Err(MALFORMED),
    }
}

fn from_digit(text: &str) -> (Field<'_>, usize) {
    let byte = |index: usize| text.as_bytes().get(index).copied();
    let end = run(text, 0, |b| b.is_ascii_digit());
    match byte(end) {
        Some(b':') => {
            let end = run(text, end, |b| matches!(b, b'0'..=b'9' | b':' | b'.'));
            take(Field::Clock, text, end)
        }
        Some(mark @ (b'-' | b'/' | b'.')) => {
            let second = run(text, end + 1, |b| b.is_ascii_digit());
            if second == end + 1 {
                let end = run(text, end, |b| b.is_ascii_alphanumeric() || b == mark);
                take(Field::Joined, text, end)
            } else if byte(second) == Some(mark) {
                let end = run(text, second, |b| b.is_ascii_digit() || b == mark);
                take(Field::Joined, text, end)
            } else if mark == b'.' {
                take(Field::Number, text, second)
            } else {
                take(Field::Joined, text, second)
            }
        }
        _ => take(Field::Number, text, end),
    }
}

fn from_letter(text: &str) -> (Field<'_>, usize) {
    let end = run(text, 0, |b| b.is_ascii_alphabetic());
    let continues = match text.as_bytes().get(end) {
        Some(b'-' | b'/' | b'.') => true,
        Some(b'+' | b'0'..=b'9') => Word::keyword(&text[..end]).is_none(),
        _ => false,
    };
    if continues {
        let end = run(text, end, |b| b.is_ascii_alphanumeric() || b"+-/_.:".contains(&b));
        take(Field::Joined, text, end)
    } else {
        take(Field::Word, text, end)
    }
}

fn from_sign(sign: Sign, text: &str) -> Result<(Field<'_>, usize), ParseError> {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        let end = run(text, 0, |b| matches!(b, b'0'..=b'9' | b':' | b'.' | b'-'));
        return Ok((Field::Signed(sign, &text[..end]), end));
    }
    match run(text, 0, |b| b.is_ascii_alphabetic()) {
        0 => Err(MALFORMED),
        end => Ok((Field::SignedWord(sign, &text[..end]), end)),
    }
}

fn take<'a>(kind: fn(&'a str) -> Field<'a>, text: &'a str, end: usize) -> (Field<'a>, usize) {
    (kind(&text[..end]), end)
}

/// Where the run of accepted ASCII bytes that starts at `from` ends.
fn run(text: &str, from: usize, accept: impl Fn(u8) -> bool) -> usize {
    from + text.bytes().skip(from).take_while(|b| accept(*b)).count()
}
