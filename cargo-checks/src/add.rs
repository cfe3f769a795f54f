//! From a sentence to a migration: read it (`sentence`), fit it to a table (`rule`), spell it as
//! SQL (`statement`), try it (`proof`) and put it in the folder (`files`).

mod files;
mod proof;
mod rule;
mod sentence;
mod statement;

pub(crate) use files::write;
pub(crate) use proof::{existing, prove};
pub(crate) use rule::{Constraint, Rule, Target};
pub(crate) use statement::{Names, Statements};
