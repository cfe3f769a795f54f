//! The columns whose values samples leave out.

use std::collections::HashSet;

use checks_catalog::{QualifiedName, Snapshot, Table};

use super::sql;
use crate::config::Selector;
use crate::report::Reporter;

/// Tables with columns, or `None` for every column there is.
pub(crate) struct Secrets(Option<HashSet<(QualifiedName, String)>>);

impl Secrets {
    /// An entry that matches nothing may be a slip for any column, so it hides them all.
    pub fn new<'a>(
        snapshot: &Snapshot,
        sensitive: impl IntoIterator<Item = &'a Selector>,
        reporter: &Reporter,
    ) -> Self {
        let mut hidden = HashSet::new();
        for selector in sensitive {
            let mut is_used = false;
            for table in &snapshot.tables {
                let QualifiedName { schema, name } = &table.name;
                let columns = table.columns.iter().map(|column| &column.name);
                for column in columns.filter(|column| selector.matches(&[schema, name, *column])) {
                    is_used = true;
                    // Reading an ancestor reads this table's rows, and reading an heir reads theirs.
                    let heirs = snapshot.tables.iter().filter(|other| {
                        sql::ancestors(snapshot, other).iter().any(|it| it.name == table.name)
                    });
                    let family = heirs.chain(sql::ancestors(snapshot, table)).chain([table]);
                    hidden.extend(family.map(|table| (table.name.clone(), column.clone())));
                }
            }
            if !is_used {
                let entry = &selector.written.text;
                reporter.setback(
                    "Hiding",
                    &format!("every value, since `{entry}` in `sensitive` names no column"),
                );
                return Self(None);
            }
        }
        Self(Some(hidden))
    }

    pub(super) fn hides(&self, table: &Table, column: &str) -> bool {
        let key = (table.name.clone(), column.to_owned());
        self.0.as_ref().is_none_or(|hidden| hidden.contains(&key))
    }
}
