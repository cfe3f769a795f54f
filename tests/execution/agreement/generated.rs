//! Gets the verdicts of generated code from one program, which has a derived type for each table
//! and kind of write.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use checks_model::{Model, QualifiedName, Scalar, Type};
use checks_tests::Project;
use serde_json::value::RawValue;

use super::trial::{Cell, Refusal, TestedRow, Write};

/// Returns each row's violations. `project` must be built from the schema of `model`.
pub fn violations(
    project: &Project,
    model: &Model,
    tested_rows: &[TestedRow],
) -> Vec<Vec<Refusal>> {
    let mut types = BTreeMap::new();
    let mut input = String::new();
    for tested in tested_rows {
        let (name, next) = (&tested.fixture.table, types.len());
        input += &types.entry((name, tested.write)).or_insert(next).to_string();
        for column in &model.table(name).unwrap().columns {
            let cell = tested.row.get(&column.name);
            input.push(' ');
            input += &cell.map_or("omitted".to_owned(), |cell| encode_cell(cell, &column.ty));
        }
        input.push('\n');
    }
    project
        .package("agreement", &[], "")
        .write("src/main.rs", include_str!("program/main.rs"))
        .write("src/rows.rs", declarations(model, &types))
        .write("rows.txt", input);
    let printed = project.cargo(&["run", "--quiet"]).exits(0).stdout;
    let violations: Vec<Vec<Refusal>> = (printed.lines())
        .map(|line| line.split_terminator('\t').map(parse_refusal).collect())
        .collect();
    assert_eq!(violations.len(), tested_rows.len());
    violations
}

fn declarations(model: &Model, types: &BTreeMap<(&QualifiedName, Write), usize>) -> String {
    let modules = checks_emitter::emit(model).unwrap().modules;
    let mut code = "rows! {\n".to_owned();
    for ((table, write), number) in types {
        let write = match write {
            Write::Insert => "insert, default",
            Write::Update => "patch",
            Write::Partial => "default",
        };
        let columns = model.table(table).unwrap().columns.iter().enumerate();
        let fields: Vec<String> = columns
            .map(|(index, column)| format!("#[checks(column = {:?})] c{index}", column.name))
            .collect();
        let (module, fields) = (&modules[*table], fields.join(", "));
        let attribute = format!("#[checks(table = crate::checks::{module}, {write})]");
        writeln!(code, "{number} {attribute} Row{number} {{ {fields} }}").unwrap();
    }
    code + "}\n"
}

/// Encodes a cell for `program/main.rs`, tagged with the Rust type that a service would use for it.
fn encode_cell(cell: &Cell, ty: &Type) -> String {
    match (cell, ty) {
        (Cell::Null, _) => "null".to_owned(),
        (Cell::Json(json), _) if json == "null" => "null".to_owned(),
        (Cell::Json(json), Type::Array(item)) if json.starts_with('[') => {
            let items: Vec<&RawValue> = serde_json::from_str(json).unwrap();
            let word = |json: &&RawValue| {
                let is_nested = json.get().starts_with('[');
                encode_cell(&Cell::Json(json.to_string()), if is_nested { ty } else { item })
            };
            let items: Vec<String> = items.iter().map(word).collect();
            format!("list {} {}", items.len(), items.join(" "))
        }
        (Cell::Text(text), _) | (Cell::Json(text), Type::Scalar(Scalar::Json | Scalar::Jsonb)) => {
            scalar(text, ty)
        }
        (Cell::Json(json), _) => scalar(&serde_json::from_str(json).unwrap_or(json.clone()), ty),
    }
}

fn scalar(text: &str, ty: &Type) -> String {
    let is = |scalars: &[Scalar]| scalars.iter().any(|scalar| *ty == Type::Scalar(*scalar));
    if is(&[Scalar::Bool]) && text.parse::<bool>().is_ok() {
        format!("bool {text}")
    } else if is(&[Scalar::Int2, Scalar::Int4, Scalar::Int8]) && text.parse::<i64>().is_ok() {
        format!("integer {text}")
    } else if is(&[Scalar::Float8]) && text.parse::<f64>().is_ok_and(f64::is_normal) {
        format!("float {text}")
    } else {
        let codes: Vec<String> = text.chars().map(|c| u32::from(c).to_string()).collect();
        format!("text {} {}", codes.len(), codes.join(" "))
    }
}

fn parse_refusal(printed: &str) -> Refusal {
    let (sqlstate, constraint) = printed.split_once(' ').unwrap();
    Refusal {
        sqlstate: sqlstate.to_owned(),
        constraint: (!constraint.is_empty()).then(|| constraint.to_owned()),
    }
}
