//! The errors that evaluation can raise, with their SQLSTATEs.

/// An error that PostgreSQL raises on a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SqlError {
    TooLong,
    OutOfRange,
    DivisionByZero,
    InvalidText,
    UnknownLabel,
    InvalidDateTime,
    DateTimeOverflow,
    Nul,
    JsonNul,
    InvalidParameter,
    NotSupported,
    InvalidData,
    NegativeLength,
    InvalidPower,
    InvalidEscape,
    InvalidSubscript,
    TooLarge,
    ZoneOffset,
    IntervalOverflow,
    Syntax,
    DomainCheck,
    DomainNull,
}

impl SqlError {
    pub const fn sqlstate(self) -> &'static str {
        match self {
            Self::TooLong => "22001",
            Self::OutOfRange => "22003",
            Self::DivisionByZero => "22012",
            Self::InvalidText | Self::UnknownLabel => "22P02",
            Self::InvalidDateTime => "22007",
            Self::DateTimeOverflow => "22008",
            Self::Nul => "22021",
            Self::JsonNul => "22P05",
            Self::InvalidParameter => "22023",
            Self::NotSupported => "0A000",
            Self::InvalidData => "22000",
            Self::NegativeLength => "22011",
            Self::InvalidPower => "2201F",
            Self::InvalidEscape => "22025",
            Self::InvalidSubscript => "2202E",
            Self::TooLarge => "54000",
            Self::ZoneOffset => "22009",
            Self::IntervalOverflow => "22015",
            Self::Syntax => "42601",
            Self::DomainCheck => "23514",
            Self::DomainNull => "23502",
        }
    }

    /// What went wrong, as a noun phrase: "a division by zero".
    pub const fn describe(self) -> &'static str {
        match self {
            Self::TooLong => "a value that is too long",
            Self::OutOfRange => "a number that is out of range",
            Self::DivisionByZero => "a division by zero",
            Self::InvalidText | Self::Syntax => "text that does not fit its type",
            Self::UnknownLabel => "an unknown label",
            Self::InvalidDateTime => "an invalid date or time",
            Self::DateTimeOverflow => "a date or time that is out of range",
            Self::Nul | Self::JsonNul => "a NUL character",
            Self::InvalidParameter => "an invalid value",
            Self::NotSupported => "a value that the operation does not support",
            Self::InvalidData => "values that do not fit together",
            Self::NegativeLength => "a negative length",
            Self::InvalidPower => "a power or root that has no value",
            Self::InvalidEscape => "a pattern that ends in its escape character",
            Self::InvalidSubscript => "a subscript or dimension that does not fit",
            Self::TooLarge => "a value that is past a limit of the database",
            Self::ZoneOffset => "a time zone offset that is out of range",
            Self::IntervalOverflow => "an interval that is out of range",
            Self::DomainCheck => "a value that a domain does not allow",
            Self::DomainNull => "an absent value where a domain needs one",
        }
    }
}
