//! PostgreSQL's value semantics, for `validator-runtime`.
//!
//! Generated validators and the `dynamic` evaluator both call these primitives, so each behaviour
//! is written once. Nothing here panics or returns early: a [`Value`] may be an error that
//! PostgreSQL would raise, or say that it is not known exactly.

mod array;
mod compare;
mod context;
mod convert;
mod fault;
mod function;
mod json;
mod lift;
mod logic;
mod numeric;
mod order;
mod pending;
mod pending_temporal;
mod scan;
mod truth;
mod types;
mod value;
pub mod wording;

pub use array::*;
pub use compare::*;
pub use context::Context;
pub use convert::{assign, cast, constant, from_json, input, output};
pub use fault::Fault;
pub use function::*;
pub use json::*;
pub use logic::*;
pub use numeric::*;
pub use pending::*;
pub use pending_temporal::*;
pub use truth::{Truth, Verdict};
pub use types::{Locale, Scalar, Type, Width};
pub use value::*;
