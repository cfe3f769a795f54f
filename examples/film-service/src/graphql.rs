//! The GraphQL schema.

use async_graphql::{EmptySubscription, Object, Result, Schema, SimpleObject};
use validator_runtime::Validate;
use validator_runtime::graphql::{ClientErrors, Described, FieldError};

use crate::{Failure, Film, FilmPatch, Films, NewFilm};

pub(crate) fn schema(films: Films) -> Schema<Query, Mutation, EmptySubscription> {
    Schema::build(Query(films.clone()), Mutation(films), EmptySubscription)
        .extension(ClientErrors)
        .finish()
}

pub(crate) struct Query(Films);

#[Object]
impl Query {
    async fn films(&self) -> Result<Vec<Film>> {
        Ok(self.0.list().await?)
    }
}

pub(crate) struct Mutation(Films);

#[Object]
impl Mutation {
    async fn create_film(&self, film: Described<NewFilm>) -> Result<Film> {
        film.validate()?;
        Ok(self.0.create(film.0).await?)
    }

    async fn patch_film(&self, id: i64, patch: FilmPatch) -> Result<Film> {
        patch.validate()?;
        Ok(self.0.patch(id, patch).await?)
    }

    /// Stores all the films or none. Faults come back as data.
    async fn import_films(&self, films: Vec<NewFilm>) -> Result<Import> {
        let imported = async {
            films.validate()?;
            self.0.import(films).await
        };
        match imported.await {
            Ok(films) => Ok(Import { films, errors: Vec::new() }),
            Err(Failure::Refused(violations)) => {
                Ok(Import { films: Vec::new(), errors: FieldError::list(&violations) })
            }
            Err(failure @ (Failure::NotFound | Failure::Database(_))) => Err(failure.into()),
        }
    }
}

#[derive(SimpleObject)]
struct Import {
    films: Vec<Film>,
    errors: Vec<FieldError>,
}
