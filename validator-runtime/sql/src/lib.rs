//! PostgreSQL's value semantics, for `validator-runtime`.
//!
//! Generated validators and the `dynamic` evaluator both call these primitives, so each behaviour
//! is written once. Nothing here panics or returns early: a [`Value`] may be an error that
//! PostgreSQL would raise, or say that it is not known exactly.

mod compare;
mod context;
mod convert;
mod fault;
mod function;
mod json;
mod logic;
mod truth;
mod types;
mod value;
pub mod wording;

pub use compare::*;
pub use context::Context;
pub use convert::{assign, cast, constant, from_json, input, output};
pub use fault::Fault;
pub use function::*;
pub use json::*;
pub use logic::*;
pub use truth::{Truth, Verdict};
pub use types::{Locale, Scalar, Type, Width};
pub use value::*;
