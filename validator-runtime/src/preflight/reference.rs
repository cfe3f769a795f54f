//! The rows whose foreign key leads nowhere.

use checks_script::quote;
use sqlx::PgConnection;

use super::definition::{Definition, TypedColumn};
use super::lookup::Lookup;
use super::{Group, Written};
use crate::capture::Cell;

pub(super) async fn dangling<'a>(
    connection: &mut PgConnection,
    group: &Group<'a>,
    key: &Definition,
    groups: &[Group<'a>],
) -> sqlx::Result<Vec<Written<'a>>> {
    let (mut refused, mut asked) = (Vec::new(), Vec::new());
    // An update may keep a reference that is older than a NOT VALID key.
    for row in group.rows.iter().filter(|row| key.is_validated || !row.is_update) {
        let known = count(row, &key.columns, |cell| matches!(cell, Cell::Known(_)));
        let nulls = count(row, &key.columns, |cell| *cell == Cell::Null);
        if known == key.columns.len() {
            asked.push(*row);
        } else if key.is_full && known > 0 && nulls > 0 {
            refused.push(*row);
        }
    }
    let Some(new_targets) = new_targets(key, groups).filter(|_| !asked.is_empty()) else {
        return Ok(refused);
    };

    let mut lookup = Lookup::default();
    let given = lookup.rows(&asked, &key.columns);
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
    refused.extend(lookup.select(connection, sql, &asked).await?);
    Ok(refused)
}

/// The rows that the same write gives the target table, or `None` if one may have any key.
fn new_targets<'a>(key: &Definition, groups: &[Group<'a>]) -> Option<Vec<Written<'a>>> {
    let targets = groups.iter().filter(|group| group.definitions.family == Some(key.target_family));
    let mut rows = Vec::new();
    for row in targets.flat_map(|group| &group.rows) {
        let count = |test: fn(&Cell) -> bool| count(row, &key.target_columns, test);
        let all = key.target_columns.len();
        if count(|cell| matches!(cell, Cell::Known(_))) == all {
            rows.push(*row);
        } else if count(|cell| *cell == Cell::Null) == 0
            && count(|cell| *cell == Cell::Unchanged) < all
        {
            return None;
        }
    }
    Some(rows)
}

fn count(row: &Written<'_>, columns: &[TypedColumn], test: fn(&Cell) -> bool) -> usize {
    columns.iter().filter(|column| test(row.cell(&column.name))).count()
}
