//! Resolves the OIDs of types and collations to names, and adds the definitions that the snapshot
//! needs.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::fetch::{Catalog, SystemTable};
use super::rows::{Oid, Shape, TypeRow};
use super::{Mentions, missing, tables};
use crate::{
    Attribute, Collation, Composite, DatabaseError, Domain, Enum, Extension, QualifiedName, Range,
    Snapshot, TypeRef,
};

pub(super) struct TypeResolver<'a> {
    catalog: &'a Catalog,
    /// Element types, by the OID of their array type.
    elements: HashMap<Oid, &'a TypeRow>,
    used_types: RefCell<HashSet<Oid>>,
    used_collations: RefCell<HashSet<Oid>>,
    pending: RefCell<Vec<&'a TypeRow>>,
}

impl<'a> TypeResolver<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        Self {
            catalog,
            elements: catalog.types.values().map(|row| (row.array, row)).collect(),
            used_types: RefCell::default(),
            used_collations: RefCell::default(),
            pending: RefCell::new(catalog.types.values().collect()),
        }
    }

    pub(super) fn reference(&self, oid: Oid, typmod: i32) -> Result<TypeRef, DatabaseError> {
        let row = self.catalog.types.get(&oid).or_else(|| self.elements.get(&oid).copied());
        let row = row.ok_or_else(|| missing("type"))?;
        self.used_types.borrow_mut().insert(row.oid);
        Ok(TypeRef {
            name: row.name.clone(),
            array: row.oid != oid,
            typmod: (typmod >= 0).then_some(typmod),
            extension: self.catalog.owner(SystemTable::Type, row.oid),
        })
    }

    pub(super) fn collation(&self, oid: Oid) -> Option<QualifiedName> {
        let row = self.catalog.collations.get(&oid)?;
        self.used_collations.borrow_mut().insert(oid);
        Some(row.name.clone())
    }

    pub(super) fn operator_class(&self, oid: Oid) -> Option<QualifiedName> {
        self.catalog.operator_classes.get(&oid).map(|row| row.name.clone())
    }

    pub(super) fn extensions(&self) -> Vec<Extension> {
        let mut extensions = self.catalog.extensions.clone();
        extensions.sort_by(|a, b| a.name.cmp(&b.name));
        // A base type with no array type is an index's private storage.
        let is_base = |row: &&TypeRow| matches!(row.shape, Shape::Base) && row.array != Oid::NONE;
        for row in self.catalog.types.values().filter(is_base) {
            let owner = self.catalog.owner(SystemTable::Type, row.oid);
            let owns = |it: &&mut Extension| {
                owner.as_ref() == Some(&it.name) && it.schema == row.name.schema
            };
            if let Some(extension) = extensions.iter_mut().find(owns) {
                extension.types.push(row.name.name.clone());
            }
        }
        extensions.iter_mut().for_each(|extension| extension.types.sort());
        extensions
    }

    /// Adds the definitions of the types that are needed so far, and returns whether there were
    /// any.
    pub(super) fn add_mentioned(
        &self,
        mentions: &mut Mentions,
        snapshot: &mut Snapshot,
    ) -> Result<bool, DatabaseError> {
        let needed: Vec<_> =
            self.pending.borrow_mut().extract_if(.., |row| self.is_needed(row, mentions)).collect();
        for row in &needed {
            self.define(row, mentions, snapshot)?;
        }
        Ok(!needed.is_empty())
    }

    fn is_needed(&self, row: &TypeRow, mentions: &Mentions) -> bool {
        let stands_alone = match &row.shape {
            Shape::Row(relation) => {
                self.catalog.relations.get(relation).is_some_and(|it| it.is_type)
            }
            Shape::Enum(_) | Shape::Domain(_) | Shape::Range(_) => true,
            Shape::Base | Shape::Other => return false,
        };
        (stands_alone
            && row.user_defined
            && self.catalog.owner(SystemTable::Type, row.oid).is_none())
            || self.used_types.borrow().contains(&row.oid)
            || mentions.casts_to(&row.name.name)
    }

    fn define(
        &self,
        row: &TypeRow,
        mentions: &mut Mentions,
        snapshot: &mut Snapshot,
    ) -> Result<(), DatabaseError> {
        let name = row.name.clone();
        match &row.shape {
            Shape::Base | Shape::Other => {}
            Shape::Enum(labels) => snapshot.enums.push(Enum { name, labels: labels.clone() }),
            Shape::Domain(domain) => {
                let checks = tables::checks(self.catalog.domain_checks.of(row.oid), &[]);
                let expressions = checks.iter().map(|check| &check.expression);
                expressions.chain(&domain.default).for_each(|sql| mentions.add_sql(sql));
                snapshot.domains.push(Domain {
                    name,
                    base: self.reference(domain.base, domain.typmod)?,
                    collation: self.collation(domain.collation),
                    not_null: domain.not_null,
                    default: domain.default.clone(),
                    checks,
                });
            }
            Shape::Range(range) => snapshot.ranges.push(Range {
                name,
                subtype: self.reference(range.subtype, -1)?,
                collation: self.collation(range.collation),
                operator_class: self.operator_class(range.operator_class),
                canonical: self.catalog.functions.get(&range.canonical).map(|it| it.name.clone()),
            }),
            Shape::Row(relation) if self.catalog.relations.contains_key(relation) => {
                let attributes = self.catalog.columns.of(*relation).iter().map(|column| {
                    Ok(Attribute {
                        name: column.name.clone(),
                        ty: self.reference(column.ty, column.typmod)?,
                        collation: self.collation(column.collation),
                    })
                });
                let attributes = attributes.collect::<Result<_, DatabaseError>>()?;
                snapshot.composites.push(Composite { name, attributes });
            }
            // A system table's columns change with the server's version.
            Shape::Row(_) => {}
        }
        Ok(())
    }

    pub(super) fn collations(&self, mentions: &Mentions) -> Vec<Collation> {
        let used = self.used_collations.borrow();
        let needed = self.catalog.collations.values().filter(|row| {
            (row.user_defined
                && row.name.schema != "pg_catalog"
                && self.catalog.owner(SystemTable::Collation, row.oid).is_none())
                || used.contains(&row.oid)
                || mentions.uses_collation(&row.name.name)
        });
        let mut collations: Vec<_> = needed
            .map(|row| Collation {
                name: row.name.clone(),
                provider: row.provider,
                locale: row.locale.clone(),
                ctype: row.ctype.clone(),
                rules: row.rules.clone(),
                deterministic: row.deterministic,
            })
            .collect();
        collations.sort_by(|a, b| (&a.name, &a.locale).cmp(&(&b.name, &b.locale)));
        collations
    }
}
