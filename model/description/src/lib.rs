//! A table's columns and rules as the runtime reads them.
//!
//! The model makes these once. The emitter prints them as constants, and the evaluator uses them as
//! they are. They are a crate of their own so that a service need not compile the model.
//!
//! Committed code builds them with `const` functions. So a field can be added without breaking it,
//! but no function, constant or variant may be removed. The constructors are free functions because
//! rustc resolves those faster, and a large schema has many thousands of calls.

pub mod column;
pub mod rule;
pub mod ty;

pub use column::{Column, WhenOmitted, flag};
pub use rule::{Key, Rule, RuleKind, Unit};
