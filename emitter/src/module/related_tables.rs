//! The other tables that a database error may name when a write to this one is refused.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::{ForeignKey, Model, QualifiedName, Table};
use proc_macro2::TokenStream;
use quote::quote;

use super::Ids;
use crate::render;

pub(crate) struct RelatedTables<'a> {
    model: &'a Model,
    children: BTreeMap<&'a QualifiedName, Vec<&'a QualifiedName>>,
    /// The foreign keys that reference each table, with the tables that declare them.
    referrers: BTreeMap<&'a QualifiedName, Vec<(&'a Table, &'a ForeignKey)>>,
}

impl<'a> RelatedTables<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let mut children = BTreeMap::<_, Vec<_>>::new();
        let mut referrers = BTreeMap::<_, Vec<_>>::new();
        for table in model.tables() {
            for parent in table.partition_of.iter().chain(&table.inherits) {
                children.entry(parent).or_default().push(&table.name);
            }
            // PostgreSQL reports a row that is still referenced against the key as it was declared,
            // so skip a partition's copies of its parent's keys.
            let parent = (table.partition_of.as_ref()).and_then(|parent| model.table(parent));
            let inherited = parent.map_or(&[][..], |parent| &parent.foreign_keys);
            for key in &table.foreign_keys {
                let is_copied = |other: &ForeignKey| {
                    (&other.columns, &other.target) == (&key.columns, &key.target)
                };
                if !inherited.iter().any(is_copied) {
                    referrers.entry(&key.target).or_default().push((table, key));
                }
            }
        }
        Self { model, children, referrers }
    }

    /// The method calls that follow `Table::new`, each starting a line.
    pub(super) fn calls(&self, table: &Table, ids: &Ids) -> String {
        let to_root = if table.name.is_public() { "super" } else { "super::super" };
        let list = |method: &str, entries: String| {
            (!entries.is_empty()).then(|| format!("\n.{method}(&[\n{entries}])"))
        };
        let calls = [
            table.is_partitioned.then(|| format!("\n.partitioned({to_root}::TABLES)")),
            table.partition_of.is_some().then(|| "\n.partition()".to_owned()),
            list("descendants", name_lines(self.descendants(&table.name))),
            list("referrers", render::lines(self.referrers(table, ids), 1)),
        ];
        calls.into_iter().flatten().collect()
    }

    fn descendants(&self, table: &QualifiedName) -> BTreeSet<&'a QualifiedName> {
        let children =
            |name: &QualifiedName| self.children.get(name).into_iter().flatten().copied();
        let mut found = BTreeSet::new();
        let mut pending: Vec<_> = children(table).collect();
        while let Some(next) = pending.pop() {
            if found.insert(next) {
                pending.extend(children(next));
            }
        }
        found
    }

    /// The foreign keys that reference the table. If it is a partition, the keys that reference its
    /// ancestors reference its rows too.
    fn referrers(&self, table: &Table, ids: &Ids) -> Vec<TokenStream> {
        let lineage = std::iter::successors(Some(&table.name), |name| {
            self.model.table(name)?.partition_of.as_ref()
        });
        // The limit ends a cycle in a model that was edited by hand.
        (lineage.take(self.model.tables().len() + 1))
            .filter_map(|name| self.referrers.get(name))
            .flatten()
            .map(|(referrer, key)| {
                let (schema, name, key_name) =
                    (&referrer.name.schema, &referrer.name.name, &key.name);
                let indexes = (key.target_columns.iter())
                    .filter_map(|column| table.column_index(column))
                    .map(|index| ids.column(index));
                quote!(Referrer::new(#schema, #name, #key_name, &[#(#indexes),*]))
            })
            .collect()
    }
}

/// The `TABLES` constant at the end of the root module, which only partitioned tables need.
pub(crate) fn known_tables(model: &Model) -> String {
    if !model.tables().iter().any(|table| table.is_partitioned) {
        return String::new();
    }
    format!(
        "\n/// A database error that names any other table may be about a partition created since.\n\
         const TABLES: &[(&str, &str)] = &[\n{}];\n",
        name_lines(model.tables().iter().map(|table| &table.name))
    )
}

fn name_lines<'n>(tables: impl IntoIterator<Item = &'n QualifiedName>) -> String {
    render::lines(
        tables.into_iter().map(|QualifiedName { schema, name }| quote!((#schema, #name))),
        1,
    )
}
