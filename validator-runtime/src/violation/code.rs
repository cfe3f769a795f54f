//! The stable codes that classify violations.

use std::fmt;

use checks_values::SqlError;

use super::{Cause, ColumnFault};
use crate::schema::RuleKind;

/// The kind of a violation. Its name is stable, so clients may match on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "async-graphql",
    derive(async_graphql::Enum),
    graphql(name = "ViolationCode", rename_items = "PascalCase")
)]
#[non_exhaustive]
pub enum Code {
    /// Not among the listed values or the enum's labels.
    OneOf,
    /// A number that is too small or too large.
    Range,
    /// Too few or too many characters, bytes or items.
    Length,
    /// Text that does not match a pattern, or that matches a forbidden one.
    Pattern,
    /// A missing value.
    NotNull,
    /// Not a value of the column's type.
    Type,
    /// Any other CHECK.
    Predicate,
    /// A value for a column that the database generates.
    Generated,
    /// Another row has the same primary or unique key.
    Unique,
    /// A reference to a row that does not exist, or a change to a row that is still referred to.
    ForeignKey,
    /// A conflict with another row under an exclusion constraint.
    Exclusion,
}

impl Code {
    /// The variant's name.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::OneOf => "OneOf",
            Self::Range => "Range",
            Self::Length => "Length",
            Self::Pattern => "Pattern",
            Self::NotNull => "NotNull",
            Self::Type => "Type",
            Self::Predicate => "Predicate",
            Self::Generated => "Generated",
            Self::Unique => "Unique",
            Self::ForeignKey => "ForeignKey",
            Self::Exclusion => "Exclusion",
        }
    }

    pub(crate) fn of(cause: Cause) -> Self {
        match cause {
            Cause::Column(_, ColumnFault::Null) => Self::NotNull,
            Cause::Column(_, ColumnFault::Generated) => Self::Generated,
            Cause::Column(_, ColumnFault::Type(fault)) => {
                let special = [
                    (SqlError::TooLong, Self::Length),
                    (SqlError::OutOfRange, Self::Range),
                    (SqlError::UnknownLabel, Self::OneOf),
                ];
                special
                    .into_iter()
                    .find(|(special, _)| *special == fault)
                    .map_or(Self::Type, |(_, code)| code)
            }
            Cause::Parts(parts) => {
                let mut codes = parts.iter().map(|part| Self::of(Cause::Rule(part, None)));
                let first = codes.next().unwrap_or(Self::Predicate);
                if codes.all(|code| code == first) { first } else { Self::Predicate }
            }
            Cause::Referenced(..) => Self::ForeignKey,
            Cause::Unlocated(code, _) => code,
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => match rule.kind {
                RuleKind::TextIn(_) | RuleKind::NumberIn(_) => Self::OneOf,
                RuleKind::AtLeast(_)
                | RuleKind::GreaterThan(_)
                | RuleKind::AtMost(_)
                | RuleKind::LessThan(_) => Self::Range,
                RuleKind::MinLength(..) | RuleKind::MaxLength(..) | RuleKind::ExactLength(..) => {
                    Self::Length
                }
                RuleKind::Matches(_) | RuleKind::Avoids(_) => Self::Pattern,
                RuleKind::Present => Self::NotNull,
                RuleKind::Predicate | RuleKind::Unrecognized => Self::Predicate,
                RuleKind::Unique(_) | RuleKind::UniqueWithNulls(_) => Self::Unique,
                RuleKind::References { .. } => Self::ForeignKey,
                RuleKind::Exclusion => Self::Exclusion,
            },
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
