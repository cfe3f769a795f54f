//! The words that both the model's sentences and the runtime's messages use.

use std::fmt::Write;

use crate::{Scalar, TypeClass};

impl Scalar {
    /// What the type requires of a value, as a phrase that follows "must": "have length at most 3".
    pub fn requirement(self) -> String {
        let noun = match self {
            Self::Int2 | Self::Int4 | Self::Int8 => {
                let (min, max) = self.integer_bounds().unwrap_or_default();
                return format!("be a whole number from {min} to {max}");
            }
            Self::Varchar(limit) | Self::Char(limit) => {
                return format!("have length at most {limit}");
            }
            Self::Text | Self::Citext | Self::Bpchar => return NO_NUL.to_owned(),
            Self::Decimal(precision, scale) => {
                return match i32::from(precision) - i32::from(scale) {
                    ..0 => format!(
                        "be a number that fits {precision} digits at {scale} decimal places"
                    ),
                    0 => "be a number greater than -1 and less than 1".to_owned(),
                    1 => "be a number with at most 1 digit before the point".to_owned(),
                    digits @ 2.. => {
                        format!("be a number with at most {digits} digits before the point")
                    }
                };
            }
            Self::Bool => "true or false",
            Self::Float4 => "a number that fits single precision",
            Self::Float8 => "a number that fits double precision",
            Self::Numeric => "a number",
            Self::Bytea => "binary data",
            Self::Uuid => "a UUID",
            Self::Date => "a date",
            Self::Time(_) | Self::TimeTz(_) => "a time of day",
            Self::Timestamp(_) | Self::TimestampTz(_) => "a date and time",
            Self::Interval(_) => "a length of time",
            Self::Inet => "an IP address",
            Self::Cidr => "an IP network",
            Self::Json | Self::Jsonb => "valid JSON",
            Self::Hstore => "a set of key=>value pairs",
        };
        format!("be {noun}")
    }

    /// The name that [`Scalar::requirement`] had in release 0.1.
    #[doc(hidden)]
    pub fn demand(self) -> String {
        self.requirement()
    }

    /// One stable word for the kind of value, for clients to translate.
    pub fn family(self) -> &'static str {
        match self.class() {
            TypeClass::Boolean => "boolean",
            TypeClass::Integer => "integer",
            TypeClass::Number => "number",
            TypeClass::Text => "text",
            TypeClass::Bytes => "bytes",
            TypeClass::Uuid => "uuid",
            TypeClass::Date => "date",
            TypeClass::Time | TypeClass::TimeWithZone => "time",
            TypeClass::Timestamp => "timestamp",
            TypeClass::Interval => "interval",
            TypeClass::Address => "address",
            TypeClass::Network => "network",
            TypeClass::Json => "json",
            TypeClass::Map => "map",
        }
    }
}

/// The requirement of the text types, as a phrase that follows "must".
pub const NO_NUL: &str = "not contain a NUL character";

/// `"text"`, with quotes, backslashes and all that is not printable escaped as in JSON.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", printable(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// `["a", "b"]`.
pub fn quote_list<T: AsRef<str>>(items: &[T]) -> String {
    let quoted: Vec<String> = items.iter().map(|item| quote(item.as_ref())).collect();
    format!("[{}]", quoted.join(", "))
}

/// The text on one line, with control characters and invisible or bidirectional formatting
/// characters escaped, so that it is safe to print to a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => safe.push_str("\\n"),
            '\r' => safe.push_str("\\r"),
            '\t' => safe.push_str("\\t"),
            '\0'..='\u{1f}'
            | '\u{7f}'..='\u{9f}'
            | '\u{61c}'
            | '\u{200b}'
            | '\u{200e}'
            | '\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{feff}' => {
                let _ = write!(safe, "\\u{:04x}", u32::from(character));
            }
            _ => safe.push(character),
        }
    }
    safe
}

/// "a", "a and b" or "a, b and c", with `conjunction` for "and".
pub fn join<T: AsRef<str>>(items: &[T], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => (*only).to_owned(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// "1 table", "2 tables".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
