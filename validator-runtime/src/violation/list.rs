//! The non-empty list of violations that validation returns.

use std::fmt;
use std::ops::Deref;

use checks_values::wording::{join, printable};

use super::{Cause, Step, Violation};

/// Every fault of a value; never empty. It dereferences to a slice of [`Violation`].
///
/// `Display` reads `I can't save this film because length must be at most 240 but got 999`. It names
/// the table and shows values, so it is for logs rather than for clients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violations(Vec<Violation>);

/// How many faults `Display` lists.
const MAX_SHOWN: usize = 20;

impl Violations {
    /// Puts every path under an index, as when the rows of a batch are written one by one.
    #[must_use]
    pub fn at_index(self, index: usize) -> Self {
        self.under(Step::Index(index))
    }

    /// Puts every path under a field or argument, named as the client names it.
    ///
    /// ```
    /// # mod checks { include!("../../doc/checks.rs"); }
    /// # use validator_runtime::Validate;
    /// # #[derive(Validate)]
    /// # #[checks(table = checks::film)]
    /// # struct NewFilm { length: i16 }
    /// let violations = NewFilm { length: 999 }.validate().unwrap_err();
    /// assert_eq!(violations.at_index(2).in_field("films")[0].path(), "films[2].length");
    /// ```
    #[must_use]
    pub fn in_field(self, name: &'static str) -> Self {
        self.under(Step::Named(name))
    }

    fn under(mut self, step: Step) -> Self {
        for violation in &mut self.0 {
            violation.nest(step);
        }
        self
    }

    #[inline]
    pub(crate) fn of(violations: Vec<Violation>) -> Result<(), Self> {
        if violations.is_empty() { Ok(()) } else { Err(Self(violations)) }
    }
}

impl From<Violation> for Violations {
    fn from(violation: Violation) -> Self {
        Self(vec![violation])
    }
}

impl Deref for Violations {
    type Target = [Violation];

    fn deref(&self) -> &[Violation] {
        &self.0
    }
}

impl Extend<Violation> for Violations {
    fn extend<I: IntoIterator<Item = Violation>>(&mut self, more: I) {
        self.0.extend(more);
    }
}

impl IntoIterator for Violations {
    type Item = Violation;
    type IntoIter = std::vec::IntoIter<Violation>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Violations {
    type Item = &'a Violation;
    type IntoIter = std::slice::Iter<'a, Violation>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Violations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outermost = self.iter().min_by_key(|violation| violation.steps.len());
        let noun = printable(&outermost.map_or("row", Violation::table).replace('_', " "));
        let located = |violation: &Violation| match violation.steps.as_slice() {
            [] => violation.to_string(),
            [_, ..] => format!("{violation} (at {})", printable(&violation.path())),
        };
        let mut reasons: Vec<String> = self.iter().take(MAX_SHOWN).map(located).collect();
        if self.len() > MAX_SHOWN {
            reasons.push(format!("{} more", self.len() - MAX_SHOWN));
        }
        let is_referenced =
            |violation: &Violation| matches!(violation.cause, Cause::Referenced(..));
        let verb = if self.iter().all(is_referenced) { "change or delete" } else { "save" };
        write!(f, "I can't {verb} this {noun} because {}", join(&reasons, "and"))
    }
}

impl std::error::Error for Violations {}
