//! PostgreSQL's value semantics, for `validator-runtime`.
//!
//! Generated validators and the `dynamic` evaluator both call these primitives, so each behaviour
//! is written once. Nothing here panics or returns early: a [`Value`] may be an error that
//! PostgreSQL would raise, or say that it is not known exactly.

mod arithmetic;
mod array;
mod bytea;
mod choice;
mod compare;
mod context;
mod convert;
mod domain;
mod error;
mod fast;
mod float;
mod function;
mod has_keys;
mod hstore;
mod integer;
mod json;
mod key;
mod logic;
mod network;
mod numeric;
mod order;
mod propagate;
mod range;
mod record;
mod scalar;
mod scan;
mod text;
mod time;
mod truth;
mod type_name;
mod types;
mod uuid;
mod value;
pub mod wording;

pub use arithmetic::*;
pub use array::*;
pub use bytea::get_byte;
pub use choice::*;
pub use compare::*;
pub use context::Context;
pub use convert::{Coercion, assign, can_cast, cast, coercion, constant, from_json, input, output};
pub use domain::*;
pub use error::SqlError;
pub use fast::try_assign_fast;
pub use function::*;
pub use hstore::*;
pub use json::*;
pub use key::write_key;
pub use logic::*;
pub use network::*;
pub use numeric::*;
pub use range::*;
pub use record::{field, record};
pub use scalar::{BUILT_IN_RANGES, Descriptor, Scalar, TypeClass};
pub use text::*;
pub use time::*;
pub use truth::{Truth, Verdict};
pub use type_name::{
    Spelling, TypeTokens, TypeUse, last_interval_field, read_interval_modifier, read_standard_type,
};
pub use types::{Locale, Type, Width};
pub use uuid::uuid_version;
pub use value::*;
