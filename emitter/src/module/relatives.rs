//! The other tables that a database error may name when a write to this one is refused.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::{ForeignKey, Model, QualifiedName, Table};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::place;

pub(crate) struct Relatives<'a> {
    model: &'a Model,
    children: BTreeMap<&'a QualifiedName, Vec<&'a QualifiedName>>,
    /// By the table that is referred to.
    referrers: BTreeMap<&'a QualifiedName, Vec<(&'a Table, &'a ForeignKey)>>,
}

impl<'a> Relatives<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let mut children = BTreeMap::<_, Vec<_>>::new();
        let mut referrers = BTreeMap::<_, Vec<_>>::new();
        for table in model.tables() {
            for parent in table.partition_of.iter().chain(&table.inherits) {
                children.entry(parent).or_default().push(&table.name);
            }
            // A row that is still referred to is reported against the key as it was declared.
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

    /// The method calls on a table's description, and the constants that they name.
    pub(super) fn of(&self, table: &Table) -> (TokenStream, Vec<TokenStream>) {
        let (mut calls, mut constants) = (TokenStream::new(), Vec::new());
        if table.is_partitioned {
            let to_root = (!table.name.is_public()).then(|| quote!(super::));
            calls.extend(quote!(.partitioned(#to_root super::TABLES)));
        }
        if table.partition_of.is_some() {
            calls.extend(quote!(.partition()));
        }
        let descendants = self.descendants(&table.name);
        if !descendants.is_empty() {
            let (schemas, names): (Vec<_>, Vec<_>) =
                (descendants.iter().map(|name| (&name.schema, &name.name))).unzip();
            calls.extend(quote!(.descendants(DESCENDANTS)));
            constants
                .push(quote!(const DESCENDANTS: &[(&str, &str)] = &[#((#schemas, #names)),*];));
        }
        let referrers = self.referrers(table);
        if !referrers.is_empty() {
            calls.extend(quote!(.referrers(REFERRERS)));
            constants.push(quote!(const REFERRERS: &[Referrer] = &[#(#referrers),*];));
        }
        (calls, constants)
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

    /// Those of the tables that this is a partition of refer to its rows too.
    fn referrers(&self, table: &Table) -> Vec<TokenStream> {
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
                let places =
                    (key.target_columns.iter()).filter_map(|column| table.place(column)).map(place);
                quote!(Referrer::new(#schema, #name, #key_name, &[#(#places),*]))
            })
            .collect()
    }
}

/// The end of the root module, which only partitioned tables need.
pub(crate) fn known_tables(model: &Model) -> String {
    if !model.tables().iter().any(|table| table.is_partitioned) {
        return String::new();
    }
    let lines: Vec<String> = (model.tables().iter())
        .map(|table| {
            let [schema, name] =
                [&table.name.schema, &table.name.name].map(|text| Literal::string(text));
            format!("    ({schema}, {name}),\n")
        })
        .collect();
    format!(
        "\n/// A database error that names any other table may be about a partition created since.\n\
         const TABLES: &[(&str, &str)] = &[\n{}];\n",
        lines.concat()
    )
}
