//! Tables, with their columns, constraints and triggers.

use checks_script::Lexer;

use super::fetch::{Catalog, SystemTable};
use super::rows::{
    CheckRow, ColumnRow, ColumnValue, ForeignKeyRow, IndexRow, Oid, RelationRow, TriggerRow,
};
use super::{TypeResolver, missing};
use crate::{
    Check, Column, DatabaseError, Event, Exclusion, ForeignKey, Generated, Identity, Key, KeyPart,
    KeyTarget, Partition, QualifiedName, RewriteRule, Table, TableKind, Trigger,
};

/// The tables in which migration tools record what they have applied. The snapshot omits them.
const BOOKKEEPING_TABLES: &[&str] = &[
    "__EFMigrationsHistory",
    "__diesel_schema_migrations",
    "_prisma_migrations",
    "_sqlx_migrations",
    "alembic_version",
    "ar_internal_metadata",
    "atlas_schema_revisions",
    "databasechangelog",
    "databasechangeloglock",
    "django_migrations",
    "flyway_schema_history",
    "goose_db_version",
    "gorp_migrations",
    "knex_migrations",
    "knex_migrations_lock",
    "refinery_schema_history",
    "schema_migrations",
    "seaql_migrations",
];

pub(super) fn all<'a>(
    catalog: &'a Catalog,
    types: &'a TypeResolver<'a>,
) -> Result<Vec<Table>, DatabaseError> {
    let mut tables = Vec::new();
    for row in catalog.relations.values() {
        // No migration tool puts a CHECK on its table, so a table with a CHECK is the user's.
        let is_bookkeeping = BOOKKEEPING_TABLES.contains(&&*row.name.name)
            && catalog.table_checks.of(row.oid).is_empty();
        if let Some(kind) = row.kind
            && !is_bookkeeping
            && catalog.owner(SystemTable::Class, row.oid).is_none()
        {
            tables.push(
                TableBuilder { catalog, types, row, columns: catalog.columns.of(row.oid) }
                    .table(kind)?,
            );
        }
    }
    tables.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(tables)
}

struct TableBuilder<'a> {
    catalog: &'a Catalog,
    types: &'a TypeResolver<'a>,
    row: &'a RelationRow,
    columns: &'a [ColumnRow],
}

