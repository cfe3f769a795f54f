//! The `Validate` trait, and its impls for options, sequences and pointers.

use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::Arc;

use checks_values::Context;

use crate::binding::Binding;
use crate::capture::CapturedRows;
use crate::pass::{FastCheck, FullCheck, Mode, Pass};
#[cfg(feature = "sqlx")]
use crate::preflight::{self, Preflight};
use crate::row::Report;
use crate::violation::Step;
use crate::{DatabaseError, Violations, batch, explain};

/// A value that can be checked against the rules of its table.
///
/// Implement it with the derive of the same name or with [`bind!`](crate::bind), never by hand.
#[diagnostic::on_unimplemented(
    note = "derive `validator_runtime::Validate` for it, or use `validator_runtime::bind!`"
)]
pub trait Validate {
    /// Finds every violation for which PostgreSQL is certain to refuse the value.
    ///
    /// A slice is checked as one batch: each path starts with its row's index, and rows that repeat
    /// an earlier one's primary or unique key are refused too.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// # use validator_runtime::{Code, Validate};
    /// #[derive(Validate)]
    /// #[checks(table = checks::film, insert)]
    /// struct NewFilm {
    ///     title: &'static str,
    /// }
    ///
    /// let films = ["Heat", "Ran", "Heat"].map(|title| NewFilm { title });
    /// let violations = films.validate().unwrap_err();
    /// assert_eq!((violations[0].code(), violations[0].path().as_str()), (Code::Unique, "[2].title"));
    /// ```
    ///
    /// # Errors
    ///
    /// Returns all the violations, not only the first.
    #[inline]
    fn validate(&self) -> Result<(), Violations> {
        let cx = Context::new();
        // The fast pass allocates nothing in the report, and dropping the report would force it
        // into memory.
        let mut report = ManuallyDrop::new(Report::default());
        self.judge::<FastCheck>(&cx, &mut report);
        if report.needs_full_check { full_check(self) } else { Ok(()) }
    }

    /// Turns the error from a failed write of this value into violations of its fields, in the form
    /// that [`validate`](Self::validate) gives. `None` means that the error is not a violation, or
    /// is about some other table.
    ///
    /// It takes a `&sqlx::Error` or, from any other driver, a [`DatabaseError`].
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// # use validator_runtime::{Code, DatabaseError, Validate};
    /// #[derive(Validate)]
    /// #[checks(table = checks::film)]
    /// struct NewFilm {
    ///     #[checks(column = "title")]
    ///     name: &'static str,
    /// }
    ///
    /// let film = NewFilm { name: "Heat" };
    /// let duplicate = DatabaseError::new("23505").table("film").constraint("film_title_key");
    /// let violations = film.explain(duplicate).unwrap();
    /// assert_eq!((violations[0].code(), violations[0].path().as_str()), (Code::Unique, "name"));
    ///
    /// let deadlock = DatabaseError::new("40P01");
    /// assert!(film.explain(deadlock).is_none());
    /// ```
    ///
    /// PostgreSQL does not say which row of a list it refused. Where the values do not show that
    /// either, the index is left empty, as in `lines[].sku`. Where they do not show the field, as
    /// for a value that is too long, the path ends at the row.
    fn explain<'e>(&self, error: impl Into<DatabaseError<'e>>) -> Option<Violations> {
        explain::value(self, &error.into())
    }

    /// Finds all that [`validate`](Self::validate) finds, and also the unique keys that a stored
    /// row already has and the foreign keys that refer to no row, so that a form shows every fault
    /// at once. The rows are assumed to be new, except those of a `patch` type.
    ///
    /// It only reads: the catalog once for each table, and then one bound query for each
    /// constraint, however many rows there are.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// # use validator_runtime::Validate;
    /// # #[derive(Validate)]
    /// # #[checks(table = checks::film)]
    /// # struct NewFilm { title: String }
    /// async fn check(pool: &sqlx::PgPool, films: &[NewFilm]) -> Result<(), Box<dyn std::error::Error>> {
    ///     films.preflight_insert(pool).await??;
    ///     Ok(())
    /// }
    /// ```
    ///
    /// Only the write itself is final, since another write may happen in between, so
    /// [`explain`](Self::explain) its error too. The write is assumed to be the next one, with no
    /// `ON CONFLICT`: in a transaction that has written already, pass that transaction.
    ///
    /// These are not checked, and are left to the write: deferrable and exclusion constraints, keys
    /// with a value that is unknown or that a trigger may change, tables that a trigger of the
    /// write may write to, tables that the role cannot read, and references to a table under
    /// row-level security.
    ///
    /// # Errors
    ///
    /// The outer error is a failed query, and the inner error holds the violations.
    #[cfg(feature = "sqlx")]
    fn preflight_insert<'c>(
        &self,
        database: impl sqlx::Acquire<'c, Database = sqlx::Postgres> + 'c,
    ) -> Preflight<'c> {
        preflight::start(self, preflight::Write::Insert, database)
    }

    /// As [`preflight_insert`](Self::preflight_insert), for values that change stored rows.
    ///
    /// A row does not conflict with itself, so unique keys are looked up only if the type has a
    /// field for each column of the primary key. A field that a `patch` leaves unchanged has its
    /// stored value.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// # use validator_runtime::Validate;
    /// #[derive(Validate)]
    /// #[checks(table = checks::film, patch)]
    /// struct FilmPatch {
    ///     id: i64,
    ///     title: Option<String>,
    /// }
    ///
    /// async fn is_free(pool: &sqlx::PgPool, id: i64, title: String) -> sqlx::Result<bool> {
    ///     let patch = FilmPatch { id, title: Some(title) };
    ///     Ok(patch.preflight_update(pool).await?.is_ok())
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// The outer error is a failed query, and the inner error holds the violations.
    #[cfg(feature = "sqlx")]
    fn preflight_update<'c>(
        &self,
        database: impl sqlx::Acquire<'c, Database = sqlx::Postgres> + 'c,
    ) -> Preflight<'c> {
        preflight::start(self, preflight::Write::Update, database)
    }

    /// The type's own table and fields.
    #[doc(hidden)]
    const BINDING: &'static Binding = Binding::NONE;

    /// Adds each row that this value holds.
    #[doc(hidden)]
    fn capture(&self, capture: &mut CapturedRows);

    /// Runs the pass `P` on this value, and adds its results to the report.
    #[doc(hidden)]
    fn judge<'a, P: Pass>(&'a self, cx: &'a Context, report: &mut Report<'a>);
}

