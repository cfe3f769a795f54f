//! Advances all active NFA states over one character, to compute a transition of the DFA.

use std::collections::HashMap;

use super::{
    formula::{Formula, Formulas},
    nfa::{AT_END, Condition, Nfa, State},
};

/// A DFA state under construction: everything that matters about the text read so far. It is kept
/// as formulas whose variables are NFA states, which makes lookahead a plain conjunction or
/// negation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Position {
    /// The conditions on the rest of the text for a sure match and for a possible match.
    languages: [Formula; 2],
    /// For each lookbehind, its partial matches so far.
    lookbehinds: Vec<Formula>,
}

/// The position that follows `previous`: a position, and a character given as its membership in
/// each of the NFA's sets. With no `previous`, returns the position at the start of the text. A new
/// match of each language may begin at the result, in that language's state in `firsts`.
pub(super) fn step(
    nfa: &Nfa<'_>,
    formulas: &mut Formulas,
    firsts: [usize; 2],
    previous: Option<(&Position, &[bool])>,
) -> Option<Position> {
    let mut step = Step {
        nfa,
        formulas,
        in_set: previous.map(|(_, in_set)| in_set),
        arrivals: Vec::new(),
        closures: HashMap::new(),
        rewritten: HashMap::new(),
    };
    let previous = previous.map(|(position, _)| position);
    let mut lookbehinds = Vec::new();
    for (index, &first) in nfa.lookbehinds.iter().enumerate() {
        let under_way = step.search(first, previous.map(|position| position.lookbehinds[index]))?;
        let arrival = step.rewrite(under_way, Rewrite::Arrival)?;
        step.arrivals.push(arrival);
        lookbehinds.push(under_way);
    }
    let mut language = |index: usize| {
        step.search(firsts[index], previous.map(|position| position.languages[index]))
    };
    Some(Position { languages: [language(0)?, language(1)?], lookbehinds })
}

struct Step<'a> {
    nfa: &'a Nfa<'a>,
    formulas: &'a mut Formulas,
    /// Whether the character is in each of the NFA's sets, or `None` at the start of the text.
    in_set: Option<&'a [bool]>,
    /// For each lookbehind, the condition under which it has a match that ends here.
    arrivals: Vec<Formula>,
    closures: HashMap<(usize, Option<usize>), Formula>,
    rewritten: HashMap<(Formula, Rewrite), Formula>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rewrite {
    /// Moves a formula past the character.
    Consume,
    /// Keeps only those matches of a lookbehind that end here.
    Arrival,
}

impl Step<'_> {
    /// Advances the partial matches in `under_way`, and adds a new match that begins here.
    fn search(&mut self, first: usize, under_way: Option<Formula>) -> Option<Formula> {
        let continued = self.rewrite(under_way.unwrap_or(Formula::FALSE), Rewrite::Consume)?;
        let begun = self.closure(first, None)?;
        self.formulas.or(continued, begun)
    }

    fn rewrite(&mut self, formula: Formula, rewrite: Rewrite) -> Option<Formula> {
        let Some(decision) = self.formulas.decision(formula) else {
            return Some(formula);
        };
        if let Some(&known) = self.rewritten.get(&(formula, rewrite)) {
            return Some(known);
        }
        self.formulas.spend()?;
        let condition = self.replacement(decision.variable, rewrite)?;
        let then = self.rewrite(decision.then, rewrite)?;
        let otherwise = self.rewrite(decision.otherwise, rewrite)?;
        let result = self.formulas.select(condition, then, otherwise)?;
        self.rewritten.insert((formula, rewrite), result);
        Some(result)
    }

    fn replacement(&mut self, variable: usize, rewrite: Rewrite) -> Option<Formula> {
        match (rewrite, self.nfa.states[variable]) {
            (Rewrite::Consume, State::Consume { set, next, .. }) if self.in_set?[set] => {
                self.closure(next, None)
            }
            (Rewrite::Consume, _)
            | (Rewrite::Arrival, State::Consume { in_lookbehind: true, .. }) => {
                Some(Formula::FALSE)
            }
            (Rewrite::Arrival, State::Arrived) => Some(Formula::TRUE),
            (Rewrite::Arrival, _) => Some(self.formulas.variable(variable)),
        }
    }

    /// The epsilon closure of `state`, as a formula over the states that wait for input. A path
    /// that returns to the loop `entered` without consuming anything is dropped, since it adds no
    /// match.
    fn closure(&mut self, state: usize, entered: Option<usize>) -> Option<Formula> {
        if let Some(&known) = self.closures.get(&(state, entered)) {
            return Some(known);
        }
        self.formulas.spend()?;
        let result = match self.nfa.states[state] {
            State::Accept => Formula::TRUE,
            State::Fail => Formula::FALSE,
            State::Loop { .. } if entered == Some(state) => Formula::FALSE,
            State::AtEnd | State::Consume { .. } | State::Arrived => self.formulas.variable(state),
            State::Either(left, right) => self.either((left, entered), (right, entered))?,
            State::Loop { body, next } => self.either((body, Some(state)), (next, entered))?,
            State::Assert { condition, negated, next } => {
                self.assert(condition, negated, next, entered)?
            }
        };
        self.closures.insert((state, entered), result);
        Some(result)
    }

    fn either(
        &mut self,
        left: (usize, Option<usize>),
        right: (usize, Option<usize>),
    ) -> Option<Formula> {
        let left = self.closure(left.0, left.1)?;
        let right = self.closure(right.0, right.1)?;
        self.formulas.or(left, right)
    }

    fn assert(
        &mut self,
        condition: Condition,
        negated: bool,
        next: usize,
        entered: Option<usize>,
    ) -> Option<Formula> {
        let condition = match condition {
            Condition::AtStart => Formula::constant(self.in_set.is_none()),
            Condition::Ahead(first) => self.closure(first, None)?,
            Condition::Behind(index) => *self.arrivals.get(index)?,
        };
        if condition == Formula::constant(negated) {
            return Some(Formula::FALSE);
        }
        let rest = self.closure(next, entered)?;
        let (then, otherwise) =
            if negated { (Formula::FALSE, rest) } else { (rest, Formula::FALSE) };
        self.formulas.select(condition, then, otherwise)
    }
}

impl Position {
    /// The verdict if the text ends here.
    pub(super) fn verdict(&self, formulas: &Formulas) -> Option<bool> {
        let [sure, possible] =
            self.languages.map(|language| formulas.holds_with_only(AT_END, language));
        (sure == possible).then_some(sure)
    }
}
