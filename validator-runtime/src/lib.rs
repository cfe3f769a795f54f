//! Refuses the rows that PostgreSQL would refuse, naming every faulty field, with no round trip.
//!
//! `cargo checks build` writes a module for each table. [`Validate`](macro@Validate) ties one of
//! your own types to such a module:
//!
//! ```
//! # mod checks { include!("../doc/checks.rs"); }
//! use validator_runtime::{Code, Validate};
//!
//! #[derive(Validate)]
//! #[checks(table = checks::film)]
//! struct NewFilm {
//!     title: String,
//!     #[checks(column = "length")]
//!     minutes: Option<i16>,
//!     #[checks(skip)]
//!     notify: bool,
//! }
//!
//! let film = NewFilm { title: "Sátántangó".into(), minutes: Some(439), notify: false };
//! let violations = film.validate().unwrap_err();
//! assert_eq!(violations[0].code(), Code::Range);
//! assert_eq!(violations[0].path(), "minutes");
//! assert_eq!(violations[0].to_string(), "length must be at most 240 but got 439");
//! ```
//!
//! A row that PostgreSQL would store is never refused. What cannot be decided exactly, such as a
//! rule on a column that the type lacks, is left to the database.
//!
//! | to | use |
//! | --- | --- |
//! | check a complete insert, a patch or a nested input | the attributes of [`Validate`](macro@Validate) |
//! | check a type whose source is generated | [`bind!`] |
//! | check a batch, and find duplicates in it | [`Validate::validate`] on a slice |
//! | use your own newtype or enum as a field | [`AsColumn`] |
//! | answer a client | [`Violation::path`], [`Violation::message`] and [`Violation::parameters`] |
//! | turn a database error into the same violations | [`Validate::explain`], [`DatabaseError`] |
//! | look for stored duplicates and missing references first | `Validate::preflight_insert`, with the feature `sqlx` |
//! | answer over HTTP or GraphQL | the modules `axum` and `graphql`, with the features `axum` and `async-graphql` |
//! | describe the rules to a client | [`Table::sentences`] |

#![warn(missing_docs)]

#[cfg(feature = "axum")]
pub mod axum;
mod batch;
#[allow(missing_docs, reason = "reached only through the hidden modules")]
mod binding;
#[allow(missing_docs, reason = "reached only through the hidden modules")]
mod capture;
#[doc(hidden)]
pub mod derive_support;
#[cfg(feature = "dynamic")]
pub mod dynamic;
mod explain;
mod field;
#[doc(hidden)]
pub mod generated;
#[cfg(feature = "async-graphql")]
pub mod graphql;
#[allow(missing_docs, reason = "reached only through the hidden modules")]
mod pass;
#[cfg(feature = "sqlx")]
mod preflight;
#[allow(missing_docs, reason = "reached only through the hidden modules")]
mod row;
#[allow(missing_docs, reason = "reached only through the hidden modules")]
mod schema;
mod sentences;
mod validate;
mod violation;

pub use explain::DatabaseError;
pub use field::{AsColumn, Field};
pub use schema::Table;
pub use validate::Validate;
/// Ties a struct's fields to the columns of a table, and implements [`Validate`](trait@Validate).
///
/// A field stands for the column of the same name. `None` is NULL, and a column that the struct
/// lacks is unknown: a rule refuses only if it would whatever that column holds.
///
/// | on the struct | meaning |
/// | --- | --- |
/// | `table = path` | the table's generated module; needed unless every field is nested or skipped |
/// | `insert` | a complete row: a column that it lacks takes its default, else NULL |
/// | `patch` | an update: `None` is "unchanged" and `Some(None)` is NULL |
/// | `default` | as on every field |
///
/// | on a field | meaning |
/// | --- | --- |
/// | `column = "name"` | the column, by its name in PostgreSQL |
/// | `default` | `None` means that the column is left out |
/// | `nested` | a value, `Option` or `Vec` that is itself validated |
/// | `sensitive` | its value is never shown |
/// | `skip` | not a column |
///
/// Paths follow serde's `rename`, `rename_all` and `flatten`, and async-graphql's `name`,
/// `rename_fields` and `flatten`.
///
/// ```
/// # mod checks { include!("../doc/checks.rs"); }
/// # use validator_runtime::Validate;
/// #[derive(Validate)]
/// #[checks(table = checks::film, patch)]
/// struct FilmPatch {
///     title: Option<Option<String>>,
/// }
///
/// assert!(FilmPatch { title: None }.validate().is_ok());
/// assert!(FilmPatch { title: Some(None) }.validate().is_err());
/// ```
pub use validator_runtime_derive::Validate;
/// Does what [`Validate`](macro@Validate) does, for a type that you cannot put attributes on.
///
/// List the fields that are columns, with the same attributes. The type must be in your crate.
///
/// ```
/// # mod checks { include!("../doc/checks.rs"); }
/// # mod proto { pub struct Film { pub title: String, pub minutes: i32, pub etag: u64 } }
/// use validator_runtime::{Validate, bind};
///
/// bind! {
///     #[checks(table = checks::film)]
///     proto::Film { title, #[checks(column = "length")] minutes }
/// }
///
/// let film = proto::Film { title: "Heat".into(), minutes: 170, etag: 7 };
/// assert!(film.validate().is_ok());
/// ```
pub use validator_runtime_derive::bind;
pub use violation::{Code, Parameter, Violation, Violations};
