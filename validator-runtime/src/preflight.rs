//! Queries the stored rows for the duplicate keys and missing referenced rows that would make a
//! write fail.

mod definition;
mod lookup;
mod reference;
mod unique;

use std::collections::HashSet;
use std::pin::Pin;

use sqlx::{Acquire, PgConnection, Postgres};

use self::definition::TableKeys;
use crate::binding::Operation;
use crate::capture::{CapturedRow, CapturedRows, CapturedValue};
use crate::schema::{RuleKind, Table};
use crate::violation::Cause;
use crate::{Validate, Violation, Violations};

/// Boxed, since rustc cannot prove that an `async fn` over `Acquire` is `Send`.
pub(crate) type Preflight<'c> =
    Pin<Box<dyn Future<Output = sqlx::Result<Result<(), Violations>>> + Send + 'c>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Write {
    Insert,
    Update,
}

/// The rows that are written to one table.
struct TableWrite<'a> {
    table: &'static Table,
    rows: Vec<WrittenRow<'a>>,
    definitions: TableKeys,
}

#[derive(Clone, Copy)]
struct WrittenRow<'a> {
    /// The row's index among the rows of all tables.
    order: usize,
    row: &'a CapturedRow,
    is_update: bool,
}

pub(crate) fn start<'c, T: Validate + ?Sized>(
    value: &T,
    write: Write,
    database: impl Acquire<'c, Database = Postgres> + 'c,
) -> Preflight<'c> {
    let mut violations: Vec<Violation> = value.validate().err().into_iter().flatten().collect();
    let rows = CapturedRows::rows_of(value);
    let connection = database.acquire();
    Box::pin(async move {
        if !rows.is_empty() {
            let stored = look_up(&mut *connection.await?, &rows, write).await?;
            // A row may repeat the key of both a stored row and an earlier one of its batch.
            let identity = |violation: &Violation| (violation.constraint(), violation.path());
            let known: HashSet<_> = violations.iter().map(identity).collect();
            violations.extend(stored.into_iter().filter(|found| !known.contains(&identity(found))));
        }
        Ok(Violations::of(violations))
    })
}

async fn look_up(
    connection: &mut PgConnection,
    rows: &[CapturedRow],
    write: Write,
) -> sqlx::Result<Vec<Violation>> {
    let mut groups = groups(rows, write);
    for group in &mut groups {
        group.definitions = definition::read(connection, group.table).await?;
    }
    let mut found = Vec::new();
    for group in &groups {
        for rule in group.table.rules {
            let is_reference = matches!(rule.kind, RuleKind::References { .. });
            let TableKeys { keys, references, .. } = &group.definitions;
            let key = (if is_reference { references } else { keys })
                .iter()
                .find(|key| key.is_immediate && rule.constraint == Some(&key.name));
            let trigger_may_write =
                |key| groups.iter().any(|any| any.definitions.trigger_may_write_to(key));
            let Some(key) = key.filter(|key| !trigger_may_write(*key)) else {
                continue;
            };
            let (cause, refused) = if is_reference {
                (
                    Cause::Rule(rule, None),
                    reference::dangling(connection, group, key, &groups).await?,
                )
            } else if matches!(rule.kind, RuleKind::Unique(_) | RuleKind::UniqueWithNulls(_)) {
                (
                    Cause::Duplicate(rule, None),
                    unique::duplicates(connection, group, key, &groups).await?,
                )
            } else {
                continue;
            };
            found.extend(
                refused.iter().map(|written| (written.order, written.row.violation(cause))),
            );
        }
    }
    found.sort_by_key(|(order, _)| *order);
    Ok(found.into_iter().map(|(_, violation)| violation).collect())
}

fn groups(rows: &[CapturedRow], write: Write) -> Vec<TableWrite<'_>> {
    let mut groups: Vec<TableWrite<'_>> = Vec::new();
    for (order, row) in rows.iter().enumerate() {
        let table = row.binding.table;
        let is_update = write == Write::Update || row.binding.operation == Operation::Update;
        let written = WrittenRow { order, row, is_update };
        let is_same = |group: &&mut TableWrite<'_>| {
            (group.table.schema, group.table.name) == (table.schema, table.name)
        };
        match groups.iter_mut().find(is_same) {
            Some(group) => group.rows.push(written),
            None => groups.push(TableWrite {
                table,
                rows: vec![written],
                definitions: TableKeys::default(),
            }),
        }
    }
    groups
}

impl<'a> WrittenRow<'a> {
    /// A value that already has a violation is not looked up: an index's expression may raise on
    /// it.
    fn value(&self, column: &str) -> &'a CapturedValue {
        match self.row.binding.table.column_index(column) {
            Some(index) if !self.row.details.invalid_columns.contains(&index) => {
                self.row.value(index)
            }
            Some(_) | None => &CapturedValue::Unknown,
        }
    }
}