impl TableBuilder<'_> {
    fn table(&self, kind: TableKind) -> Result<Table, DatabaseError> {
        let Self { catalog, row, .. } = self;
        let mut table = Table {
            name: row.name.clone(),
            kind,
            comment: row.comment.clone(),
            inherits: try_map(&row.parents, |&parent| self.relation_name(parent))?,
            columns: try_map(self.columns, |column| self.column(column))?,
            checks: checks(catalog.table_checks.of(row.oid), self.columns),
            foreign_keys: try_map(catalog.foreign_keys.of(row.oid), |key| self.foreign_key(key))?,
            triggers: catalog.triggers.of(row.oid).iter().map(|it| self.trigger(it)).collect(),
            ..Table::default()
        };
        if row.is_partition {
            let constraint = row.partition_constraint.clone();
            table.partition = table.inherits.pop().map(|parent| Partition { parent, constraint });
        }
        for index in catalog.indexes.of(row.oid) {
            self.add_index(index, &mut table)?;
        }
        for rule in catalog.rewrite_rules.of(row.oid) {
            let (name, event, conditional) = (rule.name.clone(), rule.event, rule.conditional);
            table.rewrite_rules.push(RewriteRule { name, event, conditional });
        }
        table.keys.sort_by(|a, b| a.name.cmp(&b.name));
        table.foreign_keys.sort_by(|a, b| a.name.cmp(&b.name));
        table.exclusions.sort_by(|a, b| a.name.cmp(&b.name));
        table.triggers.sort_by(|a, b| a.name.cmp(&b.name));
        table.rewrite_rules.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(table)
    }

    fn relation_name(&self, oid: Oid) -> Result<QualifiedName, DatabaseError> {
        Ok(self.catalog.relations.get(&oid).ok_or_else(|| missing("table"))?.name.clone())
    }

    fn column(&self, row: &ColumnRow) -> Result<Column, DatabaseError> {
        let (default, generated) = match &row.value {
            None => (None, None),
            Some(ColumnValue::Default(sql)) => (Some(sql.clone()), None),
            Some(ColumnValue::Stored(sql)) => (None, Some(Generated::Stored(sql.clone()))),
            Some(ColumnValue::Virtual(sql)) => (None, Some(Generated::Virtual(sql.clone()))),
        };
        Ok(Column {
            name: row.name.clone(),
            ty: self.types.reference(row.ty, row.typmod)?,
            collation: self.types.collation(row.collation),
            not_null: row.not_null,
            default,
            identity: if self.is_identity_of_root(&row.name) {
                Some(Identity::ByDefault)
            } else {
                row.identity
            },
            generated,
            comment: row.comment.clone(),
        })
    }

    /// Whether this table is a partition whose root table has `column` as an identity column.
    fn is_identity_of_root(&self, column: &str) -> bool {
        let ancestors = std::iter::successors(Some(self.row), |table| {
            self.catalog.relations.get(table.parents.first().filter(|_| table.is_partition)?)
        });
        ancestors.skip(1).last().is_some_and(|root| {
            self.catalog
                .columns
                .of(root.oid)
                .iter()
                .any(|it| it.identity.is_some() && it.name == column)
        })
    }

    fn add_index(&self, row: &IndexRow, table: &mut Table) -> Result<(), DatabaseError> {
        let mut parts = Vec::new();
        for (position, &number) in row.columns.iter().enumerate() {
            let target = column_name(self.columns, number)
                .map(KeyTarget::Column)
                .or_else(|| row.definitions.get(position).cloned().map(KeyTarget::Expression));
            parts.push(KeyPart {
                target: target.ok_or_else(|| missing("column"))?,
                collation: row.collations.get(position).and_then(|&oid| self.types.collation(oid)),
                operator_class: row
                    .operator_classes
                    .get(position)
                    .and_then(|&oid| self.types.operator_class(oid)),
            });
        }
        let (name, predicate, timing) = (row.name.clone(), row.predicate.clone(), row.timing);
        let (parent, comment) = (row.parent.clone(), row.comment.clone());
        match row.kind {
            Some(kind) => table.keys.push(Key {
                name,
                kind,
                parts,
                predicate,
                nulls_not_distinct: row.nulls_not_distinct,
                without_overlaps: row.without_overlaps,
                timing,
                parent,
                comment,
            }),
            None => {
                let columns =
                    in_table_order(self.columns, &[&row.columns[..], &row.other_columns].concat());
                table.exclusions.push(Exclusion {
                    name,
                    parts,
                    columns,
                    predicate,
                    timing,
                    parent,
                    comment,
                });
            }
        }
        Ok(())
    }

    fn foreign_key(&self, row: &ForeignKeyRow) -> Result<ForeignKey, DatabaseError> {
        let names = |columns, numbers| {
            try_map(numbers, |&number| {
                column_name(columns, number).ok_or_else(|| missing("column"))
            })
        };
        Ok(ForeignKey {
            name: row.name.clone(),
            columns: names(self.columns, &row.columns)?,
            target: self.relation_name(row.target)?,
            target_columns: names(self.catalog.columns.of(row.target), &row.target_columns)?,
            match_type: row.match_type,
            period: row.period,
            timing: row.timing,
            not_valid: row.not_valid,
            not_enforced: row.not_enforced,
            parent: row.parent.clone(),
            comment: row.comment.clone(),
        })
    }

    fn trigger(&self, row: &TriggerRow) -> Trigger {
        let events =
            [row.on_insert.then_some(Event::Insert), row.on_update.then_some(Event::Update)];
        Trigger {
            name: row.name.clone(),
            events: events.into_iter().flatten().collect(),
            update_of: in_table_order(self.columns, &row.update_of),
            when: row.definition.as_deref().and_then(when_clause).map(str::to_owned),
            function: row.function.clone(),
            arguments: row.arguments.clone(),
            inherited: row.inherited,
        }
    }
}

pub(super) fn checks(rows: &[CheckRow], columns: &[ColumnRow]) -> Vec<Check> {
    let mut checks: Vec<_> = rows
        .iter()
        .map(|row| Check {
            name: row.name.clone(),
            expression: row.expression.clone(),
            columns: in_table_order(columns, &row.columns),
            not_valid: row.not_valid,
            not_enforced: row.not_enforced,
            no_inherit: row.no_inherit,
            inherited: row.inherited,
            comment: row.comment.clone(),
        })
        .collect();
    checks.sort_by(|a, b| a.name.cmp(&b.name));
    checks
}

fn try_map<R, T>(
    rows: &[R],
    convert: impl Fn(&R) -> Result<T, DatabaseError>,
) -> Result<Vec<T>, DatabaseError> {
    rows.iter().map(convert).collect()
}

fn column_name(columns: &[ColumnRow], number: i16) -> Option<String> {
    columns.iter().find(|column| column.number == number).map(|column| column.name.clone())
}

fn in_table_order(columns: &[ColumnRow], numbers: &[i16]) -> Vec<String> {
    let listed = columns.iter().filter(|column| numbers.contains(&column.number));
    listed.map(|column| column.name.clone()).collect()
}

/// `pg_get_expr` cannot render OLD and NEW, so the clause is cut from the whole definition.
fn when_clause(definition: &str) -> Option<&str> {
    let mut tokens = Lexer::new(definition).skip_while(|token| !token.is("when")).skip(1);
    let open = tokens.next()?;
    let mut depth = 1;
    let close = tokens.find(|token| {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        depth == 0
    })?;
    definition.get(open.span().end..close.start)
}
