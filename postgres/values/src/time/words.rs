//! The words that PostgreSQL knows in dates, times and intervals.

/// A word in a date or a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Month(i64),
    Weekday,
    /// `sat`, which is Saturday, or a time zone if the server uses the Australian abbreviations.
    Sat,
    Am,
    Pm,
    Ad,
    Bc,
    /// `at` and `on`.
    Filler,
    /// The `T` of ISO 8601.
    TimeFollows,
    Now,
    /// `yesterday`, `today` or `tomorrow`, as an offset in days.
    Today(i64),
    Epoch,
    Infinity,
    /// Midnight in UTC.
    Allballs,
    /// A field label such as `y` or `julian`. It applies to the next number, in ways that differ
    /// between PostgreSQL versions.
    Label,
    Dst,
    Utc,
    /// A time zone abbreviation, whose offset depends on the server's settings.
    Abbreviation,
    /// Any other word. It is valid only if the server knows it as a time zone.
    Unknown,
}

/// A field of a date, time or interval, as `extract` and `date_trunc` name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unit {
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Year,
    Decade,
    Century,
    Millennium,
}

/// PostgreSQL compares only this many leading characters of a word.
const SIGNIFICANT_CHARS: usize = 10;

/// Common time zone abbreviations that are in every abbreviation set shipped with PostgreSQL.
const ABBREVIATIONS: &str = "acdt acst adt aedt aest akdt akst art ast awst brst brt bst cdt cest \
    cet clst clt cot cst eat edt eest eet est hkt hst ict idt ist jst kst mdt mest mesz met mez msk \
    mst myt ndt npt nst nzdt nzst pdt pht pkt pst sast sgt wat wet";

impl Word {
    pub(super) fn new(text: &str) -> Self {
        let is = |word: &str| word.eq_ignore_ascii_case(text);
        match Self::keyword(text) {
            Some(word) => word,
            None if ["z", "utc", "gmt", "zulu", "ut", "uct"].into_iter().any(is) => Self::Utc,
            None if ABBREVIATIONS.split(' ').any(is) => Self::Abbreviation,
            None => Self::Unknown,
        }
    }

    /// Looks up a word that is not a time zone.
    pub(super) fn keyword(text: &str) -> Option<Self> {
        Some(match fold(text, &mut [0; SIGNIFICANT_CHARS]) {
            "jan" | "january" => Self::Month(1),
            "feb" | "february" => Self::Month(2),
            "mar" | "march" => Self::Month(3),
            "apr" | "april" => Self::Month(4),
            "may" => Self::Month(5),
            "jun" | "june" => Self::Month(6),
            "jul" | "july" => Self::Month(7),
            "aug" | "august" => Self::Month(8),
            "sep" | "sept" | "september" => Self::Month(9),
            "oct" | "october" => Self::Month(10),
            "nov" | "november" => Self::Month(11),
            "dec" | "december" => Self::Month(12),
            "sun" | "sunday" | "mon" | "monday" | "tue" | "tues" | "tuesday" | "wed" | "weds"
            | "wednesday" | "thu" | "thur" | "thurs" | "thursday" | "fri" | "friday"
            | "saturday" => Self::Weekday,
            "sat" => Self::Sat,
            "am" => Self::Am,
            "pm" => Self::Pm,
            "ad" => Self::Ad,
            "bc" => Self::Bc,
            "at" | "on" => Self::Filler,
            "t" => Self::TimeFollows,
            "now" => Self::Now,
            "yesterday" => Self::Today(-1),
            "today" => Self::Today(0),
            "tomorrow" => Self::Today(1),
            "epoch" => Self::Epoch,
            "infinity" => Self::Infinity,
            "allballs" => Self::Allballs,
            "y" | "m" | "d" | "h" | "mm" | "s" | "j" | "jd" | "julian" | "dow" | "doy"
            | "isodow" | "isoyear" => Self::Label,
            "dst" => Self::Dst,
            _ => return None,
        })
    }
}

impl Unit {
    pub(super) fn new(text: &str) -> Option<Self> {
        Some(match fold(text, &mut [0; SIGNIFICANT_CHARS]) {
            "us" | "usec" | "usecs" | "usecond" | "useconds" | "microsecon" => Self::Microsecond,
            "ms" | "msec" | "msecs" | "msecond" | "mseconds" | "millisecon" => Self::Millisecond,
            "s" | "sec" | "secs" | "second" | "seconds" => Self::Second,
            "m" | "min" | "mins" | "minute" | "minutes" => Self::Minute,
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::Hour,
            "d" | "day" | "days" => Self::Day,
            "w" | "week" | "weeks" => Self::Week,
            "mon" | "mons" | "month" | "months" => Self::Month,
            "qtr" | "quarter" => Self::Quarter,
            "y" | "yr" | "yrs" | "year" | "years" => Self::Year,
            "dec" | "decs" | "decade" | "decades" => Self::Decade,
            "c" | "cent" | "century" | "centuries" => Self::Century,
            "mil" | "mils" | "millennia" | "millennium" => Self::Millennium,
            _ => return None,
        })
    }
}

fn fold<'a>(text: &str, buffer: &'a mut [u8; SIGNIFICANT_CHARS]) -> &'a str {
    for (folded, byte) in buffer.iter_mut().zip(text.bytes()) {
        *folded = byte.to_ascii_lowercase();
    }
    str::from_utf8(&buffer[..text.len().min(SIGNIFICANT_CHARS)]).unwrap_or_default()
}
