//! Violations for clients of axum, as the problem details of RFC 9457.
//!
//! [`Valid`] refuses a bad request before the handler runs, and a handler may return
//! [`Violations`](crate::Violations) as its error:
//!
//! ```
//! # mod checks { include!("../doc/checks.rs"); }
//! use axum::{Json, Router, routing::post};
//! use validator_runtime::Validate;
//! use validator_runtime::axum::Valid;
//!
//! #[derive(serde::Deserialize, Validate)]
//! #[checks(table = checks::film)]
//! struct NewFilm {
//!     title: String,
//!     #[checks(column = "length")]
//!     minutes: Option<i16>,
//! }
//!
//! async fn create(Valid(Json(film)): Valid<Json<NewFilm>>) -> String {
//!     format!("{} is fine", film.title)
//! }
//!
//! let app: Router = Router::new().route("/films", post(create));
//! ```
//!
//! The answer is `application/problem+json`. Its status is 409 if every fault is a conflict with
//! another row (a duplicate, an exclusion, a row that is still referred to), and otherwise 422.
//!
//! ```json
//! {
//!   "type": "about:blank",
//!   "title": "Unprocessable Content",
//!   "status": 422,
//!   "detail": "length must be at most 240",
//!   "errors": [{
//!     "code": "Range",
//!     "path": "minutes",
//!     "parameters": { "max": 240 },
//!     "message": "length must be at most 240",
//!     "pointer": "#/minutes"
//!   }]
//! }
//! ```

mod problem;
mod valid;

pub use problem::Problem;
pub use valid::Valid;
