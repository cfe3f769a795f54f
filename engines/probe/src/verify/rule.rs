//! Selects the rules to verify, and isolates each in a table of its own.

use std::collections::{BTreeSet, HashSet};

use checks_catalog::{self as catalog, Generated, Snapshot};
use checks_model::{Check, Column, Model, Origin, Rule, Table, Type, WhenOmitted};
use serde::Serialize;

/// One CHECK or column type, isolated so that no unrelated rule affects a row's verdict.
pub struct RuleUnderTest {
    /// The constraint's name or, for a type, the name of a column of that type.
    pub name: String,
    pub kind: Kind,
    /// The rule's table, reduced to the columns that the rule needs and their domains' rules.
    pub table: Table,
    /// PostgreSQL's text of the CHECK. `None` for a type or a domain's rule, which is tested just
    /// by coercing the values to their columns.
    pub expression: Option<String>,
    /// The name and PostgreSQL's generation expression of each generated column in `table`.
    pub generated_columns: Vec<(String, String)>,
    /// Whether the built model's rule of this name differs from the schema's.
    pub is_stale: bool,
}

/// Whether a rule under test is a CHECK or a column's type.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Check,
    Type,
}

/// Lists each fully recognized CHECK on the table that declares it, and each column type once.
///
/// A service runs the `built` model, so its version of a rule is the one tested whenever it has one
/// with the same name and columns. Otherwise the rule comes from `fresh`.
pub fn rules_under_test(
    snapshot: &Snapshot,
    fresh: &Model,
    built: Option<&Model>,
) -> Vec<RuleUnderTest> {
    let mut rules = Vec::new();
    let mut types: HashSet<&Type> = HashSet::new();
    let mut domain_checks = HashSet::new();
    for declared in &snapshot.tables {
        let name = checks_model::QualifiedName::new(&declared.name.schema, &declared.name.name);
        let Some(table) = fresh.table(&name) else {
            continue;
        };
        let built = built.and_then(|built| built.table(&name));
        for column in table.columns.iter().filter(|column| !column.is_generated()) {
            if !matches!(column.ty, Type::Opaque(_)) && types.insert(&column.ty) {
                rules.extend(RuleUnderTest::new(
                    &column.name,
                    Kind::Type,
                    declared,
                    table,
                    [column.name.as_str()],
                ));
            }
        }
        for check in table.checks.iter().filter(|check| is_fully_recognized(check)) {
            let expression = match &check.origin {
                Origin::Declared => declared
                    .checks
                    .iter()
                    .find(|own| own.name == check.name)
                    .map(|own| &own.expression),
                Origin::PartitionBound => {
                    declared.partition.as_ref().and_then(|partition| partition.constraint.as_ref())
                }
                Origin::Domain(domain) | Origin::DomainNotNull(domain) => {
                    let types: Vec<_> =
                        columns(check).filter_map(|name| Some(&table.column(name)?.ty)).collect();
                    if domain_checks.insert((domain, &check.name, types)) {
                        rules.extend(RuleUnderTest::new(
                            &check.name,
                            Kind::Check,
                            declared,
                            table,
                            columns(check),
                        ));
                    }
                    continue;
                }
                Origin::Inherited(_) => continue,
            };
            let tested = built.and_then(|built| counterpart(check, table, built)).unwrap_or(check);
            if let Some(mut rule) =
                RuleUnderTest::new(&check.name, Kind::Check, declared, table, columns(check))
            {
                rule.table.checks.push(Check { insert_only: false, ..tested.clone() });
                rule.expression = expression.cloned();
                rule.is_stale = tested.parts != check.parts;
                rules.push(rule);
            }
        }
    }
    rules
}

fn is_fully_recognized(check: &Check) -> bool {
    !check.not_enforced && !check.parts.is_empty() && check.unrecognized().next().is_none()
}

fn columns(check: &Check) -> impl Iterator<Item = &str> {
    check.rules().flat_map(Rule::columns).map(String::as_str)
}

fn counterpart<'a>(check: &Check, table: &Table, built: &'a Table) -> Option<&'a Check> {
    let typed = |check: &Check, table: &Table| -> Vec<Option<Type>> {
        columns(check).map(|name| Some(table.column(name)?.ty.clone())).collect()
    };
    built.checks.iter().find(|old| {
        (&old.name, &old.origin) == (&check.name, &check.origin)
            && is_fully_recognized(old)
            && columns(old).eq(columns(check))
            && typed(old, built) == typed(check, table)
    })
}

impl RuleUnderTest {
    /// `None` if a column is generated by an expression that we cannot compute.
    fn new<'a>(
        name: &str,
        kind: Kind,
        declared: &'a catalog::Table,
        table: &'a Table,
        named: impl IntoIterator<Item = &'a str>,
    ) -> Option<Self> {
        let mut needed: BTreeSet<&str> = named.into_iter().collect();
        // PostgreSQL's text may name columns that constant folding removed from the model's rule.
        let own = declared.checks.iter().filter(|own| kind == Kind::Check && own.name == name);
        needed.extend(own.flat_map(|own| &own.columns).map(String::as_str));
        let mut generated_columns = Vec::new();
        for column in declared
            .columns
            .iter()
            .filter(|column| needed.contains(column.name.as_str()))
            .collect::<Vec<_>>()
        {
            if let Some(Generated::Stored(text) | Generated::Virtual(text)) = &column.generated {
                needed.extend(table.column(&column.name)?.generation()?.columns());
                generated_columns.push((column.name.clone(), text.clone()));
            }
        }
        let bare = |column: &Column| Column {
            when_omitted: if column.is_generated() {
                column.when_omitted.clone()
            } else {
                WhenOmitted::Null
            },
            is_virtual: column.is_virtual,
            not_null: column.not_null && !column.is_generated(),
            ..Column::new(&column.name, column.ty.clone())
        };
        let kept = table.columns.iter().filter(|column| needed.contains(column.name.as_str()));
        let mut reduced = Table::new(table.name.clone(), kept.map(bare).collect());
        let is_domain_rule_of_needed = |check: &&Check| {
            let mut about = check.requirement_kinds().into_iter().flat_map(|(columns, _)| columns);
            check.precedes_triggers() && about.all(|column| needed.contains(column.as_str()))
        };
        reduced.checks = table.checks.iter().filter(is_domain_rule_of_needed).cloned().collect();
        Some(Self {
            name: name.to_owned(),
            kind,
            table: reduced,
            expression: None,
            generated_columns,
            is_stale: false,
        })
    }

    /// The columns that a row supplies (all but the generated ones), with their indexes in `table`.
    pub fn inputs(&self) -> impl Iterator<Item = (usize, &Column)> {
        self.table.columns.iter().enumerate().filter(|(_, column)| !column.is_generated())
    }
}
