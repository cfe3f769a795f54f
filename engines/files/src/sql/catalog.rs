//! Facts about the schema that a script may need and the model does not have.

use std::sync::OnceLock;

use checks_catalog::{CastContext, Snapshot};

use super::tokens::Name;

/// The snapshot is large, so it is read only when a statement would otherwise be refused.
pub(crate) struct Catalog<'p> {
    load: &'p (dyn Fn() -> Option<Snapshot> + Sync),
    snapshot: OnceLock<Option<Snapshot>>,
}

impl<'p> Catalog<'p> {
    pub fn new(load: &'p (dyn Fn() -> Option<Snapshot> + Sync)) -> Self {
        Self { load, snapshot: OnceLock::new() }
    }

    /// Whether the schema defines implicit or assignment casts of its own.
    pub(super) fn has_assignment_casts(&self) -> bool {
        let mut casts = self.snapshot().into_iter().flat_map(|snapshot| &snapshot.casts);
        casts.any(|cast| {
            cast.context != CastContext::Explicit
                && cast.source.extension.is_none()
                && cast.target.extension.is_none()
        })
    }

    /// Whether there is such a table, though the config may leave it out of the model.
    pub(super) fn has_table(&self, name: &Name) -> bool {
        let mut tables = self.snapshot().into_iter().flat_map(|snapshot| &snapshot.tables);
        tables.any(|table| {
            table.name.name == name.name
                && name.schema.as_ref().is_none_or(|schema| *schema == table.name.schema)
        })
    }

    fn snapshot(&self) -> Option<&Snapshot> {
        self.snapshot.get_or_init(self.load).as_ref()
    }
}
