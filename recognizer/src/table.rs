//! A table with every rule that a row written through it must meet.

use checks_catalog::{self as catalog, TableKind};
use checks_model::{Check, Column, Origin, Recognition, Rule, Shape, Table};

use crate::check::{self, Subject};
use crate::schema::Schema;
use crate::types::model_name;
use crate::{column, domain, key, trigger};

/// A table with those above and below it, each list nearest first.
pub(crate) struct Family<'a> {
    pub table: &'a catalog::Table,
    pub ancestors: Vec<&'a catalog::Table>,
    pub descendants: Vec<&'a catalog::Table>,
}

pub(crate) fn recognize<'a>(schema: &Schema<'a>, source: &'a catalog::Table) -> Table {
    let family = Family {
        table: source,
        ancestors: schema.ancestors(source),
        descendants: schema.descendants(source),
    };
    let columns = source.columns.iter().map(|source| column::recognize(schema, &family, source));
    let mut table = Table::new(model_name(&source.name), columns.collect());
    table.partition_of = source.partition.as_ref().map(|partition| model_name(&partition.parent));
    table.is_partitioned = family.is_partitioned();
    table.inherits = source.inherits.iter().map(model_name).collect();
    table.triggers = trigger::all(schema, &family);
    table.keys = source.keys.iter().map(|source| key::unique(schema, &family, source)).collect();
    let foreign_keys = source.foreign_keys.iter().filter(|source| !source.not_enforced);
    table.foreign_keys = foreign_keys.map(|source| key::foreign(&family, source)).collect();
    table.exclusions =
        source.exclusions.iter().map(|source| key::exclusion(&family, source)).collect();

    // In the order in which PostgreSQL checks them.
    let mut checks = Vec::new();
    for (source, column) in source.columns.iter().zip(&table.columns) {
        let mut restated = domain::restate(schema, source);
        restated.retain(|check| !repeats_not_null(check, column, &table));
        checks.extend(restated);
    }
    let declared = source.checks.iter().map(|source| declared(schema, &family, source));
    checks.extend(declared.chain(partition_bound(schema, &family)).map(|mut check| {
        check.parts.retain(|part| !is_implied(part, &table));
        check
    }));
    table.checks = checks;
    table
}

impl Family<'_> {
    pub fn is_partitioned(&self) -> bool {
        self.table.kind == TableKind::Partitioned
    }

    /// Whether an insert may end in a foreign table, whose constraints PostgreSQL takes on trust.
    pub fn is_unenforced(&self) -> bool {
        let is_foreign = |table: &catalog::Table| table.kind == TableKind::Foreign;
        is_foreign(self.table)
            || (self.is_partitioned() && self.descendants.iter().any(|table| is_foreign(table)))
    }

    /// Whether an update may reach a row in a table that does not have a rule.
    pub fn an_heir_lacks(&self, has: impl Fn(&catalog::Table) -> bool) -> bool {
        !self.is_partitioned()
            && self.descendants.iter().any(|heir| heir.kind == TableKind::Foreign || !has(heir))
    }
}

fn declared(schema: &Schema<'_>, family: &Family<'_>, source: &catalog::Check) -> Check {
    let mut check = check::recognize(schema, source, &Subject::Row(&family.table.columns));
    fn namesake<'t>(table: &'t catalog::Table, name: &str) -> Option<&'t catalog::Check> {
        table.checks.iter().find(|other| other.name == name)
    }
    let original = family.ancestors.iter().filter(|_| source.inherited).find_map(|ancestor| {
        namesake(ancestor, &source.name)
            .filter(|other| !other.inherited)
            .map(|other| (ancestor, other))
    });
    if let Some((ancestor, original)) = original {
        check.origin = Origin::Inherited(model_name(&ancestor.name));
        check.message = check.message.or_else(|| check::message(original.comment.as_deref()));
    }
    check.not_enforced |= family.is_unenforced();
    check.insert_only = family.an_heir_lacks(|heir| {
        !source.no_inherit
            && namesake(heir, &source.name)
                .is_some_and(|other| other.not_enforced <= source.not_enforced)
    });
    check
}

fn partition_bound(schema: &Schema<'_>, family: &Family<'_>) -> Option<Check> {
    let source = catalog::Check {
        name: format!("{}_partition_bound", family.table.name.name),
        expression: family.table.partition.as_ref()?.constraint.clone()?,
        ..catalog::Check::default()
    };
    let check = check::recognize(schema, &source, &Subject::Row(&family.table.columns));
    let is_usable = check.unrecognized().next().is_none() && !family.is_unenforced();
    is_usable.then_some(Check { origin: Origin::PartitionBound, ..check })
}

/// Whether the column's own NOT NULL says as much.
fn is_implied(part: &Recognition, table: &Table) -> bool {
    matches!(part, Recognition::Recognized(Rule::SingleColumn { column, shape: Shape::NotNullCheck })
        if table.column(column).is_some_and(|column| column.not_null && !column.nullable_in_child))
}

/// A domain's NOT NULL differs from a column's only in coming before the triggers.
fn repeats_not_null(check: &Check, column: &Column, table: &Table) -> bool {
    matches!(check.origin, Origin::DomainNotNull(_))
        && check.parts.iter().all(|part| is_implied(part, table))
        && !table.assigned(&column.name).any()
}
