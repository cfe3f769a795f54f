//! Turns a database error into the violation that validation would have given.
//!
//! Only the error's fields are read. Its text depends on the server's language, and its DETAIL
//! repeats the whole row.

mod candidates;
mod error;
mod naming;

use checks_values as sql;

use self::candidates::CandidateCause;
pub use self::error::DatabaseError;
use self::error::ErrorKind;
use crate::binding::{Binding, Operation};
use crate::capture::{CapturedRow, CapturedRows};
use crate::schema::Table;
use crate::violation::{Cause, Step};
use crate::{Validate, Violation, Violations};

pub(crate) fn value<T: Validate + ?Sized>(
    value: &T,
    error: &DatabaseError<'_>,
) -> Option<Violations> {
    let kind = error.kind()?;
    // Prefer the violations that validation finds and the error confirms. They have the part of the
    // CHECK, the row and the value, which the error lacks.
    let own = value.validate().err().into_iter().flatten();
    Violations::of(own.filter(|violation| error.confirms(kind, violation)).collect())
        .err()
        .or_else(|| most_likely(&CapturedRows::rows_of(value), error, kind))
}

impl Table {
    /// As [`Validate::explain`], for a write that has no Rust type. Paths are columns' names.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// # use validator_runtime::DatabaseError;
    /// let error = DatabaseError::new("23514").table("film").constraint("film_length_check");
    /// let violations = checks::film::TABLE.explain(error).unwrap();
    /// assert_eq!(violations[0].message(), "length must be at most 240");
    /// ```
    pub fn explain<'e>(&'static self, error: impl Into<DatabaseError<'e>>) -> Option<Violations> {
        let error = error.into();
        most_likely(&[self.unknown_row()], &error, error.kind()?)
    }

    /// Explains a `DELETE` that was refused because another row still refers to the row, or to
    /// one that would have been deleted with it. Any other error gives `None`.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// # use validator_runtime::DatabaseError;
    /// let error = DatabaseError::new("23503").table("review").constraint("review_film_id_fkey");
    /// let violations = checks::film::TABLE.explain_delete(error).unwrap();
    /// assert_eq!(violations[0].message(), "another record still refers to this one");
    /// ```
    pub fn explain_delete<'e>(
        &'static self,
        error: impl Into<DatabaseError<'e>>,
    ) -> Option<Violations> {
        let error = error.into();
        let kind = error
            .kind()
            .filter(|kind| matches!(kind, ErrorKind::ForeignKey | ErrorKind::Restrict))?;
        let cause = Cause::Referenced(error.referrer_of(self), kind.sqlstate());
        Some(self.unknown_row().violation(cause).into())
    }

    fn unknown_row(&'static self) -> CapturedRow {
        CapturedRow::unknown(Binding::new(self, Operation::Partial, &[]))
    }
}

/// Builds a violation from what the most likely candidate causes have in common.
fn most_likely(
    rows: &[CapturedRow],
    error: &DatabaseError<'_>,
    kind: ErrorKind,
) -> Option<Violations> {
    let mut candidates: Vec<CandidateCause<'_>> =
        rows.iter().flat_map(|row| candidates::of(row, error, kind)).collect();
    let likeliest = candidates.iter().map(CandidateCause::rank).max()?;
    candidates.retain(|candidate| candidate.rank() == likeliest);
    let (first, others) = candidates.split_first()?;
    if others.is_empty() {
        return Some(first.row.violation(first.cause).into());
    }

    let without_value = |candidate: &CandidateCause<'_>| {
        Violation::new(&candidate.row.binding, candidate.cause, sql::NULL)
    };
    let sample = without_value(first);
    let mut steps = first.row.steps.clone();
    let (mut is_same_fault, mut is_same_code) = (true, true);
    for other in others {
        let violation = without_value(other);
        is_same_fault &= keep_common_path(&mut steps, &other.row.steps) && violation == sample;
        is_same_code &= violation.code() == sample.code();
    }
    let violation = if is_same_fault {
        sample
    } else {
        let code = if is_same_code { sample.code() } else { kind.code() };
        Violation::new(&first.row.binding, Cause::Unlocated(code, kind.sqlstate()), sql::NULL)
    };
    Some(violation.under(&steps).into())
}

/// Reduces `steps` to the prefix that it shares with `others`, and returns whether the two paths
/// differ only in their indexes.
fn keep_common_path(steps: &mut Vec<Step>, others: &[Step]) -> bool {
    let mut shared = 0;
    for (step, other) in steps.iter_mut().zip(others) {
        match (*step, *other) {
            (Step::Field(a), Step::Field(b)) if a.plain == b.plain => {}
            (Step::Index(a), Step::Index(b)) if a == b => {}
            (Step::Index(_) | Step::AnyIndex, Step::Index(_)) => *step = Step::AnyIndex,
            (Step::Field(_) | Step::Named(_) | Step::Index(_) | Step::AnyIndex, _) => break,
        }
        shared += 1;
    }
    let is_whole = shared == steps.len() && shared == others.len();
    steps.truncate(shared);
    is_whole
}