#[inline(never)]
fn full_check<T: Validate + ?Sized>(value: &T) -> Result<(), Violations> {
    let cx = Context::new();
    let mut report = Report::default();
    value.judge::<FullCheck>(&cx, &mut report);
    Violations::of(report.violations)
}

impl<T: Validate> Validate for Option<T> {
    fn capture(&self, capture: &mut CapturedRows) {
        if let Some(value) = self {
            value.capture(capture);
        }
    }

    #[inline]
    fn judge<'a, P: Pass>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
        if let Some(value) = self {
            value.judge::<P>(cx, report);
        }
    }
}

impl<T: Validate> Validate for [T] {
    fn capture(&self, capture: &mut CapturedRows) {
        for (index, row) in self.iter().enumerate() {
            capture.under(Step::Index(index), row);
        }
    }

    fn judge<'a, P: Pass>(&'a self, _cx: &'a Context, report: &mut Report<'a>) {
        match P::MODE {
            // Finding duplicates takes a full pass anyway.
            Mode::FastCheck => report.needs_full_check |= !self.is_empty(),
            Mode::FullCheck | Mode::FullCheckWithKeys => batch::judge(self, report),
        }
    }
}

impl<T: Validate, const N: usize> Validate for [T; N] {
    fn capture(&self, capture: &mut CapturedRows) {
        self.as_slice().capture(capture);
    }

    fn judge<'a, P: Pass>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
        self.as_slice().judge::<P>(cx, report);
    }
}

macro_rules! through_deref {
    ($([$($bounds:tt)*] $pointer:ty),*) => {$(
        impl<T: $($bounds)*> Validate for $pointer {
            fn capture(&self, capture: &mut CapturedRows) {
                (**self).capture(capture);
            }

            #[inline]
            fn judge<'a, P: Pass>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
                (**self).judge::<P>(cx, report);
            }
        }
    )*};
}

through_deref!(
    [Validate] Vec<T>,
    [Validate + ?Sized] &T,
    [Validate + ?Sized] Box<T>,
    [Validate + ?Sized] Rc<T>,
    [Validate + ?Sized] Arc<T>
);
