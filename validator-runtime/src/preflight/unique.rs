//! The rows whose unique key a stored row has already.

use checks_script::quote;
use sqlx::PgConnection;

use super::definition::Definition;
use super::lookup::Lookup;
use super::{Group, Written};
use crate::capture::Cell;

pub(super) async fn taken<'a>(
    connection: &mut PgConnection,
    group: &Group<'a>,
    key: &Definition,
    groups: &[Group<'a>],
) -> sqlx::Result<Vec<Written<'a>>> {
    // An update may free a key for another row of the same write.
    let relatives =
        groups.iter().filter(|other| other.definitions.family == group.definitions.family);
    let updates: Vec<Written<'a>> =
        relatives.flat_map(|other| &other.rows).filter(|row| row.is_update).copied().collect();
    let asked: Vec<Written<'a>> = (group.rows.iter())
        .filter(|row| (row.is_update || updates.is_empty()) && gives_key(row, key))
        .copied()
        .collect();
    if asked.is_empty() {
        return Ok(asked);
    }

    let mut lookup = Lookup::default();
    let (rows, is_another) = if updates.is_empty() {
        (lookup.rows(&asked, &key.columns), "true".to_owned())
    } else {
        let primary = group.definitions.keys.iter().find(|key| key.is_primary);
        let is_found = |primary: &&Definition| {
            let is_known =
                |row: &Written<'_>, column: &str| matches!(row.cell(column), Cell::Known(_));
            (updates.iter())
                .all(|row| primary.columns.iter().all(|column| is_known(row, &column.name)))
        };
        let Some(primary) = primary.filter(is_found).filter(|_| !key.is_primary) else {
            return Ok(Vec::new());
        };
        (
            updated_rows(&mut lookup, &asked, key, primary),
            is_untouched(&mut lookup, &updates, primary),
        )
    };
    let (source, filter, parts) = (&key.source, &key.filter, key.select_parts());
    let matches = key.equals_parts_of("wanted");
    // `OFFSET 0` keeps an expression from rows that the index leaves out, on which it may raise.
    let sql = format!(
        "SELECT wanted.ctid FROM (SELECT ctid, {parts} FROM {rows} AS written WHERE {filter} OFFSET 0) AS wanted \
         WHERE EXISTS (SELECT FROM {source} AS stored WHERE {filter} AND {matches} AND {is_another})"
    );
    lookup.select(connection, sql, &asked).await
}

/// Whether the row sets a column of the key, and all the others are known or stay as they are.
fn gives_key(row: &Written<'_>, key: &Definition) -> bool {
    let cells = || key.columns.iter().map(|column| row.cell(&column.name));
    cells().all(|cell| matches!(cell, Cell::Known(_) | Cell::Null | Cell::Unchanged))
        && cells().any(|cell| *cell != Cell::Unchanged)
}

/// A subquery of the rows as their updates leave them.
fn updated_rows<'a>(
    lookup: &mut Lookup<'a>,
    rows: &[Written<'a>],
    key: &Definition,
    primary: &Definition,
) -> String {
    let (given, unchanged) =
        (lookup.rows(rows, &key.columns), lookup.unchanged(rows, &key.columns));
    let identities = lookup.rows(rows, &primary.columns);
    let values: Vec<String> = (key.columns.iter())
        .map(|column| {
            let (name, cast) = (quote::identifier(&column.name), &column.cast);
            format!(
                "CASE WHEN unchanged.{name} THEN own.{name}{cast} ELSE given.{name} END AS {name}"
            )
        })
        .collect();
    format!(
        "(SELECT ctid, {} FROM {given} AS given JOIN {unchanged} AS unchanged USING (ctid) \
         JOIN (SELECT ctid, {} FROM {identities} AS identity) AS identity USING (ctid), \
         LATERAL (SELECT * FROM {} AS own WHERE {}) AS own)",
        values.join(", "),
        primary.select_parts(),
        primary.source,
        primary.equals_parts_of("identity"),
    )
}

/// That `stored` is none of the rows that are updated, all of which are known: a primary key that
/// no row has is a new value for some row, which could be any.
fn is_untouched<'a>(
    lookup: &mut Lookup<'a>,
    updates: &[Written<'a>],
    primary: &Definition,
) -> String {
    let identities = lookup.rows(updates, &primary.columns);
    let updated =
        format!("(SELECT {} FROM {identities} AS identity) AS updated", primary.select_parts());
    let (source, matches) = (&primary.source, primary.equals_parts_of("updated"));
    format!(
        "NOT EXISTS (SELECT FROM {updated} WHERE {matches}) \
         AND NOT EXISTS (SELECT FROM {updated} WHERE NOT EXISTS (SELECT FROM {source} AS own WHERE {matches}))"
    )
}
