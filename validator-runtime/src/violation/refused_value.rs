//! What a violation keeps of the refused value: a short excerpt, and sometimes its length.

use checks_values::wording::{printable, quote};
use checks_values::{self as sql, Context, SqlError, Value};

use super::{Cause, ColumnFault};
use crate::schema::{RuleKind, Unit};

/// How many characters of a value are kept.
const MAX_CHARS: usize = 60;

#[derive(Clone, Default)]
pub(super) struct RefusedValue {
    excerpt: Excerpt,
    /// The value's length, if the rule limits it.
    length: Option<(i64, Unit)>,
}

#[derive(Clone, Default)]
enum Excerpt {
    #[default]
    Nothing,
    Integer(i64),
    Text(Box<str>),
    Other(Box<str>),
}

impl RefusedValue {
    #[inline]
    pub(super) fn new(value: Value<'_>, cause: Cause) -> Self {
        let cx = Context::new();
        let excerpt = if let Value::Int(integer, _) = value {
            Excerpt::Integer(integer)
        } else if let Value::Text(text) | Value::Label(_, text) = value {
            Excerpt::Text(truncate(text))
        } else if let Value::Bool(flag) = value {
            Excerpt::Other(flag.to_string().into())
        } else {
            sql::output(&cx, value).map_or(Excerpt::Nothing, |text| Excerpt::Other(truncate(text)))
        };
        let unit = match cause {
            Cause::Column(_, ColumnFault::Type(SqlError::TooLong))
                if matches!(value, Value::Text(_)) =>
            {
                Some(Unit::Characters)
            }
            Cause::Rule(rule, None)
                if let RuleKind::MinLength(2.., unit)
                | RuleKind::MaxLength(_, unit)
                | RuleKind::ExactLength(_, unit) = rule.kind =>
            {
                Some(unit)
            }
            Cause::Column(..)
            | Cause::Rule(..)
            | Cause::Duplicate(..)
            | Cause::Parts(_)
            | Cause::Referenced(..)
            | Cause::Unlocated(..) => None,
        };
        Self { excerpt, length: unit.and_then(|unit| Some((measure(&cx, value, unit)?, unit))) }
    }

    pub(super) fn value(&self) -> Option<String> {
        match &self.excerpt {
            Excerpt::Nothing => None,
            Excerpt::Integer(integer) => Some(integer.to_string()),
            Excerpt::Text(text) | Excerpt::Other(text) => Some(text.to_string()),
        }
    }

    /// The text that follows "but got" in a violation's `Display`.
    pub(super) fn got(&self) -> Option<String> {
        if let Some((length, unit)) = self.length {
            let unit = unit.plural();
            return Some(format!(
                "{length} {}",
                if length == 1 { unit.trim_end_matches('s') } else { unit }
            ));
        }
        match &self.excerpt {
            Excerpt::Nothing | Excerpt::Integer(_) => self.value(),
            Excerpt::Text(text) => Some(quote(text)),
            Excerpt::Other(text) => Some(printable(text)),
        }
    }
}

fn measure(cx: &Context, value: Value<'_>, unit: Unit) -> Option<i64> {
    let length = match unit {
        Unit::Characters => sql::char_length(cx, value),
        Unit::Bytes => sql::octet_length(cx, value),
        Unit::Items => sql::cardinality(cx, value),
    };
    if let Value::Int(length, _) = length { Some(length) } else { None }
}

fn truncate(text: &str) -> Box<str> {
    if text.len() <= MAX_CHARS {
        return text.into();
    }
    match text.char_indices().nth(MAX_CHARS).and_then(|(end, _)| text.get(..end)) {
        Some(start) => [start, "…"].concat().into(),
        None => text.into(),
    }
}
