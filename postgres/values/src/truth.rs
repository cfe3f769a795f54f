//! SQL's three-valued logic, extended with errors and with uncertainty about the outcome.

use std::ops::{BitAnd, BitOr, Not};

use crate::SqlError;

/// The set of outcomes that a condition may have: a subset of true, false, NULL and an error.
///
/// `&` and `|` are SQL's AND and OR, evaluated left to right as PostgreSQL does: an error on the
/// right counts only where the left does not settle the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Truth {
    outcomes: u8,
    /// Meaningful only when `outcomes` holds `ERROR`.
    error: SqlError,
}

const TRUE: u8 = 1;
const FALSE: u8 = 2;
const NULL: u8 = 4;
const ERROR: u8 = 8;

/// What a CHECK with some [`Truth`] does to a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passes,
    Undecided,
    Fails,
    Raises(SqlError),
}

impl Truth {
    pub const TRUE: Self = Self::of(TRUE);
    pub const FALSE: Self = Self::of(FALSE);
    pub const NULL: Self = Self::of(NULL);
    /// True or false, but not NULL.
    pub const EITHER: Self = Self::of(TRUE | FALSE);
    pub const UNKNOWN: Self = Self::of(TRUE | FALSE | NULL);

    #[inline]
    const fn of(outcomes: u8) -> Self {
        Self { outcomes, error: SqlError::InvalidParameter }
    }

    #[inline]
    pub const fn known(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }

    #[inline]
    pub const fn error(error: SqlError) -> Self {
        Self { outcomes: ERROR, error }
    }

    /// The outcomes that either `self` or `other` may have.
    #[inline]
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        self.with(other, self.outcomes | other.outcomes)
    }

    /// A row is refused only if every outcome refuses it.
    #[inline]
    pub const fn verdict(self) -> Verdict {
        if self.outcomes & (FALSE | ERROR) == 0 {
            Verdict::Passes
        } else if self.outcomes & (TRUE | NULL) != 0 {
            Verdict::Undecided
        } else if self.outcomes & FALSE != 0 {
            Verdict::Fails
        } else {
            Verdict::Raises(self.error)
        }
    }

    #[inline]
    pub const fn may_be_true(self) -> bool {
        self.outcomes & TRUE != 0
    }

    #[inline]
    pub const fn may_be_false(self) -> bool {
        self.outcomes & FALSE != 0
    }

    #[inline]
    pub const fn may_be_null(self) -> bool {
        self.outcomes & NULL != 0
    }

    /// The error that is among the outcomes.
    #[inline]
    pub const fn may_raise(self) -> Option<SqlError> {
        if self.outcomes & ERROR == 0 { None } else { Some(self.error) }
    }

    /// `IS TRUE`.
    #[inline]
    #[must_use]
    pub const fn is_true(self) -> Self {
        self.test(TRUE)
    }

    /// `IS FALSE`.
    #[inline]
    #[must_use]
    pub const fn is_false(self) -> Self {
        self.test(FALSE)
    }

    /// `IS UNKNOWN`.
    #[inline]
    #[must_use]
    pub const fn is_unknown(self) -> Self {
        self.test(NULL)
    }

    #[inline]
    const fn test(self, wanted: u8) -> Self {
        let yes = self.when(wanted, TRUE);
        let no = self.when((TRUE | FALSE | NULL) & !wanted, FALSE);
        self.with(self, yes | no | (self.outcomes & ERROR))
    }

    /// Returns `then` if any of `outcomes` is possible, and otherwise no outcomes.
    #[inline]
    const fn when(self, outcomes: u8, then: u8) -> u8 {
        if self.outcomes & outcomes == 0 { 0 } else { then }
    }

    #[inline]
    const fn with(self, other: Self, outcomes: u8) -> Self {
        if outcomes & ERROR == 0 {
            Self::of(outcomes)
        } else if self.outcomes & ERROR == 0 {
            Self { outcomes, error: other.error }
        } else {
            Self { outcomes, error: self.error }
        }
    }

    /// AND or OR. `decisive` is the outcome that short-circuits (false for AND), and `neutral` is
    /// the opposite outcome.
    #[inline]
    const fn connect(self, right: Self, decisive: u8, neutral: u8) -> Self {
        let after_null = (right.outcomes & !neutral) | right.when(neutral, NULL);
        let outcomes = (self.outcomes & (decisive | ERROR))
            | self.when(neutral, right.outcomes)
            | self.when(NULL, after_null);
        self.with(right, outcomes)
    }
}

impl BitAnd for Truth {
    type Output = Self;

    #[inline]
    fn bitand(self, right: Self) -> Self {
        self.connect(right, FALSE, TRUE)
    }
}

impl BitOr for Truth {
    type Output = Self;

    #[inline]
    fn bitor(self, right: Self) -> Self {
        self.connect(right, TRUE, FALSE)
    }
}

impl Not for Truth {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        let flipped = self.when(TRUE, FALSE) | self.when(FALSE, TRUE);
        self.with(self, flipped | (self.outcomes & (NULL | ERROR)))
    }
}
