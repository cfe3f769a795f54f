use std::fmt;

use checks_values::Fault;

use super::{Cause, ColumnFault};
use crate::schema::Demand;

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
                    (Fault::TooLong, Self::Length),
                    (Fault::OutOfRange, Self::Range),
                    (Fault::UnknownLabel, Self::OneOf),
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
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => match rule.demand {
                Demand::TextIn(_) | Demand::NumberIn(_) => Self::OneOf,
                Demand::AtLeast(_)
                | Demand::GreaterThan(_)
                | Demand::AtMost(_)
                | Demand::LessThan(_) => Self::Range,
                Demand::MinLength(..) | Demand::MaxLength(..) | Demand::ExactLength(..) => {
                    Self::Length
                }
                Demand::Matches(_) | Demand::Avoids(_) => Self::Pattern,
                Demand::Present => Self::NotNull,
                Demand::Predicate | Demand::Unrecognized => Self::Predicate,
                Demand::Unique(_) | Demand::UniqueWithNulls(_) => Self::Unique,
                Demand::References { .. } => Self::ForeignKey,
                Demand::Exclusion => Self::Exclusion,
            },
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
