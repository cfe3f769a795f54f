//! The Rust types that a column's field may have.

/// Implements [`Field`] for each `type as kind => value`.
macro_rules! fields {
    (|$it:ident, $cx:ident| $($ty:ty as $kind:ident => $value:expr;)*) => {$(
        impl $crate::Field for $ty {
            type Kind = $crate::field::kind::$kind;

            #[inline]
            #[allow(unused_variables, reason = "only some types allocate")]
            fn value<'a>(
                &'a self,
                $cx: &'a checks_values::Context,
            ) -> checks_values::Value<'a> {
                let $it = self;
                $value
            }
        }
    )*};
}

#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "async-graphql")]
mod graphql;
#[cfg(feature = "ipnet")]
mod ipnet;
#[cfg(any(feature = "jiff", feature = "jiff02"))]
mod jiff;
#[cfg(any(feature = "async-graphql", feature = "sqlx"))]
mod json_wrapper;
#[allow(missing_docs, reason = "reached only through `generated`")]
pub mod kind;
mod net;
mod number;
mod plain;
#[cfg(feature = "serde_json")]
mod serde_json;
mod std_time;
#[cfg(feature = "time")]
mod time;

use checks_values::{self as sql, Context, Value};

/// Lets your own newtype or enum be a field, by returning a reference to the value that it is
/// stored as.
///
/// ```
/// use validator_runtime::AsColumn;
///
/// struct Email(String);
///
/// impl AsColumn for Email {
///     type Stored = str;
///
///     fn as_column(&self) -> &str {
///         &self.0
///     }
/// }
///
/// enum Rating {
///     General,
///     Restricted,
/// }
///
/// impl AsColumn for Rating {
///     type Stored = str;
///
///     fn as_column(&self) -> &str {
///         match self {
///             Self::General => "G",
///             Self::Restricted => "R",
///         }
///     }
/// }
/// ```
pub trait AsColumn {
    /// The type that goes to the database.
    type Stored: Field + ?Sized;

    /// The value that goes to the database.
    fn as_column(&self) -> &Self::Stored;
}

/// A type that a column's field may have. To add your own, implement [`AsColumn`].
///
/// | column | field |
/// | --- | --- |
/// | boolean | `bool` |
/// | smallint, integer, bigint | any integer, `NonZero` too |
/// | numeric, real, double precision | any integer or float, text, `rust_decimal::Decimal`, `bigdecimal::BigDecimal` |
/// | text, varchar, char, citext, an enum | text: `String`, `str`, `char` |
/// | bytea | `Vec<u8>`, `[u8]`, text |
/// | uuid | `uuid::Uuid`, text |
/// | dates, times, intervals | the types of `chrono`, `time` and `jiff`, `SystemTime`, `Duration`, text |
/// | inet, cidr | `IpAddr` and its V4 and V6 forms, the types of `ipnet`, text |
/// | json, jsonb | `serde_json::Value`, the `Json<T>` of sqlx or async-graphql, text |
/// | an array | a `Vec`, slice or array of its item's field |
/// | any other | any type; text is checked for ranges, composites and hstore |
///
/// Text for a column of another type is read as PostgreSQL reads a literal. A field may be wrapped
/// in `Option`, `Box`, `Rc`, `Arc`, `Cow` or a reference. Each crate's types need the feature of
/// the same name, but `jiff` 0.2 needs `jiff02`.
///
/// From async-graphql, `ID` is text that may also stand for an integer, and `MaybeUndefined`
/// distinguishes "unchanged" from NULL in a patch.
pub trait Field {
    /// One of the types in `kind`.
    #[doc(hidden)]
    type Kind;

    #[doc(hidden)]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a>;

    /// Whether it leaves its column out of a patch.
    #[doc(hidden)]
    #[inline]
    fn is_omitted(&self) -> bool {
        false
    }

    /// The value of a slice of this type: an array, except that a slice of `u8` is a bytea.
    #[doc(hidden)]
    fn slice_value<'a>(items: &'a [Self], cx: &'a Context) -> Value<'a>
    where
        Self: Sized,
    {
        sql::array(cx, cx.keep_all(items.iter().map(|item| item.value(cx))))
    }
}

impl<T: AsColumn + ?Sized> Field for T {
    type Kind = <T::Stored as Field>::Kind;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        self.as_column().value(cx)
    }

    #[inline]
    fn is_omitted(&self) -> bool {
        self.as_column().is_omitted()
    }
}
