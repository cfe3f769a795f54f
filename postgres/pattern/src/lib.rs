//! PostgreSQL's regular expressions, `LIKE` and `SIMILAR TO`, for validator-runtime.
//!
//! What a pattern matches can depend on the database's locale, so it is read as two languages: the
//! texts that PostgreSQL surely matches, and those that it possibly does. A text in the second but
//! not the first is undecided.
//!
//! A [`Pattern`] only matches, and has no dependencies. The `translate` feature adds `Translation`,
//! which parses a pattern and picks its matcher: a loop over one class of bytes, else a table, else
//! the engine behind the `regex` feature.

mod dfa;
#[cfg(feature = "regex")]
mod engine;
mod pattern;
mod repeated_class;
#[cfg(feature = "translate")]
mod translate;

#[cfg(feature = "regex")]
pub use engine::{Engine, MAX_BACKTRACKING_BYTES, MAX_BACKTRACKING_STEPS};
pub use pattern::Pattern;
#[cfg(feature = "translate")]
pub use translate::{
    Characters, Feature, Invalid, MAX_DEPTH, MAX_PATTERN_BYTES, MAX_POSITIONS, Plan, Source,
    Syntax, Translation, Unsupported,
};
