//! Finds the rows whose unique key a stored row already has.

use checks_script::quote;
use sqlx::PgConnection;

use super::definition::KeyDefinition;
use super::lookup::Lookup;
use super::{TableWrite, WrittenRow};
use crate::capture::CapturedValue;

pub(super) async fn duplicates<'a>(
    connection: &mut PgConnection,
    group: &TableWrite<'a>,
    key: &KeyDefinition,
    groups: &[TableWrite<'a>],
) -> sqlx::Result<Vec<WrittenRow<'a>>> {
    // An update may free a key for another row of the same write.
    let same_partition_tree = groups
        .iter()
        .filter(|other| other.definitions.partition_root == group.definitions.partition_root);
    let updates: Vec<WrittenRow<'a>> = same_partition_tree
        .flat_map(|other| &other.rows)
        .filter(|row| row.is_update)
        .copied()
        .collect();
    let to_look_up: Vec<WrittenRow<'a>> = (group.rows.iter())
        .filter(|row| (row.is_update || updates.is_empty()) && sets_key(row, key))
        .copied()
        .collect();
    if to_look_up.is_empty() {
        return Ok(to_look_up);
    }

    let mut lookup = Lookup::default();
    let (rows, is_another) = if updates.is_empty() {
        (lookup.rows(&to_look_up, &key.columns), "true".to_owned())
    } else {
        let primary = group.definitions.keys.iter().find(|key| key.is_primary);
        let is_found = |primary: &&KeyDefinition| {
            let is_known = |row: &WrittenRow<'_>, column: &str| {
                matches!(row.value(column), CapturedValue::Known(_))
            };
            (updates.iter())
                .all(|row| primary.columns.iter().all(|column| is_known(row, &column.name)))
        };
        let Some(primary) = primary.filter(is_found).filter(|_| !key.is_primary) else {
            return Ok(Vec::new());
        };
        (
            updated_rows(&mut lookup, &to_look_up, key, primary),
            not_updated_condition(&mut lookup, &updates, primary),
        )
    };
    let (source, filter, parts) = (&key.source, &key.filter, key.select_parts());
    let matches = key.equals_parts_of("wanted");
    // `OFFSET 0` keeps the key's expressions from being evaluated on rows outside a partial index,
    // where they may raise an error.
    let sql = format!(
        "SELECT wanted.ctid FROM (SELECT ctid, {parts} FROM {rows} AS written WHERE {filter} OFFSET 0) AS wanted \
         WHERE EXISTS (SELECT FROM {source} AS stored WHERE {filter} AND {matches} AND {is_another})"
    );
    lookup.select(connection, sql, &to_look_up).await
}

/// Whether the row sets a column of the key, and all the others are known or stay as they are.
fn sets_key(row: &WrittenRow<'_>, key: &KeyDefinition) -> bool {
    let values = || key.columns.iter().map(|column| row.value(&column.name));
    values().all(|value| {
        matches!(value, CapturedValue::Known(_) | CapturedValue::Null | CapturedValue::Unchanged)
    }) && values().any(|value| *value != CapturedValue::Unchanged)
}

/// A subquery of the rows as their updates leave them.
fn updated_rows<'a>(
    lookup: &mut Lookup<'a>,
    rows: &[WrittenRow<'a>],
    key: &KeyDefinition,
    primary: &KeyDefinition,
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

/// The SQL condition that `stored` is not one of the updated rows, and that every updated row
/// exists. A primary key that matches no row is a new value for some row, which could be any.
fn not_updated_condition<'a>(
    lookup: &mut Lookup<'a>,
    updates: &[WrittenRow<'a>],
    primary: &KeyDefinition,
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
