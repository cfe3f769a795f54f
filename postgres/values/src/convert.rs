//! From text, JSON and other types to a type, and back to text.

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
pub(crate) use output::printed;
