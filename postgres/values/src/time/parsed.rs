//! Parses the text of a date or time into a form that does not yet have a SQL type.

use super::calendar::{CivilDate, HOUR, MINUTE, SECOND};
use super::decode::{DateOrder, Decoder, Settings};
use super::fields::{self, Field, ParseError, Sign};
use super::words::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ParsedTime {
    pub day: Day,
    /// Microseconds since midnight, up to and including 24:00.
    pub time: i64,
    pub zone: Zone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Day {
    /// Days from 2000-01-01, not yet checked against a type's range.
    Fixed(i64),
    FromToday(i64),
    /// `now`, which also determines the time and the zone.
    Now,
    Infinite(Sign),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zone {
    Connection,
    /// Seconds east of Greenwich.
    Offset(i32),
    Named,
}

/// The part that the text must contain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RequiredPart {
    Date,
    Time,
}

impl ParsedTime {
    /// Parses `text`. The result is undecided unless it is the same under all server settings.
    #[inline]
    pub(super) fn new(text: &str, required: RequiredPart) -> Result<Self, ParseError> {
        let plain = match required {
            RequiredPart::Date => iso_date(text.as_bytes()),
            RequiredPart::Time => iso_time(0, text.as_bytes()),
        };
        plain.map_or_else(|| Self::under_all_settings(text, required), Ok)
    }

    fn under_all_settings(text: &str, required: RequiredPart) -> Result<Self, ParseError> {
        let fields = fields::split(text)?;
        let read = |order, sat_is_zone| {
            Decoder::new(Settings { order, sat_is_zone }, required).read(&fields)
        };
        let usual = read(DateOrder::Mdy, false);
        let has_sat = fields.iter().any(
            |field| matches!(field, Field::Word(word) if Word::keyword(word) == Some(Word::Sat)),
        );
        for order in [DateOrder::Mdy, DateOrder::Dmy, DateOrder::Ymd] {
            for sat_is_zone in [false, has_sat] {
                match (usual, read(order, sat_is_zone)) {
                    (Err(ParseError::Refused(_)), Err(ParseError::Refused(_))) => {}
                    (usual, other) if usual == other => {}
                    _ => return Err(ParseError::Undecided),
                }
            }
        }
        usual
    }
}

/// The fast path for ISO 8601 text. Returns `None` if the text needs the general decoder.
#[inline]
fn iso_date(text: &[u8]) -> Option<ParsedTime> {
    let &[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2, ref rest @ ..] = text else {
        return None;
    };
    let year = pair(y1, y2)? * 100 + pair(y3, y4)?;
    let civil = CivilDate::new(year, pair(m1, m2)?, pair(d1, d2)?);
    if year == 0 || !civil.exists() {
        return None;
    }
    match rest {
        [] => Some(ParsedTime { day: Day::Fixed(civil.days()), time: 0, zone: Zone::Connection }),
        [b'T' | b' ', time @ ..] => iso_time(civil.days(), time),
        _ => None,
    }
}

#[inline]
fn iso_time(day: i64, text: &[u8]) -> Option<ParsedTime> {
    let &[h1, h2, b':', m1, m2, b':', s1, s2, ref rest @ ..] = text else {
        return None;
    };
    let (hour, minute, second) = (pair(h1, h2)?, pair(m1, m2)?, pair(s1, s2)?);
    if hour > 23 || minute > 59 || second > 59 {
        return None;
    }
    let (micros, rest) = match rest {
        [b'.', digits @ ..] => iso_fraction(digits)?,
        _ => (0, rest),
    };
    Some(ParsedTime {
        day: Day::Fixed(day),
        time: hour * HOUR + minute * MINUTE + second * SECOND + micros,
        zone: iso_zone(rest)?,
    })
}

#[inline]
fn iso_fraction(text: &[u8]) -> Option<(i64, &[u8])> {
    let length = text.iter().take_while(|b| b.is_ascii_digit()).count();
    if !(1..=9).contains(&length) {
        return None;
    }
    let (digits, rest) = text.split_at(length);
    let written = digits.iter().fold(0, |n, b| n * 10 + i64::from(b - b'0'));
    let nanos = written * 10_i64.pow(9 - length as u32);
    // PostgreSQL rounds a tie in floating point, so ties are left to the general decoder.
    (nanos % 1000 != 500).then_some(((nanos + 500) / 1000, rest))
}

#[inline]
fn iso_zone(text: &[u8]) -> Option<Zone> {
    let (sign, hours, minutes) = match *text {
        [] => return Some(Zone::Connection),
        [b'Z'] => return Some(Zone::Offset(0)),
        [sign, h1, h2] => (sign, pair(h1, h2)?, 0),
        [sign, h1, h2, b':', m1, m2] | [sign, h1, h2, m1, m2] => {
            (sign, pair(h1, h2)?, pair(m1, m2)?)
        }
        _ => return None,
    };
    let seconds = (hours * 3600 + minutes * 60) as i32;
    match sign {
        _ if hours > 15 || minutes > 59 => None,
        b'+' => Some(Zone::Offset(seconds)),
        b'-' => Some(Zone::Offset(-seconds)),
        _ => None,
    }
}

#[inline]
fn pair(tens: u8, ones: u8) -> Option<i64> {
    (tens.is_ascii_digit() && ones.is_ascii_digit())
        .then(|| i64::from((tens - b'0') * 10 + (ones - b'0')))
}
