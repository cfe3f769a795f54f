//! Renders a value in a sentence as an SQL literal that means the same on every server.

use std::ops::Range;

use checks_catalog::render;
use checks_model::rejection::{AuthorError, NameKind};
use checks_model::{Column, Scalar, Type, TypeClass};
use checks_values::{self as runtime, Value};

use super::Resolver;
use crate::Error;
use crate::sentence::{Phrase, Quotes};

/// A group of types that accept the same sentences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypeFamily {
    Number,
    Text,
    Enum,
    Boolean,
    DateTime,
    TimeOfDay,
    Interval,
    Bytes,
    Array,
    /// A UUID or a network address.
    Identifier,
    Other,
}

impl Resolver<'_> {
    /// The SQL literal for `value`. If a sentence cannot express values of the column's type, the
    /// error points at the span `assertion`.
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
            (TypeFamily::Text | TypeFamily::Enum, _) if !is_quoted => {
                Err(conflict("text in double quotes"))
            }
            (TypeFamily::Text, Type::Scalar(Scalar::Char(_) | Scalar::Bpchar)) => {
                Ok(render::literal(text.trim_end_matches(' ')))
            }
            (TypeFamily::Enum, Type::Enum { labels, .. }) if !labels.contains(&value.text) => {
                Err(self.reject(&value.span, AuthorError::unknown(NameKind::Label, text, labels)))
            }
            (TypeFamily::Text | TypeFamily::Enum, _) => Ok(render::literal(text)),
            (TypeFamily::Boolean, _) => ["true", "false"]
                .into_iter()
                .find(|word| text.eq_ignore_ascii_case(word))
                .map(str::to_owned)
                .ok_or_else(|| conflict("true or false")),
            (TypeFamily::Number, Type::Scalar(scalar)) => {
                let exact =
                    decimal(text).filter(|_| !is_quoted).ok_or_else(|| conflict("a number"))?;
                number(exact, *scalar)
                    .ok_or_else(|| conflict("a number with no more digits than that type keeps"))
            }
            (TypeFamily::DateTime, _) if text.eq_ignore_ascii_case("today") => {
                Ok("CURRENT_DATE".to_owned())
            }
            (TypeFamily::DateTime, _) if text.eq_ignore_ascii_case("now") => Ok("now()".to_owned()),
            (
                TypeFamily::DateTime
                | TypeFamily::TimeOfDay
                | TypeFamily::Interval
                | TypeFamily::Identifier,
                Type::Scalar(scalar),
            ) => {
                let canonical = canonical(text, *scalar).ok_or_else(|| {
                    let requirement = scalar.requirement();
                    conflict(&format!("{} in ISO form", requirement.trim_start_matches("be ")))
                })?;
                Ok(render::literal(&canonical))
            }
            (TypeFamily::Bytes | TypeFamily::Array | TypeFamily::Other, _)
            | (
                TypeFamily::Number
                | TypeFamily::DateTime
                | TypeFamily::TimeOfDay
                | TypeFamily::Interval
                | TypeFamily::Identifier,
                _,
            ) => Err(self.type_conflict(
                column,
                "a number, text, an enum, a date or a time",
                assertion,
            )),
        }
    }
}

pub(super) fn family(column: &Column) -> TypeFamily {
    match &column.ty {
        Type::Scalar(scalar) => match scalar.class() {
            TypeClass::Integer | TypeClass::Number => TypeFamily::Number,
            TypeClass::Text => TypeFamily::Text,
            TypeClass::Boolean => TypeFamily::Boolean,
            TypeClass::Date | TypeClass::Timestamp => TypeFamily::DateTime,
            TypeClass::Time | TypeClass::TimeWithZone => TypeFamily::TimeOfDay,
            TypeClass::Interval => TypeFamily::Interval,
            TypeClass::Bytes => TypeFamily::Bytes,
            TypeClass::Uuid | TypeClass::Address | TypeClass::Network => TypeFamily::Identifier,
            TypeClass::Json | TypeClass::Map => TypeFamily::Other,
        },
        Type::Enum { .. } => TypeFamily::Enum,
        Type::Array(_) => TypeFamily::Array,
        Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => TypeFamily::Other,
    }
}

/// A finite number as `numeric` prints it: every digit, and no exponent.
fn decimal(text: &str) -> Option<String> {
    let printed = reprinted(text, Scalar::Numeric)?;
    printed.ends_with(|c: char| c.is_ascii_digit()).then_some(printed)
}

/// The SQL literal for a number, or `None` if a float column would have to round it.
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

/// The canonical text of a value, which no server setting reads differently. A time with no offset
/// is taken as UTC.
fn canonical(text: &str, scalar: Scalar) -> Option<String> {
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
