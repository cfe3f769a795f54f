//! What clients send, as JSON or as GraphQL input.

use async_graphql::{InputObject, MaybeUndefined};
use serde::Deserialize;
use validator_runtime::Validate;

#[derive(Clone, Debug, Default, Deserialize, InputObject, Validate)]
#[serde(rename_all = "camelCase")]
#[checks(table = crate::checks::film, insert)]
pub struct NewFilm {
    pub title: String,
    pub release_year: i32,
    #[checks(column = "length")]
    pub minutes: Option<i32>,
    pub rating: Option<String>,
    pub frame_rate: Option<i32>,
    pub imdb_id: Option<String>,
    pub language_id: Option<i32>,
    pub rental_cents: Option<i32>,
    pub purchase_cents: Option<i32>,
    pub synopsis: Option<String>,
}

/// A field that is left out stays as it is, and a null clears it.
#[derive(Clone, Debug, Default, Deserialize, InputObject, Validate)]
#[serde(default, rename_all = "camelCase")]
#[checks(table = crate::checks::film, patch)]
pub struct FilmPatch {
    pub title: MaybeUndefined<String>,
    #[checks(column = "length")]
    pub minutes: MaybeUndefined<i32>,
    pub rating: MaybeUndefined<String>,
    pub language_id: MaybeUndefined<i32>,
    pub rental_cents: MaybeUndefined<i32>,
    pub purchase_cents: MaybeUndefined<i32>,
    pub synopsis: MaybeUndefined<String>,
}
