//! Compares the evaluator with PostgreSQL on every expression listed in `vocabulary/`.
//!
//! Each expression is recognized twice: as the server prints it in a CHECK, and as its author wrote
//! it in a function's body. A CHECK on its negation distinguishes true from NULL.

use std::collections::BTreeSet;
use std::fmt::Write;

use checks_catalog::Database;
use checks_model::{Model, QualifiedName, Table};
use checks_recognizer::{Options, recognize};
use checks_script::quote;
use checks_tests::database_with;
use serde_json::{Map, Value as Json};
use validator_runtime::dynamic::{Cell, Operation, Validator};

/// The columns that an expression may name, with their values besides NULL.
#[rustfmt::skip]
const COLUMNS: &[(&str, &str, &[&str])] = &[
    ("p", "boolean", &["t", "f"]),
    ("q", "boolean", &["t", "f"]),
    ("s", "smallint", &["-32768", "0", "3", "32767"]),
    ("a", "integer", &["-2147483648", "-7", "0", "1", "2", "2147483647"]),
    ("b", "integer", &["-1", "0", "2", "3"]),
    ("big", "bigint", &["-1", "2", "9223372036854775807"]),
    ("n", "numeric", &["-2.5", "0", "0.50", "1.005", "2", "NaN"]),
    ("price", "numeric(4,2)", &["0.004", "1.005", "99.99"]),
    ("f", "float8", &["-2.5", "0", "0.1", "4", "Infinity", "NaN"]),
    ("r", "real", &["0.1", "0.5", "16777216"]),
    ("t", "text", &["", " ", "a", "ab", " ab ", "AB", "a,b", "12", "a%b", "a\nb"]),
    ("u", "text", &["", "a", "ab", "B", "a_"]),
    ("wide", "text", &["é", "日本語", "aé"]),
    ("v", "varchar(4)", &["", "a", "ab", "ab  ", "AB"]),
    ("c", "char(3)", &["", "a", "ab", "AB", "abc"]),
    ("ci", "citext", &["", "a", "ab", "AB", "aBc"]),
    ("cc", "text COLLATE \"C\"", &["", "B", "a", "é"]),
    ("bytes", "bytea", &["\\x", "\\x00", "\\x6162", "\\x00ff00"]),
    ("id", "uuid", &["00000000-0000-0000-0000-000000000000", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"]),
    ("e", "level", &["low", "mid", "high"]),
    ("pos", "positive", &["1", "5"]),
    ("label", "word", &["a", "ab"]),
    ("m", "amount", &["(1,eur)", "(-1,usd)", "(,eur)", "(,)"]),
    ("ns", "integer[]", &["{}", "{1}", "{1,2}", "{0,NULL}", "{{1,2},{3,4}}", "[0:1]={2,3}"]),
    ("ts", "text[]", &["{}", "{a}", "{a,b}", "{ab,NULL}", "{\"\"}"]),
    ("vs", "varchar(2)[]", &["{}", "{a}", "{a,ab}"]),
    ("cs", "char(2)[]", &["{a}", "{b,ab}"]),
    ("cis", "citext[]", &["{A}", "{b,c}"]),
    ("es", "level[]", &["{}", "{low}", "{mid,high}"]),
    ("j", "jsonb", &["null", "1", "\"a\"", "true", "[]", "[1,\"a\"]", "{}", "{\"a\":1,\"b\":{\"c\":[2]}}", "{\"a\":\"x\"}", "{\"a\":null}"]),
    ("js", "json", &["null", "[1, 2]", "{\"a\": \"x\"}", "{\"a\":{\"b\":1}}"]),
    ("h", "hstore", &["", "a=>1", "a=>NULL,b=>2"]),
    ("ip", "inet", &["10.1.2.3", "10.0.0.0/8", "192.168.0.1/24", "::1"]),
    ("net", "cidr", &["10.0.0.0/8", "192.168.0.0/24", "::/0"]),
    ("span", "int4range", &["empty", "[1,3)", "[3,)", "(,2]"]),
    ("period", "tstzrange", &["empty", "[2020-01-01 00:00+00,2021-01-01 00:00+00)", "[2020-06-01 00:00+00,)"]),
    ("d", "date", &["1999-12-15", "2020-02-01", "2020-02-29", "2999-01-01"]),
    ("d2", "date", &["2020-02-01", "2020-03-05"]),
    ("clock", "time", &["00:00", "09:30:15.5", "23:30"]),
    ("zoned", "timetz", &["09:00+02", "12:00-05"]),
    ("stamp", "timestamp", &["1999-06-15 12:00", "2020-02-01 00:00", "2020-02-10 10:30:15.25", "2999-01-01 00:00"]),
    ("at", "timestamptz", &["1999-06-15 12:00+00", "2020-02-15 00:00+00", "2999-01-15 00:30+02"]),
    ("until", "timestamptz", &["2020-02-15 00:00+00", "2020-02-20 12:00+00"]),
    ("gap", "interval", &["0", "-1 hour", "90 minutes", "1 day", "1 mon"]),
    ("doc", "tsvector", &["a"]),
];

#[test]
fn logic() {
    check("logic");
}

#[test]
fn numbers() {
    check("numbers");
}

#[test]
fn text() {
    check("text");
}

#[test]
fn collections() {
    check("collections");
}

#[test]
fn time() {
    check("time");
}

#[test]
fn functions() {
    check("functions");
}

/// A line of a file in `vocabulary/`. It may start with the first server version that supports it,
/// as in `15:`.
struct Case<'a> {
    table: String,
    expression: &'a str,
    columns: Vec<&'static (&'static str, &'static str, &'static [&'static str])>,
}

#[track_caller]
fn check(name: &str) {
    let read = |file: &str| {
        std::fs::read_to_string(format!(
            "{}/execution/vocabulary/{file}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
    };
    let list = read(&format!("{name}.txt"));
    let mut database = database_with(&read("schema.sql"));
    let version = database.major_version().unwrap();
    let cases: Vec<_> = list
        .lines()
        .enumerate()
        .filter_map(|(at, line)| Case::new(at + 1, line, version))
        .collect();
    for case in &cases {
        database
            .execute(&case.schema())
            .unwrap_or_else(|error| panic!("{}: {error:?}", case.expression));
    }
    let model = model(&mut database);
    let mut faults = String::new();
    for case in &cases {
        let table = model.table(&QualifiedName::new("public", &case.table)).unwrap();
        if let Some(fault) = unreadable(table).or_else(|| case.disagreement(&mut database, table)) {
            writeln!(faults, "{}\n    {fault}", case.expression).unwrap();
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}

fn model(database: &mut Database) -> Model {
    let model = recognize(&database.snapshot().unwrap(), &Options::default()).unwrap();
    Model::from_ron(&model.to_ron().unwrap()).unwrap()
}

fn unreadable(table: &Table) -> Option<String> {
    let parts = |name: &str| &table.checks.iter().find(|check| check.name == name).unwrap().parts;
    match table.checks.iter().flat_map(|check| check.unrecognized()).next() {
        Some(part) => Some(format!("{}: {} in {}", part.constraint, part.reason, part.rendered)),
        None => (parts("printed") != parts("reloaded"))
            .then(|| format!("{:?} drifts to {:?}", parts("printed"), parts("reloaded"))),
    }
}

impl<'a> Case<'a> {
    fn new(number: usize, line: &'a str, version: u32) -> Option<Self> {
        let versioned =
            line.split_once(": ").and_then(|(since, rest)| Some((since.parse().ok()?, rest)));
        let (since, expression) = versioned.unwrap_or((0, line));
        let unquoted = expression.split('\'').step_by(2);
        let words: BTreeSet<_> = unquoted
            .flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_'))
            .collect();
        let columns = COLUMNS.iter().filter(|(name, ..)| words.contains(name)).collect();
        (!line.is_empty() && since <= version).then(|| Self {
            table: format!("line_{number}"),
            expression,
            columns,
        })
    }

    fn schema(&self) -> String {
        let Self { table, expression, columns } = self;
        let list = |item: &dyn Fn(&str, &str) -> String| {
            columns.iter().map(|(name, ty, _)| item(name, ty)).collect::<Vec<_>>().join(", ")
        };
        let declared = list(&|name, ty| format!("{name} {ty}"));
        let parameters =
            list(&|name, ty| format!("{name} {}", ty.split(" COLLATE").next().unwrap()));
        let arguments = list(&|name, _| name.to_owned());
        format!(
            "CREATE FUNCTION {table}_body({parameters}) RETURNS boolean LANGUAGE sql AS $body$ SELECT {expression} $body$;
             CREATE TABLE {table} ({declared},
                 CONSTRAINT printed CHECK ({expression}), CONSTRAINT not_printed CHECK (NOT ({expression})),
                 CONSTRAINT written CHECK ({table}_body({arguments})), CONSTRAINT not_written CHECK (NOT {table}_body({arguments})));
             SELECT reload({});",
            quote::standard_literal(table)
        )
    }

    fn rows(&self) -> Vec<Map<String, Json>> {
        self.columns.iter().fold(vec![Map::new()], |rows, (name, _, values)| {
            let values = || values.iter().map(|value| Json::from(*value)).chain([Json::Null]);
            let with = |row: &Map<_, _>, value| {
                row.clone().into_iter().chain([((*name).to_owned(), value)]).collect()
            };
            rows.iter().flat_map(|row| values().map(|value| with(row, value))).collect()
        })
    }

    fn disagreement(&self, database: &mut Database, table: &Table) -> Option<String> {
        let rows = self.rows();
        let casts: Vec<_> = self
            .columns
            .iter()
            .map(|(name, ty, _)| {
                format!("($1 ->> {})::{ty} AS {name}", quote::standard_literal(name))
            })
            .collect();
        // OFFSET keeps the planner from folding the row's values into the expression.
        let query = format!(
            "SELECT {} FROM (SELECT {} OFFSET 0) AS given",
            self.expression,
            casts.join(", ")
        );
        let json = serde_json::to_string(&rows).unwrap();
        let verdicts =
            database.query("SELECT verdicts($1, $2)", &[Some(&query), Some(&json)]).unwrap();
        assert_eq!(verdicts.len(), rows.len());
        let validator = Validator::new(table);
        rows.iter().zip(verdicts).find_map(|(row, verdict)| {
            let cells = row.iter().map(|(name, value)| {
                (name.as_str(), value.as_str().map_or(Cell::Null, Cell::Text))
            });
            let outcome = validator.validate(Operation::Insert, cells).unwrap();
            let failed: BTreeSet<_> =
                outcome.violations.iter().filter_map(|violation| violation.constraint()).collect();
            let expected: &[_] = match verdict[0].as_deref() {
                None => &[],
                Some("true") => &["not_printed", "not_written"],
                Some("false") => &["printed", "reloaded", "written"],
                Some(_) => &["not_printed", "not_written", "printed", "reloaded", "written"],
            };
            let agrees = outcome.undecided.is_empty() && failed.iter().eq(expected);
            (!agrees).then(|| {
                format!(
                    "{} is {verdict:?}, but {failed:?} fail and {:?} are undecided",
                    Json::from(row.clone()),
                    outcome.undecided
                )
            })
        })
    }
}
