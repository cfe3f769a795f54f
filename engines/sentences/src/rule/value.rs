//! A value in a sentence, as the SQL literal that means it on every server.

use std::ops::Range;

use checks_catalog::spell;
use checks_model::rejection::{AuthorError, NameKind};
use checks_model::{Column, Scalar, Type, TypeClass};
use checks_values::{self as runtime, Value};

use super::Reader;
use crate::Error;
use crate::sentence::{Phrase, Quotes};

/// The types that take the same rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Number,
    Text,
    Label,
    Boolean,
    Moment,
    TimeOfDay,
    Interval,
    Bytes,
    Array,
    /// A UUID or a network address.
    Identifier,
    Other,
}

impl Reader<'_> {
    /// `assertion` is what is blamed if the column's type has no values that a sentence can give.
    pub(super) fn value(
        &self,
        column: &Column,
        value: &Phrase,
        assertion: &Range<usize>,
    ) -> Result<String, Error> {
        let text = value.text.as_str();
        let conflict = |expected: &str| {
            let conflict = AuthorError::TypeConflict {
                subject: format!(
                    "a value for `{}`, which is {},",
                    column.name,
                    self.type_of(column)
                ),
                expected: expected.to_owned(),
                found: format!("`{}`", self.text.get(value.span.clone()).unwrap_or(text)),
            };
            self.reject(&value.span, conflict)
        };
        let is_quoted = value.quotes == Quotes::Text;
        match (family(column), &column.ty) {
            (Family::Text | Family::Label, _) if !is_quoted => {
                Err(conflict("text in double quotes"))
            }
            (Family::Text, Type::Scalar(Scalar::Char(_) | Scalar::Bpchar)) => {
                Ok(spell::literal(text.trim_end_matches(' ')))
            }
            (Family::Label, Type::Enum { labels, .. }) if !labels.contains(&value.text) => {
                Err(self.reject(&value.span, AuthorError::unknown(NameKind::Label, text, labels)))
            }
            (Family::Text | Family::Label, _) => Ok(spell::literal(text)),
            (Family::Boolean, _) => ["true", "false"]
                .into_iter()
                .find(|word| text.eq_ignore_ascii_case(word))
                .map(str::to_owned)
                .ok_or_else(|| conflict("true or false")),
            (Family::Number, Type::Scalar(scalar)) => {
                let exact =
                    decimal(text).filter(|_| !is_quoted).ok_or_else(|| conflict("a number"))?;
                number(exact, *scalar)
                    .ok_or_else(|| conflict("a number with no more digits than that type keeps"))
            }
            (Family::Moment, _) if text.eq_ignore_ascii_case("today") => {
                Ok("CURRENT_DATE".to_owned())
            }
            (Family::Moment, _) if text.eq_ignore_ascii_case("now") => Ok("now()".to_owned()),
            (
                Family::Moment | Family::TimeOfDay | Family::Interval | Family::Identifier,
                Type::Scalar(scalar),
            ) => {
                let spelled = spelled(text, *scalar).ok_or_else(|| {
                    let assertion = scalar.demand();
                    conflict(&format!("{} in ISO form", assertion.trim_start_matches("be ")))
                })?;
                Ok(spell::literal(&spelled))
            }
            (Family::Bytes | Family::Array | Family::Other, _)
            | (
                Family::Number
                | Family::Moment
                | Family::TimeOfDay
                | Family::Interval
                | Family::Identifier,
                _,
            ) => Err(self.misfit(column, "a number, text, an enum, a date or a time", assertion)),
        }
    }
}

pub(super) fn family(column: &Column) -> Family {
    match &column.ty {
        Type::Scalar(scalar) => match scalar.class() {
            TypeClass::Integer | TypeClass::Number => Family::Number,
            TypeClass::Text => Family::Text,
            TypeClass::Boolean => Family::Boolean,
            TypeClass::Date | TypeClass::Timestamp => Family::Moment,
            TypeClass::Time | TypeClass::TimeWithZone => Family::TimeOfDay,
            TypeClass::Interval => Family::Interval,
            TypeClass::Bytes => Family::Bytes,
            TypeClass::Uuid | TypeClass::Address | TypeClass::Network => Family::Identifier,
            TypeClass::Json | TypeClass::Map => Family::Other,
        },
        Type::Enum { .. } => Family::Label,
        Type::Array(_) => Family::Array,
        Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => Family::Other,
    }
}

/// A finite number as `numeric` prints it: every digit, and no exponent.
fn decimal(text: &str) -> Option<String> {
    let printed = reprinted(text, Scalar::Numeric)?;
    printed.ends_with(|c: char| c.is_ascii_digit()).then_some(printed)
}

/// `None` if a float column would have to round it.
fn number(exact: String, scalar: Scalar) -> Option<String> {
    if !matches!(scalar, Scalar::Float4 | Scalar::Float8) {
        return Some(exact);
    }
    let short = if exact.contains('.') {
        exact.trim_end_matches('0').trim_end_matches('.')
    } else {
        &exact
    };
    let (double, single) = (short.parse::<f64>().ok()?, short.parse::<f32>().ok()?);
    // As a double, 0.1 is less than the real that 0.1 is stored as.
    if scalar == Scalar::Float4 && single.to_string() == short && f64::from(single) != double {
        return Some(format!("'{short}'::real"));
    }
    (double.to_string() == short).then(|| short.to_owned())
}

/// The one spelling that no setting reads otherwise. A time with no offset is in UTC.
fn spelled(text: &str, scalar: Scalar) -> Option<String> {
    reprinted(text, scalar.unmodified())
}

fn reprinted(text: &str, scalar: Scalar) -> Option<String> {
    let cx = runtime::Context::new();
    let value = match runtime::input(&cx, text, &runtime::Type::Scalar(scalar)) {
        Value::LocalTimestampTz(micros) => Value::TimestampTz(micros),
        value => value,
    };
    runtime::output(&cx, value).map(str::to_owned)
}
