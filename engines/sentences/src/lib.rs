//! Turns a rule in English into the SQL that adds it, for `cargo checks add`.
//!
//! [`Target::read`] parses the sentence and looks its names up in a table. [`Statements`] spells the
//! resulting [`Rule`] as SQL. [`try_on`] runs that on a scratch database, and [`confirm`] finds the
//! rule in what the database then has.

mod error;
mod proof;
mod rule;
mod sentence;
mod statement;

pub use error::Error;
pub use proof::{Proof, confirm, existing, try_on};
pub use rule::{Constraint, Rule, Target};
pub use statement::{Names, Statements};
