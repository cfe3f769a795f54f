//! `film-service` serves on `PORT`, or 3000. `film-service demo` validates one film and stops.

use std::env;
use std::net::Ipv4Addr;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use checks_catalog::Database;
use film_service::{Films, NewFilm, router, store};
use sqlx::postgres::PgPoolOptions;
use tokio::net::TcpListener;
use validator_runtime::Validate;

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    match arguments.as_slice() {
        [] => serve().await,
        [mode] if mode == "demo" => demo(),
        _ => bail!("usage: film-service [demo]"),
    }
}

async fn serve() -> Result<()> {
    let setting = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let port =
        setting("PORT").map_or(Ok(3000), |port| port.parse()).context("PORT is not a port")?;
    let listener = (TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await)
        .with_context(|| format!("cannot listen on port {port}; set PORT to another"))?;

    let mut embedded = None;
    let pool = if let Some(url) = setting("DATABASE_URL") {
        PgPoolOptions::new().connect(&url).await.context("cannot connect to DATABASE_URL")?
    } else {
        eprintln!(
            "Starting an embedded PostgreSQL, which keeps nothing; set DATABASE_URL to use your own."
        );
        // It serves one connection at a time, and each error uses up a little of one's stack.
        let options = PgPoolOptions::new().max_connections(1).max_lifetime(Duration::from_secs(10));
        options.connect(&embedded.insert(Database::embedded()?).url()).await?
    };
    store::migrate(&pool).await.context("cannot run the migrations")?;

    println!("Listening on http://{}", listener.local_addr()?);
    axum::serve(listener, router(Films::new(pool.clone())))
        .with_graceful_shutdown(async { _ = tokio::signal::ctrl_c().await })
        .await?;
    pool.close().await;
    Ok(())
}

fn demo() -> Result<()> {
    let film = NewFilm {
        title: "Heat".into(),
        release_year: 1995,
        minutes: Some(999),
        rating: Some("X".into()),
        language_id: Some(1),
        rental_cents: Some(1299),
        purchase_cents: Some(399),
        ..NewFilm::default()
    };
    let Err(violations) = film.validate() else {
        bail!("the bad film was not refused");
    };
    println!("With no database, the log says:\n  {violations}\n\nand the client is told:");
    for violation in &violations {
        println!("  {}", serde_json::to_string(violation)?);
    }
    Ok(())
}
