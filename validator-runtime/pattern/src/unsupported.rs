//! Why a pattern is left to the database.

use std::fmt;

/// Why a pattern is left to the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Unsupported {
    /// The pattern is too large.
    TooLarge,
    /// The pattern is too deep.
    TooDeep,
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "the pattern is too large",
            Self::TooDeep => "the pattern is nested too deeply",
        })
    }
}

impl std::error::Error for Unsupported {}
