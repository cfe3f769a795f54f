//! The values that primitives take and return, including unsure values and errors.

use crate::{
    Array, Cased, Hstore, Interval, Json, Network, Numeric, Range, SqlError, Truth, Width,
};

/// A PostgreSQL value, partial knowledge of one, or the error that computing it raises.
#[derive(Clone, Copy, Debug)]
// With a narrower tag, moves are split at odd offsets and stall on the stores before them.
#[repr(u64)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Int(i64, Width),
    Float4(f32),
    Float8(f64),
    Numeric(Numeric<'a>),
    /// Every text type; a `char(n)` has its padding.
    Text(&'a str),
    Bytes(&'a [u8]),
    /// An enum label's index in the declaration, and its text.
    Label(u32, &'a str),
    Uuid([u8; 16]),
    /// Days from 2000-01-01. `i32::MIN` and `i32::MAX` are the infinities.
    Date(i32),
    /// Microseconds from midnight.
    Time(i64),
    /// A time, and its offset in seconds east of Greenwich.
    TimeTz(i64, i32),
    /// Microseconds from 2000-01-01. `i64::MIN` and `i64::MAX` are the infinities.
    Timestamp(i64),
    /// Encoded like `Timestamp`, in UTC.
    TimestampTz(i64),
    /// The timestamptz that this finite timestamp means in the connection's unknown zone.
    LocalTimestampTz(i64),
    Interval(Interval),
    /// An inet or a cidr.
    Network(Network),
    Json(Json<'a>),
    Jsonb(Json<'a>),
    Hstore(Hstore<'a>),
    Array(Array<'a>),
    Range(&'a Range<'a>),
    /// A composite's fields.
    Record(&'a [Value<'a>]),
    Unsure(Unsure<'a>),
    /// Evaluation is certain to raise.
    Error(SqlError),
}

/// What is known of a value that is not known exactly.
#[derive(Clone, Copy, Debug)]
pub enum Unsure<'a> {
    Anything,
    NotNull,
    /// Not NULL and within these inclusive bounds, such as the value of `now()`.
    Between(&'a [Value<'a>; 2]),
    /// One of a few values, as `lower('I')` is.
    OneOf(&'a [Value<'a>]),
    /// The result of `lower` or `upper` on non-ASCII text, which depends on the locale.
    Cased(Cased<'a>),
    /// A boolean with several possible outcomes.
    Truth(Truth),
}

/// SQL's NULL.
pub const NULL: Value<'static> = Value::Null;
/// A value of which nothing is known.
pub const UNKNOWN: Value<'static> = Value::Unsure(Unsure::Anything);
/// A value that is only known not to be NULL.
pub const PRESENT: Value<'static> = Value::Unsure(Unsure::NotNull);

#[inline]
pub const fn boolean(value: bool) -> Value<'static> {
    Value::Bool(value)
}

#[inline]
pub const fn int2(value: i16) -> Value<'static> {
    Value::Int(value as i64, Width::Int2)
}

#[inline]
pub const fn int4(value: i32) -> Value<'static> {
    Value::Int(value as i64, Width::Int4)
}

#[inline]
pub const fn int8(value: i64) -> Value<'static> {
    Value::Int(value, Width::Int8)
}

#[inline]
pub const fn text(value: &str) -> Value<'_> {
    Value::Text(value)
}

#[inline]
pub const fn label(index: u32, label: &str) -> Value<'_> {
    Value::Label(index, label)
}

impl Value<'_> {
    /// A boolean as a condition.
    #[inline(always)]
    pub fn truth(self) -> Truth {
        match self {
            Self::Bool(holds) => Truth::known(holds),
            Self::Null => Truth::NULL,
            Self::Error(error) => Truth::error(error),
            Self::Unsure(Unsure::Truth(truth)) => truth,
            Self::Unsure(Unsure::Anything) => Truth::UNKNOWN,
            Self::Unsure(Unsure::OneOf(_)) => self.truth_of_alternatives(),
            _ => Truth::EITHER,
        }
    }

    /// Whether this is an exact value: not NULL, not unsure and not an error.
    #[inline]
    pub(crate) fn is_known(self) -> bool {
        !matches!(self, Self::Null | Self::Unsure(_) | Self::Error(_))
    }

    #[inline]
    pub(crate) fn may_be_null(self) -> bool {
        self.truth().may_be_null()
    }

    #[cold]
    fn truth_of_alternatives(self) -> Truth {
        crate::propagate::each_alternative(self, &mut Value::truth)
    }
}

impl Truth {
    /// A condition as a boolean.
    #[inline]
    pub fn value(self) -> Value<'static> {
        match (self.may_be_true(), self.may_be_false(), self.may_be_null(), self.may_raise()) {
            (true, false, false, None) => Value::Bool(true),
            (false, true, false, None) => Value::Bool(false),
            (false, false, true, None) => NULL,
            (false, false, false, Some(error)) => Value::Error(error),
            _ => Value::Unsure(Unsure::Truth(self)),
        }
    }

    pub(crate) fn outcomes<'a>(self) -> impl Iterator<Item = Value<'a>> {
        [
            self.may_be_true().then_some(Value::Bool(true)),
            self.may_be_false().then_some(Value::Bool(false)),
            self.may_be_null().then_some(NULL),
            self.may_raise().map(Value::Error),
        ]
        .into_iter()
        .flatten()
    }
}

const _: () = assert!(size_of::<Value<'_>>() <= 32);
