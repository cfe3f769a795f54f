//! Every type that a snapshot declares or that is built in, by name.

use std::collections::{HashMap, HashSet};

use checks_catalog::{self as catalog, QualifiedName, Snapshot, TypeRef};
use checks_model::Scalar;
use checks_values::{BUILT_IN_RANGES, Descriptor};

use crate::limits::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE};
use crate::types::{
    CATALOG, CompositeType, DomainType, EnumType, Field, NamedType, Pseudo, Ty, builtin_range,
};

const PSEUDO_TYPES: [(&str, Pseudo); 8] = [
    ("anyelement", Pseudo::Element),
    ("anyarray", Pseudo::Array),
    ("anynonarray", Pseudo::NonArray),
    ("anyenum", Pseudo::Enum),
    ("anyrange", Pseudo::Range),
    ("anycompatible", Pseudo::Compatible),
    ("anycompatiblearray", Pseudo::CompatibleArray),
    ("record", Pseudo::Record),
];

pub(crate) struct TypeTable {
    /// Under each bare name, the schemas that have a type of that name.
    by_name: HashMap<String, Vec<(String, Ty)>>,
    composites: HashSet<QualifiedName>,
}

impl TypeTable {
    pub fn new(snapshot: &Snapshot) -> Self {
        let composites =
            snapshot.composites.iter().map(|composite| composite.name.clone()).collect();
        let mut table = Self { by_name: HashMap::new(), composites };
        for descriptor in Descriptor::ALL {
            let schema_name =
                descriptor.extension.map_or(Some(CATALOG), |name| extension_schema(snapshot, name));
            if let Some(schema) = schema_name {
                table.insert(
                    &QualifiedName::new(schema, descriptor.name),
                    Ty::described_by(descriptor),
                );
            }
        }
        let ranges = BUILT_IN_RANGES
            .into_iter()
            .map(|(name, bound)| (name, builtin_range(name, &Ty::Scalar(bound))));
        for (name, ty) in
            ranges.chain(PSEUDO_TYPES.map(|(name, pseudo)| (name, Ty::Pseudo(pseudo))))
        {
            table.insert(&QualifiedName::new(CATALOG, name), ty);
        }
        for catalog::Enum { name, labels } in &snapshot.enums {
            let label_indexes = labels.iter().cloned().zip(0..).collect();
            table.insert(
                name,
                Ty::Enum(NamedType::new(
                    name.clone(),
                    EnumType { labels: labels.clone(), label_indexes },
                )),
            );
        }
        table.insert_derived(snapshot);
        table
    }

    pub fn get(&self, reference: &TypeRef) -> Ty {
        let named = self.named(&reference.name.schema, &reference.name.name);
        let ty = named.map_or_else(
            || Ty::Opaque(reference.name.clone()),
            |ty| modified(ty, reference.typmod),
        );
        match (reference.array, ty.item()) {
            (false, _) => ty,
            (true, None) => ty.array(),
            // An array of a domain over an array is not a two-dimensional array, so its items are
            // opaque.
            (true, Some(_)) => Ty::Opaque(reference.name.clone()).array(),
        }
    }

    pub fn named(&self, schema: &str, name: &str) -> Option<&Ty> {
        self.all_named(name).iter().find(|(schema_name, _)| schema_name == schema).map(|(_, ty)| ty)
    }

    pub fn all_named(&self, name: &str) -> &[(String, Ty)] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether `IS NULL` may look at fields of this type that we cannot see.
    pub fn hides_fields(&self, ty: &Ty) -> bool {
        matches!(ty.base(), Ty::Opaque(name) if self.composites.contains(name))
    }

    fn insert(&mut self, name: &QualifiedName, ty: Ty) {
        self.by_name.entry(name.name.clone()).or_default().push((name.schema.clone(), ty));
    }

