//! Looks up tables, types and key columns in a snapshot.

use super::{Key, KeyTarget, Snapshot, Table, TypeRef};

impl Snapshot {
    pub fn table(&self, schema: &str, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name.schema == schema && table.name.name == name)
    }

    /// The underlying type of `ty`, through any number of domains.
    pub fn base_type<'a>(&'a self, ty: &'a TypeRef) -> &'a TypeRef {
        let base_of = |ty: &&TypeRef| {
            let mut domains = self.domains.iter();
            domains.find(|domain| !ty.array && domain.name == ty.name).map(|domain| &domain.base)
        };
        // An edited snapshot may hold a cycle.
        let chain = std::iter::successors(Some(ty), base_of).take(self.domains.len() + 1);
        chain.last().unwrap_or(ty)
    }

    /// Every table that this one inherits from or is a partition of, at any depth.
    pub fn ancestors<'a>(&'a self, child: &'a Table) -> Vec<&'a Table> {
        let (mut found, mut pending) = (Vec::<&Table>::new(), vec![child]);
        while let Some(next) = pending.pop() {
            let parents = next.inherits.iter().chain(next.partition.iter().map(|it| &it.parent));
            for parent in parents.filter_map(|name| self.table(&name.schema, &name.name)) {
                if !found.iter().any(|known| known.name == parent.name) {
                    found.push(parent);
                    pending.push(parent);
                }
            }
        }
        found
    }
}

impl Key {
    /// The parts that are plain columns.
    pub fn plain_columns(&self) -> Vec<String> {
        let columns = self.parts.iter().filter_map(|part| match &part.target {
            KeyTarget::Column(name) => Some(name.clone()),
            KeyTarget::Expression(_) => None,
        });
        columns.collect()
    }
}
