//! The values in a broken rule, such as its bounds, for clients that write their own messages.

use std::fmt;

use checks_values::{Scalar, SqlError, Type};

use super::message::sentence_of;
use super::{Cause, Code, ColumnFault, Violation};
use crate::schema::{Rule, RuleKind, Unit};

/// A value in a rule, such as a bound. See [`Violation::parameters`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// A decimal number, exactly as the rule has it.
    Number(String),
    /// Text.
    Text(String),
    /// The allowed values.
    List(Vec<Parameter>),
}

type Parameters = Vec<(&'static str, Parameter)>;

impl Violation {
    /// What the rule requires, as named values. With the code and the path this is enough to
    /// translate the message.
    ///
    /// | code | parameters |
    /// | --- | --- |
    /// | `OneOf` | `values` |
    /// | `Range` | `min`, `max`, `exclusive_min` or `exclusive_max`; `precision` and `scale` for a `numeric` column |
    /// | `Length` | `min` or `max`, and `unit`: `characters`, `bytes` or `items` |
    /// | `Pattern` | `pattern`, or `forbidden_pattern` |
    /// | `Type` | `expected`, a word such as `integer` or `date`; `forbidden` for a NUL character |
    /// | `Predicate` | `rule`, the English sentence, as a key to translate by |
    /// | `Unique` | `first_index`, where an earlier row of the batch has the key |
    /// | `ForeignKey` | `reason`, which is `referenced`, where another row still refers to this one |
    ///
    /// A database error that cannot be traced to a field has none.
    pub fn parameters(&self) -> Vec<(&'static str, Parameter)> {
        match self.cause {
            Cause::Column(index, ColumnFault::Type(fault)) => self
                .column(index)
                .map(|column| of_type(column.item_type(), fault))
                .unwrap_or_default(),
            Cause::Column(_, ColumnFault::Null | ColumnFault::Generated)
            | Cause::Duplicate(_, None)
            | Cause::Unlocated(..) => Vec::new(),
            Cause::Referenced(..) => vec![("reason", text("referenced"))],
            Cause::Parts(parts) if self.code() == Code::Predicate => {
                vec![("rule", text(sentence_of(parts)))]
            }
            Cause::Parts(parts) => {
                let mut all = Parameters::new();
                for (name, value) in parts.iter().flat_map(of_rule) {
                    if all.iter().all(|(known, _)| *known != name) {
                        all.push((name, value));
                    }
                }
                all
            }
            Cause::Duplicate(_, Some(first)) => vec![("first_index", number(first))],
            Cause::Rule(rule, _) => of_rule(rule),
        }
    }
}

fn of_rule(rule: &Rule) -> Parameters {
    let unit = |unit: Unit| ("unit", text(unit.plural()));
    match rule.kind {
        RuleKind::TextIn(values) => {
            vec![("values", Parameter::List(values.iter().map(text).collect()))]
        }
        RuleKind::NumberIn(values) => {
            vec![("values", Parameter::List(values.iter().map(number).collect()))]
        }
        RuleKind::AtLeast(min) => vec![("min", number(min))],
        RuleKind::GreaterThan(min) => vec![("exclusive_min", number(min))],
        RuleKind::AtMost(max) => vec![("max", number(max))],
        RuleKind::LessThan(max) => vec![("exclusive_max", number(max))],
        RuleKind::MinLength(min, of) => vec![("min", number(min)), unit(of)],
        RuleKind::MaxLength(max, of) => vec![("max", number(max)), unit(of)],
        RuleKind::ExactLength(length, of) => {
            vec![("min", number(length)), ("max", number(length)), unit(of)]
        }
        RuleKind::Matches(pattern) => vec![("pattern", text(pattern))],
        RuleKind::Avoids(pattern) => vec![("forbidden_pattern", text(pattern))],
        RuleKind::Predicate | RuleKind::Unrecognized => vec![("rule", text(rule.sentence))],
        RuleKind::Present
        | RuleKind::Unique(_)
        | RuleKind::UniqueWithNulls(_)
        | RuleKind::References { .. }
        | RuleKind::Exclusion => Vec::new(),
    }
}

fn of_type(ty: Type, fault: SqlError) -> Parameters {
    match (ty, fault) {
        (_, SqlError::Nul | SqlError::JsonNul) => vec![("forbidden", text("NUL"))],
        (Type::Enum(labels), _) => {
            vec![("values", Parameter::List(labels.iter().map(text).collect()))]
        }
        (Type::Scalar(Scalar::Varchar(max) | Scalar::Char(max)), SqlError::TooLong) => {
            vec![("max", number(max)), ("unit", text(Unit::Characters.plural()))]
        }
        (Type::Scalar(Scalar::Decimal(precision, scale)), SqlError::OutOfRange) => {
            vec![("precision", number(precision)), ("scale", number(scale))]
        }
        (Type::Scalar(scalar), SqlError::OutOfRange)
            if let Some((min, max)) = scalar.integer_bounds() =>
        {
            vec![("min", number(min)), ("max", number(max))]
        }
        (Type::Scalar(scalar), _) => vec![("expected", text(scalar.family()))],
        (Type::Array(_), _) => vec![("expected", text("list"))],
        (Type::Range(_), _) => vec![("expected", text("range"))],
        (Type::Composite(_) | Type::Opaque, _) => vec![("expected", text("record"))],
    }
}

fn number(number: impl ToString) -> Parameter {
    Parameter::Number(number.to_string())
}

fn text(text: impl ToString) -> Parameter {
    Parameter::Text(text.to_string())
}

/// A list is shown with commas between its items.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(text) | Self::Text(text) => f.write_str(text),
            Self::List(items) => {
                f.write_str(&items.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}
