//! The matcher that generated code and the dynamic evaluator share.

#[cfg(feature = "regex")]
use crate::Engine;
use crate::{dfa::Dfa, repeated_class::RepeatedClass};

/// A matcher that can live in a `static`. `cargo checks build` writes the constructor calls.
///
/// ```
/// use checks_pattern::Pattern;
///
/// // ^\d{1,3}$
/// static DIGITS: Pattern = Pattern::repeated_class(b"0123456789", None, 1, 3);
///
/// assert_eq!(DIGITS.is_match("42"), Some(true));
/// assert_eq!(DIGITS.is_match("4x"), Some(false));
/// assert_eq!(DIGITS.is_match("٤٢"), None); // digits in some locales only
/// ```
#[derive(Debug)]
pub struct Pattern(pub(crate) Matcher);

// The engine's lazy state stays behind a pointer: a `static` without interior mutability is a
// constant to the optimizer, which then drops the dispatch and inlines the bounds.
#[derive(Debug)]
pub(crate) enum Matcher {
    RepeatedClass(RepeatedClass),
    Dfa(Dfa),
    #[cfg(feature = "regex")]
    StaticEngine(&'static Engine),
    #[cfg(feature = "translate")]
    OwnedEngine(Box<Engine>),
}

impl Pattern {
    /// Whether PostgreSQL finds a match in `text`, or `None` if that depends on the locale or the
    /// server's version, or if a bound on the work ran out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn is_match(&self, text: &str) -> Option<bool> {
        match &self.0 {
            Matcher::RepeatedClass(run) => run.is_match(text),
            Matcher::Dfa(table) => table.is_match(text),
            #[cfg(feature = "regex")]
            Matcher::StaticEngine(engine) => engine.is_match(text),
            #[cfg(feature = "translate")]
            Matcher::OwnedEngine(engine) => engine.is_match(text),
        }
    }

    /// Matches a text of `min` to `max` characters that are all in one class. The class holds the
    /// ASCII `members`, and `beyond_ascii` says whether it holds every other character or none.
    #[must_use]
    pub const fn repeated_class(
        members: &[u8],
        beyond_ascii: Option<bool>,
        min: usize,
        max: usize,
    ) -> Self {
        Self(Matcher::RepeatedClass(RepeatedClass::new(members, beyond_ascii, min, max)))
    }

    /// Matches with a deterministic automaton.
    ///
    /// The ascending characters of `cuts` divide Unicode into spans, and `classes` has the class of
    /// each span. `transitions` has, class by class, the successor of each state. `verdicts` has
    /// `y`, `n` or `?` for each state. Classes and states count from `b'0'`; states 0 to 2 are never
    /// left, and matching starts in state 3.
    #[must_use]
    pub const fn automaton(
        cuts: &'static str,
        classes: &'static [u8],
        transitions: &'static [u8],
        verdicts: &'static [u8],
    ) -> Self {
        Self(Matcher::Dfa(Dfa::borrowed(cuts, classes, transitions, verdicts)))
    }

    /// Matches with an engine that is compiled on first use.
    #[cfg(feature = "regex")]
    #[must_use]
    pub const fn engine(engine: &'static Engine) -> Self {
        Self(Matcher::StaticEngine(engine))
    }
}

/// The names that code from release 0.1 calls.
#[doc(hidden)]
impl Pattern {
    #[must_use]
    pub const fn run(members: &[u8], beyond_ascii: Option<bool>, min: usize, max: usize) -> Self {
        Self::repeated_class(members, beyond_ascii, min, max)
    }

    #[must_use]
    pub const fn table(
        cuts: &'static str,
        classes: &'static [u8],
        transitions: &'static [u8],
        verdicts: &'static [u8],
    ) -> Self {
        Self::automaton(cuts, classes, transitions, verdicts)
    }
}
