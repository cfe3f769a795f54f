//! Minimizes a deterministic automaton and lays it out as a table.

use std::collections::HashMap;

use super::index_of;
use crate::{
    dfa::{START, ZERO},
    translate::Plan,
};

/// The largest table that is written into generated code, in bytes.
const MAX_TRANSITIONS: usize = 8_192;
/// Non-ASCII cuts (span boundaries) are searched linearly, so their number is limited.
const MAX_WIDE_CUTS: usize = 64;

/// One state of a DFA. In a list of states, the first is the start state.
pub(super) struct DfaState {
    pub(super) verdict: Option<bool>,
    /// The successor for each class.
    pub(super) next: Vec<usize>,
}

/// Merges the states that no text can distinguish.
pub(super) fn minimize(states: &[DfaState]) -> Vec<DfaState> {
    let mut blocks = vec![0; states.len()];
    loop {
        let mut signatures = HashMap::new();
        let mut merged = Vec::new();
        let mut refined = Vec::new();
        for row in states {
            let next: Vec<_> = row.next.iter().map(|&state| blocks[state]).collect();
            refined.push(*signatures.entry((row.verdict, next)).or_insert_with_key(
                |(verdict, next)| {
                    merged.push(DfaState { verdict: *verdict, next: next.clone() });
                    merged.len() - 1
                },
            ));
        }
        if refined == blocks {
            return merged;
        }
        blocks = refined;
    }
}

/// Encodes `states` as a table, if it is small enough. `spans` has the first character and the
/// class of each span.
pub(super) fn lay_out(states: &[DfaState], spans: &[(char, usize)]) -> Option<Plan> {
    let mut verdicts = b"ny?".to_vec();
    let mut live = Vec::new();
    let mut numbers = Vec::new();
    for (state, row) in states.iter().enumerate() {
        let sink = row.verdict.map_or(2, usize::from);
        if state > 0 && row.next.iter().all(|&next| next == state) {
            numbers.push(symbol(sink)?);
        } else {
            numbers.push(symbol(verdicts.len())?);
            verdicts.push(verdicts[sink]);
            live.push(row);
        }
    }
    let (mut cuts, mut classes, mut columns) = (String::new(), Vec::new(), Vec::new());
    for &(first, class) in spans {
        let sinks = (0..START).filter_map(symbol);
        let column: Vec<u8> =
            sinks.chain(live.iter().map(|row| numbers[row.next[class]])).collect();
        let class = symbol(index_of(&mut columns, column))?;
        if classes.last() != Some(&class) {
            cuts.extend((!classes.is_empty()).then_some(first));
            classes.push(class);
        }
    }
    let transitions = columns.concat();
    let wide_cuts = cuts.chars().filter(|cut| !cut.is_ascii()).count();
    (transitions.len() <= MAX_TRANSITIONS && wide_cuts <= MAX_WIDE_CUTS).then_some(Plan::Dfa {
        cuts,
        classes,
        transitions,
        verdicts,
    })
}

fn symbol(number: usize) -> Option<u8> {
    Some(u8::try_from(number).ok()?.wrapping_add(ZERO))
}
