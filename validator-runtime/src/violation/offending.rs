//! The little that a violation keeps of the value that was refused.

use checks_values::wording::{printable, quote};
use checks_values::{self as sql, Context, SqlError, Value};

use super::{Cause, ColumnFault};
use crate::schema::{RuleKind, Unit};

/// How many characters of a value are kept.
const KEPT: usize = 60;

#[derive(Clone, Default)]
pub(super) struct Offending {
    shown: Shown,
    /// For a rule on the length.
    length: Option<(i64, Unit)>,
}

#[derive(Clone, Default)]
enum Shown {
    #[default]
    Nothing,
    Whole(i64),
    Text(Box<str>),
    Other(Box<str>),
}

impl Offending {
    #[inline]
    pub(super) fn new(value: Value<'_>, cause: Cause) -> Self {
        let cx = Context::new();
        let shown = if let Value::Int(whole, _) = value {
            Shown::Whole(whole)
        } else if let Value::Text(text) | Value::Label(_, text) = value {
            Shown::Text(cut(text))
        } else if let Value::Bool(flag) = value {
            Shown::Other(flag.to_string().into())
        } else {
            sql::output(&cx, value).map_or(Shown::Nothing, |text| Shown::Other(cut(text)))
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
        Self { shown, length: unit.and_then(|unit| Some((measure(&cx, value, unit)?, unit))) }
    }

    pub(super) fn value(&self) -> Option<String> {
        match &self.shown {
            Shown::Nothing => None,
            Shown::Whole(whole) => Some(whole.to_string()),
            Shown::Text(text) | Shown::Other(text) => Some(text.to_string()),
        }
    }

    /// To follow "but got".
    pub(super) fn got(&self) -> Option<String> {
        if let Some((length, unit)) = self.length {
            let unit = unit.plural();
            return Some(format!(
                "{length} {}",
                if length == 1 { unit.trim_end_matches('s') } else { unit }
            ));
        }
        match &self.shown {
            Shown::Nothing | Shown::Whole(_) => self.value(),
            Shown::Text(text) => Some(quote(text)),
            Shown::Other(text) => Some(printable(text)),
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

fn cut(text: &str) -> Box<str> {
    if text.len() <= KEPT {
        return text.into();
    }
    match text.char_indices().nth(KEPT).and_then(|(end, _)| text.get(..end)) {
        Some(start) => [start, "…"].concat().into(),
        None => text.into(),
    }
}
