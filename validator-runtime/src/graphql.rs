//! Violations for clients of [async-graphql](async_graphql).
//!
//! Add [`ClientErrors`] to the schema, and `?` in a resolver gives one error for each violation:
//!
//! ```
//! # mod checks { include!("../doc/checks.rs"); }
//! use async_graphql::{EmptySubscription, InputObject, Object, Result, Schema, value};
//! use validator_runtime::Validate;
//! use validator_runtime::graphql::ClientErrors;
//!
//! #[derive(InputObject, Validate)]
//! #[checks(table = checks::film)]
//! struct NewFilm {
//!     #[checks(column = "length")]
//!     running_time: i32,
//! }
//!
//! struct Mutation;
//!
//! #[Object]
//! impl Mutation {
//!     async fn create_film(&self, film: NewFilm) -> Result<bool> {
//!         film.validate()?;
//!         Ok(true)
//!     }
//! }
//!
//! # struct Query;
//! # #[Object]
//! # impl Query { async fn ready(&self) -> bool { true } }
//! # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
//! let schema = Schema::build(Query, Mutation, EmptySubscription).extension(ClientErrors).finish();
//! let response = schema.execute("mutation { createFilm(film: { runningTime: 999 }) }").await;
//!
//! assert_eq!(response.errors[0].message, "length must be at most 240");
//! let extensions = response.errors[0].extensions.as_ref().unwrap();
//! assert_eq!(extensions.get("constraint"), Some(&value!("Range")));
//! assert_eq!(extensions.get("path"), Some(&value!("runningTime")));
//! assert_eq!(extensions.get("parameters"), Some(&value!({ "max": 240 })));
//! # });
//! ```
//!
//! **Without it, a bare `?` tells the client the table's name and the value**, since async-graphql
//! uses an error's `Display` as its message. Where you cannot add the extension, or where your own
//! error type holds the violations, call [`extend`](async_graphql::ErrorExtensions::extend) on them
//! or on the `Result`. That gives one error, with every fault in `extensions.violations`.
//!
//! | to | use |
//! | --- | --- |
//! | return violations as data, in a payload's `errors` | [`FieldError`] |
//! | show the rules in the schema's descriptions | [`Described`] |
//! | distinguish "unchanged" from NULL in a patch | `MaybeUndefined` as the field's type |

mod described;
mod extension;
mod field_error;

pub use described::Described;
pub use extension::ClientErrors;
pub use field_error::FieldError;
