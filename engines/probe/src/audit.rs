//! Finds the stored rows that break a constraint. `pending` lists the NOT VALID constraints,
//! `query` builds the SQL for each, and `counter` runs it.

mod counter;
mod pending;
mod query;
mod secrets;
mod verdict;

pub use self::counter::RowCounter;
pub use self::pending::{Pending, pending};
pub use self::query::ViolationQuery;
pub use self::secrets::Secrets;
pub use self::verdict::{Count, Sample, Verdict};
