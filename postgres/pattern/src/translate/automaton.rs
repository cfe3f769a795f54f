//! Builds one DFA for both of a pattern's languages (sure and possible), including lookaround.

mod dfa;
mod formula;
mod nfa;
mod step;

use std::collections::{BTreeSet, HashMap};

use self::{dfa::DfaState, formula::Formulas, nfa::Nfa, step::step};
use super::{Plan, node::Node};

/// The most DFA states to build before minimization. A pattern that needs more gets no table.
const MAX_UNMINIMIZED_STATES: usize = 1_024;
const MAX_SPANS: usize = 512;

/// The DFA table for a pattern, or `None` if it would be too large or the pattern has a
/// back-reference.
pub(super) fn table(sure: &Node, possible: &Node) -> Option<Plan> {
    let mut nfa = Nfa::new();
    let first = nfa.add(sure)?;
    let firsts = [first, if sure == possible { first } else { nfa.add(possible)? }];

    let edges: BTreeSet<char> = nfa.sets.iter().flat_map(|set| set.edges()).chain(['\0']).collect();
    if edges.len() > MAX_SPANS {
        return None;
    }
    // Characters that are in the same sets form a class.
    let mut classes: Vec<Vec<bool>> = Vec::new();
    let mut class_of =
        |edge| index_of(&mut classes, nfa.sets.iter().map(|set| set.contains(edge)).collect());
    let spans: Vec<_> = edges.into_iter().map(|edge| (edge, class_of(edge))).collect();

    dfa::lay_out(&dfa::minimize(&explore(&nfa, firsts, &classes)?), &spans)
}

fn explore(nfa: &Nfa<'_>, firsts: [usize; 2], classes: &[Vec<bool>]) -> Option<Vec<DfaState>> {
    let mut formulas = Formulas::default();
    let start = step(nfa, &mut formulas, firsts, None)?;
    let mut numbers = HashMap::from([(start.clone(), 0)]);
    let mut positions = vec![start];
    let mut states = Vec::new();
    while let Some(position) = positions.get(states.len()).cloned() {
        let mut next = Vec::new();
        for class in classes {
            let successor = step(nfa, &mut formulas, firsts, Some((&position, class)))?;
            next.push(*numbers.entry(successor).or_insert_with_key(|successor| {
                positions.push(successor.clone());
                positions.len() - 1
            }));
        }
        if positions.len() > MAX_UNMINIMIZED_STATES {
            return None;
        }
        states.push(DfaState { verdict: position.verdict(&formulas), next });
    }
    Some(states)
}

/// The index of `item` in `items`, after appending it if it is new.
fn index_of<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|known| *known == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}
