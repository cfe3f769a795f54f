//! Lists the NOT VALID constraints, each once.

use checks_catalog::{Database, DatabaseError, QualifiedName, Snapshot, Table, TableKind};
use checks_model::listing::Kind;
use checks_model::rejection::Owner;
use checks_model::{Check, Model, RequirementKind, english};
use serde::Serialize;

use super::ViolationQuery;

/// Lists NOT VALID not-null constraints, which exist from PostgreSQL 18. A snapshot has NOT NULL
/// only as a property of the column.
const NOT_NULLS: &str = "
    SELECT n.nspname, c.relname, a.attname, k.conname, k.connoinherit
    FROM pg_catalog.pg_constraint k
    JOIN pg_catalog.pg_class c ON c.oid = k.conrelid
    JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_catalog.pg_attribute a ON (a.attrelid, a.attnum) = (k.conrelid, k.conkey[1])
    WHERE k.contype = 'n' AND NOT k.convalidated
    ORDER BY k.conname";

/// A NOT VALID constraint on one table, with the query that finds the rows which break it.
#[derive(Serialize)]
pub struct Pending<'a> {
    /// The table whose rows are read.
    #[serde(flatten)]
    pub owner: Owner,
    pub name: String,
    kind: Kind,
    /// The domain, for a domain's CHECK.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declared_on: Option<Owner>,
    /// A sentence for each part, or its SQL if it is unrecognized.
    pub rules: Vec<String>,
    #[serde(skip)]
    pub query: ViolationQuery<'a>,
}

struct NotNull {
    table: QualifiedName,
    column: String,
    name: String,
    with_children: bool,
}

/// The NOT VALID constraints, in table order. One that child tables or partitions inherit is listed
/// only for their ancestor.
///
/// `model` must be built from the whole snapshot, with no config applied.
pub fn pending<'a>(
    database: &mut Database,
    snapshot: &'a Snapshot,
    model: &Model,
) -> Result<Vec<Pending<'a>>, DatabaseError> {
    let not_nulls = not_nulls(database)?;
    let tables = snapshot.tables.iter().filter(|table| table.kind != TableKind::Foreign);
    Ok(tables.flat_map(|table| of_table(snapshot, model, &not_nulls, table)).collect())
}

fn of_table<'a>(
    snapshot: &'a Snapshot,
    model: &Model,
    not_nulls: &[NotNull],
    table: &'a Table,
) -> Vec<Pending<'a>> {
    let modelled = model.table(&model_name(&table.name));
    let ancestors = snapshot.ancestors(table);
    let new = |kind, name: &str, rules, query| Pending {
        owner: Owner::table(&model_name(&table.name)),
        name: name.to_owned(),
        kind,
        declared_on: None,
        rules,
        query,
    };
    let mut all = Vec::new();

    for rule in not_nulls.iter().filter(|rule| rule.table == table.name) {
        let covers = |other: &NotNull| {
            other.with_children
                && other.column == rule.column
                && ancestors.iter().any(|it| it.name == other.table)
        };
        if !not_nulls.iter().any(covers) {
            let sentence =
                english::requirement(std::slice::from_ref(&rule.column), RequirementKind::Present);
            let query = ViolationQuery::not_null(table, &rule.column, rule.with_children);
            all.push(new(Kind::NotNull, &rule.name, vec![sentence], query));
        }
    }
    for check in table.checks.iter().filter(|check| is_pending(check)) {
        let mut inherited = ancestors.iter().flat_map(|ancestor| &ancestor.checks);
        if !inherited
            .any(|other| other.name == check.name && is_pending(other) && !other.no_inherit)
        {
            let rules = sentences(modelled.map(|it| &it.checks[..]), check);
            all.push(new(Kind::Check, &check.name, rules, ViolationQuery::check(table, check)));
        }
    }
    for key in &table.foreign_keys {
        if key.not_valid && !key.not_enforced && key.parent.is_none() {
            let keys = modelled.iter().flat_map(|it| &it.foreign_keys);
            let rules = keys.filter(|it| it.name == key.name).map(english::foreign_key).collect();
            all.push(new(
                Kind::ForeignKey,
                &key.name,
                rules,
                ViolationQuery::foreign_key(snapshot, table, key),
            ));
        }
    }
    for domain in snapshot.domains.iter().filter(|_| table.partition.is_none()) {
        for check in domain.checks.iter().filter(|check| is_pending(check)) {
            let name = model_name(&domain.name);
            let modelled = model.domains().iter().find(|it| it.name == name);
            all.extend(ViolationQuery::domain(snapshot, table, domain, check).map(|query| {
                Pending {
                    declared_on: Some(Owner::domain(&name)),
                    ..new(
                        Kind::Check,
                        &check.name,
                        sentences(modelled.map(|it| &it.checks[..]), check),
                        query,
                    )
                }
            }));
        }
    }
    all
}

/// The catalog also marks a NOT ENFORCED constraint as NOT VALID, but rows are allowed to break it.
fn is_pending(check: &checks_catalog::Check) -> bool {
    check.not_valid && !check.not_enforced
}

fn sentences(modelled: Option<&[Check]>, check: &checks_catalog::Check) -> Vec<String> {
    // A domain's CHECK may have the same name as one of the table's. Prefer the table's own.
    let mut named = modelled.unwrap_or_default().iter().filter(|it| it.name == check.name);
    let own = named.clone().find(|it| !it.precedes_triggers()).or_else(|| named.next());
    own.filter(|own| own.unrecognized().next().is_none() && !own.parts.is_empty())
        .map_or_else(|| vec![format!("CHECK {}", check.expression)], english::check)
}

fn not_nulls(database: &mut Database) -> Result<Vec<NotNull>, DatabaseError> {
    let rows = database.query(NOT_NULLS, &[])?;
    let read = |row: checks_catalog::Row| {
        let [schema, table, column, name, no_inherit] =
            <[Option<String>; 5]>::try_from(row).ok()?;
        Some(NotNull {
            table: QualifiedName::new(schema?, table?),
            column: column?,
            name: name?,
            with_children: no_inherit? == "f",
        })
    };
    Ok(rows.into_iter().filter_map(read).collect())
}

fn model_name(name: &QualifiedName) -> checks_model::QualifiedName {
    checks_model::QualifiedName::new(&name.schema, &name.name)
}
