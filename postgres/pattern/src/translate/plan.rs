//! Picks the cheapest matcher that decides a pattern.

use super::{automaton, char_set::CharSet, node::Node, render};
use crate::{Engine, Pattern, dfa::Dfa, pattern::Matcher};

/// A matcher as plain data: the arguments of the constructor that generated code calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plan {
    /// For [`Pattern::repeated_class`].
    RepeatedClass {
        /// The ASCII members of the class.
        members: Vec<u8>,
        /// Whether all other characters are members.
        beyond_ascii: Option<bool>,
        /// The fewest characters.
        min: usize,
        /// The most characters, if there is a bound.
        max: Option<usize>,
    },
    /// For [`Pattern::automaton`].
    Dfa {
        /// The first character of each span but the first.
        cuts: String,
        /// The class of each span.
        classes: Vec<u8>,
        /// For each class, the successor of each state.
        transitions: Vec<u8>,
        /// The verdict of each state.
        verdicts: Vec<u8>,
    },
    /// For [`Pattern::engine`].
    Engine {
        /// The expression for texts that surely match.
        sure: String,
        /// The expression for texts that possibly match, if it differs from `sure`.
        possible: Option<String>,
        /// Whether the expressions need [`Engine::backtracking`].
        backtracks: bool,
    },
}

impl Plan {
    pub(super) fn new(sure: &Node, possible: &Node) -> Self {
        Self::repeated_class(sure, possible)
            .or_else(|| automaton::table(sure, possible))
            .unwrap_or_else(|| Self::engine(sure, possible))
    }

    pub(super) fn pattern(&self) -> Pattern {
        match self {
            Self::RepeatedClass { members, beyond_ascii, min, max } => {
                Pattern::repeated_class(members, *beyond_ascii, *min, max.unwrap_or(usize::MAX))
            }
            Self::Dfa { cuts, classes, transitions, verdicts } => {
                Pattern(Matcher::Dfa(Dfa::owned(cuts, classes, transitions, verdicts)))
            }
            Self::Engine { sure, possible, backtracks } => {
                let engine = Engine::owned(sure, possible.as_deref(), *backtracks);
                Pattern(Matcher::OwnedEngine(Box::new(engine)))
            }
        }
    }

    fn repeated_class(sure: &Node, possible: &Node) -> Option<Self> {
        let ((sure, min, max), (possible, possible_min, possible_max)) =
            (as_repeated_class(sure)?, as_repeated_class(possible)?);
        let ascii = |set: &CharSet| {
            (0..0x80).filter(|&byte| set.contains(byte.into())).collect::<Vec<u8>>()
        };
        let members = ascii(sure);
        if members != ascii(possible) || (min, max) != (possible_min, possible_max) {
            return None;
        }
        let (surely, possibly) = (beyond_ascii(sure)?, beyond_ascii(possible)?);
        Some(Self::RepeatedClass {
            members,
            beyond_ascii: (surely == possibly).then_some(surely),
            min,
            max,
        })
    }

    pub(super) fn engine(sure: &Node, possible: &Node) -> Self {
        let backtracks =
            |node: &Node| matches!(node, Node::Look { .. } | Node::BackReference { .. });
        Self::Engine {
            sure: render::rust(sure),
            possible: (sure != possible).then(|| render::rust(possible)),
            backtracks: sure.any(&backtracks) || possible.any(&backtracks),
        }
    }
}

/// The class and bounds of `^[...]{min,max}$`.
fn as_repeated_class(node: &Node) -> Option<(&CharSet, usize, Option<usize>)> {
    if let Node::Sequence(parts) = node
        && let [Node::Start, Node::Repeat { body, min, max }, Node::End] = parts.as_slice()
        && let Node::Set(set) = &**body
    {
        return Some((set, *min, *max));
    }
    None
}

/// Whether `set` contains all non-ASCII characters or none. `None` if it contains only some.
fn beyond_ascii(set: &CharSet) -> Option<bool> {
    set.edges().all(|edge| edge <= '\u{80}').then(|| set.contains('\u{80}'))
}
