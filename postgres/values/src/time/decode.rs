//! Reads the fields of a date or time under one choice of the server's settings.

use super::calendar::{CivilDate, UNIX_EPOCH};
use super::clock::{Clock, offset};
use super::fields::{Field, MALFORMED, OVERFLOW, ParseError, Sign, leading_number, split_digits};
use super::parsed::{Day, ParsedTime, RequiredPart, Zone};
use super::words::Word;
use crate::SqlError;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub order: DateOrder,
    /// Whether `SAT` is an Australian time zone abbreviation rather than Saturday.
    pub sat_is_zone: bool,
}

/// The field order that the `DateStyle` setting specifies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DateOrder {
    Mdy,
    Dmy,
    Ymd,
}

/// The parts of a date or time decoded so far. PostgreSQL rejects text that gives a part twice.
#[derive(Debug)]
pub(super) struct Decoder {
    settings: Settings,
    required: RequiredPart,
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    /// Whether `day` counts from the start of the year.
    is_ordinal: bool,
    /// A relative day such as `today`, which overrides the year, month and day.
    relative: Option<Day>,
    has_short_year: bool,
    has_month_name: bool,
    clock: Option<Clock>,
    zone: Option<Zone>,
    is_pm: Option<bool>,
    is_bc: Option<bool>,
    weekday: Option<()>,
    /// Set if some servers may reject the text read so far, to the error that they would give.
    possible_error: Option<ParseError>,
}

type StepResult = Result<(), ParseError>;

impl Decoder {
    pub(super) fn new(settings: Settings, required: RequiredPart) -> Self {
        Self {
            settings,
            required,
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
            possible_error: None,
        }
    }

