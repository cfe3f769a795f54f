//! Each conformance case as JSON Lines, as CSV and as an `INSERT`.

use checks_script::quote;
use checks_tests::conformance::{Case, SCHEMA, cases};
use serde_json::Value;

use super::{Harness, Verdict, agrees, assert_no_disagreements, verdict};

#[test]
fn every_case_has_the_verdict_of_its_load_in_every_format() {
    let (mut harness, cases) = (Harness::new(SCHEMA), cases());
    let mut expected: Vec<(String, Verdict, &Case)> = Vec::new();
    for (number, case) in cases.iter().enumerate() {
        let path = |extension| format!("{number}/{}.{extension}", case.table);
        let recorded =
            (case.postgres != "ok").then(|| (case.postgres.clone(), case.constraint.clone()));
        harness.project.write(&path("jsonl"), serde_json::to_string(&case.row).unwrap());
        expected.push((path("jsonl"), recorded, case));

        let name = case.table_name();
        let table = quote::qualified(&name.schema, &name.name);
        let columns = list(case.row.keys().map(|name| quote::identifier(name)));
        let cells: Vec<(&str, Option<String>)> = case
            .row
            .iter()
            .map(|(column, json)| (json.get(), text(case, column, json.get())))
            .collect();
        if !case.row.is_empty() {
            let fields =
                cells.iter().map(|(_, text)| text.as_deref().map(csv_field).unwrap_or_default());
            let csv = format!("{columns}\n{}\n", list(fields));
            harness.project.write(&path("csv"), &csv);
            let copy = format!("COPY {table} ({columns}) FROM STDIN (FORMAT csv, HEADER)");
            expected.push((
                path("csv"),
                verdict(harness.database.copy_in(&copy, csv.as_bytes())),
                case,
            ));
        }
        let values = list(cells.iter().map(|(json, text)| literal(json, text.as_deref())));
        let source = if case.row.is_empty() {
            "DEFAULT VALUES".to_owned()
        } else {
            format!("({columns}) VALUES ({values})")
        };
        let insert = format!("INSERT INTO {table} {source};");
        harness.project.write(&path("sql"), &insert);
        expected.push((path("sql"), verdict(harness.database.execute(&insert)), case));
    }
    assert!(expected.len() > cases.len() * 29 / 10);

    let files: Vec<String> = expected.iter().map(|(file, ..)| file.clone()).collect();
    let lines = harness.validate(&files);
    let wrong = expected
        .iter()
        .filter(|(file, verdict, case)| !agrees(verdict, &lines[file], case.may_defer));
    assert_no_disagreements(
        &wrong
            .map(|(file, verdict, _)| {
                format!(
                    "{file}: {:?} gets {verdict:?}, not {:?}",
                    harness.project.read(file),
                    lines[file]
                )
            })
            .collect::<Vec<_>>(),
    );
}

/// The value as text, or `None` for NULL.
fn text(case: &Case, column: &str, json: &str) -> Option<String> {
    let is_document = (case.table.as_str(), column) == ("document", "v");
    match json.as_bytes()[0] {
        b'n' => None,
        b'"' if !is_document => serde_json::from_str(json).ok(),
        b'[' if !is_document => Some(array(&serde_json::from_str(json).unwrap())),
        _ => Some(json.to_owned()),
    }
}

fn array(value: &Value) -> String {
    if let Value::Array(items) = value {
        format!("{{{}}}", list(items.iter().map(array)))
    } else {
        value.to_string()
    }
}

fn literal(json: &str, text: Option<&str>) -> String {
    match text {
        None => "NULL".to_owned(),
        Some(_) if !json.starts_with(['"', '[', '{']) => json.to_owned(),
        Some(text) if text.contains('\0') => quote::literal(text).replace('\0', "\\000"),
        Some(text) => quote::standard_literal(text),
    }
}

fn csv_field(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}
