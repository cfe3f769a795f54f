//! Minimizes a deterministic automaton and lays it out as a table.

use std::collections::HashMap;

use super::index_of;
use crate::{
    dfa::{START, ZERO},
    translate::Plan,
};

/// The largest table that is written into generated code, in bytes.
const MAX_TRANSITIONS: usize = 8_192;
/// Cuts outside ASCII are searched one by one.
const MAX_WIDE_CUTS: usize = 64;

/// One state of an automaton that starts in its first.
pub(super) struct Row {
    pub(super) verdict: Option<bool>,
    /// The successor for each class.
    pub(super) next: Vec<usize>,
}

/// Merges the states that no text tells apart.
pub(super) fn minimize(rows: &[Row]) -> Vec<Row> {
    let mut blocks = vec![0; rows.len()];
    loop {
        let mut signatures = HashMap::new();
        let mut merged = Vec::new();
        let mut refined = Vec::new();
        for row in rows {
            let next: Vec<_> = row.next.iter().map(|&state| blocks[state]).collect();
            refined.push(*signatures.entry((row.verdict, next)).or_insert_with_key(
                |(verdict, next)| {
                    merged.push(Row { verdict: *verdict, next: next.clone() });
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

/// The table for `rows`, if it is small. `spans` has the first character and class of each span.
pub(super) fn lay_out(rows: &[Row], spans: &[(char, usize)]) -> Option<Plan> {
    let mut verdicts = b"ny?".to_vec();
    let mut live = Vec::new();
    let mut numbers = Vec::new();
    for (state, row) in rows.iter().enumerate() {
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
