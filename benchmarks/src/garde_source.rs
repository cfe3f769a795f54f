//! A schema's rules as garde derives, as far as garde can state them.

use checks_model::{Column, Demand, Model, Requirement, Scalar, Type};

/// A struct for each table. Rules across columns are left out, to garde's advantage.
pub fn of(model: &Model) -> String {
    let mut source = String::from("#![allow(dead_code)]\nfn main() {}\n");
    for (number, table) in model.tables().iter().enumerate() {
        let requirements = table.requirements();
        source += &format!("#[derive(garde::Validate)]\nstruct Table{number} {{\n");
        for (number, column) in table.columns.iter().enumerate() {
            let (ty, rule) = field(column, &requirements);
            let ty = if column.not_null {
                ty.to_owned()
            } else {
                format!("Option<{ty}>")
            };
            source += &format!("    #[garde({rule})]\n    field{number}: {ty},\n");
        }
        source += "}\n";
    }
    source
}

/// The Rust type, and one rule for it: garde takes each kind of rule once only.
fn field(column: &Column, requirements: &[Requirement<'_>]) -> (&'static str, String) {
    let is_integer = matches!(column.ty, Type::Scalar(scalar) if scalar.integer_bounds().is_some());
    let own = requirements
        .iter()
        .filter(|requirement| requirement.columns == std::slice::from_ref(&column.name));
    let mut rules = own.filter_map(|requirement| match (requirement.demand, is_integer) {
        (Demand::MaxLength(max, _), false) => Some(format!("length(chars, max = {max})")),
        (Demand::MinLength(min, _), false) => Some(format!("length(chars, min = {min})")),
        (Demand::Min(min), true) => Some(format!("range(min = {})", min.number().to_i64()?)),
        (Demand::Max(max), true) => Some(format!("range(max = {})", max.number().to_i64()?)),
        (Demand::Present, _) if !column.not_null => Some("required".to_owned()),
        _ => None,
    });
    let of_type = if let Type::Scalar(Scalar::Varchar(max)) = column.ty {
        format!("length(chars, max = {max})")
    } else {
        "skip".to_owned()
    };
    (
        if is_integer { "i64" } else { "String" },
        rules.next().unwrap_or(of_type),
    )
}
