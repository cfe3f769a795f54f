use std::num::NonZero;

use checks_values::{self as sql, Context, Scalar, Type, Value};

use super::{Field, kind};

macro_rules! integers {
    ($($integer:ty),*) => {$(
        integers!(@one $integer, |whole: &$integer| *whole);
        integers!(@one NonZero<$integer>, |whole: &NonZero<$integer>| whole.get());
    )*};
    (@one $integer:ty, $get:expr) => {
        impl Field for $integer {
            type Kind = kind::Integer;

            #[inline]
            fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
                whole(cx, $get(self))
            }
        }
    };
}

integers!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize);
integers!(@one NonZero<u8>, |whole: &NonZero<u8>| whole.get());

impl Field for u8 {
    type Kind = kind::Byte;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        whole(cx, *self)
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
            _ => spelled(cx, self),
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
            _ => spelled(cx, &format_args!("{digits}e{}", scale.saturating_neg())),
        }
    }
}

#[inline]
fn whole<T: TryInto<i64> + ToString + Copy>(cx: &Context, whole: T) -> Value<'_> {
    match whole.try_into() {
        Ok(whole) => sql::int8(whole),
        Err(_) => spelled(cx, &whole),
    }
}

#[cold]
fn spelled<'a>(cx: &'a Context, number: &impl ToString) -> Value<'a> {
    sql::input(cx, cx.keep_text(&number.to_string()), &Type::Scalar(Scalar::Numeric))
}
