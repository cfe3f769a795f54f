//! The types of async-graphql.

use async_graphql::{ID, MaybeUndefined};
use checks_values::{self as sql, Context, Value};

use super::{Field, kind};

impl Field for ID {
    type Kind = kind::Id;

    #[inline]
    fn value<'a>(&'a self, _cx: &'a Context) -> Value<'a> {
        sql::text(self)
    }
}

impl<T: Field> Field for MaybeUndefined<T> {
    type Kind = T::Kind;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        match self {
            // Outside a patch, the service may write NULL or leave the column to its default.
            Self::Undefined => sql::UNKNOWN,
            Self::Null => sql::NULL,
            Self::Value(value) => value.value(cx),
        }
    }

    #[inline]
    fn is_omitted(&self) -> bool {
        self.is_undefined()
    }
}
