//! Text, booleans, UUIDs, and the standard library's wrappers and sequences.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use checks_values::{self as sql, Context, Value};

use super::{AsColumn, Field, kind};

impl Field for bool {
    type Kind = kind::Bool;

    #[inline]
    fn value<'a>(&'a self, _cx: &'a Context) -> Value<'a> {
        sql::boolean(*self)
    }
}

impl Field for str {
    type Kind = kind::Text;

    #[inline]
    fn value<'a>(&'a self, _cx: &'a Context) -> Value<'a> {
        sql::text(self)
    }
}

impl Field for char {
    type Kind = kind::Text;

    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        sql::text(cx.keep_text(self.encode_utf8(&mut [0; 4])))
    }
}

#[cfg(feature = "uuid")]
impl Field for uuid::Uuid {
    type Kind = kind::Uuid;

    #[inline]
    fn value<'a>(&'a self, _cx: &'a Context) -> Value<'a> {
        Value::Uuid(self.into_bytes())
    }
}

impl<T: Field> Field for Option<T> {
    type Kind = T::Kind;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        self.as_ref().map_or(sql::NULL, |value| value.value(cx))
    }

    #[inline]
    fn is_omitted(&self) -> bool {
        self.is_none()
    }
}

impl<T: Field> Field for [T] {
    type Kind = kind::Array<T::Kind>;

    #[inline]
    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        T::slice_value(self, cx)
    }
}

macro_rules! as_column_by_deref {
    ($([$($generics:tt)*] $owner:ty => $stored:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> AsColumn for $owner {
            type Stored = $stored;

            #[inline]
            fn as_column(&self) -> &$stored {
                self
            }
        }
    )*};
}

as_column_by_deref! {
    [] String => str;
    [T: Field] Vec<T> => [T];
    [T: Field, const N: usize] [T; N] => [T];
    [T: Field + ?Sized] &T => T;
    [T: Field + ?Sized] &mut T => T;
    [T: Field + ?Sized] Box<T> => T;
    [T: Field + ?Sized] Rc<T> => T;
    [T: Field + ?Sized] Arc<T> => T;
    [T: Field + ToOwned + ?Sized] Cow<'_, T> => T;
}
