//! Counts the findings by rule.

use std::collections::HashMap;
use std::hash::Hash;

use checks_model::QualifiedName;

use super::{Located, SkipKind, cause};

/// The totals of all the files.
#[derive(Debug, Default)]
pub struct Summary {
    /// Including the statements that were not judged.
    pub records: u64,
    pub refused: u64,
    pub undecided: u64,
    /// Statements that could not be read.
    pub unreadable: u64,
    /// Statements of which only the database knows what they write.
    pub unchecked: u64,
    /// By table, constraint and sentence.
    broken: Tally<(Option<usize>, Option<&'static str>, String)>,
    /// By table, and the name of a constraint or column.
    left: Tally<(usize, &'static str)>,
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
    /// Of the first such record.
    pub file: String,
    pub line: u64,
}

/// Each count has the order of its first record, which breaks ties.
#[derive(Debug)]
struct Tally<K>(HashMap<K, (usize, RuleCount)>);

impl Summary {
    pub fn has_failed(&self) -> bool {
        self.refused + self.unreadable > 0
    }

    /// The most frequent first.
    pub fn broken_rules(&self) -> Vec<&RuleCount> {
        self.broken.sorted()
    }

    /// The most frequent first.
    pub fn undecided_rules(&self) -> Vec<&RuleCount> {
        self.left.sorted()
    }

    pub(super) fn count(&mut self, located: &Located<'_>, table_id: Option<usize>) {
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
            self.left.add((table_id, name), || {
                first(name, table.column(name).map(cause::of_undecided), located.position.line)
            });
        }
    }
}

impl<K: Eq + Hash> Tally<K> {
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

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}
