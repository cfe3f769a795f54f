//! A pattern as it is written in the schema.

/// A pattern as it is written in the schema, with everything else that affects what it matches.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Source {
    /// The right operand of the operator.
    pub text: String,
    /// The language that `text` is written in.
    pub syntax: Syntax,
    /// Set for `~*`, for `ILIKE`, and for any match on `citext`.
    pub ignore_case: bool,
    /// What is known about the locale.
    pub characters: Characters,
}

/// PostgreSQL's pattern languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Syntax {
    /// The language of `~`.
    Regex,
    /// The language of `LIKE`.
    Like {
        /// A backslash unless an `ESCAPE` clause says otherwise.
        escape: Option<char>,
    },
    /// The language of `SIMILAR TO`.
    Similar {
        /// A backslash unless an `ESCAPE` clause says otherwise.
        escape: Option<char>,
    },
}

/// What is known about how the database classifies characters and folds their case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Characters {
    /// Any locale: only ASCII is certain, and `i` may not be the lower case of `I`.
    Unknown,
    /// Any locale in which `i` is the lower case of `I`.
    NotTurkish,
    /// The C locale: a character outside ASCII is in no class and has no case.
    Ascii,
}
