//! The service's operations, shared by the HTTP and GraphQL handlers.

use sqlx::PgPool;
use validator_runtime::Validate;

use crate::{Failure, Film, FilmPatch, FilmRecord, NewFilm, checks, store};

/// The operations on films. Callers validate the input; this type validates each record that it
/// builds, and turns the database's refusals into violations.
#[derive(Clone, Debug)]
pub struct Films {
    pool: PgPool,
}

impl Films {
    pub fn new(pool: PgPool) -> Self {
        Self { pool }
    }

    pub async fn list(&self) -> Result<Vec<Film>, Failure> {
        Ok(store::list(&self.pool).await?)
    }

    pub async fn create(&self, film: NewFilm) -> Result<Film, Failure> {
        let record = FilmRecord::from(film);
        record.validate()?;
        let inserted = store::insert(&self.pool, &record).await;
        inserted.map_err(|error| Failure::of_write(&record, error))
    }

    pub async fn patch(&self, id: i64, patch: FilmPatch) -> Result<Film, Failure> {
        let mut transaction = self.pool.begin().await?;
        let mut film = store::lock(&mut transaction, id).await?.ok_or(Failure::NotFound)?;
        film.record.apply(patch);
        // A rule that relates a patched column to a stored one needs the merged record.
        film.record.validate()?;
        let updated = store::update(&mut transaction, &film).await;
        updated.map_err(|error| Failure::of_write(&film.record, error))?;
        transaction.commit().await?;
        Ok(film)
    }

    /// Stores all the films or none.
    pub async fn import(&self, films: Vec<NewFilm>) -> Result<Vec<Film>, Failure> {
        let records: Vec<FilmRecord> = films.into_iter().map(FilmRecord::from).collect();
        // The write would stop at the first duplicate or unknown language. This finds them all.
        records.preflight_insert(&self.pool).await??;

        let mut transaction = self.pool.begin().await?;
        let mut stored = Vec::new();
        for (index, record) in records.iter().enumerate() {
            match store::insert(&mut *transaction, record).await {
                Ok(film) => stored.push(film),
                Err(error) => {
                    return Err(record.explain(&error).ok_or(error)?.at_index(index).into());
                }
            }
        }
        transaction.commit().await?;
        Ok(stored)
    }

    pub async fn delete_language(&self, id: i32) -> Result<(), Failure> {
        match store::delete_language(&self.pool, id).await {
            Ok(true) => Ok(()),
            Ok(false) => Err(Failure::NotFound),
            Err(error) => {
                Err(checks::spoken_language::TABLE.explain_delete(&error).ok_or(error)?.into())
            }
        }
    }
}
