//! The tables of `traps.sql`, with every row that the comments in it describe.

use std::collections::BTreeMap;
use std::rc::Rc;

use checks_model::QualifiedName;
use serde_json::Value;

use super::evaluator::Evaluator;
use super::grammar::data_file;
use super::postgres::Postgres;
use super::trial::{Attempt, Cell, Row, Standard, Subject, Suite, Trial, Verdict, Write};

pub fn inserts(postgres: &mut Postgres) -> Vec<Trial> {
    let sql = data_file("traps.sql") + &data_file("findings.sql");
    postgres.load(&format!(
        "CREATE SCHEMA traps; SET search_path = traps, public; {sql} RESET search_path;"
    ));
    let lines = sql.lines().filter_map(|line| line.strip_prefix("--> "));
    postgres.insert(lines.flat_map(attempts).collect())
}

/// The same rows as changes to those that were stored. Only a refusal needs PostgreSQL's word.
pub fn updates(inserts: &[Trial], postgres: &mut Postgres, evaluator: &Evaluator) -> Vec<Trial> {
    let mut updates = Vec::new();
    let is_change =
        |insert: &&Trial| insert.subject.suite == Suite::Traps && !insert.row.is_empty();
    for insert in inserts.iter().filter(is_change) {
        let mut trials = [Write::Update, Write::Partial].map(|write| Trial {
            write,
            standard: Standard::MayMiss,
            postgres: Verdict::Open,
            ..insert.clone()
        });
        if (trials.iter()).any(|trial| !evaluator.judge(trial).violations.is_empty()) {
            let verdict = postgres.update(&insert.subject.table, &insert.row);
            for trial in &mut trials {
                trial.postgres = verdict.clone();
            }
        }
        updates.extend(trials);
    }
    updates
}

fn attempts(line: &str) -> Vec<Attempt> {
    let words: Vec<&str> = line.splitn(3, ' ').collect();
    let standard = match words[0] {
        "exact" => Standard::Exact,
        "may-defer" => Standard::MayDefer,
        "may-miss" => Standard::MayMiss,
        other => panic!("{other} is no standard"),
    };
    let subject = Rc::new(Subject {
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
    let attempt = |row| Attempt { subject: Rc::clone(&subject), row, standard };
    rows.into_iter().map(attempt).collect()
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::Null => Cell::Null,
        Value::String(text) => Cell::Text(text.clone()),
        other => Cell::Text(other.to_string()),
    }
}
