//! Turns a rule in English into the SQL that adds it, for `cargo checks add`.
//!
//! [`TargetTable::read`] parses the sentence and resolves its names against a table. [`Statements`]
//! renders the resulting [`Rule`] as SQL. [`try_migration`] runs that on a scratch database, and
//! [`confirm`] checks that the migrated schema has the rule.

mod error;
mod proof;
mod rule;
mod sentence;
mod statement;

pub use self::error::Error;
pub use self::proof::{FoundRule, confirm, find_existing, try_migration};
pub use self::rule::{Constraint, Rule, TargetTable};
pub use self::statement::{Statements, TakenNames};
