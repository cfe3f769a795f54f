//! The tables of `traps.sql` and `findings.sql`, with every row that their `-->` comments describe.

use std::collections::BTreeMap;
use std::rc::Rc;

use checks_model::QualifiedName;
use serde_json::Value;

use super::evaluator::Evaluator;
use super::grammar::data_file;
use super::postgres::Postgres;
use super::trial::{Cell, Fixture, PendingRow, Row, Standard, Suite, TestedRow, Verdict, Write};

pub fn inserts(postgres: &mut Postgres) -> Vec<TestedRow> {
    let sql = data_file("traps.sql") + &data_file("findings.sql");
    postgres.load(&format!(
        "CREATE SCHEMA traps; SET search_path = traps, public; {sql} RESET search_path;"
    ));
    let lines = sql.lines().filter_map(|line| line.strip_prefix("--> "));
    postgres.insert(lines.flat_map(pending_rows).collect())
}

/// Reuses the inserted rows as updates of stored rows. PostgreSQL is asked only about those that
/// the evaluator refuses.
pub fn updates(
    inserts: &[TestedRow],
    postgres: &mut Postgres,
    evaluator: &Evaluator,
) -> Vec<TestedRow> {
    let mut updates = Vec::new();
    let is_change =
        |insert: &&TestedRow| insert.fixture.suite == Suite::Traps && !insert.row.is_empty();
    for insert in inserts.iter().filter(is_change) {
        let mut tested_rows = [Write::Update, Write::Partial].map(|write| TestedRow {
            write,
            standard: Standard::MayMiss,
            postgres: Verdict::Open,
            ..insert.clone()
        });
        if (tested_rows.iter()).any(|tested| !evaluator.judge(tested).violations.is_empty()) {
            let verdict = postgres.update(&insert.fixture.table, &insert.row);
            for tested in &mut tested_rows {
                tested.postgres = verdict.clone();
            }
        }
        updates.extend(tested_rows);
    }
    updates
}

fn pending_rows(line: &str) -> Vec<PendingRow> {
    let words: Vec<&str> = line.splitn(3, ' ').collect();
    let standard = match words[0] {
        "exact" => Standard::Exact,
        "may-defer" => Standard::MayDefer,
        "may-miss" => Standard::MayMiss,
        other => panic!("{other} is no standard"),
    };
    let fixture = Rc::new(Fixture {
        suite: Suite::Traps,
        table: QualifiedName::new("traps", words[1]),
        definition: String::new(),
    });
    let columns: BTreeMap<String, Vec<Value>> = serde_json::from_str(words[2]).expect(line);
    let mut rows = vec![Row::new()];
    for (name, values) in columns {
        let without = rows.clone();
        for value in values {
            rows.extend(without.iter().cloned().map(|mut row| {
                row.insert(name.clone(), cell(&value));
                row
            }));
        }
    }
    let pending = |row| PendingRow { fixture: Rc::clone(&fixture), row, standard };
    rows.into_iter().map(pending).collect()
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::Null => Cell::Null,
        Value::String(text) => Cell::Text(text.clone()),
        other => Cell::Text(other.to_string()),
    }
}
