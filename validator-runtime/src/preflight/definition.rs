//! Reads the current definitions of a table's unique indexes and foreign keys from the database.
//!
//! They are read at run time because only the server can render an index's expressions, types,
//! collations and operators exactly, and because a key that was dropped since the build must refuse
//! nothing.

use sqlx::postgres::PgRow;
use sqlx::{PgConnection, Row};

use crate::schema::Table;

#[derive(Default)]
pub(super) struct TableKeys {
    /// The OID of the root of the table's partition tree, or of the table itself if it is not in
    /// one. `None` if the table does not exist.
    pub(super) partition_root: Option<i64>,
    /// The source, in lower case, of its triggers that write other rows.
    pub(super) trigger_sources: String,
    pub(super) keys: Vec<KeyDefinition>,
    pub(super) references: Vec<KeyDefinition>,
}

/// A unique index or a foreign key. Every string except the names is SQL that the server rendered.
pub(super) struct KeyDefinition {
    pub(super) name: String,
    pub(super) is_primary: bool,
    /// Whether the currently stored rows decide the outcome: the constraint is not deferrable, and
    /// no BEFORE trigger hands its work to other code.
    pub(super) is_immediate: bool,
    /// False for a foreign key that stored rows may break.
    pub(super) is_validated: bool,
    /// `MATCH FULL`.
    pub(super) is_full: bool,
    /// `NULLS NOT DISTINCT`.
    pub(super) nulls_are_equal: bool,
    /// The table to look in.
    pub(super) source: String,
    /// The unqualified name of `source`, in lower case.
    pub(super) bare_name: String,
    pub(super) target_partition_root: i64,
    /// The predicate of a partial index, or else `true`.
    pub(super) filter: String,
    /// The columns that it reads from the row that is written.
    pub(super) columns: Vec<TypedColumn>,
    /// Expressions over the table to look in, each with its equality operator.
    pub(super) parts: Vec<(String, String)>,
    pub(super) target_columns: Vec<TypedColumn>,
}

pub(super) struct TypedColumn {
    pub(super) name: String,
    /// The SQL suffix that converts text to the column's type: `::type COLLATE collation`.
    pub(super) cast: String,
}

pub(super) async fn read(connection: &mut PgConnection, table: &Table) -> sqlx::Result<TableKeys> {
    let rows = sqlx::query(include_str!("definitions.sql"))
        .bind(table.schema)
        .bind(table.name)
        .fetch_all(connection)
        .await?;
    let mut definitions = TableKeys::default();
    for row in rows {
        match row.try_get("kind")? {
            "u" => definitions.keys.push(definition(&row)?),
            "f" => definitions.references.push(definition(&row)?),
            _ => {
                definitions.partition_root = Some(row.try_get("family")?);
                definitions.trigger_sources = row.try_get("trigger_sources")?;
            }
        }
    }
    Ok(definitions)
}

impl TableKeys {
    /// Whether a trigger of this table may write to the table that `key` looks in.
    pub(super) fn trigger_may_write_to(&self, key: &KeyDefinition) -> bool {
        let (sources, name) = (&self.trigger_sources, &key.bare_name);
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        sources.match_indices(name).any(|(at, _)| {
            !sources.get(..at).is_some_and(|before| before.ends_with(is_word))
                && !sources.get(at + name.len()..).is_some_and(|after| after.starts_with(is_word))
        })
    }
}

fn definition(row: &PgRow) -> sqlx::Result<KeyDefinition> {
    let list = |name: &str| row.try_get::<Vec<String>, _>(name).map(Vec::into_iter);
    let columns = |names: &str, casts: &str| -> sqlx::Result<Vec<TypedColumn>> {
        let pairs = list(names)?.zip(list(casts)?);
        Ok(pairs.map(|(name, cast)| TypedColumn { name, cast }).collect())
    };
    Ok(KeyDefinition {
        name: row.try_get("name")?,
        is_primary: row.try_get("is_primary")?,
        is_immediate: row.try_get("is_immediate")?,
        is_validated: row.try_get("is_validated")?,
        is_full: row.try_get("is_full")?,
        nulls_are_equal: row.try_get("nulls_are_equal")?,
        source: row.try_get("source")?,
        bare_name: row.try_get("bare_name")?,
        target_partition_root: row.try_get("target_family")?,
        filter: row.try_get("filter")?,
        columns: columns("names", "casts")?,
        parts: list("expressions")?.zip(list("operators")?).collect(),
        target_columns: columns("target_names", "target_casts")?,
    })
}
