//! Stored rows that break a rule: which rules to ask about (`pending`), how to ask (`probe`), and
//! the asking (`census`).

mod census;
mod pending;
mod probe;
mod secrets;
mod verdict;

pub use census::Census;
pub use pending::{Pending, pending};
pub use probe::Probe;
pub use secrets::Secrets;
pub use verdict::{Count, Sample, Verdict};
