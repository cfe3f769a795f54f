//! Seeded random patterns, each the CHECK of a table.

use std::rc::Rc;

use checks_model::QualifiedName;
use checks_pattern::Syntax;
use checks_script::quote;
use fastrand::Rng;

use super::grammar::pick;
use super::postgres::Postgres;
use super::trial::{Cell, Fixture, PendingRow, Row, Standard, Suite, TestedRow};
use crate::patterns::random;

const ROWS: usize = 12;
const TYPES: &[&str] = &["text", "text", "text COLLATE \"C\"", "citext", "char(6)"];

pub fn inserts(postgres: &mut Postgres, rng: &mut Rng, tables: usize) -> Vec<TestedRow> {
    let mut schema = "CREATE SCHEMA regexes;".to_owned();
    let mut pending_rows = Vec::new();
    let conditions: Vec<String> = (0..tables).map(|_| condition(rng)).collect();
    let probe = |condition| format!("SELECT {condition} FROM lower('a') AS v");
    let probes: Vec<String> = conditions.iter().map(probe).collect();
    let answers = postgres.query_each(&probes);
    let valid = conditions.iter().zip(answers).filter(|(_, answer)| answer.is_ok());
    for (number, (condition, _)) in valid.enumerate() {
        let table = QualifiedName::new("regexes", format!("t{number}"));
        let ty = pick(rng, TYPES);
        let definition = format!("CREATE TABLE {table} (v {ty} CHECK ({condition}));");
        schema += &definition;
        let fixture = Rc::new(Fixture { suite: Suite::Regexes, table, definition });
        pending_rows.extend((0..ROWS).map(|_| PendingRow {
            fixture: Rc::clone(&fixture),
            row: Row::from([("v".to_owned(), Cell::Text(random::text(rng)))]),
            standard: Standard::MayDefer,
        }));
    }
    postgres.load(&schema);
    postgres.insert(pending_rows)
}

fn condition(rng: &mut Rng) -> String {
    let (pattern, syntax) = random::pattern(rng);
    let (operators, escape): (&[&str], _) = match syntax {
        Syntax::Regex => (&["~", "~", "!~", "~*", "!~*"], None),
        Syntax::Like { escape } => (&["LIKE", "NOT LIKE", "ILIKE", "NOT ILIKE"], Some(escape)),
        Syntax::Similar { escape } => (&["SIMILAR TO", "NOT SIMILAR TO"], Some(escape)),
    };
    let escape = escape.map_or(String::new(), |escape| {
        format!(" ESCAPE {}", quote::literal(&String::from_iter(escape)))
    });
    let (operator, pattern) = (pick(rng, operators), quote::literal(&pattern));
    format!("v {operator} {pattern}{escape}")
}
