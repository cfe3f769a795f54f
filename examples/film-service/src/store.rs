//! The SQL. Nothing here validates.

use sqlx::postgres::{PgArguments, PgRow};
use sqlx::query::Query;
use sqlx::{PgConnection, PgExecutor, PgPool, Postgres, Result, Row};

use crate::{Film, FilmRecord};

const MIGRATIONS: [&str; 2] = [
    include_str!("../migrations/0001_create_films.sql"),
    include_str!("../migrations/0002_add_synopsis_and_require_language.sql"),
];

/// Runs the migrations, unless the tables are there already.
pub async fn migrate(pool: &PgPool) -> Result<()> {
    let mut transaction = pool.begin().await?;
    let is_empty = sqlx::query_scalar("SELECT to_regclass('film') IS NULL");
    if is_empty.fetch_one(&mut *transaction).await? {
        for migration in MIGRATIONS {
            sqlx::raw_sql(migration).execute(&mut *transaction).await?;
        }
    }
    transaction.commit().await
}

pub async fn list(pool: &PgPool) -> Result<Vec<Film>> {
    let query = sqlx::query("SELECT * FROM film ORDER BY id");
    query.try_map(film).fetch_all(pool).await
}

pub async fn lock(connection: &mut PgConnection, id: i64) -> Result<Option<Film>> {
    let query = sqlx::query("SELECT * FROM film WHERE id = $1 FOR UPDATE");
    query.bind(id).try_map(film).fetch_optional(connection).await
}

pub async fn insert(database: impl PgExecutor<'_>, record: &FilmRecord) -> Result<Film> {
    let sql = "INSERT INTO film (title, release_year, length, rating, frame_rate, imdb_id,
            language_id, rental_cents, purchase_cents, synopsis)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
        RETURNING *";
    bound(sql, record).try_map(film).fetch_one(database).await
}

pub async fn update(connection: &mut PgConnection, film: &Film) -> Result<()> {
    let sql = "UPDATE film SET (title, release_year, length, rating, frame_rate, imdb_id,
            language_id, rental_cents, purchase_cents, synopsis)
        = ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
        WHERE id = $11";
    bound(sql, &film.record).bind(film.id).execute(connection).await?;
    Ok(())
}

/// Returns whether there was such a language.
pub async fn delete_language(pool: &PgPool, id: i32) -> Result<bool> {
    let query = sqlx::query("DELETE FROM spoken_language WHERE id = $1");
    Ok(query.bind(id).execute(pool).await?.rows_affected() > 0)
}

fn bound<'q>(sql: &'static str, record: &FilmRecord) -> Query<'q, Postgres, PgArguments> {
    sqlx::query(sql)
        .bind(&record.title)
        .bind(record.release_year)
        .bind(record.minutes)
        .bind(&record.rating)
        .bind(record.frame_rate)
        .bind(&record.imdb_id)
        .bind(record.language_id)
        .bind(record.rental_cents)
        .bind(record.purchase_cents)
        .bind(&record.synopsis)
}

fn film(row: PgRow) -> Result<Film> {
    Ok(Film {
        id: row.try_get("id")?,
        record: FilmRecord {
            title: row.try_get("title")?,
            release_year: row.try_get("release_year")?,
            minutes: row.try_get("length")?,
            rating: row.try_get("rating")?,
            frame_rate: row.try_get("frame_rate")?,
            imdb_id: row.try_get("imdb_id")?,
            language_id: row.try_get("language_id")?,
            rental_cents: row.try_get("rental_cents")?,
            purchase_cents: row.try_get("purchase_cents")?,
            synopsis: row.try_get("synopsis")?,
        },
    })
}
