//! Finds the rows whose foreign key refers to no row.

use checks_script::quote;
use sqlx::PgConnection;

use super::definition::{KeyDefinition, TypedColumn};
use super::lookup::Lookup;
use super::{TableWrite, WrittenRow};
use crate::capture::CapturedValue;

pub(super) async fn dangling<'a>(
    connection: &mut PgConnection,
    group: &TableWrite<'a>,
    key: &KeyDefinition,
    groups: &[TableWrite<'a>],
) -> sqlx::Result<Vec<WrittenRow<'a>>> {
    let (mut refused, mut to_look_up) = (Vec::new(), Vec::new());
    // An update may keep a reference that is older than a NOT VALID key.
    for row in group.rows.iter().filter(|row| key.is_validated || !row.is_update) {
        let known = count(row, &key.columns, |value| matches!(value, CapturedValue::Known(_)));
        let nulls = count(row, &key.columns, |value| *value == CapturedValue::Null);
        if known == key.columns.len() {
            to_look_up.push(*row);
        } else if key.is_full && known > 0 && nulls > 0 {
            refused.push(*row);
        }
    }
    let Some(new_targets) = new_targets(key, groups).filter(|_| !to_look_up.is_empty()) else {
        return Ok(refused);
    };

    let mut lookup = Lookup::default();
    let given = lookup.rows(&to_look_up, &key.columns);
    let values =
        key.columns.iter().map(|column| format!("given.{}", quote::identifier(&column.name)));
    let matches = key.equals(values);
    let mut sql = format!(
        "SELECT given.ctid FROM {given} AS given WHERE NOT EXISTS (SELECT FROM {} AS target WHERE {matches})",
        key.source
    );
    if !new_targets.is_empty() {
        let targets = lookup.rows(&new_targets, &key.target_columns);
        sql.push_str(&format!(" AND NOT EXISTS (SELECT FROM {targets} AS target WHERE {matches})"));
    }
    refused.extend(lookup.select(connection, sql, &to_look_up).await?);
    Ok(refused)
}

/// The rows that the same write adds to or changes in the referenced table, or `None` if the key of
/// one is unknown and so could match anything.
fn new_targets<'a>(key: &KeyDefinition, groups: &[TableWrite<'a>]) -> Option<Vec<WrittenRow<'a>>> {
    let targets = groups
        .iter()
        .filter(|group| group.definitions.partition_root == Some(key.target_partition_root));
    let mut rows = Vec::new();
    for row in targets.flat_map(|group| &group.rows) {
        let count = |test: fn(&CapturedValue) -> bool| count(row, &key.target_columns, test);
        let all = key.target_columns.len();
        if count(|value| matches!(value, CapturedValue::Known(_))) == all {
            rows.push(*row);
        } else if count(|value| *value == CapturedValue::Null) == 0
            && count(|value| *value == CapturedValue::Unchanged) < all
        {
            return None;
        }
    }
    Some(rows)
}

fn count(row: &WrittenRow<'_>, columns: &[TypedColumn], test: fn(&CapturedValue) -> bool) -> usize {
    columns.iter().filter(|column| test(row.value(&column.name))).count()
}
