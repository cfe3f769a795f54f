//! Reads the fields of a date or time under one choice of the server's settings.

use super::calendar::{Civil, UNIX_EPOCH};
use super::clock::{Clock, offset};
use super::fields::{Field, MALFORMED, OVERFLOW, Sign, Unread, leading_number, split_digits};
use super::reading::{Day, ParsedTime, Wanted, Zone};
use super::words::Word;
use crate::SqlError;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub order: Order,
    pub sat_is_zone: bool,
}

/// The second half of `DateStyle`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Mdy,
    Dmy,
    Ymd,
}

/// The parts found so far. PostgreSQL refuses text that gives one twice.
#[derive(Debug)]
pub(super) struct Decoder {
    settings: Settings,
    wanted: Wanted,
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    /// Whether `day` counts from the start of the year.
    is_ordinal: bool,
    /// Takes the place of the year, month and day.
    relative: Option<Day>,
    has_short_year: bool,
    has_month_name: bool,
    clock: Option<Clock>,
    zone: Option<Zone>,
    is_pm: Option<bool>,
    is_bc: Option<bool>,
    weekday: Option<()>,
    /// Set once some server may have refused the text, to the error it would give.
    doubt: Option<Unread>,
}

type Step = Result<(), Unread>;

impl Decoder {
    pub(super) fn new(settings: Settings, wanted: Wanted) -> Self {
        Self {
            settings,
            wanted,
            year: None,
            month: None,
            day: None,
            is_ordinal: false,
            relative: None,
            has_short_year: false,
            has_month_name: false,
            clock: None,
            zone: None,
            is_pm: None,
            is_bc: None,
            weekday: None,
            doubt: None,
        }
    }

