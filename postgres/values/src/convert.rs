//! Conversions: input from text and JSON, casts between types, and output to text.

mod cast;
mod coercion;
mod from_json;
mod input;
mod output;

pub use cast::{assign, cast};
pub use coercion::{Coercion, can_cast, coercion};
pub use from_json::from_json;
pub use input::{constant, input};
pub use output::output;
pub(crate) use output::stable_output;
