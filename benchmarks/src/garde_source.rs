//! A schema's rules as garde derives, as far as garde can state them.

use checks_model::{Column, Model, Requirement, RequirementKind, Scalar, Type};

const PRELUDE: &str = r#"
#![allow(dead_code)]
fn main() {}
fn no_nul(text: &str, _: &()) -> garde::Result {
    if text.contains('\0') { Err(garde::Error::new("NUL")) } else { Ok(()) }
}
"#;

/// Returns a program with a struct for each table. It omits rules across columns, keys, and types
/// other than text and integers, which favours garde.
pub fn of(model: &Model) -> String {
    let mut source = String::from(PRELUDE);
    for (number, table) in model.tables().iter().enumerate() {
        let requirements = table.requirements();
        source += &format!("#[derive(garde::Validate)]\nstruct Table{number} {{\n");
        for (number, column) in table.columns.iter().enumerate() {
            let (ty, mut rules) = field(column, &requirements);
            if matches!(column.ty, Type::Scalar(scalar) if scalar.is_text()) {
                rules.push(
                    if column.not_null { "custom(no_nul)" } else { "inner(custom(no_nul))" }
                        .to_owned(),
                );
            }
            let rule = if rules.is_empty() { "skip".to_owned() } else { rules.join(", ") };
            let ty = if column.not_null { ty.to_owned() } else { format!("Option<{ty}>") };
            source += &format!("    #[garde({rule})]\n    field{number}: {ty},\n");
        }
        source += "}\n";
    }
    source
}

/// The Rust type, and at most one rule for it: garde takes each kind of rule once only.
fn field(column: &Column, requirements: &[Requirement<'_>]) -> (&'static str, Vec<String>) {
    let is_integer = matches!(column.ty, Type::Scalar(scalar) if scalar.integer_bounds().is_some());
    let own = requirements
        .iter()
        .filter(|requirement| requirement.columns == std::slice::from_ref(&column.name));
    let mut rules = own.filter_map(|requirement| match (requirement.kind, is_integer) {
        (RequirementKind::MaxLength(max, _), false) => Some(format!("length(chars, max = {max})")),
        (RequirementKind::MinLength(min, _), false) => Some(format!("length(chars, min = {min})")),
        (RequirementKind::Min(min), true) => {
            Some(format!("range(min = {})", min.number().to_i64()?))
        }
        (RequirementKind::Max(max), true) => {
            Some(format!("range(max = {})", max.number().to_i64()?))
        }
        (RequirementKind::Present, _) if !column.not_null => Some("required".to_owned()),
        _ => None,
    });
    let of_type = if let Type::Scalar(Scalar::Varchar(max)) = column.ty {
        Some(format!("length(chars, max = {max})"))
    } else {
        None
    };
    (if is_integer { "i64" } else { "String" }, rules.next().or(of_type).into_iter().collect())
}
