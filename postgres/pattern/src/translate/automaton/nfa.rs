//! A nondeterministic automaton with lookaround. Each state stands for a predicate on the rest of
//! the text.

use std::collections::HashMap;

use crate::translate::{
    char_set::CharSet,
    node::{Direction, Node},
};

/// This limit also bounds the recursion depth of every function that walks the states.
const MAX_STATES: usize = 1_200;

/// The state that holds at the end of the text only.
pub(super) const AT_END: usize = 0;
const ACCEPT: usize = 1;

#[derive(Clone, Copy)]
pub(super) enum State {
    AtEnd,
    Accept,
    Fail,
    /// The next character must be in `set`. `in_lookbehind` is set if this state belongs to a
    /// lookbehind's own match, rather than to a lookahead nested in it.
    Consume {
        set: usize,
        next: usize,
        in_lookbehind: bool,
    },
    /// A lookbehind's match ends here.
    Arrived,
    Either(usize, usize),
    Loop {
        body: usize,
        next: usize,
    },
    Assert {
        condition: Condition,
        negated: bool,
        next: usize,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Condition {
    AtStart,
    /// The state with this index holds for the rest of the text.
    Ahead(usize),
    /// The lookbehind with this index has a match that ends here.
    Behind(usize),
}

pub(super) struct Nfa<'a> {
    pub(super) states: Vec<State>,
    pub(super) sets: Vec<&'a CharSet>,
    /// The first state of each lookbehind, inner ones first.
    pub(super) lookbehinds: Vec<usize>,
    looks: HashMap<(Direction, &'a Node), Condition>,
}

impl<'a> Nfa<'a> {
    pub(super) fn new() -> Self {
        Self {
            states: vec![State::AtEnd, State::Accept],
            sets: Vec::new(),
            lookbehinds: Vec::new(),
            looks: HashMap::new(),
        }
    }

    /// Adds `node` and returns its first state, unless it is too large or has a back-reference.
    pub(super) fn add(&mut self, node: &'a Node) -> Option<usize> {
        self.compile(node, ACCEPT, false)
    }

    fn compile(&mut self, node: &'a Node, next: usize, in_lookbehind: bool) -> Option<usize> {
        match node {
            Node::Set(set) => {
                let set = super::index_of(&mut self.sets, set);
                self.push(State::Consume { set, next, in_lookbehind })
            }
            Node::Start => {
                self.push(State::Assert { condition: Condition::AtStart, negated: false, next })
            }
            Node::End => self.push(State::Assert {
                condition: Condition::Ahead(AT_END),
                negated: false,
                next,
            }),
            Node::Sequence(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, next, in_lookbehind))
            }
            Node::Choice(branches) => {
                let Some((first, others)) = branches.split_first() else {
                    return self.push(State::Fail);
                };
                let first = self.compile(first, next, in_lookbehind)?;
                others.iter().try_fold(first, |earlier, branch| {
                    let branch = self.compile(branch, next, in_lookbehind)?;
                    self.push(State::Either(earlier, branch))
                })
            }
            Node::Repeat { body, min, max } => {
                let optional = match max {
                    Some(max) => (*min..*max).try_fold(next, |later, _| {
                        let once = self.compile(body, later, in_lookbehind)?;
                        self.push(State::Either(once, next))
                    })?,
                    None => {
                        let head = self.push(State::Fail)?;
                        let body = self.compile(body, head, in_lookbehind)?;
                        self.states[head] = State::Loop { body, next };
                        head
                    }
                };
                (0..*min).try_fold(optional, |later, _| self.compile(body, later, in_lookbehind))
            }
            Node::Look { direction, negated, body } => {
                let condition = self.look(*direction, body)?;
                self.push(State::Assert { condition, negated: *negated, next })
            }
            Node::Capture { body, .. } => self.compile(body, next, in_lookbehind),
            Node::BackReference { .. } => None,
        }
    }

    fn look(&mut self, direction: Direction, body: &'a Node) -> Option<Condition> {
        if let Some(&known) = self.looks.get(&(direction, body)) {
            return Some(known);
        }
        let condition = match direction {
            Direction::Ahead => Condition::Ahead(self.add(body)?),
            Direction::Behind => {
                let arrived = self.push(State::Arrived)?;
                let first = self.compile(body, arrived, true)?;
                self.lookbehinds.push(first);
                Condition::Behind(self.lookbehinds.len() - 1)
            }
        };
        self.looks.insert((direction, body), condition);
        Some(condition)
    }

    fn push(&mut self, state: State) -> Option<usize> {
        self.states.push(state);
        (self.states.len() <= MAX_STATES).then(|| self.states.len() - 1)
    }
}
