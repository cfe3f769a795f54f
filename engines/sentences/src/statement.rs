//! Writes the SQL statements that add a rule and drop it.

use std::collections::HashSet;

use checks_catalog::{Database, DatabaseError, Snapshot, render};
use checks_model::{Table, Type};
use checks_names::MAX_IDENTIFIER_BYTES;
use checks_values::wording::printable;

use super::{Constraint, Rule};

/// A unique constraint's name is also that of its index, which no other relation may have.
const NAMES: &str = "
    SELECT relname FROM pg_catalog.pg_class
    WHERE relnamespace = (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname = $1)
    UNION SELECT conname FROM pg_catalog.pg_constraint";

/// The up and down statements of the migration for one rule.
pub struct Statements {
    /// The constraint's name. For `SET NOT NULL`, it is used only to name the migration.
    pub name: String,
    /// Whether the SQL uses `name`, which `SET NOT NULL` does not.
    pub is_named: bool,
    pub up: String,
    pub down: String,
}

/// The names that a new constraint cannot have.
pub struct TakenNames(HashSet<String>);

impl Statements {
    /// Renders `rule`, under a name that is not in `taken`.
    pub fn new(table: &Table, rule: &Rule, not_valid: bool, taken: &TakenNames) -> Self {
        let columns = render::names(&rule.columns);
        // On a composite, IS NOT NULL would also require every field to be non-NULL.
        let mut types =
            rule.columns.iter().filter_map(|name| table.column(name)).map(|column| &column.ty);
        let is_composite = types.any(|ty| matches!(ty, Type::Composite { .. }));
        let present = if is_composite { "IS DISTINCT FROM NULL" } else { "IS NOT NULL" };
        let (suffix, definition) = match &rule.constraint {
            // Before PostgreSQL 18, NOT NULL can be NOT VALID only as a CHECK.
            Constraint::NotNull if not_valid => {
                ("check", Some(format!("CHECK ({columns} {present})")))
            }
            Constraint::NotNull => ("required", None),
            Constraint::Check(condition) => ("check", Some(format!("CHECK ({condition})"))),
            Constraint::Unique => ("key", Some(format!("UNIQUE ({columns})"))),
            Constraint::Reference { table, key } => {
                let (table, key) =
                    (render::qualified(&table.schema, &table.name), render::names(key));
                ("fkey", Some(format!("FOREIGN KEY ({columns}) REFERENCES {table} ({key})")))
            }
        };
        let name =
            taken.first_unused(&format!("{}_{}", table.name.name, rule.columns.join("_")), suffix);
        let (quoted, validity) = (render::name(&name), if not_valid { " NOT VALID" } else { "" });
        let (up, down) = match &definition {
            Some(definition) => (
                format!("ADD CONSTRAINT {quoted} {definition}{validity}"),
                format!("DROP CONSTRAINT {quoted}"),
            ),
            None => (
                format!("ALTER COLUMN {columns} SET NOT NULL"),
                format!("ALTER COLUMN {columns} DROP NOT NULL"),
            ),
        };
        let table = render::qualified(&table.name.schema, &table.name.name);
        let [up, down] = [up, down].map(|action| format!("ALTER TABLE {table}\n    {action};\n"));
        Self { name, is_named: definition.is_some(), up, down }
    }

    /// The up statement with the sentence above it as a comment. The sentence is escaped so that no
    /// migration tool finds a directive or a placeholder in it.
    pub fn commented(&self, sentence: &str) -> String {
        let sentence = printable(sentence).replace("${", "$ {");
        format!("-- Rule: {}\n{}", sentence.trim_end_matches(';'), self.up)
    }
}

impl TakenNames {
    /// The names of the snapshot's tables and their constraints.
    pub fn of(snapshot: &Snapshot) -> Self {
        let names = snapshot.tables.iter().flat_map(|table| {
            (table.checks.iter().map(|it| &it.name))
                .chain(table.keys.iter().map(|it| &it.name))
                .chain(table.foreign_keys.iter().map(|it| &it.name))
                .chain(table.exclusions.iter().map(|it| &it.name))
                .chain([&table.name.name])
        });
        Self(names.cloned().collect())
    }

    /// Adds the database's constraint names and the relation names in `table`'s schema. A snapshot
    /// leaves some of them out, and this database may have others.
    pub fn add_from_database(
        &mut self,
        database: &mut Database,
        table: &Table,
    ) -> Result<(), DatabaseError> {
        let rows = database.query(NAMES, &[Some(&table.name.schema)])?;
        self.0.extend(rows.into_iter().flatten().flatten());
        Ok(())
    }

    /// The first unused name in PostgreSQL's style: `film_length_check`, then `film_length_check1`.
    fn first_unused(&self, stem: &str, suffix: &str) -> String {
        let stem = stem.replace(|c: char| !c.is_alphanumeric(), "_");
        let numbers = std::iter::once(String::new()).chain((1_usize..).map(|it| it.to_string()));
        let mut names = numbers.map(|number| {
            let end = format!("_{suffix}{number}");
            format!("{}{end}", &stem[..stem.floor_char_boundary(MAX_IDENTIFIER_BYTES - end.len())])
        });
        names.find(|name| !self.0.contains(name)).unwrap_or_default()
    }
}
