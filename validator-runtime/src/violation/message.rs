use validator_runtime_sql::wording::{NO_NUL, join, printable};
use validator_runtime_sql::{Fault, Type, wording};

use super::{Cause, ColumnFault, Violation};
use crate::schema::{Column, Demand, Rule};

impl Violation {
    /// The rule that was broken, in English or in the constraint's own words, without the value.
    pub fn message(&self) -> String {
        match self.cause {
            Cause::Column(place, fault) => self
                .column(place)
                .map(|column| column_message(column, fault))
                .unwrap_or_default(),
            Cause::Rule(
                Rule {
                    message: Some(message),
                    ..
                },
                _,
            )
            | Cause::Duplicate(
                Rule {
                    message: Some(message),
                    ..
                },
                _,
            ) => printable(message),
            // The rule's own sentence names a table.
            Cause::Rule(
                Rule {
                    demand: Demand::References { .. },
                    ..
                },
                _,
            ) => {
                format!(
                    "{} must refer to an existing record",
                    printable(&join(&self.columns(), "and"))
                )
            }
            Cause::Rule(rule, Some(fault)) => format!(
                "{} (checking this meets {})",
                rule.sentence,
                fault.describe()
            ),
            Cause::Rule(rule, None) | Cause::Duplicate(rule, _) => rule.sentence.to_owned(),
        }
    }
}

fn column_message(column: &Column, fault: ColumnFault) -> String {
    let name = printable(column.name);
    let fault = match fault {
        ColumnFault::Null => return format!("{name} must be present"),
        ColumnFault::Generated => {
            return format!("{name} must be left out, since the database generates it");
        }
        ColumnFault::Type(fault) => fault,
    };
    if matches!(fault, Fault::Nul | Fault::JsonNul) {
        return format!("{name} must {NO_NUL}");
    }
    let is_about_an_item = matches!(
        fault,
        Fault::TooLong | Fault::OutOfRange | Fault::UnknownLabel
    );
    match (column.ty, type_demand(column.item_type(), fault)) {
        (Type::Array(_), Some(demand)) if is_about_an_item => {
            format!("each item of {name} must {demand}")
        }
        (Type::Array(_), Some(demand)) => {
            format!("{name} must be a list, and each item must {demand}")
        }
        (Type::Array(_), None) => format!("{name} must be a valid list"),
        (Type::Range(_), _) => {
            format!("{name} must be a valid range, with its start before its end")
        }
        (Type::Scalar(_) | Type::Enum(_) | Type::Composite(_) | Type::Opaque, demand) => {
            format!(
                "{name} must {}",
                demand.unwrap_or_else(|| format!("not hold {}", fault.describe()))
            )
        }
    }
}

fn type_demand(ty: Type, fault: Fault) -> Option<String> {
    match ty {
        Type::Scalar(scalar) if scalar.is_text() && fault != Fault::TooLong => {
            Some("be text".to_owned())
        }
        Type::Scalar(scalar) => Some(scalar.demand()),
        Type::Enum(labels) => Some(format!("be one of {}", wording::quote_list(labels))),
        Type::Array(_) | Type::Range(_) | Type::Composite(_) | Type::Opaque => None,
    }
}

impl Column {
    /// The type of the column's items if it is an array, else its own.
    pub(super) fn item_type(&self) -> Type {
        if let Type::Array(item) = self.ty {
            *item
        } else {
            self.ty
        }
    }
}