    pub(super) fn read(mut self, fields: &[Field<'_>]) -> Result<ParsedTime, Unread> {
        if let (Wanted::Date, [only]) = (self.wanted, fields)
            && let Some(reading) = constant(*only)
        {
            return Ok(reading);
        }
        let reading = self.take_all(fields).and_then(|()| self.finish());
        match (reading, self.doubt) {
            (_, None) | (Err(Unread::Refused(_)), Some(Unread::Undecided)) => reading,
            (Err(Unread::Refused(_)), Some(earlier)) => Err(earlier),
            (Ok(_) | Err(Unread::Undecided), Some(_)) => Err(Unread::Undecided),
        }
    }

    fn take_all(&mut self, fields: &[Field<'_>]) -> Step {
        let mut rest = fields;
        while let [field, after @ ..] = rest {
            let is_first = rest.len() == fields.len();
            rest = after;
            match *field {
                Field::Number(text) => self.number(text, is_first && ends_joined(after))?,
                Field::Clock(text) => self.clock(text)?,
                Field::Joined(text) if self.expects_date(is_first, after) => self.date(text)?,
                Field::Joined(text) => self.zone_or_time(text)?,
                Field::Signed(sign, text) => {
                    once(&mut self.zone, Zone::Offset(offset(sign, text)?))?
                }
                Field::Word(text) => match Word::new(text) {
                    Word::TimeFollows => rest = self.after_t(after)?,
                    word => self.word(word, after)?,
                },
                Field::SignedWord(_, text) if Word::new(text) == Word::Infinity => {
                    self.word(Word::Infinity, after)?;
                }
                Field::SignedWord(..) => return Err(MALFORMED),
            }
        }
        Ok(())
    }

    fn expects_date(&self, is_first: bool, after: &[Field<'_>]) -> bool {
        match self.wanted {
            Wanted::Date => self.month.is_none() || self.day.is_none(),
            Wanted::Time => {
                is_first && (ends_joined(after) || matches!(after, [Field::Clock(_), ..]))
            }
        }
    }

    fn has_date(&self) -> bool {
        self.year.is_some() && self.month.is_some() && self.day.is_some()
    }

    fn lacks_date(&self) -> bool {
        self.year.is_none() && self.month.is_none() && self.day.is_none()
    }

    fn clock(&mut self, text: &str) -> Step {
        let clock = Clock::with_colons(text)?;
        if self.wanted == Wanted::Date && !clock.is_time_of_day() {
            return Err(OVERFLOW);
        }
        once(&mut self.clock, clock)
    }

    fn compact_time(&mut self, text: &str) -> Step {
        once(&mut self.clock, Clock::compact(text)?)
    }

    /// Takes the time after a `T`, and returns the fields that are left.
    fn after_t<'f, 'a>(&mut self, fields: &'f [Field<'a>]) -> Result<&'f [Field<'a>], Unread> {
        if self.wanted == Wanted::Date && !self.has_date() {
            return Err(MALFORMED);
        }
        match fields {
            [Field::Clock(text), rest @ ..] => self.clock(text).map(|()| rest),
            [Field::Number(text), rest @ ..] => {
                leading_number(text).ok_or(OVERFLOW)?;
                self.compact_time(text).map(|()| rest)
            }
            [Field::Joined(text), rest @ ..] if self.wanted == Wanted::Date => {
                self.time_with_offset(text).map(|()| rest)
            }
            _ if fields.iter().any(has_digits) => Err(Unread::Undecided),
            _ => Err(MALFORMED),
        }
    }

    fn zone_or_time(&mut self, text: &str) -> Step {
        if text.starts_with(|c: char| c.is_ascii_digit()) {
            return self.time_with_offset(text);
        }
        // The server's own list says whether the zone exists; one in a known area most likely does.
        let areas = ["Africa", "America", "Asia", "Australia", "Etc", "Europe", "Pacific", "US"];
        let area = text.split('/').next().unwrap_or_default();
        let is_likely = areas.iter().any(|known| known.eq_ignore_ascii_case(area))
            || text.ends_with(|c: char| c.is_ascii_digit());
        self.doubt.get_or_insert(if is_likely {
            Unread::Undecided
        } else {
            Unread::Refused(SqlError::InvalidParameter)
        });
        once(&mut self.zone, Zone::Named)
    }

    /// `hhmmss-zz`.
    fn time_with_offset(&mut self, text: &str) -> Step {
        let parts = text.split_once('-').filter(|_| self.clock.is_none());
        let (time, zone) = parts.ok_or(MALFORMED)?;
        let zone = Zone::Offset(offset(Sign::Minus, zone)?);
        if self.wanted == Wanted::Date && !self.has_date() && time.len() >= 6 {
            return Err(MALFORMED);
        }
        self.compact_time(time)?;
        once(&mut self.zone, zone)
    }

    fn number(&mut self, text: &str, may_be_date: bool) -> Step {
        let (digits, fraction) = split_digits(text);
        match (self.wanted, fraction.is_empty()) {
            (Wanted::Time, false) if may_be_date => self.date(text),
            (Wanted::Date, false) if self.lacks_date() => self.date(text),
            (Wanted::Date, false) if (1..=2).contains(&digits.len()) && !self.has_date() => {
                Err(Unread::Undecided)
            }
            (Wanted::Time, _) | (Wanted::Date, false) => self.compact_time(text),
            (Wanted::Date, true)
                if text.len() < 6 || (self.clock.is_some() && !self.lacks_date()) =>
            {
                self.date_part(text, self.has_month_name)
            }
            (Wanted::Date, true) if self.has_date() => self.compact_time(text),
            (Wanted::Date, true) => self.compact_date(text),
        }
    }

    /// `yymmdd`, with two or more digits of year.
    fn compact_date(&mut self, digits: &str) -> Step {
        let (year, rest) = digits.split_at(digits.len() - 4);
        let number = |text| leading_number(text).map(|(n, _)| n).ok_or(Unread::Undecided);
        self.has_short_year = year.len() == 2;
        once(&mut self.year, number(year)?)?;
        once(&mut self.month, number(rest)? / 100)?;
        once(&mut self.day, number(rest)? % 100)
    }

    /// A whole date in one field.
    fn date(&mut self, text: &str) -> Step {
        let mut numbers = Vec::new();
        let mut has_month_name = false;
        let mut rest = text;
        while !rest.is_empty() {
            rest = rest.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
            let (digits, mut after) = split_digits(rest);
            if digits.is_empty() {
                after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
                let Some(Word::Month(month)) = Word::keyword(&rest[..rest.len() - after.len()])
                else {
                    return Err(MALFORMED);
                };
                once(&mut self.month, month)?;
                has_month_name = true;
            } else {
                numbers.push(digits);
            }
            // Whatever ends a part is dropped, even a letter or a digit.
            rest = after.get(1..).unwrap_or_default();
        }
        for digits in numbers {
            self.date_part(digits, has_month_name)?;
        }
        let is_late = self.clock.is_some() && self.day.is_some();
        if !self.has_date() || is_late || self.weekday.is_some() {
            return Err(MALFORMED);
        }
        if self.is_pm.is_some() || self.is_bc.is_some() {
            return Err(MALFORMED);
        }
        if self.zone == Some(Zone::Named) {
            // Only a zone without daylight saving may come before the date.
            self.doubt.get_or_insert(Unread::Undecided);
        }
        Ok(())
    }

    /// One number, whose meaning follows from the parts that are still missing.
    fn date_part(&mut self, digits: &str, has_month_name: bool) -> Step {
        let (number, _) = leading_number(digits).ok_or(OVERFLOW)?;
        let is_long = digits.len() > 2;
        let is_year = is_long || self.settings.order == Order::Ymd;
        let had_year = self.year.is_some();
        match (self.year, self.month, self.day) {
            (Some(_), None, None) if digits.len() == 3 && (1..=366).contains(&number) => {
                (self.month, self.day, self.is_ordinal) = (Some(1), Some(number), true);
            }
            (None, None, None) if is_year => self.year = Some(number),
            (None, None, None) if self.settings.order == Order::Dmy => self.day = Some(number),
            (_, None, None) | (None, None, Some(_)) => self.month = Some(number),
            (None, Some(_), None) if has_month_name && is_year => self.year = Some(number),
            (Some(day), Some(_), None) if has_month_name && is_long && self.has_short_year => {
                (self.year, self.day, self.has_short_year) = (Some(number), Some(day), false);
            }
            (_, Some(_), None) => self.day = Some(number),
            (None, Some(_), Some(_)) => self.year = Some(number),
            (Some(_), Some(_), Some(_)) => return self.compact_time(digits),
            (Some(_), None, Some(_)) => return Err(MALFORMED),
        }
        if !had_year && self.year.is_some() {
            self.has_short_year = !is_long;
        }
        Ok(())
    }

    fn word(&mut self, word: Word, after: &[Field<'_>]) -> Step {
        match word {
            Word::Filler => Ok(()),
            Word::Am | Word::Pm => once(&mut self.is_pm, word == Word::Pm),
            Word::Ad | Word::Bc => once(&mut self.is_bc, word == Word::Bc),
            Word::Utc => once(&mut self.zone, Zone::Offset(0)),
            Word::Abbreviation => once(&mut self.zone, Zone::Named),
            Word::Sat if self.settings.sat_is_zone => once(&mut self.zone, Zone::Named),
            Word::Unknown => {
                self.doubt.get_or_insert(MALFORMED);
                once(&mut self.zone, Zone::Named)
            }
            Word::Label if after.iter().any(has_digits) => Err(Unread::Undecided),
            Word::Label | Word::Dst | Word::TimeFollows => {
                self.doubt.get_or_insert(Unread::Undecided);
                Ok(())
            }
            Word::Allballs => {
                once(&mut self.clock, Clock::default())?;
                once(&mut self.zone, Zone::Offset(0))
            }
            Word::Now => Err(Unread::Undecided),
            Word::Month(_)
            | Word::Weekday
            | Word::Sat
            | Word::Today(_)
            | Word::Epoch
            | Word::Infinity
                if self.wanted == Wanted::Time =>
            {
                Err(MALFORMED)
            }
            Word::Epoch | Word::Infinity => Err(Unread::Undecided),
            Word::Weekday | Word::Sat => once(&mut self.weekday, ()),
            Word::Today(days) => {
                self.relative = Some(Day::FromToday(days));
                self.compact_date("20000101")
            }
            Word::Month(month) => {
                if let (Some(day @ 1..=31), None, false) =
                    (self.month, self.day, self.has_month_name)
                {
                    (self.month, self.day) = (None, Some(day));
                }
                self.has_month_name = true;
                once(&mut self.month, month)
            }
        }
    }

    fn finish(&self) -> Result<ParsedTime, Unread> {
        let days = self.days()?;
        let mut clock = self.clock.unwrap_or_default();
        if let Some(is_pm) = self.is_pm {
            if clock.hour > 12 {
                return Err(OVERFLOW);
            }
            clock.hour = clock.hour % 12 + 12 * i64::from(is_pm);
        }
        let day = match (self.wanted, days) {
            (Wanted::Time, _) if !clock.is_time_of_day() => return Err(OVERFLOW),
            (Wanted::Time, _) => self.clock.map(|_| Day::Fixed(0)).ok_or(MALFORMED)?,
            (Wanted::Date, None) => return Err(MALFORMED),
            (Wanted::Date, Some(_)) if !clock.is_time_of_day() => return Err(Unread::Undecided),
            (Wanted::Date, Some(days)) => self.relative.unwrap_or(Day::Fixed(days)),
        };
        if self.relative.is_some() && self.is_bc.is_some() {
            return Err(Unread::Undecided);
        }
        Ok(ParsedTime { day, time: clock.total(), zone: self.zone.unwrap_or(Zone::Connection) })
    }

    /// The date, if it is whole. A part that is out of range is an error even if it is not.
    fn days(&self) -> Result<Option<i64>, Unread> {
        let year = match self.year {
            Some(year @ 1..) if self.is_bc == Some(true) => 1 - year,
            Some(year) if self.has_short_year && self.is_bc != Some(true) => {
                year + if year < 70 { 2000 } else { 1900 }
            }
            Some(0) => return Err(OVERFLOW),
            Some(year) => year,
            None => 2000,
        };
        let civil = Civil::new(year, self.month.unwrap_or(1), self.day.unwrap_or(1));
        if self.is_ordinal && !(-4700..5_000_000).contains(&year) {
            // PostgreSQL's arithmetic wraps around.
            return Err(Unread::Undecided);
        }
        let is_plausible = (1..=12).contains(&civil.month) && (1..=31).contains(&civil.day);
        if !self.is_ordinal && (!is_plausible || (self.has_date() && !civil.exists())) {
            return Err(OVERFLOW);
        }
        Ok(self.has_date().then(|| civil.days()))
    }
}

/// The words that every version takes only when they stand alone.
fn constant(field: Field<'_>) -> Option<ParsedTime> {
    let day = match field {
        Field::Word(text) => match Word::keyword(text)? {
            Word::Now => Day::Now,
            Word::Epoch => Day::Fixed(UNIX_EPOCH),
            word => (word == Word::Infinity).then_some(Day::Infinite(Sign::Plus))?,
        },
        Field::SignedWord(Sign::Minus, text) if Word::keyword(text) == Some(Word::Infinity) => {
            Day::Infinite(Sign::Minus)
        }
        Field::SignedWord(..)
        | Field::Number(_)
        | Field::Clock(_)
        | Field::Joined(_)
        | Field::Signed(..) => return None,
    };
    Some(ParsedTime { day, time: 0, zone: Zone::Offset(0) })
}

fn once<T>(part: &mut Option<T>, value: T) -> Step {
    part.replace(value).map_or(Ok(()), |_| Err(MALFORMED))
}

fn has_digits(field: &Field<'_>) -> bool {
    matches!(field, Field::Number(_) | Field::Clock(_) | Field::Joined(_))
}

fn ends_joined(fields: &[Field<'_>]) -> bool {
    matches!(fields, [.., Field::Joined(_)])
}
