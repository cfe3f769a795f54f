//! The columns whose values samples leave out.

use std::collections::HashSet;

use checks_catalog::{QualifiedName, Snapshot, Table};

/// The hidden columns, each with its table. `None` hides every column.
pub struct Secrets(Option<HashSet<(QualifiedName, String)>>);

impl Secrets {
    /// Hides every column of every table.
    pub const EVERYTHING: Self = Self(None);

    /// Hides the `sensitive` columns, also in each table's ancestors and descendants.
    pub fn new<'a>(
        snapshot: &'a Snapshot,
        sensitive: impl IntoIterator<Item = (&'a Table, &'a str)>,
    ) -> Self {
        let mut hidden = HashSet::new();
        for (table, column) in sensitive {
            // A query on a table also returns the rows of its descendants.
            let descendants = (snapshot.tables.iter())
                .filter(|other| snapshot.ancestors(other).iter().any(|it| it.name == table.name));
            let family = descendants.chain(snapshot.ancestors(table)).chain([table]);
            hidden.extend(family.map(|table| (table.name.clone(), column.to_owned())));
        }
        Self(Some(hidden))
    }

    pub(super) fn hides(&self, table: &Table, column: &str) -> bool {
        let key = (table.name.clone(), column.to_owned());
        self.0.as_ref().is_none_or(|hidden| hidden.contains(&key))
    }
}
