//! PostgreSQL's regular expressions, `LIKE` and `SIMILAR TO`, for validator-runtime.
//!
//! What a pattern matches can depend on the database's locale, so each pattern defines two
//! languages: the texts that PostgreSQL surely matches, and the texts that it possibly matches. A
//! text in the second but not the first is undecided.
//!
//! A [`Pattern`] only matches, and has no dependencies. The `translate` feature adds `Translation`,
//! which parses a pattern and picks the cheapest matcher that can handle it: a loop over one class
//! of bytes, a DFA table, or the general engine behind the `regex` feature.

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
