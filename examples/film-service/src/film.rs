//! A film as it is stored.

use async_graphql::SimpleObject;
use serde::Serialize;
use validator_runtime::Validate;

use crate::{FilmPatch, NewFilm};

#[derive(Clone, Debug, Serialize, SimpleObject)]
pub struct Film {
    pub id: i64,
    #[serde(flatten)]
    #[graphql(flatten)]
    pub record: FilmRecord,
}

/// What the service writes. It is validated too, since building it can break a rule that the
/// input met.
#[derive(Clone, Debug, Serialize, SimpleObject, Validate)]
#[serde(rename_all = "camelCase")]
#[checks(table = crate::checks::film)]
pub struct FilmRecord {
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

impl From<NewFilm> for FilmRecord {
    fn from(film: NewFilm) -> Self {
        Self {
            title: film.title.trim().to_owned(),
            release_year: film.release_year,
            minutes: film.minutes,
            rating: film.rating,
            frame_rate: film.frame_rate,
            imdb_id: film.imdb_id,
            language_id: film.language_id,
            rental_cents: film.rental_cents,
            purchase_cents: film.purchase_cents,
            synopsis: film.synopsis,
        }
    }
}

impl FilmRecord {
    pub(crate) fn apply(&mut self, patch: FilmPatch) {
        // The title is not null here, because the patch has been validated.
        if let Some(title) = patch.title.value() {
            title.trim().clone_into(&mut self.title);
        }
        patch.minutes.update_to(&mut self.minutes);
        patch.rating.update_to(&mut self.rating);
        patch.language_id.update_to(&mut self.language_id);
        patch.rental_cents.update_to(&mut self.rental_cents);
        patch.purchase_cents.update_to(&mut self.purchase_cents);
        patch.synopsis.update_to(&mut self.synopsis);
    }
}
