//! The verdicts of generated code: one program, with a derived type for each table and write.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use checks_model::{Model, QualifiedName, Scalar, Type};
use checks_tests::Project;
use serde_json::value::RawValue;

use super::trial::{Cell, Refusal, Trial, Write};

/// Each trial's violations. `project` is built from the schema of `model`.
pub fn faults(project: &Project, model: &Model, trials: &[Trial]) -> Vec<Vec<Refusal>> {
    let mut types = BTreeMap::new();
    let mut input = String::new();
    for trial in trials {
        let (name, next) = (&trial.subject.table, types.len());
        input += &types.entry((name, trial.write)).or_insert(next).to_string();
        for column in &model.table(name).unwrap().columns {
            let cell = trial.row.get(&column.name);
            input.push(' ');
            input += &cell.map_or("omitted".to_owned(), |cell| words(cell, &column.ty));
        }
        input.push('\n');
    }
    project
        .package("agreement", &[], "")
        .write("src/main.rs", include_str!("program/main.rs"))
        .write("src/rows.rs", declarations(model, &types))
        .write("rows.txt", input);
    let printed = project.cargo(&["run", "--quiet"]).exits(0).stdout;
    let faults: Vec<Vec<Refusal>> =
        (printed.lines()).map(|line| line.split_terminator('\t').map(fault).collect()).collect();
    assert_eq!(faults.len(), trials.len());
    faults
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
            .map(|(place, column)| format!("#[checks(column = {:?})] c{place}", column.name))
            .collect();
        let (module, fields) = (&modules[*table], fields.join(", "));
        let attribute = format!("#[checks(table = crate::checks::{module}, {write})]");
        writeln!(code, "{number} {attribute} Row{number} {{ {fields} }}").unwrap();
    }
    code + "}\n"
}

/// The cell in the Rust type that a service would have for it, as the program reads that.
fn words(cell: &Cell, ty: &Type) -> String {
    match (cell, ty) {
        (Cell::Null, _) => "null".to_owned(),
        (Cell::Json(json), _) if json == "null" => "null".to_owned(),
        (Cell::Json(json), Type::Array(item)) if json.starts_with('[') => {
            let items: Vec<&RawValue> = serde_json::from_str(json).unwrap();
            let word = |json: &&RawValue| {
                let is_nested = json.get().starts_with('[');
                words(&Cell::Json(json.to_string()), if is_nested { ty } else { item })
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

fn fault(printed: &str) -> Refusal {
    let (sqlstate, constraint) = printed.split_once(' ').unwrap();
    Refusal {
        sqlstate: sqlstate.to_owned(),
        constraint: (!constraint.is_empty()).then(|| constraint.to_owned()),
    }
}
