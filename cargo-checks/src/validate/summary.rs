//! Counts the findings by rule.

use std::collections::HashMap;
use std::fmt::Write;
use std::hash::Hash;

use super::cause;
use super::fault::SkipKind;
use super::render::Entry;
use crate::report::{Reporter, count, safe};

#[derive(Default)]
pub(super) struct Summary {
    records: u64,
    refused: u64,
    undecided: u64,
    unreadable: u64,
    unchecked: u64,
    /// By table, constraint and words.
    faults: Tally<(Option<usize>, Option<&'static str>, String)>,
    /// By table and name.
    doubts: Tally<(usize, &'static str)>,
}

struct Tally<K>(HashMap<K, Line>);

struct Line {
    count: u64,
    /// Keeps rules with one count in the order of their first faults.
    order: usize,
    text: String,
}

impl Summary {
    pub fn add_records(&mut self, records: u64) {
        self.records += records;
    }

    pub fn has_failed(&self) -> bool {
        self.refused + self.unreadable > 0
    }

    pub fn count(&mut self, entry: &Entry<'_>) {
        let finding = entry.finding;
        match finding.skip.as_ref().map(|skip| skip.kind) {
            Some(SkipKind::Unreadable) => return self.unreadable += 1,
            Some(SkipKind::Unchecked) => return self.unchecked += 1,
            None if finding.faults.is_empty() => self.undecided += 1,
            None => self.refused += 1,
        }
        let describe = |what: String, line: u64| {
            let table =
                entry.target.map(|target| format!("{}: ", target.table.name)).unwrap_or_default();
            format!("{table}{what}, first at {}:{line}", entry.file())
        };
        for fault in &finding.faults {
            self.faults.add(
                (entry.target.map(|target| target.id), fault.constraint, fault.rule.clone()),
                || {
                    let name =
                        fault.constraint.map(|name| format!(" ({name})")).unwrap_or_default();
                    describe(format!("{}{name}", fault.rule), entry.position_of(fault.span).line)
                },
            );
        }
        let Some(target) = entry.target else {
            return;
        };
        for name in &finding.undecided {
            self.doubts.add((target.id, name), || {
                let why = target
                    .table
                    .column(name)
                    .map(|column| format!(" ({})", cause::of_undecided(column)));
                describe(format!("{name}{}", why.unwrap_or_default()), entry.position.line)
            });
        }
    }

    /// `shown` is how many findings were shown, if there was no room for more.
    pub fn report(&self, reporter: &Reporter, shown: Option<u64>, is_complete: bool) {
        let mut text = String::new();
        self.faults.write("Violations by rule:", &mut text);
        self.doubts.write("Undecided, so left to the database:", &mut text);
        let all = self.faults.total() + self.unreadable + self.unchecked;
        if let Some(shown) = shown.filter(|shown| all > *shown) {
            let _ = writeln!(
                text,
                "Showed {shown} of {all} faults; --all shows the other {}.",
                all - shown
            );
        }
        if reporter.is_json() {
            reporter.chatter(&text);
        } else {
            reporter.print(&text);
        }
        let records = self.records.saturating_sub(self.unreadable + self.unchecked);
        let mut parts = vec![format!("{} refused", self.refused)];
        parts.extend((self.undecided > 0).then(|| format!("{} undecided", self.undecided)));
        for (number, what) in
            [(self.unreadable, "could not be read"), (self.unchecked, "not checked")]
        {
            parts.extend(
                (number > 0).then(|| format!("{} {what}", count(number as usize, "statement"))),
            );
        }
        let total = format!("{}: {}", count(records as usize, "record"), parts.join(", "));
        match (is_complete, self.has_failed()) {
            (false, _) if self.records == 0 => {}
            (false, _) => reporter.setback("Incomplete", &total),
            (true, true) => reporter.setback("Checked", &total),
            (true, false) => reporter.status("Checked", &total),
        }
    }
}

impl<K: Eq + Hash> Tally<K> {
    fn add(&mut self, key: K, describe: impl FnOnce() -> String) {
        let order = self.0.len();
        self.0.entry(key).or_insert_with(|| Line { count: 0, order, text: describe() }).count += 1;
    }

    fn total(&self) -> u64 {
        self.0.values().map(|line| line.count).sum()
    }

    fn write(&self, heading: &str, text: &mut String) {
        let mut lines: Vec<&Line> = self.0.values().collect();
        lines.sort_by_key(|line| (std::cmp::Reverse(line.count), line.order));
        let Some(width) = lines.first().map(|line| line.count.to_string().len()) else {
            return;
        };
        let _ = writeln!(text, "{heading}");
        for line in lines {
            let _ = writeln!(text, "  {:>width$}  {}", line.count, safe(&line.text));
        }
    }
}

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}
