//! Rules as English sentences, each on one line and safe to print.
//!
//! They are built here rather than in the emitter because the `dynamic` evaluator reports the same
//! sentences.

mod clause;
mod noun;
mod pattern;
mod predicate;

use checks_values::wording::{join, printable, quote, quote_list};

use self::clause::{Clause, Mood};
use crate::{
    Bound, Check, Column, Exclusion, ForeignKey, Key, KeyValues, Number, RequirementKind, Type,
    Unit, WhenOmitted,
};

/// One sentence for each requirement of a CHECK.
pub fn check(check: &Check) -> Vec<String> {
    check
        .requirement_kinds()
        .into_iter()
        .map(|(columns, kind)| requirement(columns, kind))
        .collect()
}

/// The sentence for one requirement, such as "length must be at most 240".
pub fn requirement(columns: &[String], kind: RequirementKind<'_>) -> String {
    let subject = || {
        if columns.is_empty() { "the row".to_owned() } else { names(columns) }
    };
    let phrase = match kind {
        RequirementKind::Predicate(expr) => return predicate::render(expr, Mood::Must),
        RequirementKind::Pattern { pattern, negated } => {
            return pattern::clause(subject(), pattern.source())
                .negated(negated)
                .render(Mood::Must);
        }
        RequirementKind::TextIn { values, ignore_case } => {
            let case = if ignore_case.is_some() { ", ignoring case" } else { "" };
            format!("be one of {}{case}", quote_list(values))
        }
        RequirementKind::NumberIn([only]) => format!("be {only}"),
        RequirementKind::NumberIn(numbers) => {
            format!(
                "be one of [{}]",
                numbers.iter().map(Number::as_str).collect::<Vec<_>>().join(", ")
            )
        }
        RequirementKind::Min(Bound::Closed(min)) => format!("be at least {min}"),
        RequirementKind::Min(Bound::Open(min)) => format!("be greater than {min}"),
        RequirementKind::Max(Bound::Closed(max)) => format!("be at most {max}"),
        RequirementKind::Max(Bound::Open(max)) => format!("be less than {max}"),
        RequirementKind::MinLength(1, _) => "not be empty".to_owned(),
        RequirementKind::MinLength(min, unit) => length("at least", min, unit),
        RequirementKind::MaxLength(max, unit) => length("at most", max, unit),
        RequirementKind::ExactLength(exact, unit) => length("exactly", exact, unit),
        RequirementKind::Present => "be present".to_owned(),
        RequirementKind::Unrecognized => "meet a rule that only the database can check".to_owned(),
    };
    format!("{} must {phrase}", subject())
}

fn length(relation: &str, limit: u32, unit: Unit) -> String {
    match unit {
        Unit::Characters | Unit::Items => format!("have length {relation} {limit}"),
        Unit::Bytes => {
            format!("be {relation} {limit} {} long", if limit == 1 { "byte" } else { "bytes" })
        }
    }
}

/// The sentence for a column's NOT NULL.
pub fn not_null(column: &Column) -> String {
    requirement(std::slice::from_ref(&column.name), RequirementKind::Present)
}

/// The sentence for what a column's type requires of a value, or `None` if the type is opaque.
pub fn column_type(column: &Column) -> Option<String> {
    let name = printable(&column.name);
    let (subject, ty) = if let Type::Array(item) = &column.ty {
        (format!("each item of {name}"), &**item)
    } else {
        (name, &column.ty)
    };
    let phrase = match ty {
        Type::Scalar(scalar) => scalar.requirement(),
        Type::Enum { labels, .. } => format!("be one of {}", quote_list(labels)),
        Type::Array(_) => "be a list".to_owned(),
        Type::Range(_) => "be a range".to_owned(),
        Type::Composite { fields, .. } => {
            format!(
                "have the fields {}",
                join(&fields.iter().map(|(name, _)| quote(name)).collect::<Vec<_>>(), "and")
            )
        }
        Type::Opaque(_) => return None,
    };
    Some(format!("{subject} must {phrase}"))
}

/// The sentence that says an insert must omit the column, or `None` if an insert may supply it.
pub fn generated(column: &Column) -> Option<String> {
    matches!(
        column.when_omitted,
        WhenOmitted::Generated(_) | WhenOmitted::Identity { always: true }
    )
    .then(|| {
        format!("{} must be left out, since the database generates it", printable(&column.name))
    })
}

/// The sentence for a key: "email must be unique", or "slug must be unique within `tenant_id`".
pub fn key(key: &Key) -> String {
    let (mut parts, filter): (Vec<String>, _) = match &key.values {
        KeyValues::Computed { parts, filter } => {
            (parts.iter().map(noun::render).collect(), filter.as_ref())
        }
        KeyValues::Columns | KeyValues::Unknown => {
            (key.columns.iter().map(|name| printable(name)).collect(), None)
        }
    };
    let subject = parts.pop().unwrap_or_else(|| "the row".to_owned());
    let scope =
        if parts.is_empty() { String::new() } else { format!(" within {}", join(&parts, "and")) };
    let among = filter.map_or_else(String::new, |filter| {
        format!(" where {}", predicate::render(filter, Mood::Is))
    });
    Clause::be(subject, format!("unique{scope}{among}")).render(Mood::Must)
}

/// The sentence for a foreign key: "`user_id` references users". It names a table, so it must not
/// be shown to a client.
pub fn foreign_key(key: &ForeignKey) -> String {
    let verb = if key.columns.len() == 1 { "references" } else { "reference" };
    format!("{} {verb} {}", names(&key.columns), printable(&key.target.to_string()))
}

pub fn exclusion(exclusion: &Exclusion) -> String {
    let subject =
        if exclusion.columns.is_empty() { "the row".to_owned() } else { names(&exclusion.columns) };
    format!("{subject} must not conflict with another record")
}

fn names(columns: &[String]) -> String {
    printable(&join(columns, "and"))
}
