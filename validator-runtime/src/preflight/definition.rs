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
        definitions.family = Some(row.try_get("family")?);
        match row.try_get("kind")? {
            "u" => definitions.keys.push(definition(&row)?),
            "f" => definitions.references.push(definition(&row)?),
            _ => {}
        }
    }
    Ok(definitions)
}

fn definition(row: &PgRow) -> sqlx::Result<Definition> {
    let list = |name: &str| row.try_get::<Vec<String>, _>(name).map(Vec::into_iter);
    let columns = |names: &str, casts: &str| -> sqlx::Result<Vec<TypedColumn>> {
        let pairs = list(names)?.zip(list(casts)?);
        Ok(pairs
            .map(|(name, cast)| TypedColumn { name, cast })
            .collect())
    };
    Ok(Definition {
        name: row.try_get("name")?,
        is_primary: row.try_get("is_primary")?,
        is_immediate: row.try_get("is_immediate")?,
        is_validated: row.try_get("is_validated")?,
        is_full: row.try_get("is_full")?,
        nulls_are_equal: row.try_get("nulls_are_equal")?,
        source: row.try_get("source")?,
        target_family: row.try_get("target_family")?,
        filter: row.try_get("filter")?,
        columns: columns("names", "casts")?,
        parts: list("expressions")?.zip(list("operators")?).collect(),
        target_columns: columns("target_names", "target_casts")?,
    })
}
