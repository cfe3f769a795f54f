//! The routes.

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::routing::{delete, get, patch, post};
use axum::{Json, Router};
use validator_runtime::axum::Valid;

use crate::{Failure, Film, FilmPatch, Films, NewFilm, checks, graphql};

pub fn router(films: Films) -> Router {
    let schema = graphql::schema(films.clone());
    let graphql = async move |Json(request): Json<async_graphql::Request>| {
        Json(schema.execute(request).await)
    };
    Router::new()
        .route("/films", get(list).post(create))
        .route("/films/import", post(import))
        .route("/films/rules", get(Json(checks::film::TABLE.sentences())))
        .route("/films/{id}", patch(change))
        .route("/languages/{id}", delete(delete_language))
        .route("/graphql", post(graphql))
        .with_state(films)
}

async fn list(State(films): State<Films>) -> Result<Json<Vec<Film>>, Failure> {
    Ok(Json(films.list().await?))
}

async fn create(
    State(films): State<Films>,
    Valid(Json(film)): Valid<Json<NewFilm>>,
) -> Result<(StatusCode, Json<Film>), Failure> {
    Ok((StatusCode::CREATED, Json(films.create(film).await?)))
}

async fn import(
    State(films): State<Films>,
    Valid(Json(batch)): Valid<Json<Vec<NewFilm>>>,
) -> Result<(StatusCode, Json<Vec<Film>>), Failure> {
    Ok((StatusCode::CREATED, Json(films.import(batch).await?)))
}

async fn change(
    State(films): State<Films>,
    Path(id): Path<i64>,
    Valid(Json(patch)): Valid<Json<FilmPatch>>,
) -> Result<Json<Film>, Failure> {
    Ok(Json(films.patch(id, patch).await?))
}

async fn delete_language(
    State(films): State<Films>,
    Path(id): Path<i32>,
) -> Result<StatusCode, Failure> {
    films.delete_language(id).await?;
    Ok(StatusCode::NO_CONTENT)
}
