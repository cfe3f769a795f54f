//! Types, and the collations under which text is compared.

use crate::Scalar;

/// A column's type. Domains are resolved to their base type; their constraints are rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Scalar(Scalar),
    /// The labels, in declaration order.
    Enum(&'static [&'static str]),
    Array(&'static Type),
    Range(&'static Type),
    Composite(&'static [(&'static str, Type)]),
    /// A type whose values we know only as NULL or not.
    Opaque,
}

/// The width of an integer, which decides where its arithmetic overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Width {
    Int2,
    Int4,
    Int8,
}

/// What is known of the collation under which text is compared or its case is changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Locale {
    /// Any deterministic collation: equality is by bytes, order is unknown, and case is known for
    /// ASCII letters, with `i` and `I` folding either the usual or the Turkish way.
    #[default]
    Unknown,
    /// As `Unknown`, but `i` and `I` fold the usual way.
    NotTurkish,
    /// Order by code point and case as for `NotTurkish`, as in `C.UTF-8`.
    CodePoint,
    /// Order by code point; only ASCII letters have a case.
    C,
    /// Only identical text is known to be equal, and none is known to differ.
    Nondeterministic,
}
