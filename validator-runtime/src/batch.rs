//! Validates several rows as one write, in which no two may share a unique key.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use checks_values::{self as sql, Context, Value};

use crate::Validate;
use crate::pass::FullCheckWithKeys;
use crate::row::{KeyValues, Report};
use crate::schema::RuleKind;
use crate::violation::{Cause, Step, Violation};

pub(crate) fn judge<T: Validate>(rows: &[T], report: &mut Report<'_>) {
    let mut first_row_by_key: HashMap<Vec<u8>, usize> = HashMap::new();
    let mut cx = Context::new();
    for (index, row) in rows.iter().enumerate() {
        cx.reset();
        let mut row_report = Report::default();
        row.judge::<FullCheckWithKeys>(&cx, &mut row_report);
        for key in &row_report.keys {
            let mut bytes = Vec::new();
            if !key.write(&mut bytes) {
                continue;
            }
            match first_row_by_key.entry(bytes) {
                Entry::Occupied(first) => {
                    row_report.violations.extend(key.violation(Some(*first.get())))
                }
                Entry::Vacant(free) => _ = free.insert(index),
            }
        }
        report.under(Step::Index(index), |report| {
            report.violations.append(&mut row_report.violations)
        });
    }
}

impl KeyValues<'_> {
    /// Appends bytes that two rows of a table share exactly when they conflict on this key, or
    /// returns false if the row is not known to conflict with any.
    pub(crate) fn write(&self, bytes: &mut Vec<u8>) -> bool {
        let Some(rule) = self.binding.table.rules.get(self.index) else {
            return false;
        };
        // Two updates may be of the same row, so equal keys are not a conflict.
        if !self.binding.operation.may_insert() {
            return false;
        }
        // Two bytes are enough: a table has far fewer than 65,536 rules.
        let Ok(index) = u16::try_from(self.index) else {
            return false;
        };
        bytes.extend(index.to_le_bytes());
        self.values.iter().all(|value| {
            let is_null = matches!(value, Value::Null);
            bytes.push(u8::from(is_null));
            if is_null {
                matches!(rule.kind, RuleKind::UniqueWithNulls(_))
            } else {
                sql::write_key(*value, bytes)
            }
        })
    }

    /// `first` is the index of the row in the same batch that holds these values.
    pub(crate) fn violation(&self, first: Option<usize>) -> Option<Violation> {
        let rule = self.binding.table.rules.get(self.index)?;
        let value = if let [only] = self.values { *only } else { sql::NULL };
        Some(Violation::new(self.binding, Cause::Duplicate(rule, first), value))
    }
}
