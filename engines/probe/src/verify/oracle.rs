//! Gets PostgreSQL's verdicts with read-only queries that need no privileges on the tables.

use std::collections::HashMap;

use checks_catalog::{Database, DatabaseError};
use checks_model::{QualifiedName, Type};
use checks_script::quote;

use super::rows::{OurVerdict, TestRow};
use super::rule::RuleUnderTest;

const COLUMN_TYPES: &str = "
    SELECT n.nspname, c.relname, a.attname, pg_catalog.format_type(a.atttypid, a.atttypmod),
           CASE WHEN a.attcollation <> 0 THEN ' COLLATE ' || a.attcollation::pg_catalog.regcollation ELSE '' END
    FROM pg_catalog.pg_attribute a
    JOIN pg_catalog.pg_class c ON c.oid = a.attrelid
    JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p', 'f') AND a.attnum > 0 AND NOT a.attisdropped";

/// Puts every schema on `search_path`, because a function that sets no path uses its caller's. The
/// setting lasts until the end of the transaction, and the statement returns no row.
const SEARCH_ALL_SCHEMAS: &str = "
    SELECT WHERE pg_catalog.set_config('search_path', (
        SELECT pg_catalog.string_agg(pg_catalog.quote_ident(nspname), ',' ORDER BY nspname <> 'public', nspname)
        FROM pg_catalog.pg_namespace WHERE nspname !~ '^pg_'
    ), true) IS NULL;";

/// Runs a query (`$1`) on each line of a text (`$2`), catching errors. A read-only transaction
/// cannot create a function, so this is a DO block, which takes its arguments and returns the
/// verdicts through `set_config`.
const ONE_BY_ONE: &str = "
    SELECT WHERE pg_catalog.set_config('checks.query', $1, true) || pg_catalog.set_config('checks.rows', $2, true) IS NULL;
    DO $$
    DECLARE line text; holds boolean; verdicts text[] := '{}';
    BEGIN
        FOREACH line IN ARRAY string_to_array(current_setting('checks.rows'), chr(10)) LOOP
            BEGIN
                EXECUTE current_setting('checks.query') INTO holds USING line::json;
                verdicts := verdicts || CASE WHEN NOT holds THEN '23514' END;
            EXCEPTION WHEN OTHERS THEN
                verdicts := verdicts || SQLSTATE;
            END;
        END LOOP;
        PERFORM set_config('checks.verdicts', verdicts::text, true);
    END $$;
    SELECT pg_catalog.unnest(pg_catalog.current_setting('checks.verdicts')::text[])";

/// The PostgreSQL server whose verdicts the validator's are compared with.
pub struct Oracle<'d> {
    database: &'d mut Database,
    /// By table and column: the type, and the COLLATE clause.
    types: HashMap<(QualifiedName, String), (String, String)>,
}

impl<'d> Oracle<'d> {
    /// Reads the type and collation of every column from the catalog.
    pub fn new(database: &'d mut Database) -> Result<Self, DatabaseError> {
        let entry = |row: Vec<Option<String>>| {
            let [schema, table, column, ty, collation] =
                <[Option<String>; 5]>::try_from(row).ok()?;
            Some(((QualifiedName::new(schema?, table?), column?), (ty?, collation?)))
        };
        let types = database.query(COLUMN_TYPES, &[])?.into_iter().filter_map(entry).collect();
        Ok(Self { database, types })
    }

    /// For each row, the SQLSTATE with which PostgreSQL refuses it, or `None` if it would be
    /// stored.
    pub(super) fn verdicts(
        &mut self,
        rule: &RuleUnderTest,
        rows: &[TestRow],
    ) -> Result<Vec<Option<String>>, DatabaseError> {
        // One error aborts a whole query, so rows that are expected to raise one run separately.
        let raises = |row: &&TestRow| matches!(row.ours, OurVerdict::Refuses { raises: true, .. });
        let (raising, non_raising): (Vec<&TestRow>, Vec<&TestRow>) = rows.iter().partition(raises);
        let mut non_raising = match self.all_at_once(rule, &non_raising) {
            Err(DatabaseError::Server(_)) => {
                // If the query also fails with no rows, the rows did not cause the error.
                self.all_at_once(rule, &[])?;
                self.one_by_one(rule, &non_raising)?
            }
            verdicts => verdicts?,
        }
        .into_iter();
        let mut raising = self.one_by_one(rule, &raising)?.into_iter();
        Ok(rows
            .iter()
            .filter_map(|row| if raises(&row) { raising.next() } else { non_raising.next() })
            .collect())
    }

    fn all_at_once(
        &mut self,
        rule: &RuleUnderTest,
        rows: &[&TestRow],
    ) -> Result<Vec<Option<String>>, DatabaseError> {
        let query = format!(
            "SELECT CASE WHEN NOT ({}) THEN '23514' END \
             FROM pg_catalog.json_array_elements($1) WITH ORDINALITY AS checks_rows (checks_row, checks_place) \
             ORDER BY checks_place",
            self.query(rule, "checks_row")
        );
        self.column(&query, &[Some(&format!("[{}]", joined(rows, ",")))])
    }

    fn one_by_one(
        &mut self,
        rule: &RuleUnderTest,
        rows: &[&TestRow],
    ) -> Result<Vec<Option<String>>, DatabaseError> {
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        self.column(ONE_BY_ONE, &[Some(&self.query(rule, "$1")), Some(&joined(rows, "\n"))])
    }

    fn column(
        &mut self,
        query: &str,
        parameters: &[Option<&str>],
    ) -> Result<Vec<Option<String>>, DatabaseError> {
        Ok(self
            .database
            .query(&format!("{SEARCH_ALL_SCHEMAS}{query}"), parameters)?
            .into_iter()
            .flatten()
            .collect())
    }

    /// A query for whether the rule holds for the JSON object `row`. It uses `json_to_record`,
    /// which coerces as an INSERT does; a cast would silently truncate text.
    fn query(&self, rule: &RuleUnderTest, row: &str) -> String {
        let type_of = |column: &str| {
            self.types
                .get(&(rule.table.name.clone(), column.to_owned()))
                .cloned()
                .unwrap_or_default()
        };
        let define = |column: &str| {
            let (ty, collation) = type_of(column);
            format!("{} {ty}{collation}", quote::identifier(column))
        };
        let mut definitions: Vec<String> =
            rule.inputs().map(|(_, column)| define(&column.name)).collect();
        definitions.push("checks_unused boolean".to_owned());
        let mut from = format!(
            "pg_catalog.json_to_record({row}) AS checks_given ({})",
            definitions.join(", ")
        );
        for (number, (column, generation)) in rule.generated_columns.iter().enumerate() {
            let is_text = rule
                .table
                .column(column)
                .is_some_and(|column| matches!(column.ty, Type::Scalar(ty) if ty.is_text()));
            let value = format!(
                "({generation})::{}",
                if is_text { "text".to_owned() } else { type_of(column).0 }
            );
            let object =
                format!("pg_catalog.json_build_object({}, {value})", quote::literal(column));
            from += &format!(
                ", pg_catalog.json_to_record({object}) AS checks_generated{number} ({})",
                define(column)
            );
        }
        format!("SELECT {} FROM {from}", rule.expression.as_deref().unwrap_or("true"))
    }
}

fn joined(rows: &[&TestRow], separator: &str) -> String {
    rows.iter().map(|row| row.json.as_str()).collect::<Vec<_>>().join(separator)
}
