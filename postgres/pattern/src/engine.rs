//! A general regex engine, for the patterns that do not fit in a small DFA.

use std::{borrow::Cow, sync::OnceLock};

use regex_automata::{Input, hybrid::dfa::DFA, meta, nfa::thompson};

/// The longest text on which a pattern that needs backtracking is decided.
pub const MAX_BACKTRACKING_BYTES: usize = 10_000;
/// How many times a match may backtrack before it is undecided.
pub const MAX_BACKTRACKING_STEPS: usize = 100_000;

const MAX_COMPILED_BYTES: usize = 64 << 20;
/// At worst, the linear engine visits every state for every byte. Up to this length, that is quick
/// for any pattern.
const SHORT_TEXT_BYTES: usize = 1_000;
const MAX_STATE_VISITS: usize = 100_000_000;

/// One or two regexes in the syntax of the `regex` crate, compiled on first use. `sure` matches the
/// texts that PostgreSQL surely matches. `possible` matches all that it possibly matches, and is
/// absent if those are the same texts.
#[derive(Debug)]
pub struct Engine {
    sure: Expression,
    possible: Option<Expression>,
    backtracks: bool,
}

impl Engine {
    /// An engine that takes linear time. It gives up only when both the text and the automaton are
    /// so large that this would take seconds.
    #[must_use]
    pub const fn linear(sure: &'static str, possible: Option<&'static str>) -> Self {
        Self::borrowed(sure, possible, false)
    }

    /// An engine with lookaround and back-references, bound by [`MAX_BACKTRACKING_BYTES`] and
    /// [`MAX_BACKTRACKING_STEPS`].
    #[must_use]
    pub const fn backtracking(sure: &'static str, possible: Option<&'static str>) -> Self {
        Self::borrowed(sure, possible, true)
    }

    const fn borrowed(
        sure: &'static str,
        possible: Option<&'static str>,
        backtracks: bool,
    ) -> Self {
        Self {
            sure: Expression::new(Cow::Borrowed(sure)),
            possible: match possible {
                Some(text) => Some(Expression::new(Cow::Borrowed(text))),
                None => None,
            },
            backtracks,
        }
    }

    #[cfg(feature = "translate")]
    pub(crate) fn owned(sure: &str, possible: Option<&str>, backtracks: bool) -> Self {
        let expression = |text: &str| Expression::new(text.to_owned().into());
        Self { sure: expression(sure), possible: possible.map(expression), backtracks }
    }

    #[cfg(feature = "translate")]
    pub(crate) fn compiles(&self) -> bool {
        std::iter::once(&self.sure)
            .chain(&self.possible)
            .all(|expression| expression.compiled(self.backtracks).is_some())
    }

    pub(crate) fn is_match(&self, text: &str) -> Option<bool> {
        let sure = self.sure.is_match(text, self.backtracks);
        match &self.possible {
            Some(possible) if sure != Some(true) => {
                possible.is_match(text, self.backtracks).filter(|&matched| !matched)
            }
            Some(_) | None => sure,
        }
    }
}

#[derive(Debug)]
struct Expression {
    text: Cow<'static, str>,
    compiled: OnceLock<Option<Compiled>>,
    for_long_texts: OnceLock<Option<Box<DFA>>>,
}

#[derive(Debug)]
enum Compiled {
    Linear(meta::Regex),
    Backtracking(fancy_regex::Regex),
}

impl Expression {
    const fn new(text: Cow<'static, str>) -> Self {
        Self { text, compiled: OnceLock::new(), for_long_texts: OnceLock::new() }
    }

    fn is_match(&self, text: &str, backtracks: bool) -> Option<bool> {
        match self.compiled(backtracks)? {
            Compiled::Linear(regex) if text.len() <= SHORT_TEXT_BYTES => Some(regex.is_match(text)),
            Compiled::Linear(regex) => self.is_long_match(regex, text),
            // One step can scan the whole text, so counting steps alone does not bound the time.
            Compiled::Backtracking(_) if text.len() > MAX_BACKTRACKING_BYTES => None,
            Compiled::Backtracking(regex) => regex.is_match(text).ok(),
        }
    }

    fn is_long_match(&self, regex: &meta::Regex, text: &str) -> Option<bool> {
        let dfa =
            self.for_long_texts.get_or_init(|| lazy_dfa(&self.text).map(Box::new)).as_ref()?;
        if text.len().saturating_mul(dfa.get_nfa().states().len()) <= MAX_STATE_VISITS {
            return Some(regex.is_match(text));
        }
        let found = dfa.try_search_fwd(&mut dfa.create_cache(), &Input::new(text).earliest(true));
        found.ok().map(|end| end.is_some())
    }

    fn compiled(&self, backtracks: bool) -> Option<&Compiled> {
        let compile = || {
            if backtracks {
                let regex = fancy_regex::RegexBuilder::new(&self.text)
                    .backtrack_limit(MAX_BACKTRACKING_STEPS)
                    .backref_fold(Some(|character| character.to_ascii_lowercase()))
                    .delegate_size_limit(MAX_COMPILED_BYTES)
                    .build();
                regex.ok().map(Compiled::Backtracking)
            } else {
                let config = meta::Config::new().nfa_size_limit(Some(MAX_COMPILED_BYTES));
                let regex = meta::Builder::new().configure(config).build(&self.text);
                regex.ok().map(Compiled::Linear)
            }
        };
        self.compiled.get_or_init(compile).as_ref()
    }
}

/// A DFA that builds its states on demand, and gives up if it rarely reuses a cached state.
fn lazy_dfa(expression: &str) -> Option<DFA> {
    let config = DFA::config()
        .skip_cache_capacity_check(true)
        .minimum_cache_clear_count(Some(3))
        .minimum_bytes_per_state(Some(1_000));
    let nfa = thompson::Config::new().nfa_size_limit(Some(MAX_COMPILED_BYTES));
    DFA::builder().configure(config).thompson(nfa).build(expression).ok()
}
