//! A parsed pattern, and what is derived from it: its matcher, samples and JSON Schema regexes.

use std::sync::OnceLock;

use super::{
    Feature, Plan, Source, Syntax, Unsupported, like,
    locale::Certainty,
    node::{Direction, Node},
    regex, render, samples, similar,
};
use crate::{Pattern, pattern::Matcher};

/// The longest pattern that is translated, in bytes.
pub const MAX_PATTERN_BYTES: usize = 65_536;
/// How deeply a pattern's groups may nest.
pub const MAX_DEPTH: usize = 50;
/// How many characters and constraints a pattern may have once its counted repetitions are
/// expanded: `(ab){3}` has six.
pub const MAX_POSITIONS: usize = 20_000;

/// A parsed pattern. Its matcher is built on first use.
///
/// ```
/// use checks_pattern::{Characters, Source, Syntax, Translation};
///
/// let letters = Translation::new(&Source {
///     text: "^[[:alpha:]]+$".to_owned(),
///     syntax: Syntax::Regex,
///     ignore_case: false,
///     characters: Characters::Unknown,
/// })?;
/// assert_eq!(letters.pattern().is_match("e"), Some(true));
/// assert_eq!(letters.pattern().is_match("é"), None);
/// assert_eq!(letters.pattern().is_match("é1"), Some(false));
/// # Ok::<(), checks_pattern::Unsupported>(())
/// ```
#[derive(Debug)]
pub struct Translation {
    pub(super) sure: Node,
    pub(super) possible: Node,
    plan: OnceLock<Plan>,
    pattern: OnceLock<Pattern>,
}

impl Translation {
    /// Parses `source`.
    ///
    /// # Errors
    ///
    /// When the pattern is invalid, is past a limit, or uses a feature that is left to the database.
    pub fn new(source: &Source) -> Result<Self, Unsupported> {
        if source.text.len() > MAX_PATTERN_BYTES {
            return Err(Unsupported::TooLarge);
        }
        let translation = Self {
            sure: parse(source, Certainty::Sure)?,
            possible: parse(source, Certainty::Possible)?,
            plan: OnceLock::new(),
            pattern: OnceLock::new(),
        };
        if [&translation.sure, &translation.possible]
            .iter()
            .any(|node| node.any(&is_variable_length_lookbehind))
            && let Matcher::OwnedEngine(engine) = &translation.pattern().0
            && !engine.compiles()
        {
            return Err(Unsupported::Feature(Feature::Lookbehind));
        }
        Ok(translation)
    }

    /// The matcher.
    #[inline]
    pub fn pattern(&self) -> &Pattern {
        self.pattern.get_or_init(|| self.plan().pattern())
    }

    /// What generated code passes to the matcher's constructor.
    pub fn plan(&self) -> &Plan {
        self.plan.get_or_init(|| Plan::new(&self.sure, &self.possible))
    }

    /// Whether generated code needs the runtime's `regex` feature.
    pub fn needs_regex_feature(&self) -> bool {
        matches!(self.plan(), Plan::Engine { .. })
    }

    /// Whether the matcher returns `Some(false)` for every text that contains a NUL.
    pub fn refuses_nul(&self) -> bool {
        match self.plan() {
            Plan::RepeatedClass { members, .. } => !members.contains(&0),
            Plan::Dfa { cuts, classes, transitions, verdicts } => {
                let number = |byte: u8| usize::from(byte.wrapping_sub(crate::dfa::ZERO));
                let is_live = |state: usize| state >= crate::dfa::START;
                let nul = classes.get(usize::from(cuts.starts_with('\0'))).copied().map(number);
                // Check that no transition accepts a text early or leaves it undecided, and that a
                // NUL always leads to the rejecting sink.
                transitions.chunks(verdicts.len().max(1)).enumerate().all(|(class, successors)| {
                    successors.iter().skip(crate::dfa::START).map(|next| number(*next)).all(
                        |next| {
                            if is_live(next) {
                                Some(class) != nul
                            } else {
                                verdicts.get(next) == Some(&b'n')
                            }
                        },
                    )
                })
            }
            Plan::Engine { .. } => false,
        }
    }

    /// Generates `count` texts without NUL. Those at even indexes are meant to match, and the
    /// others are near misses.
    pub fn samples(&self, seed: u64, count: usize) -> Vec<String> {
        samples::generate(self, seed, count)
    }

    /// A JSON Schema `pattern` that accepts at least the texts that PostgreSQL may match.
    pub fn ecma(&self) -> Option<String> {
        render::ecma(&self.possible)
    }

    /// A JSON Schema `pattern` that accepts at most the texts that PostgreSQL surely matches.
    pub fn ecma_certain(&self) -> Option<String> {
        render::ecma(&self.sure)
    }
}

fn parse(source: &Source, certainty: Certainty) -> Result<Node, Unsupported> {
    let node = match source.syntax {
        Syntax::Regex => regex::parse(&source.text, source, certainty),
        Syntax::Like { escape } => like::parse(source, escape, certainty),
        Syntax::Similar { escape } => similar::parse(source, escape, certainty),
    }?;
    if node.positions() > MAX_POSITIONS {
        return Err(Unsupported::TooLarge);
    }
    Ok(node)
}

/// The backtracking engine can compile only some variable-length lookbehinds.
fn is_variable_length_lookbehind(node: &Node) -> bool {
    matches!(node, Node::Look { direction: Direction::Behind, body, .. } if body.width().is_none())
}
