//! The typed rules of a PostgreSQL schema, for cargo checks.
//!
//! A [`Model`] is the recognizer's output for a catalog snapshot, and the only input of the emitter
//! and the `dynamic` evaluator. It holds no SQL, except as display text in a diagnostic.

mod artifact;
mod check;
mod describe;
pub mod english;
pub mod evaluate;
mod expr;
mod invariants;
mod key;
pub mod listing;
pub mod lookup;
mod name;
mod pattern;
mod reason;
pub mod rejection;
mod requirement;
mod shape;
mod status;
mod table;
mod trigger;
mod types;

pub use artifact::{ArtifactError, Domain, FORMAT_VERSION, Model};
pub use check::{Check, Origin, Recognition, Rule, Unrecognized};
pub use checks_description::Unit;
pub use checks_pattern::{Characters, Source, Syntax, Unsupported};
pub use checks_values::{Comparison, Function, Locale, Scalar, TypeClass};
pub use describe::Description;
pub use expr::{Compared, Expr, Literal, Quantifier, TruthTest};
pub use invariants::{Invalid, MAX_DEPTH};
pub use key::{Exclusion, ForeignKey, Key, KeyKind, KeyValues};
pub use name::QualifiedName;
pub use pattern::Pattern;
pub use reason::Reason;
pub use requirement::{Requirement, RequirementKind};
pub use shape::{Bound, LengthBound, NonEmpty, Number, NumericRange, Shape};
pub use status::{Deferral, Status};
pub use table::{Column, Operations, Table, WhenOmitted};
pub use trigger::{Opacity, Trigger, Writes};
pub use types::Type;
