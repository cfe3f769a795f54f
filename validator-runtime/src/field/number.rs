//! Integers, floats and decimals.

use std::num::NonZero;

use checks_values::{self as sql, Context, Scalar, Type, Value};

use super::{Field, kind};

macro_rules! integers {
    ($($integer:ty),*) => {$(
        integers!(@one $integer, |number: &$integer| *number);
        integers!(@one NonZero<$integer>, |number: &NonZero<$integer>| number.get());
    )*};
    (@one $integer:ty, $get:expr) => {
        impl Field for $integer {
            type Kind = kind::Integer;

            #[inline]
            fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
                integer_value(cx, $get(self))
            }
        }
    };
}

integers!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize);
integers!(@one NonZero<u8>, |number: &NonZero<u8>| number.get());

impl Field for u8 {
    type Kind = kind::Byte;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        integer_value(cx, *self)
    }

    #[inline]
    fn slice_value<'a>(items: &'a [Self], _cx: &'a Context) -> Value<'a> {
        Value::Bytes(items)
    }
}

impl Field for f32 {
    type Kind = kind::Number;

    #[inline]
    fn value<'a>(&'a self, _cx: &'a Context) -> Value<'a> {
        Value::Float4(*self)
    }
}

impl Field for f64 {
    type Kind = kind::Number;

    #[inline]
    fn value<'a>(&'a self, _cx: &'a Context) -> Value<'a> {
        Value::Float8(*self)
    }
}

#[cfg(feature = "rust_decimal")]
impl Field for rust_decimal::Decimal {
    type Kind = kind::Number;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        match (i64::try_from(self.mantissa()), u16::try_from(self.scale())) {
            (Ok(digits), Ok(scale)) => sql::numeric(digits, scale),
            _ => parse_numeric(cx, self),
        }
    }
}

#[cfg(feature = "bigdecimal")]
impl Field for bigdecimal::BigDecimal {
    type Kind = kind::Number;

    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        let (digits, scale) = self.as_bigint_and_scale();
        match (i64::try_from(&*digits), u8::try_from(scale)) {
            (Ok(digits), Ok(scale)) => sql::numeric(digits, scale.into()),
            _ => parse_numeric(cx, &format_args!("{digits}e{}", scale.saturating_neg())),
        }
    }
}

#[inline]
fn integer_value<T: TryInto<i64> + ToString + Copy>(cx: &Context, number: T) -> Value<'_> {
    match number.try_into() {
        Ok(number) => sql::int8(number),
        Err(_) => parse_numeric(cx, &number),
    }
}

#[cold]
fn parse_numeric<'a>(cx: &'a Context, number: &impl ToString) -> Value<'a> {
    sql::input(cx, cx.keep_text(&number.to_string()), &Type::Scalar(Scalar::Numeric))
}
