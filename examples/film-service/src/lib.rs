//! A catalogue of films over HTTP and GraphQL, whose validation comes from its migrations.

pub mod checks;
mod failure;
mod film;
mod graphql;
mod http;
mod input;
mod service;
pub mod store;

pub use failure::Failure;
pub use film::{Film, FilmRecord};
pub use http::router;
pub use input::{FilmPatch, NewFilm};
pub use service::Films;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/guide.md")]
struct Guide;
