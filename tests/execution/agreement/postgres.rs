//! Gets PostgreSQL's verdicts by running real writes.

use checks_catalog::{Database, Snapshot};
use checks_model::QualifiedName;
use checks_script::quote;

use super::trial::{Cell, PendingRow, Refusal, Row, TestedRow, Verdict, Write};

/// Errors are caught in PL/pgSQL, because the embedded server leaks some stack for each error that
/// reaches the client.
const HARNESS: &str = r"
    CREATE EXTENSION citext;
    CREATE EXTENSION hstore;
    CREATE SCHEMA harness;
    CREATE FUNCTION harness.run(statements json, has_answers boolean)
    RETURNS TABLE (answer text, state text, name text) LANGUAGE plpgsql AS $$
    DECLARE statement text;
    BEGIN
        FOR statement IN SELECT json_array_elements_text(statements) LOOP
            answer := NULL; state := NULL; name := NULL;
            BEGIN
                IF has_answers THEN EXECUTE statement INTO answer; ELSE EXECUTE statement; END IF;
            EXCEPTION WHEN OTHERS THEN
                GET STACKED DIAGNOSTICS state = RETURNED_SQLSTATE, name = CONSTRAINT_NAME;
            END;
            RETURN NEXT;
        END LOOP;
    END $$;";

/// Statements per transaction: few enough not to run out of locks.
const BATCH: usize = 250;

pub struct Postgres(Database);

impl Postgres {
    pub fn start() -> Self {
        Self(checks_tests::database_with(HARNESS))
    }

    pub fn load(&mut self, sql: &str) {
        self.0.execute(sql).unwrap();
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.0.snapshot().unwrap()
    }

    pub fn insert(&mut self, pending_rows: Vec<PendingRow>) -> Vec<TestedRow> {
        let statements: Vec<String> = (pending_rows.iter())
            .map(|pending| self.insert_statement(&pending.fixture.table, &pending.row))
            .collect();
        let judged = pending_rows.into_iter().zip(self.execute(&statements));
        judged
            .map(|(pending, fault)| TestedRow {
                fixture: pending.fixture,
                write: Write::Insert,
                row: pending.row,
                standard: pending.standard,
                postgres: fault.map_or(Verdict::Stored, Verdict::Refused),
            })
            .collect()
    }

    /// Tries the change on the first and the last of the table's rows.
    pub fn update(&mut self, table: &QualifiedName, row: &Row) -> Verdict {
        let changes: Vec<String> = (row.iter())
            .map(|(name, cell)| {
                format!("{} = {}", quote::identifier(name), self.value(table, name, cell))
            })
            .collect();
        let (table, changes) = (quoted(table), changes.join(", "));
        let statements = ["ASC", "DESC"].map(|end| {
            format!(
                "UPDATE {table} SET {changes} WHERE (tableoid, ctid) = \
                 (SELECT tableoid, ctid FROM {table} ORDER BY 1 {end}, 2 {end} LIMIT 1) RETURNING 1"
            )
        });
        let answers = self.query_each(&statements);
        if answers.iter().any(|answer| matches!(answer, Ok(Some(_)))) {
            return Verdict::Stored;
        }
        let fault = answers.into_iter().find_map(Result::err);
        fault.map_or(Verdict::Open, Verdict::Refused)
    }

    /// Runs the statements, and returns the error of each, if any.
    pub fn execute(&mut self, statements: &[String]) -> Vec<Option<Refusal>> {
        let answers = self.run(statements, false);
        answers.into_iter().map(Result::err).collect()
    }

    /// Runs the queries, and returns the single value or the error of each.
    pub fn query_each(&mut self, queries: &[String]) -> Vec<Result<Option<String>, Refusal>> {
        self.run(queries, true)
    }

    fn run(&mut self, all: &[String], has_answers: bool) -> Vec<Result<Option<String>, Refusal>> {
        let query = format!("SELECT * FROM harness.run($1, {has_answers})");
        let mut answers = Vec::new();
        for batch in all.chunks(BATCH) {
            let batch = serde_json::to_string(batch).unwrap();
            for row in self.0.query(&query, &[Some(&batch)]).unwrap() {
                let [answer, sqlstate, constraint] = row.try_into().unwrap();
                answers.push(sqlstate.map_or(Ok(answer), |sqlstate| {
                    let constraint = constraint.filter(|name| !name.is_empty());
                    Err(Refusal { sqlstate, constraint })
                }));
            }
        }
        assert_eq!(answers.len(), all.len());
        answers
    }

    fn insert_statement(&mut self, table: &QualifiedName, row: &Row) -> String {
        if row.is_empty() {
            return format!("INSERT INTO {} DEFAULT VALUES", quoted(table));
        }
        let (names, values): (Vec<_>, Vec<_>) = (row.iter())
            .map(|(name, cell)| (quote::identifier(name), self.value(table, name, cell)))
            .unzip();
        let (names, values) = (names.join(", "), values.join(", "));
        format!("INSERT INTO {} ({names}) VALUES ({values})", quoted(table))
    }

    fn value(&mut self, table: &QualifiedName, column: &str, cell: &Cell) -> String {
        match cell {
            Cell::Null => "NULL".to_owned(),
            Cell::Text(text) => quote::literal(text),
            Cell::Json(json) => format!(
                "(SELECT v FROM json_to_record({}) AS r (v {}))",
                quote::literal(&format!("{{\"v\": {json}}}")),
                self.type_of(table, column)
            ),
        }
    }

    fn type_of(&mut self, table: &QualifiedName, column: &str) -> String {
        let query = "SELECT format_type(atttypid, atttypmod) FROM pg_attribute \
                     WHERE attrelid = $1::regclass AND attname = $2";
        let rows = self.0.query(query, &[Some(&quoted(table)), Some(column)]);
        rows.unwrap().concat().remove(0).unwrap()
    }
}

fn quoted(table: &QualifiedName) -> String {
    quote::qualified(&table.schema, &table.name)
}
