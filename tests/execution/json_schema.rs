//! The exported JSON Schema, run by the `jsonschema` crate.

use checks_emitter::{RowForm, json_schema};
use checks_model::{Scalar, Table, Type};
use checks_script::quote;
use checks_tests::conformance::{self, model_of};
use checks_tests::{Project, database_with};
use serde_json::{Value, json};

fn accepts(table: &Table, form: RowForm, row: &Value) -> bool {
    let schema = json_schema(table, form);
    assert!(jsonschema::meta::is_valid(&schema), "{schema}");
    jsonschema::is_valid(&schema, row)
}

/// Parses a cell's JSON. Some cases give a number or a boolean as a string, which is converted.
fn typed_json(ty: &Type, text: &str) -> Value {
    let value: Value = serde_json::from_str(text).unwrap();
    match (ty, value.as_str()) {
        (Type::Scalar(Scalar::Bool), Some("yes")) => true.into(),
        (Type::Scalar(scalar), Some(text)) if ["integer", "number"].contains(&scalar.family()) => {
            serde_json::from_str(text).unwrap_or(value)
        }
        _ => value,
    }
}

#[test]
fn no_conformance_row_that_postgresql_stores_is_refused() {
    let model = model_of(conformance::SCHEMA);
    let (mut refused_by_postgresql, mut caught) = (0, 0);
    for case in conformance::cases() {
        let table = model.table(&case.table_name()).unwrap();
        let cells = case.row.iter().map(|(name, json)| {
            (name.clone(), typed_json(&table.column(name).unwrap().ty, json.get()))
        });
        let row = Value::Object(cells.collect());
        if case.postgres == "ok" {
            assert!(
                accepts(table, RowForm::Insert, &row) && accepts(table, RowForm::Partial, &row),
                "{case:?}"
            );
        } else {
            refused_by_postgresql += 1;
            caught += usize::from(!accepts(table, RowForm::Insert, &row));
        }
    }
    assert!(
        caught * 2 > refused_by_postgresql,
        "it refuses only {caught} of {refused_by_postgresql}"
    );
}

/// JSON Schema can express these tables exactly, so it must agree with PostgreSQL on every row.
#[test]
fn rounding_padding_and_presence_are_said_exactly() {
    let of_v = |values: Value| -> Vec<Value> {
        values.as_array().unwrap().iter().map(|v| json!({ "v": v })).collect()
    };
    let numbers = of_v(json!([
        -100, -99.994, -1.005, -1.004, -0.995, -0.994, -0.004, 0, 0.004, 0.005, 1.494, 1.495, 1.5,
        1.505, 99.995
    ]));
    let texts = of_v(json!(["", "a", "ab", "b", "abc", "abc  ", "abcd", "abcd ", null]));
    let cell = [None, Some(Value::Null), Some(json!(0)), Some(json!(1))];
    let pair = |a: &Option<Value>, b: &Option<Value>| -> Value {
        [("a", a), ("b", b)]
            .into_iter()
            .filter_map(|(name, value)| Some((name, value.clone()?)))
            .collect()
    };
    let pairs: Vec<Value> =
        cell.iter().flat_map(|a| cell.iter().map(move |b| pair(a, b))).collect();
    let tables = [
        ("v numeric(4,2) CHECK (v > 0 AND v < 1.5)", &numbers),
        ("v numeric(4,2) CHECK (v >= -1 AND v <= 1.499)", &numbers),
        ("v numeric(4,2) CHECK (v < -0.991)", &numbers),
        ("v numeric CHECK (v > 0 AND v <= 1.5)", &numbers),
        ("v varchar(3) NOT NULL CHECK (v <> '')", &texts),
        ("v char(3) CHECK (v IN ('a', 'abc'))", &texts),
        ("v text CHECK (v ~ '^a' AND v NOT LIKE '%d%')", &texts),
        ("a int CHECK (a > 0.5), b int NOT NULL DEFAULT 1", &pairs),
        ("a int, b int, CHECK (num_nonnulls(a, b) = 1)", &pairs),
        ("a int, b int, CHECK ((a IS NULL) = (b IS NULL))", &pairs),
        ("a int, b int, CHECK (a <> 1 OR b > 0)", &pairs),
    ];
    let sql: String = tables
        .iter()
        .enumerate()
        .map(|(n, (columns, _))| format!("CREATE TABLE t{n:02} ({columns});"))
        .collect();
    let (mut database, model) = (database_with(&sql), model_of(&sql));
    for (table, (columns, rows)) in model.tables().iter().zip(tables) {
        for row in rows {
            let (name, given) = (
                &table.name.name,
                row.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(", "),
            );
            let insert = match given.as_str() {
                "" => format!("INSERT INTO {name} DEFAULT VALUES"),
                _ => format!(
                    "INSERT INTO {name} ({given}) SELECT {given} FROM json_populate_record(NULL::{name}, {})",
                    quote::standard_literal(&row.to_string())
                ),
            };
            assert_eq!(
                accepts(table, RowForm::Insert, row),
                database.execute(&insert).is_ok(),
                "{columns}: {row}"
            );
        }
    }
}

#[test]
fn the_command_prints_a_table_or_all() {
    let project = Project::built(include_str!("../compilation/programs/rows.sql"));
    insta::assert_snapshot!(project.run(&["schema", "film"]).exits(0).stdout);
    let all = project.run_json(&["schema", "--partial"]).exits(0).json();
    assert_eq!(all[0]["$defs"]["film"]["required"], Value::Null);
    assert_eq!(all[0]["$defs"]["film"]["properties"]["length"]["maximum"], 240);
    project.run(&["schema", "flim"]).exits(2).says("film");
}
