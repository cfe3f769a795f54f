//! The version after another, in the same style: a counter, a date and time, or Unix time.

use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, NaiveDate, NaiveDateTime, TimeDelta};

const TIMESTAMP_FORMAT: &str = "%Y%m%d%H%M%S";

/// A time in 2008. A smaller ten-digit number is treated as a counter.
const EARLIEST_UNIX_TIME: u128 = 1_200_000_000;

/// A version greater than `last`, even if the clock is behind it.
pub(super) fn after(last: &str, now: SystemTime) -> String {
    let digits = digits(last);
    let now = now.duration_since(UNIX_EPOCH).unwrap_or_default();
    let seconds = i64::try_from(now.as_secs()).unwrap_or_default();
    let stamp = |time: NaiveDateTime| {
        let digits_then_zeros =
            time.format(TIMESTAMP_FORMAT).to_string() + &"0".repeat(digits.len());
        let mut next = digits_then_zeros.chars();
        let fill =
            |c: char| next.by_ref().take(usize::from(c.is_ascii_digit())).next().unwrap_or(c);
        last.chars().map(fill).collect::<String>()
    };
    let mut candidates = Vec::new();
    if is_date(&digits) {
        let current = DateTime::from_timestamp(seconds, 0).map(|time| time.naive_utc());
        let second_later = digits.get(..14).and_then(|digits| {
            let time = NaiveDateTime::parse_from_str(digits, TIMESTAMP_FORMAT).ok()?;
            time.checked_add_signed(TimeDelta::seconds(1))
        });
        candidates.extend(current.into_iter().chain(second_later).map(stamp));
    } else if let Some(fraction @ (0 | 3 | 6 | 9)) = last.len().checked_sub(10)
        && let unit = 10_u128.pow(fraction as u32)
        && last.parse().is_ok_and(|last: u128| last / unit >= EARLIEST_UNIX_TIME)
    {
        candidates.push((now.as_nanos() * unit / 1_000_000_000).to_string());
    }
    let is_later = |next: &String| next.len() == last.len() && next.as_str() > last;
    candidates.into_iter().find(is_later).unwrap_or_else(|| plus_one(last))
}

/// The version that a name starts with, and the rest. Only a date continues past a separator.
pub(super) fn split(name: &str) -> (&str, &str) {
    let length = |is_part: fn(char) -> bool| name.find(|c| !is_part(c)).unwrap_or(name.len());
    let (run, _) = name.split_at(length(|c| c.is_ascii_digit() || "-_.".contains(c)));
    let run = run.trim_end_matches(['-', '_', '.']);
    let number = length(|c| c.is_ascii_digit());
    let goes_on = number < 14 && is_date(&digits(run));
    name.split_at(if goes_on { run.len() } else { number })
}

fn digits(version: &str) -> String {
    version.chars().filter(char::is_ascii_digit).collect()
}

fn is_date(digits: &str) -> bool {
    let day = digits.get(..8).filter(|day| day.starts_with("20"));
    day.is_some_and(|day| NaiveDate::parse_from_str(day, "%Y%m%d").is_ok())
}

/// Adds one to the last number, which keeps its width if it can.
fn plus_one(version: &str) -> String {
    let stem = version.trim_end_matches('9');
    let zeros = "0".repeat(version.len() - stem.len());
    let mut head = stem.chars();
    match head.next_back().and_then(|digit| digit.to_digit(10)) {
        Some(digit) => format!("{}{}{zeros}", head.as_str(), digit + 1),
        None => format!("{stem}1{zeros}"),
    }
}
