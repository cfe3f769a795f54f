//! Translates a pattern's text into a matcher.

mod automaton;
mod char_set;
mod like;
mod locale;
mod node;
mod plan;
mod regex;
mod render;
mod samples;
mod similar;
mod source;
#[cfg(test)]
mod tests;
mod translation;
mod unsupported;

pub use plan::Plan;
pub use source::{Characters, Source, Syntax};
pub use translation::{MAX_DEPTH, MAX_PATTERN_BYTES, MAX_POSITIONS, Translation};
pub use unsupported::{Feature, Invalid, Unsupported};