    /// Defines the domains, composites and ranges in rounds. Each round defines the types whose
    /// parts are already defined, so any type left after the last round is nested too deeply.
    fn insert_derived(&mut self, snapshot: &Snapshot) {
        let domains = snapshot.domains.iter().map(Derived::Domain);
        let composites = snapshot.composites.iter().map(Derived::Composite);
        let mut pending: Vec<_> =
            domains.chain(composites).chain(snapshot.ranges.iter().map(Derived::Range)).collect();
        for _ in 0..MAX_TYPE_DEPTH {
            let undefined: HashSet<_> = pending.iter().map(|derived| derived.name()).collect();
            let ready: Vec<_>;
            (ready, pending) = pending.into_iter().partition(|derived| {
                derived.parts().iter().all(|part| !undefined.contains(&part.name))
            });
            for derived in ready {
                let ty =
                    self.define(derived).filter(|ty| remaining_budget(ty, MAX_TYPE_SIZE).is_some());
                self.insert(
                    derived.name(),
                    ty.unwrap_or_else(|| Ty::Opaque(derived.name().clone())),
                );
            }
        }
        for derived in pending {
            // A domain that is too deep may be over a composite.
            if derived.parts().iter().any(|part| !part.array) {
                self.composites.insert(derived.name().clone());
            }
            self.insert(derived.name(), Ty::Opaque(derived.name().clone()));
        }
    }

    fn define(&self, derived: Derived<'_>) -> Option<Ty> {
        let name = derived.name().clone();
        Some(match derived {
            Derived::Domain(domain) => Ty::Domain(NamedType::new(
                name,
                DomainType { base: self.get(&domain.base), source: domain.clone() },
            )),
            Derived::Composite(composite) => {
                let field = |attribute: &catalog::Attribute| Field {
                    name: attribute.name.clone(),
                    ty: self.get(&attribute.ty),
                    collation: attribute.collation.clone(),
                };
                Ty::Composite(NamedType::new(
                    name,
                    CompositeType { fields: composite.attributes.iter().map(field).collect() },
                ))
            }
            Derived::Range(range) => {
                // The runtime treats ranges of integers and dates as discrete, but a user-defined
                // range with no canonical function is continuous.
                let bound = self.get(&range.subtype);
                let is_continuous = matches!(
                    bound,
                    Ty::Scalar(
                        Scalar::Numeric
                            | Scalar::Float4
                            | Scalar::Float8
                            | Scalar::Time(_)
                            | Scalar::Timestamp(_)
                            | Scalar::TimestampTz(_)
                    )
                );
                let is_usual =
                    is_continuous && range.canonical.is_none() && range.operator_class.is_none();
                is_usual.then(|| Ty::Range(NamedType::new(name, bound)))?
            }
        })
    }
}

pub(crate) fn extension_schema<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a str> {
    let extension = snapshot.extensions.iter().find(|extension| extension.name == name)?;
    Some(&extension.schema)
}

/// Applies a raw `atttypmod`.
fn modified(ty: &Ty, typmod: Option<i32>) -> Ty {
    let scalar = typmod.and_then(|typmod| ty.descriptor()?.with_typmod(typmod));
    scalar.map_or_else(|| ty.clone(), Ty::Scalar)
}

/// What remains of `budget` after counting the type's fields and labels, or `None` if they exceed
/// it.
fn remaining_budget(ty: &Ty, budget: usize) -> Option<usize> {
    match ty {
        Ty::Enum(ty) => budget.checked_sub(ty.labels.len()),
        Ty::Composite(composite) => composite
            .fields
            .iter()
            .try_fold(budget, |budget, field| remaining_budget(&field.ty, budget.checked_sub(1)?)),
        other => other
            .parts()
            .into_iter()
            .try_fold(budget, |budget, part| remaining_budget(part, budget)),
    }
}

#[derive(Clone, Copy)]
enum Derived<'a> {
    Domain(&'a catalog::Domain),
    Composite(&'a catalog::Composite),
    Range(&'a catalog::Range),
}

impl<'a> Derived<'a> {
    fn name(self) -> &'a QualifiedName {
        match self {
            Self::Domain(domain) => &domain.name,
            Self::Composite(composite) => &composite.name,
            Self::Range(range) => &range.name,
        }
    }

    fn parts(self) -> Vec<&'a TypeRef> {
        match self {
            Self::Domain(domain) => vec![&domain.base],
            Self::Composite(composite) => {
                composite.attributes.iter().map(|attribute| &attribute.ty).collect()
            }
            Self::Range(range) => vec![&range.subtype],
        }
    }
}
