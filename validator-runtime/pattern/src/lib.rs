//! PostgreSQL's regular expressions, LIKE and SIMILAR TO, for validator-runtime.

#[cfg(feature = "translate")]
mod source;
#[cfg(feature = "translate")]
mod translation;
#[cfg(feature = "translate")]
mod unsupported;

#[cfg(feature = "translate")]
pub use {
    source::{Characters, Source, Syntax},
    translation::Translation,
    unsupported::Unsupported,
};

/// A matcher that can live in a `static`.
#[derive(Debug)]
pub struct Pattern(());

impl Pattern {
    /// A pattern that decides nothing.
    #[must_use]
    pub const fn undecided() -> Self {
        Self(())
    }

    /// Whether PostgreSQL finds a match, or `None` if only it can tell.
    #[inline]
    #[must_use]
    pub fn is_match(&self, _text: &str) -> Option<bool> {
        None
    }
}
