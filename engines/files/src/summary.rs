//! Counts the findings by rule.

use std::collections::HashMap;
use std::hash::Hash;

use checks_model::QualifiedName;

use super::{LocatedFinding, SkipKind, cause};

/// The totals of all the files.
#[derive(Debug, Default)]
pub struct Summary {
    /// The number of records, including statements that were not judged.
    pub records: u64,
    pub refused: u64,
    pub undecided: u64,
    /// Statements that could not be read.
    pub unreadable: u64,
    /// Statements whose effect only the database knows.
    pub unchecked: u64,
    /// Counts of faults, by table, constraint and sentence.
    broken: RuleCounts<(Option<usize>, Option<&'static str>, String)>,
    /// Counts of undecided rules, by table and the name of a constraint or column.
    undecided_by_rule: RuleCounts<(usize, &'static str)>,
}

/// How many records broke one rule, or left it undecided.
#[derive(Debug)]
pub struct RuleCount {
    pub count: u64,
    pub table: Option<QualifiedName>,
    /// A broken rule's sentence, or the name of an undecided constraint or column.
    pub rule: String,
    /// A broken rule's constraint, or why a column's value is undecided.
    pub detail: Option<&'static str>,
    /// The file of the first such record; `line` is its line.
    pub file: String,
    pub line: u64,
}

/// A count for each key, with the order in which the key was first seen, to break ties.
#[derive(Debug)]
struct RuleCounts<K>(HashMap<K, (usize, RuleCount)>);

impl Summary {
    /// Whether a record was refused or a statement could not be read.
    pub fn has_failed(&self) -> bool {
        self.refused + self.unreadable > 0
    }

    /// The rules that records broke, the most frequent first.
    pub fn broken_rules(&self) -> Vec<&RuleCount> {
        self.broken.sorted()
    }

    /// The rules that were left undecided, the most frequent first.
    pub fn undecided_rules(&self) -> Vec<&RuleCount> {
        self.undecided_by_rule.sorted()
    }

    pub(super) fn count(&mut self, located: &LocatedFinding<'_>, table_id: Option<usize>) {
        let finding = located.finding;
        match finding.skip.as_ref().map(|skip| skip.kind) {
            Some(SkipKind::Unreadable) => return self.unreadable += 1,
            Some(SkipKind::Unchecked) => return self.unchecked += 1,
            None if finding.faults.is_empty() => self.undecided += 1,
            None => self.refused += 1,
        }
        let first = |rule: &str, detail, line| RuleCount {
            count: 0,
            table: located.table.map(|table| table.name.clone()),
            rule: rule.to_owned(),
            detail,
            file: located.file().to_owned(),
            line,
        };
        for fault in &finding.faults {
            self.broken.add((table_id, fault.constraint, fault.rule.clone()), || {
                first(&fault.rule, fault.constraint, located.position_of(fault.span).line)
            });
        }
        let (Some(table), Some(table_id)) = (located.table, table_id) else {
            return;
        };
        for name in &finding.undecided {
            self.undecided_by_rule.add((table_id, name), || {
                first(name, table.column(name).map(cause::of_undecided), located.position.line)
            });
        }
    }
}

impl<K: Eq + Hash> RuleCounts<K> {
    fn add(&mut self, key: K, first: impl FnOnce() -> RuleCount) {
        let order = self.0.len();
        self.0.entry(key).or_insert_with(|| (order, first())).1.count += 1;
    }

    fn sorted(&self) -> Vec<&RuleCount> {
        let mut all: Vec<_> = self.0.values().collect();
        all.sort_by_key(|(order, rule)| (std::cmp::Reverse(rule.count), *order));
        all.into_iter().map(|(_, rule)| rule).collect()
    }
}

impl<K> Default for RuleCounts<K> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}
