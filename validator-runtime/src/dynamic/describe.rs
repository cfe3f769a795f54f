//! Builds from the model the description that a generated module states as constants.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use checks_model::{self as model, Bound, KeyValues, Origin, Requirement, english};
use checks_values::Type;

use crate::schema::{Column, Demand, Filling, Key, Rule, Table, Unit};

/// The rules are the requirements and then the keys.
pub(super) fn table(table: &model::Table, requirements: &[Requirement<'_>]) -> &'static Table {
    let columns = keep(table.columns.iter().map(|described| column(table, described)));
    let checks = requirements.iter().map(|requirement| check(table, requirement));
    let rules = keep(checks.chain(table.keys.iter().map(|described| key(table, described))));
    Box::leak(Box::new(Table::new(
        text(&table.name.schema),
        text(&table.name.name),
        columns,
        rules,
    )))
}

/// Each distinct type is kept once, for the life of the program.
pub fn lower_type(ty: &model::Type) -> &'static Type {
    static KNOWN: LazyLock<Mutex<HashMap<model::Type, &'static Type>>> =
        LazyLock::new(Mutex::default);
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(lowered) = known().get(ty) {
        return lowered;
    }
    let lowered = Box::leak(Box::new(match ty {
        model::Type::Scalar(scalar) => Type::Scalar(*scalar),
        model::Type::Enum { labels, .. } => {
            Type::Enum(keep(labels.iter().map(|label| text(label))))
        }
        model::Type::Array(item) => Type::Array(lower_type(item)),
        model::Type::Range(item) => Type::Range(lower_type(item)),
        model::Type::Composite { fields, .. } => {
            Type::Composite(keep(fields.iter().map(|(name, ty)| (text(name), *lower_type(ty)))))
        }
        model::Type::Opaque(_) => Type::Opaque,
    }));
    known().insert(ty.clone(), lowered);
    lowered
}

fn column(table: &model::Table, column: &model::Column) -> Column {
    let assigned = table.assigned(&column.name);
    Column {
        not_null: column.not_null,
        nullable_in_heir: column.nullable_in_heir,
        filling: match column.filling {
            model::Filling::Null => Filling::Null,
            model::Filling::Default(_) | model::Filling::Unknown => Filling::Default,
            model::Filling::Present | model::Filling::Identity { always: false } => {
                Filling::Present
            }
            model::Filling::Identity { always: true } => Filling::Identity,
            model::Filling::Generated(_) if column.is_virtual => Filling::Virtual,
            model::Filling::Generated(_) => Filling::Generated,
        },
        assigned_on_insert: assigned.insert,
        assigned_on_update: assigned.update,
        sensitive: column.sensitive,
        ..Column::new(text(&column.name), *lower_type(&column.ty))
    }
}

fn check(table: &model::Table, requirement: &Requirement<'_>) -> Rule {
    let check = requirement.check;
    Rule {
        constraint: check.reported_name().map(text),
        message: check.message.as_deref().map(text),
        domain: match &check.origin {
            Origin::Domain(domain) | Origin::DomainNotNull(domain) => {
                Some((text(&domain.schema), text(&domain.name)))
            }
            Origin::Declared | Origin::Inherited(_) | Origin::PartitionBound => None,
        },
        insert_only: check.insert_only,
        ..Rule::unnamed(
            places(table, requirement.columns),
            demand(requirement.demand),
            text(&requirement.sentence),
        )
    }
}

fn key(table: &model::Table, key: &model::Key) -> Rule {
    let values = match key.values {
        KeyValues::Columns => Key::Columns,
        KeyValues::Computed { .. } => Key::Computed,
        KeyValues::Unknown => Key::Unknown,
    };
    let demand = if key.nulls_not_distinct {
        Demand::UniqueWithNulls(values)
    } else {
        Demand::Unique(values)
    };
    Rule {
        message: key.message.as_deref().map(text),
        ..Rule::new(text(&key.name), places(table, &key.columns), demand, text(&english::key(key)))
    }
}

fn demand(demand: model::Demand<'_>) -> Demand {
    use model::Demand as Given;
    let unit = |unit: model::Unit| match unit {
        model::Unit::Characters => Unit::Characters,
        model::Unit::Bytes => Unit::Bytes,
        model::Unit::Items => Unit::Items,
    };
    match demand {
        Given::TextIn { values, .. } => {
            Demand::TextIn(keep(values.iter().map(|value| text(value))))
        }
        Given::NumberIn(values) => {
            Demand::NumberIn(keep(values.iter().map(|value| text(value.as_str()))))
        }
        Given::Min(Bound::Closed(min)) => Demand::AtLeast(text(min.as_str())),
        Given::Min(Bound::Open(min)) => Demand::GreaterThan(text(min.as_str())),
        Given::Max(Bound::Closed(max)) => Demand::AtMost(text(max.as_str())),
        Given::Max(Bound::Open(max)) => Demand::LessThan(text(max.as_str())),
        Given::MinLength(min, of) => Demand::MinLength(min, unit(of)),
        Given::MaxLength(max, of) => Demand::MaxLength(max, unit(of)),
        Given::ExactLength(length, of) => Demand::ExactLength(length, unit(of)),
        Given::Pattern { pattern, negated: false } => Demand::Matches(text(&pattern.source().text)),
        Given::Pattern { pattern, negated: true } => Demand::Avoids(text(&pattern.source().text)),
        Given::Present => Demand::Present,
        Given::Predicate(_) => Demand::Predicate,
        Given::Unrecognized => Demand::Unrecognized,
    }
}

fn places(table: &model::Table, columns: &[String]) -> &'static [usize] {
    keep(columns.iter().filter_map(|column| table.place(column)))
}

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn keep<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    items.collect::<Vec<T>>().leak()
}
