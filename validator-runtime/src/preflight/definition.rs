//! A table's keys as the database has them now.
//!
//! They are read at run time because only the server can spell an index's expressions, types,
//! collations and operators exactly, and because a key that was dropped since must refuse nothing.

use sqlx::postgres::PgRow;
use sqlx::{PgConnection, Row};

use crate::schema::Table;

#[derive(Default)]
pub(super) struct Definitions {
    /// The same for a table and all its partitions; `None` if the table does not exist.
    pub(super) family: Option<i64>,
    /// The source, in lower case, of its triggers that write other rows.
    pub(super) trigger_sources: String,
    pub(super) keys: Vec<Definition>,
    pub(super) references: Vec<Definition>,
}

/// A unique index or a foreign key. All but the names is SQL that the server wrote.
pub(super) struct Definition {
    pub(super) name: String,
    pub(super) is_primary: bool,
    /// Whether the rows that are stored now settle it.
    pub(super) is_immediate: bool,
    /// False for a foreign key that stored rows may break.
    pub(super) is_validated: bool,
    /// `MATCH FULL`.
    pub(super) is_full: bool,
    /// `NULLS NOT DISTINCT`.
    pub(super) nulls_are_equal: bool,
    /// The table to look in.
    pub(super) source: String,
    /// Its name alone, in lower case.
    pub(super) bare_name: String,
    pub(super) target_family: i64,
    /// The rows that a partial index holds.
    pub(super) filter: String,
    /// The columns that it reads from the row that is written.
    pub(super) columns: Vec<TypedColumn>,
    /// Expressions over the table to look in, each with its equality operator.
    pub(super) parts: Vec<(String, String)>,
    pub(super) target_columns: Vec<TypedColumn>,
}

pub(super) struct TypedColumn {
    pub(super) name: String,
    /// What makes text a value of the column: `::type COLLATE collation`.
    pub(super) cast: String,
}

pub(super) async fn read(
    connection: &mut PgConnection,
    table: &Table,
) -> sqlx::Result<Definitions> {
    let rows = sqlx::query(include_str!("definitions.sql"))
        .bind(table.schema)
        .bind(table.name)
        .fetch_all(connection)
        .await?;
    let mut definitions = Definitions::default();
    for row in rows {
        match row.try_get("kind")? {
            "u" => definitions.keys.push(definition(&row)?),
            "f" => definitions.references.push(definition(&row)?),
            _ => {
                definitions.family = Some(row.try_get("family")?);
                definitions.trigger_sources = row.try_get("trigger_sources")?;
            }
        }
    }
    Ok(definitions)
}

impl Definitions {
    /// Whether a trigger of this table may write to the one that `key` looks in.
    pub(super) fn may_disturb(&self, key: &Definition) -> bool {
        let (sources, name) = (&self.trigger_sources, &key.bare_name);
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        sources.match_indices(name).any(|(at, _)| {
            !sources.get(..at).is_some_and(|before| before.ends_with(is_word))
                && !sources.get(at + name.len()..).is_some_and(|after| after.starts_with(is_word))
        })
    }
}

fn definition(row: &PgRow) -> sqlx::Result<Definition> {
    let list = |name: &str| row.try_get::<Vec<String>, _>(name).map(Vec::into_iter);
    let columns = |names: &str, casts: &str| -> sqlx::Result<Vec<TypedColumn>> {
        let pairs = list(names)?.zip(list(casts)?);
        Ok(pairs.map(|(name, cast)| TypedColumn { name, cast }).collect())
    };
    Ok(Definition {
        name: row.try_get("name")?,
        is_primary: row.try_get("is_primary")?,
        is_immediate: row.try_get("is_immediate")?,
        is_validated: row.try_get("is_validated")?,
        is_full: row.try_get("is_full")?,
        nulls_are_equal: row.try_get("nulls_are_equal")?,
        source: row.try_get("source")?,
        bare_name: row.try_get("bare_name")?,
        target_family: row.try_get("target_family")?,
        filter: row.try_get("filter")?,
        columns: columns("names", "casts")?,
        parts: list("expressions")?.zip(list("operators")?).collect(),
        target_columns: columns("target_names", "target_casts")?,
    })
}
