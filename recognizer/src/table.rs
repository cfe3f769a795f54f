//! Recognizes a table, with every rule that a row written through it must meet.

use checks_catalog::{self as catalog, TableKind};
use checks_model::{Check, Column, Origin, Recognition, Rule, Shape, Table};

use crate::check::{self, Subject};
use crate::schema::Schema;
use crate::types::model_name;
use crate::{column, domain, key, trigger};

/// A table with its ancestors and descendants by inheritance or partitioning, each list nearest
/// first.
pub(crate) struct Hierarchy<'a> {
    pub table: &'a catalog::Table,
    pub ancestors: Vec<&'a catalog::Table>,
    pub descendants: Vec<&'a catalog::Table>,
}

pub(crate) fn recognize<'a>(schema: &Schema<'a>, source: &'a catalog::Table) -> Table {
    let hierarchy = Hierarchy {
        table: source,
        ancestors: schema.ancestors(source),
        descendants: schema.descendants(source),
    };
    let columns = source.columns.iter().map(|source| column::recognize(schema, &hierarchy, source));
    let mut table = Table::new(model_name(&source.name), columns.collect());
    table.partition_of = source.partition.as_ref().map(|partition| model_name(&partition.parent));
    table.is_partitioned = hierarchy.is_partitioned();
    table.inherits = source.inherits.iter().map(model_name).collect();
    table.triggers = trigger::all(schema, &hierarchy);
    table.keys = source.keys.iter().map(|source| key::unique(schema, &hierarchy, source)).collect();
    let foreign_keys = source.foreign_keys.iter().filter(|source| !source.not_enforced);
    table.foreign_keys = foreign_keys.map(|source| key::foreign(&hierarchy, source)).collect();
    table.exclusions =
        source.exclusions.iter().map(|source| key::exclusion(&hierarchy, source)).collect();

    // The checks are listed in the order in which PostgreSQL applies them.
    let mut checks = Vec::new();
    for (source, column) in source.columns.iter().zip(&table.columns) {
        let mut restated = domain::restate(schema, source);
        restated.retain(|check| !repeats_not_null(check, column, &table));
        checks.extend(restated);
    }
    let declared = source.checks.iter().map(|source| declared(schema, &hierarchy, source));
    checks.extend(declared.chain(partition_bound(schema, &hierarchy)).map(|mut check| {
        check.parts.retain(|part| !is_implied(part, &table));
        check
    }));
    table.checks = checks;
    table
}

impl Hierarchy<'_> {
    pub fn is_partitioned(&self) -> bool {
        self.table.kind == TableKind::Partitioned
    }

    /// Whether an inserted row may land in a foreign table, whose constraints PostgreSQL does not
    /// enforce.
    pub fn is_unenforced(&self) -> bool {
        let is_foreign = |table: &catalog::Table| table.kind == TableKind::Foreign;
        is_foreign(self.table)
            || (self.is_partitioned() && self.descendants.iter().any(|table| is_foreign(table)))
    }

    /// Whether an update may reach a row in a child table that lacks a rule. `has` tests a table
    /// for it.
    pub fn any_child_lacks(&self, has: impl Fn(&catalog::Table) -> bool) -> bool {
        !self.is_partitioned()
            && self.descendants.iter().any(|child| child.kind == TableKind::Foreign || !has(child))
    }
}

fn declared(schema: &Schema<'_>, hierarchy: &Hierarchy<'_>, source: &catalog::Check) -> Check {
    let mut check = check::recognize(schema, source, &Subject::Row(&hierarchy.table.columns));
    fn matching_check<'t>(table: &'t catalog::Table, name: &str) -> Option<&'t catalog::Check> {
        table.checks.iter().find(|other| other.name == name)
    }
    let original = hierarchy.ancestors.iter().filter(|_| source.inherited).find_map(|ancestor| {
        matching_check(ancestor, &source.name)
            .filter(|other| !other.inherited)
            .map(|other| (ancestor, other))
    });
    if let Some((ancestor, original)) = original {
        check.origin = Origin::Inherited(model_name(&ancestor.name));
        check.message = check.message.or_else(|| check::message(original.comment.as_deref()));
    }
    check.not_enforced |= hierarchy.is_unenforced();
    check.insert_only = hierarchy.any_child_lacks(|child| {
        !source.no_inherit
            && matching_check(child, &source.name)
                .is_some_and(|other| other.not_enforced <= source.not_enforced)
    });
    check
}

fn partition_bound(schema: &Schema<'_>, hierarchy: &Hierarchy<'_>) -> Option<Check> {
    let source = catalog::Check {
        name: format!("{}_partition_bound", hierarchy.table.name.name),
        expression: hierarchy.table.partition.as_ref()?.constraint.clone()?,
        ..catalog::Check::default()
    };
    let check = check::recognize(schema, &source, &Subject::Row(&hierarchy.table.columns));
    let is_usable = check.unrecognized().next().is_none() && !hierarchy.is_unenforced();
    is_usable.then_some(Check { origin: Origin::PartitionBound, ..check })
}

/// Whether the part only repeats the column's own NOT NULL.
fn is_implied(part: &Recognition, table: &Table) -> bool {
    matches!(part, Recognition::Recognized(Rule::SingleColumn { column, shape: Shape::NotNullCheck })
        if table.column(column).is_some_and(|column| column.not_null && !column.nullable_in_child))
}

/// Whether the check is a domain's NOT NULL that the column's own NOT NULL makes redundant. The two
/// differ only in that the domain's applies before triggers.
fn repeats_not_null(check: &Check, column: &Column, table: &Table) -> bool {
    matches!(check.origin, Origin::DomainNotNull(_))
        && check.parts.iter().all(|part| is_implied(part, table))
        && !table.assigned(&column.name).any()
}
