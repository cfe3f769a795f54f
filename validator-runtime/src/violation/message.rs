//! The messages of violations.

use checks_values::wording::{NO_NUL, join, printable};
use checks_values::{SqlError, Type, wording};

use super::{Cause, Code, ColumnFault, Violation};
use crate::schema::{Column, Rule, RuleKind, Table};

impl Violation {
    /// The rule that was broken, as an English sentence or as the constraint's custom message,
    /// without the value.
    pub fn message(&self) -> String {
        match self.cause {
            Cause::Column(index, fault) => {
                self.column(index).map(|column| column_message(column, fault)).unwrap_or_default()
            }
            Cause::Rule(rule, Some(fault)) if rule.message.is_none() => {
                format!("{} (checking this meets {})", rule.sentence, fault.describe())
            }
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => {
                self.binding.table.client_sentence(rule)
            }
            Cause::Parts(parts) => match parts.first().and_then(|part| part.message) {
                Some(message) => printable(message),
                None => sentence_of(parts),
            },
            Cause::Referenced(..) => "another record still refers to this one".to_owned(),
            Cause::Unlocated(code, _) => unlocated_message(code).to_owned(),
        }
    }
}

impl Table {
    /// The constraint's custom message, or else a sentence that names no table.
    pub(crate) fn client_sentence(&self, rule: &Rule) -> String {
        if let Some(message) = rule.message {
            return printable(message);
        }
        if !matches!(rule.kind, RuleKind::References { .. }) {
            return rule.sentence.to_owned();
        }
        let names: Vec<&str> = (rule.columns.iter())
            .filter_map(|index| Some(self.columns.get(*index)?.name))
            .collect();
        format!("{} must refer to an existing record", printable(&join(&names, "and")))
    }
}

pub(super) fn sentence_of(parts: &[Rule]) -> String {
    let mut sentences: Vec<&str> = parts.iter().map(|part| part.sentence).collect();
    sentences.dedup();
    join(&sentences, "and")
}

fn unlocated_message(code: Code) -> &'static str {
    match code {
        Code::OneOf => "a value is not among those allowed",
        Code::Range => "a number is out of range",
        Code::Length => "a value has the wrong length",
        Code::Pattern => "a value has the wrong format",
        Code::NotNull => "a required value is missing",
        Code::Type => "a value is not of the right type",
        Code::Predicate => "the record breaks a rule that only the database can check",
        Code::Generated => "a value that the database generates must be left out",
        Code::Unique => "another record has the same values",
        Code::ForeignKey => "a reference does not lead to an existing record",
        Code::Exclusion => "the record conflicts with another",
    }
}

pub(crate) fn column_message(column: &Column, fault: ColumnFault) -> String {
    let name = printable(column.name);
    let fault = match fault {
        ColumnFault::Null => return format!("{name} must be present"),
        ColumnFault::Generated => {
            return format!("{name} must be left out, since the database generates it");
        }
        ColumnFault::Type(fault) => fault,
    };
    if matches!(fault, SqlError::Nul | SqlError::JsonNul) {
        return format!("{name} must {NO_NUL}");
    }
    let is_about_an_item =
        matches!(fault, SqlError::TooLong | SqlError::OutOfRange | SqlError::UnknownLabel);
    match (column.ty, type_requirement(column.item_type(), fault)) {
        (Type::Array(_), Some(requirement)) if is_about_an_item => {
            format!("each item of {name} must {requirement}")
        }
        (Type::Array(_), Some(requirement)) => {
            format!("{name} must be a list, and each item must {requirement}")
        }
        (Type::Array(_), None) => format!("{name} must be a valid list"),
        (Type::Range(_), _) => {
            format!("{name} must be a valid range, with its start before its end")
        }
        (Type::Scalar(_) | Type::Enum(_) | Type::Composite(_) | Type::Opaque, requirement) => {
            format!(
                "{name} must {}",
                requirement.unwrap_or_else(|| format!("not hold {}", fault.describe()))
            )
        }
    }
}

fn type_requirement(ty: Type, fault: SqlError) -> Option<String> {
    match ty {
        Type::Scalar(scalar) if scalar.is_text() && fault != SqlError::TooLong => {
            Some("be text".to_owned())
        }
        Type::Scalar(scalar) => Some(scalar.requirement()),
        Type::Enum(labels) => Some(format!("be one of {}", wording::quote_list(labels))),
        Type::Array(_) | Type::Range(_) | Type::Composite(_) | Type::Opaque => None,
    }
}
