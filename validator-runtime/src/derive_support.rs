//! What the output of the derive refers to. It is not for use by hand.
//!
//! That output is never committed, and the derive's version is pinned to this crate's, so unlike
//! `generated` this module may change in any release.

pub use checks_values::Context;

pub use crate::binding::{
    Binding, ColumnSlot, FieldName, FieldReader, Operation, ReadAny, ReadField, ReadOption,
};
pub use crate::capture::CapturedRows;
pub use crate::pass::Pass;
pub use crate::row::{Report, Row};
