//! Why a pattern is left to the database.

use std::fmt;

use super::{MAX_DEPTH, MAX_PATTERN_BYTES, MAX_POSITIONS};

/// Why a pattern is left to the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Unsupported {
    /// PostgreSQL raises an error for the pattern.
    Invalid(Invalid),
    /// The pattern is valid, but cannot be matched exactly.
    Feature(Feature),
    /// The pattern is past [`MAX_PATTERN_BYTES`] or [`MAX_POSITIONS`].
    TooLarge,
    /// The pattern is past [`MAX_DEPTH`].
    TooDeep,
}

/// What is wrong with a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Invalid {
    /// As in `(a`.
    Parentheses,
    /// As in `[a`.
    Brackets,
    /// As in `a{2,1}`.
    Bound,
    /// As in `*a`.
    Quantifier,
    /// As in `\q`.
    Escape,
    /// As in `[z-a]`.
    Range,
    /// As in `[[:vowel:]]`.
    Class,
    /// As in `[[.ch.]]`.
    CollatingElement,
    /// As in `(a)\2`.
    BackReference,
    /// As in `(?z)`.
    EmbeddedOption,
    /// As in `SIMILAR TO '\"a\"b\"'`.
    Separators,
    /// As in `LIKE 'a\'`, which raises an error for some texts only.
    TrailingEscape,
}

/// A part of a valid pattern that cannot be matched exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Feature {
    /// A back-reference whose outcome depends on the order in which PostgreSQL tries matches.
    BackReference,
    /// A lookbehind that neither a DFA table nor the regex engine can handle.
    Lookbehind,
    /// Under `(?x)`, a character that is white space in some locales only.
    LocaleSpace,
    /// In `ILIKE`, a letter whose lower case has another length in some locales.
    LocaleCase,
}

impl From<Invalid> for Unsupported {
    fn from(cause: Invalid) -> Self {
        Self::Invalid(cause)
    }
}

impl std::error::Error for Unsupported {}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(cause) => write!(f, "the pattern is invalid: {cause}"),
            Self::Feature(feature) => write!(f, "the pattern has {feature}"),
            Self::TooLarge => write!(
                f,
                "the pattern is longer than {MAX_PATTERN_BYTES} bytes, or than {MAX_POSITIONS} \
                 characters with its repetitions written out"
            ),
            Self::TooDeep => write!(f, "the pattern nests groups more than {MAX_DEPTH} deep"),
        }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Parentheses => "its parentheses are not balanced",
            Self::Brackets => "a bracket expression is not closed",
            Self::Bound => "a repetition count is malformed, out of order or above 255",
            Self::Quantifier => "a quantifier has nothing to repeat",
            Self::Escape => "an escape is unknown, incomplete or out of place",
            Self::Range => "a character range is malformed or out of order",
            Self::Class => "a character class is unknown",
            Self::CollatingElement => "a collating element is unknown",
            Self::BackReference => "a back-reference has no group to refer to",
            Self::EmbeddedOption => "an embedded option is unknown or not closed",
            Self::Separators => "it has more than two escaped double quotes",
            Self::TrailingEscape => "it ends with its escape character",
        })
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BackReference => {
                "a back-reference to a group that is optional, repeated, nested, constrained or empty"
            }
            Self::Lookbehind => "a lookbehind of varying length that is too complex",
            Self::LocaleSpace => "a character that expanded syntax skips in some locales only",
            Self::LocaleCase => "a letter whose lower case has another length in some locales",
        })
    }
}
