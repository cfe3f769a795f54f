use std::rc::Rc;
use std::sync::Arc;

use validator_runtime_sql::Context;

use crate::Violations;
use crate::batch;
use crate::row::Report;

/// A value that can be checked against the rules of its table.
///
/// Implement it with the derive of the same name or with [`bind!`](crate::bind), never by hand.
#[diagnostic::on_unimplemented(
    note = "derive `validator_runtime::Validate` for it, or use `validator_runtime::bind!`"
)]
pub trait Validate {
    /// Finds every fault that PostgreSQL is certain to refuse.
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
    /// With all the faults, not only the first.
    #[inline]
    fn validate(&self) -> Result<(), Violations> {
        let cx = Context::new();
        let mut report = Report::default();
        self.judge::<false>(&cx, &mut report);
        Violations::of(report.violations)
    }

    /// Adds this value's faults to the report and, with `KEYS`, its own unique keys.
    #[doc(hidden)]
    fn judge<'a, const KEYS: bool>(&'a self, cx: &'a Context, report: &mut Report<'a>);
}

impl<T: Validate> Validate for Option<T> {
    #[inline]
    fn judge<'a, const KEYS: bool>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
        if let Some(value) = self {
            value.judge::<KEYS>(cx, report);
        }
    }
}

impl<T: Validate> Validate for [T] {
    fn judge<'a, const KEYS: bool>(&'a self, _cx: &'a Context, report: &mut Report<'a>) {
        batch::judge(self, report);
    }
}

impl<T: Validate, const N: usize> Validate for [T; N] {
    fn judge<'a, const KEYS: bool>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
        self.as_slice().judge::<KEYS>(cx, report);
    }
}

macro_rules! through_deref {
    ($([$($bounds:tt)*] $pointer:ty),*) => {$(
        impl<T: $($bounds)*> Validate for $pointer {
            #[inline]
            fn judge<'a, const KEYS: bool>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
                (**self).judge::<KEYS>(cx, report);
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
