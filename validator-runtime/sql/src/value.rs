use crate::{Fault, Truth, Width};

/// A value as PostgreSQL holds it, or what is known in its place.
#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Int(i64, Width),
    Float4(f32),
    Float8(f64),
    /// Every text type; a `char(n)` has its padding.
    Text(&'a str),
    Bytes(&'a [u8]),
    /// An enum's label, and its place in the declaration.
    Label(u32, &'a str),
    Uuid([u8; 16]),
    /// A composite's fields.
    Record(&'a [Value<'a>]),
    Unsure(Unsure<'a>),
    /// Evaluation is certain to raise.
    Error(Fault),
}

/// What is known of a value that is not known exactly.
#[derive(Clone, Copy, Debug)]
pub enum Unsure<'a> {
    Anything,
    NotNull,
    /// Not NULL and within these bounds, as the clock is.
    Between(&'a [Value<'a>; 2]),
    /// One of a few values, as `lower('I')` is.
    OneOf(&'a [Value<'a>]),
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
pub const fn label(place: u32, label: &str) -> Value<'_> {
    Value::Label(place, label)
}

/// The numeric `digits` × 10^-`scale`.
#[inline]
pub const fn numeric(_digits: i64, _scale: u16) -> Value<'static> {
    PRESENT
}

impl Value<'_> {
    /// A boolean as a condition.
    #[inline]
    pub fn truth(self) -> Truth {
        Truth::UNKNOWN
    }
}

impl Truth {
    /// A condition as a boolean.
    #[inline]
    pub fn value(self) -> Value<'static> {
        Value::Unsure(Unsure::Truth(self))
    }
}
