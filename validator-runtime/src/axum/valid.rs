//! The extractor that validates a request's body or query string.

use std::ops::Deref;

use axum::extract::{FromRequest, FromRequestParts, Query, Request};
use axum::http::request::Parts;
use axum::{Form, Json};
use serde::de::DeserializeOwned;

use super::Problem;
use crate::Validate;

/// Validates what `Json`, `Form` or `Query` extracts. The [module](super) has an example.
///
/// A field that is missing or of the wrong type is answered in the same form, with the code
/// `NotNull` or `Type`. A request that cannot be read at all keeps the status that axum gives it.
#[derive(Clone, Copy, Debug)]
pub struct Valid<Extractor>(pub Extractor);

macro_rules! extractors {
    ($($extractor:ident: $source:ident::$method:ident($request:ty),)*) => {$(
        impl<T: DeserializeOwned + Validate, S: Send + Sync> $source<S> for Valid<$extractor<T>> {
            type Rejection = Problem;

            async fn $method(request: $request, state: &S) -> Result<Self, Problem> {
                let extracted = <$extractor<T> as $source<S>>::$method(request, state)
                    .await
                    .map_err(|rejection| Problem::from_rejection(rejection.status(), &rejection))?;
                extracted.0.validate()?;
                Ok(Self(extracted))
            }
        }
    )*};
}

extractors! {
    Json: FromRequest::from_request(Request),
    Form: FromRequest::from_request(Request),
    Query: FromRequestParts::from_request_parts(&mut Parts),
}

impl<Extractor> Deref for Valid<Extractor> {
    type Target = Extractor;

    fn deref(&self) -> &Extractor {
        &self.0
    }
}
