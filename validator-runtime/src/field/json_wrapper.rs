//! The `Json<T>` of sqlx and of async-graphql, which is stored as whatever `T` serializes to.

use checks_values::{Context, Value};
use serde::Serialize;

use super::serde_json::document;
use super::{Field, kind};

#[cfg(feature = "sqlx")]
impl<T: Serialize> Field for sqlx::types::Json<T> {
    type Kind = kind::Json;

    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        document(cx, serde_json::to_string(&self.0))
    }
}

#[cfg(feature = "async-graphql")]
impl<T: Serialize> Field for async_graphql::Json<T> {
    type Kind = kind::Json;

    fn value<'a>(&'a self, cx: &'a Context) -> Value<'a> {
        document(cx, serde_json::to_string(&self.0))
    }
}
