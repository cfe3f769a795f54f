//! A table's columns and rules as the runtime reads them.
//!
//! The model builds these descriptions. The emitter prints them as constants, and the evaluator
//! uses them directly. They are a separate crate so that a service need not compile the model.
//!
//! Generated code, which users commit, builds them with `const` functions. A field can therefore be
//! added without breaking that code, but no function, constant or variant may be removed. The
//! constructors are free functions, and the commonest chains of methods have a short form, because
//! rustc checks a free function's call fastest and a large schema has many thousands of calls.

pub mod column;
pub mod rule;
pub mod ty;

pub use column::{Column, WhenOmitted, flag};
pub use rule::{Key, Rule, RuleKind, Unit};