    pub(super) fn read(mut self, fields: &[Field<'_>]) -> Result<ParsedTime, ParseError> {
        if let (RequiredPart::Date, [only]) = (self.required, fields)
            && let Some(parsed) = constant(*only)
        {
            return Ok(parsed);
        }
        let parsed = self.take_all(fields).and_then(|()| self.finish());
        match (parsed, self.possible_error) {
            (_, None) | (Err(ParseError::Refused(_)), Some(ParseError::Undecided)) => parsed,
            (Err(ParseError::Refused(_)), Some(earlier)) => Err(earlier),
            (Ok(_) | Err(ParseError::Undecided), Some(_)) => Err(ParseError::Undecided),
        }
    }

    fn take_all(&mut self, fields: &[Field<'_>]) -> StepResult {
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
                    set_once(&mut self.zone, Zone::Offset(offset(sign, text)?))?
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
        match self.required {
            RequiredPart::Date => self.month.is_none() || self.day.is_none(),
            RequiredPart::Time => {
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

    fn clock(&mut self, text: &str) -> StepResult {
        let clock = Clock::with_colons(text)?;
        if self.required == RequiredPart::Date && !clock.is_time_of_day() {
            return Err(OVERFLOW);
        }
        set_once(&mut self.clock, clock)
    }

    fn compact_time(&mut self, text: &str) -> StepResult {
        set_once(&mut self.clock, Clock::compact(text)?)
    }

    /// Takes the time after a `T`, and returns the fields that are left.
    fn after_t<'f, 'a>(&mut self, fields: &'f [Field<'a>]) -> Result<&'f [Field<'a>], ParseError> {
        if self.required == RequiredPart::Date && !self.has_date() {
            return Err(MALFORMED);
        }
        match fields {
            [Field::Clock(text), rest @ ..] => self.clock(text).map(|()| rest),
            [Field::Number(text), rest @ ..] => {
                leading_number(text).ok_or(OVERFLOW)?;
                self.compact_time(text).map(|()| rest)
            }
            [Field::Joined(text), rest @ ..] if self.required == RequiredPart::Date => {
                self.time_with_offset(text).map(|()| rest)
            }
            _ if fields.iter().any(has_digits) => Err(ParseError::Undecided),
            _ => Err(MALFORMED),
        }
    }

    fn zone_or_time(&mut self, text: &str) -> StepResult {
        if text.starts_with(|c: char| c.is_ascii_digit()) {
            return self.time_with_offset(text);
        }
        // Only the server knows whether the zone exists. One in a known area most likely does.
        let areas = ["Africa", "America", "Asia", "Australia", "Etc", "Europe", "Pacific", "US"];
        let area = text.split('/').next().unwrap_or_default();
        let is_likely = areas.iter().any(|known| known.eq_ignore_ascii_case(area))
            || text.ends_with(|c: char| c.is_ascii_digit());
        self.possible_error.get_or_insert(if is_likely {
            ParseError::Undecided
        } else {
            ParseError::Refused(SqlError::InvalidParameter)
        });
        set_once(&mut self.zone, Zone::Named)
    }

    /// `hhmmss-zz`.
    fn time_with_offset(&mut self, text: &str) -> StepResult {
        let parts = text.split_once('-').filter(|_| self.clock.is_none());
        let (time, zone) = parts.ok_or(MALFORMED)?;
        let zone = Zone::Offset(offset(Sign::Minus, zone)?);
        if self.required == RequiredPart::Date && !self.has_date() && time.len() >= 6 {
            return Err(MALFORMED);
        }
        self.compact_time(time)?;
        set_once(&mut self.zone, zone)
    }

    fn number(&mut self, text: &str, may_be_date: bool) -> StepResult {
        let (digits, fraction) = split_digits(text);
        match (self.required, fraction.is_empty()) {
            (RequiredPart::Time, false) if may_be_date => self.date(text),
            (RequiredPart::Date, false) if self.lacks_date() => self.date(text),
            (RequiredPart::Date, false) if (1..=2).contains(&digits.len()) && !self.has_date() => {
                Err(ParseError::Undecided)
            }
            (RequiredPart::Time, _) | (RequiredPart::Date, false) => self.compact_time(text),
            (RequiredPart::Date, true)
                if text.len() < 6 || (self.clock.is_some() && !self.lacks_date()) =>
            {
                self.date_part(text, self.has_month_name)
            }
            (RequiredPart::Date, true) if self.has_date() => self.compact_time(text),
            (RequiredPart::Date, true) => self.compact_date(text),
        }
    }

    /// `yymmdd`, with two or more digits of year.
    fn compact_date(&mut self, digits: &str) -> StepResult {
        let (year, rest) = digits.split_at(digits.len() - 4);
        let number = |text| leading_number(text).map(|(n, _)| n).ok_or(ParseError::Undecided);
        self.has_short_year = year.len() == 2;
        set_once(&mut self.year, number(year)?)?;
        set_once(&mut self.month, number(rest)? / 100)?;
        set_once(&mut self.day, number(rest)? % 100)
    }

    /// A whole date in one field.
    fn date(&mut self, text: &str) -> StepResult {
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
                set_once(&mut self.month, month)?;
                has_month_name = true;
            } else {
                numbers.push(digits);
            }
            // PostgreSQL drops the character that ends a part, even a letter or a digit.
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
            self.possible_error.get_or_insert(ParseError::Undecided);
        }
        Ok(())
    }

    /// One number, whose meaning follows from the parts that are still missing.
    fn date_part(&mut self, digits: &str, has_month_name: bool) -> StepResult {
        let (number, _) = leading_number(digits).ok_or(OVERFLOW)?;
        let is_long = digits.len() > 2;
        let is_year = is_long || self.settings.order == DateOrder::Ymd;
        let had_year = self.year.is_some();
        match (self.year, self.month, self.day) {
            (Some(_), None, None) if digits.len() == 3 && (1..=366).contains(&number) => {
                (self.month, self.day, self.is_ordinal) = (Some(1), Some(number), true);
            }
            (None, None, None) if is_year => self.year = Some(number),
            (None, None, None) if self.settings.order == DateOrder::Dmy => self.day = Some(number),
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

    fn word(&mut self, word: Word, after: &[Field<'_>]) -> StepResult {
        match word {
            Word::Filler => Ok(()),
            Word::Am | Word::Pm => set_once(&mut self.is_pm, word == Word::Pm),
            Word::Ad | Word::Bc => set_once(&mut self.is_bc, word == Word::Bc),
            Word::Utc => set_once(&mut self.zone, Zone::Offset(0)),
            Word::Abbreviation => set_once(&mut self.zone, Zone::Named),
            Word::Sat if self.settings.sat_is_zone => set_once(&mut self.zone, Zone::Named),
            Word::Unknown => {
                self.possible_error.get_or_insert(MALFORMED);
                set_once(&mut self.zone, Zone::Named)
            }
            Word::Label if after.iter().any(has_digits) => Err(ParseError::Undecided),
            Word::Label | Word::Dst | Word::TimeFollows => {
                self.possible_error.get_or_insert(ParseError::Undecided);
                Ok(())
            }
            Word::Allballs => {
                set_once(&mut self.clock, Clock::default())?;
                set_once(&mut self.zone, Zone::Offset(0))
            }
            Word::Now => Err(ParseError::Undecided),
            Word::Month(_)
            | Word::Weekday
            | Word::Sat
            | Word::Today(_)
            | Word::Epoch
            | Word::Infinity
                if self.required == RequiredPart::Time =>
            {
                Err(MALFORMED)
            }
            Word::Epoch | Word::Infinity => Err(ParseError::Undecided),
            Word::Weekday | Word::Sat => set_once(&mut self.weekday, ()),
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
                set_once(&mut self.month, month)
            }
        }
    }

    fn finish(&self) -> Result<ParsedTime, ParseError> {
        let days = self.days()?;
        let mut clock = self.clock.unwrap_or_default();
        if let Some(is_pm) = self.is_pm {
            if clock.hour > 12 {
                return Err(OVERFLOW);
            }
            clock.hour = clock.hour % 12 + 12 * i64::from(is_pm);
        }
        let day = match (self.required, days) {
            (RequiredPart::Time, _) if !clock.is_time_of_day() => return Err(OVERFLOW),
            (RequiredPart::Time, _) => self.clock.map(|_| Day::Fixed(0)).ok_or(MALFORMED)?,
            (RequiredPart::Date, None) => return Err(MALFORMED),
            (RequiredPart::Date, Some(_)) if !clock.is_time_of_day() => {
                return Err(ParseError::Undecided);
            }
            (RequiredPart::Date, Some(days)) => self.relative.unwrap_or(Day::Fixed(days)),
        };
        if self.relative.is_some() && self.is_bc.is_some() {
            return Err(ParseError::Undecided);
        }
        Ok(ParsedTime { day, time: clock.total(), zone: self.zone.unwrap_or(Zone::Connection) })
    }

    /// The date in days, if it is complete. An out-of-range part is an error even if the date is
    /// incomplete.
    fn days(&self) -> Result<Option<i64>, ParseError> {
        let year = match self.year {
            Some(year @ 1..) if self.is_bc == Some(true) => 1 - year,
            Some(year) if self.has_short_year && self.is_bc != Some(true) => {
                year + if year < 70 { 2000 } else { 1900 }
            }
            Some(0) => return Err(OVERFLOW),
            Some(year) => year,
            None => 2000,
        };
        let civil = CivilDate::new(year, self.month.unwrap_or(1), self.day.unwrap_or(1));
        if self.is_ordinal && !(-4700..5_000_000).contains(&year) {
            // PostgreSQL's arithmetic wraps around.
            return Err(ParseError::Undecided);
        }
        let is_plausible = (1..=12).contains(&civil.month) && (1..=31).contains(&civil.day);
        if !self.is_ordinal && (!is_plausible || (self.has_date() && !civil.exists())) {
            return Err(OVERFLOW);
        }
        Ok(self.has_date().then(|| civil.days()))
    }
}

/// Decodes `now`, `epoch`, `infinity` and `-infinity`. PostgreSQL versions agree on these words
/// only when they are the whole input.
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

fn set_once<T>(part: &mut Option<T>, value: T) -> StepResult {
    part.replace(value).map_or(Ok(()), |_| Err(MALFORMED))
}

fn has_digits(field: &Field<'_>) -> bool {
    matches!(field, Field::Number(_) | Field::Clock(_) | Field::Joined(_))
}

fn ends_joined(fields: &[Field<'_>]) -> bool {
    matches!(fields, [.., Field::Joined(_)])
}
