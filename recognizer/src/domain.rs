//! Domains' constraints, restated over the columns that hold their values.

use checks_catalog as catalog;
use checks_model::{Check, Domain, Expr, Origin, Quantifier};

use crate::check::{self, Subject};
use crate::limits::FUEL;
use crate::schema::Schema;
use crate::shape::Parts;
use crate::types::{DomainType, NamedType, Ty, model_name};
use crate::{build, tree};

/// The path from a column to the values nested in it, through array items and composite fields.
pub(crate) struct ValuePath<'a> {
    pub column: &'a str,
    pub column_type: &'a Ty,
    pub value: Expr,
    /// The steps from the column to `value`, outermost first.
    steps: Vec<Step>,
}

#[derive(Clone)]
enum Step {
    Items { array: Expr, id: usize },
    Fields { record: Expr },
}

pub(crate) fn recognize(schema: &Schema<'_>, source: &catalog::Domain) -> Domain {
    let base = schema.types.get(&source.base);
    let path = ValuePath::whole(Domain::VALUE, &base);
    let checks = source
        .checks
        .iter()
        .map(|source| check::recognize(schema, source, &Subject::Value(&path, &base)));
    Domain { name: model_name(&source.name), checks: checks.collect() }
}

/// The constraints of every domain in the column's type, innermost first.
pub(crate) fn restate(schema: &Schema<'_>, column: &catalog::Column) -> Vec<Check> {
    let ty = schema.types.get(&column.ty);
    let mut checks = Vec::new();
    if ty.find(&|part| matches!(part, Ty::Domain(_))).is_some() {
        visit(schema, &ty, &ValuePath::whole(&column.name, &ty), &mut checks);
    }
    checks
}

fn visit(schema: &Schema<'_>, ty: &Ty, path: &ValuePath<'_>, checks: &mut Vec<Check>) {
    if let Some(item) = ty.item() {
        // Item ids within an expression are bounded by `FUEL`, so this id cannot collide with one.
        let id = FUEL + path.steps.len();
        visit(
            schema,
            item,
            &path.within(Step::Items { array: path.value.clone(), id }, tree::item(id)),
            checks,
        );
    } else if let Ty::Composite(composite) = ty.base() {
        for (index, field) in composite.fields.iter().enumerate() {
            let value = build::field(path.value.clone(), index, &field.name);
            visit(
                schema,
                &field.ty,
                &path.within(Step::Fields { record: path.value.clone() }, value),
                checks,
            );
        }
    }
    let layers: Vec<_> =
        std::iter::successors(as_domain(ty), |domain| as_domain(&domain.base)).collect();
    if let Some(domain) = layers.iter().rev().find(|domain| domain.source.not_null) {
        checks.push(not_null(domain, path));
    }
    for domain in layers.into_iter().rev() {
        checks.extend(domain.source.checks.iter().map(|source| Check {
            origin: Origin::Domain(model_name(domain.name())),
            ..check::recognize(schema, source, &Subject::Value(path, &domain.base))
        }));
    }
}

fn not_null(domain: &NamedType<DomainType>, path: &ValuePath<'_>) -> Check {
    let value = path.value.clone();
    let may_be_record = domain.base.is_record()
        || matches!(domain.base.base(), Ty::Opaque(_)) && !path.steps.is_empty();
    let is_present = if may_be_record {
        build::not(build::absent(value, true))
    } else {
        build::null_test(value, false)
    };
    let type_of = |_: &str| Some(path.column_type.clone());
    let mut parts = Parts::new(&type_of);
    parts.push(path.everywhere(is_present));
    Check {
        origin: Origin::DomainNotNull(model_name(domain.name())),
        ..Check::new(format!("{}_not_null", domain.name().name), parts.finish().0)
    }
}

fn as_domain(ty: &Ty) -> Option<&NamedType<DomainType>> {
    if let Ty::Domain(domain) = ty { Some(domain) } else { None }
}

impl<'a> ValuePath<'a> {
    fn whole(column: &'a str, column_type: &'a Ty) -> Self {
        Self { column, column_type, value: Expr::Column(column.to_owned()), steps: Vec::new() }
    }

    fn within(&self, step: Step, value: Expr) -> Self {
        Self { value, steps: self.steps.iter().cloned().chain([step]).collect(), ..*self }
    }

    /// Wraps a test of `self.value` so that it must hold for every value on this path.
    pub fn everywhere(&self, test: Expr) -> Expr {
        self.steps.iter().rev().fold(test, |test, step| match step {
            Step::Items { array, id } => tree::each(Quantifier::All, array.clone(), *id, test),
            Step::Fields { record } if build::needs_no_guard(&test, record) => test,
            // A composite that is NULL has no fields to check.
            Step::Fields { record } => build::or([build::absent(record.clone(), true), test]),
        })
    }
}
