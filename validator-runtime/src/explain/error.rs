//! A PostgreSQL error's fields, independent of the driver.

use checks_values::SqlError;

use crate::Code;

/// The fields of a PostgreSQL error, from any driver, for
/// [`Validate::explain`](crate::Validate::explain).
///
/// Give every field that your driver has. With the feature `sqlx`, a `&sqlx::Error` converts by
/// itself.
///
/// ```
/// # use validator_runtime::DatabaseError;
/// let error = DatabaseError::new("23502").schema("public").table("film").column("title");
/// ```
///
// These drivers are not among our dependencies, so the recipes are not doctests.
#[cfg_attr(not(doctest), doc = include_str!("../../doc/drivers.md"))]
#[derive(Clone, Copy, Debug)]
pub struct DatabaseError<'a> {
    kind: Option<ErrorKind>,
    pub(super) schema: Option<&'a str>,
    pub(super) table: Option<&'a str>,
    pub(super) column: Option<&'a str>,
    pub(super) data_type: Option<&'a str>,
    pub(super) constraint: Option<&'a str>,
}

/// The SQLSTATEs that a row's values can cause.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ErrorKind {
    NotNull,
    Check,
    Unique,
    Exclusion,
    ForeignKey,
    /// From PostgreSQL 18 on, a row that is still referred to under `RESTRICT`.
    Restrict,
    Generated,
    Data(SqlError),
}

macro_rules! setters {
    ($($(#[$doc:meta])* $field:ident,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $field(self, name: impl Into<Option<&'a str>>) -> Self {
            Self { $field: name.into(), ..self }
        }
    )*};
}

impl<'a> DatabaseError<'a> {
    /// An error with this SQLSTATE, such as `23505`, and no other field.
    pub fn new(sqlstate: &str) -> Self {
        Self {
            kind: ErrorKind::ALL.into_iter().find(|kind| kind.sqlstate() == sqlstate),
            schema: None,
            table: None,
            column: None,
            data_type: None,
            constraint: None,
        }
    }

    setters! {
        /// The schema of the table or domain. Without it, a name matches in any schema.
        schema,
        /// The table's name, without its schema.
        table,
        /// The column's name.
        column,
        /// The domain's name.
        data_type,
        /// The name of the constraint or index.
        constraint,
    }

    pub(super) fn kind(&self) -> Option<ErrorKind> {
        self.kind
    }
}

#[cfg(feature = "sqlx")]
impl<'a> From<&'a sqlx::Error> for DatabaseError<'a> {
    fn from(error: &'a sqlx::Error) -> Self {
        let fields = (error.as_database_error())
            .and_then(|error| error.try_downcast_ref::<sqlx::postgres::PgDatabaseError>());
        fields.map_or(Self::new(""), |fields| {
            Self::new(fields.code())
                .schema(fields.schema())
                .table(fields.table())
                .column(fields.column())
                .data_type(fields.data_type())
                .constraint(fields.constraint())
        })
    }
}

impl ErrorKind {
    const ALL: [Self; 22] = [
        Self::NotNull,
        Self::Check,
        Self::Unique,
        Self::Exclusion,
        Self::ForeignKey,
        Self::Restrict,
        Self::Generated,
        Self::Data(SqlError::TooLong),
        Self::Data(SqlError::OutOfRange),
        Self::Data(SqlError::DivisionByZero),
        Self::Data(SqlError::InvalidText),
        Self::Data(SqlError::InvalidDateTime),
        Self::Data(SqlError::DateTimeOverflow),
        Self::Data(SqlError::Nul),
        Self::Data(SqlError::JsonNul),
        Self::Data(SqlError::InvalidParameter),
        Self::Data(SqlError::InvalidData),
        Self::Data(SqlError::NegativeLength),
        Self::Data(SqlError::InvalidPower),
        Self::Data(SqlError::InvalidEscape),
        Self::Data(SqlError::InvalidSubscript),
        Self::Data(SqlError::TooLarge),
    ];

    pub(super) fn sqlstate(self) -> &'static str {
        match self {
            Self::NotNull => "23502",
            Self::Check => "23514",
            Self::Unique => "23505",
            Self::Exclusion => "23P01",
            Self::ForeignKey => "23503",
            Self::Restrict => "23001",
            Self::Generated => "428C9",
            Self::Data(fault) => fault.sqlstate(),
        }
    }

    /// The violation's code when no rule gives a more specific one.
    pub(super) fn code(self) -> Code {
        match self {
            Self::NotNull => Code::NotNull,
            Self::Check => Code::Predicate,
            Self::Unique => Code::Unique,
            Self::Exclusion => Code::Exclusion,
            Self::ForeignKey | Self::Restrict => Code::ForeignKey,
            Self::Generated => Code::Generated,
            Self::Data(SqlError::TooLong) => Code::Length,
            Self::Data(SqlError::OutOfRange) => Code::Range,
            Self::Data(_) => Code::Type,
        }
    }
}
