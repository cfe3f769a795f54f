//! Explains why a value that looks right to its author is refused or undecided.

use checks_model::{Column, Scalar, Type, TypeClass};
use checks_values::{self as sql, Context, Value};
use validator_runtime::dynamic::Cell;
use validator_runtime::{Code, Violation};

use super::batch::InputCell;
use super::finding::{Fault, FaultKind};

/// JSON nested deeper than this is refused. PostgreSQL's default stack overflows at a lower depth.
pub(super) const NESTING_LIMIT: usize = 20_000;

/// A likely cause, to append to the violation's message. It never repeats the value, which may be
/// sensitive.
pub(super) fn of<'a>(
    cx: &'a Context,
    violation: &Violation,
    column: &Column,
    cell: Cell<'a>,
    is_delimited: bool,
) -> Option<&'static str> {
    let text = match cell {
        Cell::Text(text) => text,
        Cell::Json(json) => match sql::from_json(cx, json, &sql::Type::Scalar(Scalar::Text)) {
            Value::Text(text) => text,
            _ => return None,
        },
        _ => return None,
    };
    let is_unreadable =
        violation.constraint().is_none() && matches!(violation.code(), Code::Type | Code::OneOf);
    let of_type = match &column.ty {
        _ if !is_unreadable => None,
        _ if text.is_empty() && is_delimited => Some("the empty string is not NULL here"),
        _ if is_delimited && stands_for_null(text) => Some("if that means NULL, pass it to --null"),
        Type::Scalar(scalar) => of_scalar(*scalar, text.trim()),
        Type::Array(_) if text.starts_with('[') => {
            Some("as text, an array is written in braces, as {1,2}")
        }
        Type::Array(_)
        | Type::Enum { .. }
        | Type::Range(_)
        | Type::Composite { .. }
        | Type::Opaque(_) => None,
    };
    let is_padded = text.trim().len() < text.len();
    let is_space_sensitive = matches!(violation.code(), Code::OneOf | Code::Pattern)
        || (is_unreadable && text.trim() != text.trim_ascii());
    of_type
        .or((is_padded && is_space_sensitive).then_some("the space around it is part of the value"))
}

fn stands_for_null(text: &str) -> bool {
    ["null", "\\N", "na", "n/a", "#n/a", "none", "nil", "-"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
}

fn of_scalar(scalar: Scalar, text: &str) -> Option<&'static str> {
    if scalar.is_number() {
        return of_number(text, scalar.class() == TypeClass::Integer);
    }
    let is_serial = text.len() >= 5
        && text.parse::<f64>().is_ok_and(|days| (10_000.0..100_000.0).contains(&days));
    (is_serial && has_date(scalar))
        .then_some("it looks like a spreadsheet's day number, so save the column as dates")
}

fn of_number(text: &str, is_whole: bool) -> Option<&'static str> {
    const GROUP_SEPARATORS: [char; 5] = [' ', '\'', '’', '\u{a0}', '\u{202f}'];
    let digits = text.trim_start_matches(['+', '-']);
    if !digits.contains(|character: char| character.is_ascii_digit()) {
        return None;
    }
    if digits.contains(['$', '€', '£', '¥', '%']) {
        return Some("PostgreSQL reads no currency or percent sign");
    }
    if digits.starts_with(['−', '–', '(']) || digits.ends_with('-') {
        return Some("a negative number starts with a plain hyphen");
    }
    if !digits
        .chars()
        .all(|c| c.is_ascii_digit() || ".,eE+-".contains(c) || GROUP_SEPARATORS.contains(&c))
    {
        return None;
    }
    let (commas, points) = (digits.matches(',').count(), digits.matches('.').count());
    let is_grouped = digits.contains(GROUP_SEPARATORS);
    let ends_in_three = digits.rsplit([',', '.']).next().is_some_and(|last| last.len() == 3)
        && !digits.starts_with('0');
    let has_decimal_comma = commas == 1 && digits.rfind(',') > digits.rfind('.');
    Some(match (commas, points) {
        _ if has_decimal_comma && (points > 0 || is_grouped) => {
            "it has a thousands separator and a decimal comma, and PostgreSQL reads only digits and a point"
        }
        (1, 0) if ends_in_three => {
            "it has a decimal comma or a thousands separator, and PostgreSQL reads neither"
        }
        (1, 0) => "it has a decimal comma, and PostgreSQL reads only a point",
        (0, 0 | 1) if !is_grouped => {
            let is_fraction = is_whole && digits.parse::<f64>().is_ok();
            return is_fraction
                .then_some("an integer has no decimal point, exponent or thousands separator");
        }
        _ => "it has a thousands separator, which PostgreSQL does not read",
    })
}

fn has_date(scalar: Scalar) -> bool {
    matches!(scalar.class(), TypeClass::Date | TypeClass::Timestamp)
}

/// Why a value of this column may be undecided.
pub(super) fn of_undecided(column: &Column) -> &'static str {
    let ty = if let Type::Array(item) | Type::Range(item) = &column.ty { item } else { &column.ty };
    match ty {
        Type::Scalar(scalar) if has_date(*scalar) => {
            "how it reads depends on the database's settings, such as DateStyle; YYYY-MM-DD never does"
        }
        Type::Scalar(Scalar::Json | Scalar::Jsonb) => "it nests too deep to be read here",
        Type::Scalar(_)
        | Type::Enum { .. }
        | Type::Array(_)
        | Type::Range(_)
        | Type::Composite { .. }
        | Type::Opaque(_) => "only the database can read the value",
    }
}

/// The fault for JSON that nests deeper than [`NESTING_LIMIT`], if this cell does.
pub(super) fn too_deep(column: &Column, given: &InputCell<'_>) -> Option<Fault> {
    let json = match (given.cell, &column.ty) {
        (Cell::Json(json), _) | (Cell::Text(json), Type::Scalar(Scalar::Json | Scalar::Jsonb)) => {
            json
        }
        _ => return None,
    };
    (json.len() > NESTING_LIMIT && super::json::depth(json.as_bytes()) > NESTING_LIMIT).then(|| {
        let rule = format!("{} must nest at most {NESTING_LIMIT} levels deep", column.name);
        Fault::new(FaultKind::Limit, "54001", rule, given.span).on(&column.name)
    })
}
