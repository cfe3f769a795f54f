//! Stored rows that break a rule: which rules to ask about (`pending`), how to ask (`probe`), and
//! the asking (`census`).

mod census;
mod pending;
mod probe;
mod secrets;
pub(crate) mod sql;
mod verdict;

pub(crate) use census::{Census, Timeout};
pub(crate) use pending::{Pending, pending};
pub(crate) use probe::Probe;
pub(crate) use secrets::Secrets;
pub(crate) use verdict::Verdict;
