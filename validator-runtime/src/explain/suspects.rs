//! What in one row may have raised an error.

use checks_values::{Fault, Scalar, Type, TypeClass};

use super::naming::Kinship;
use super::{DatabaseError, Kind};
use crate::schema::{Column, Demand, Key, Rule};
use crate::survey::{Cell, SurveyedRow};
use crate::violation::{Cause, ColumnFault};

pub(super) struct Suspect<'a> {
    pub(super) row: &'a SurveyedRow,
    pub(super) cause: Cause,
    odds: Odds,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Odds {
    /// The error is about the row's table, and no rule that we know fits it.
    Untraced,
    /// Not with the values that we see, but the row that was written may differ.
    Unlikely,
    Possible,
    Likely,
}

impl Suspect<'_> {
    /// A missing target is far more common than a change to a key that is referred to.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (self.odds, !matches!(self.cause, Cause::Referenced(..)))
    }
}

pub(super) fn of<'a>(
    row: &'a SurveyedRow,
    error: &DatabaseError<'_>,
    kind: Kind,
) -> Vec<Suspect<'a>> {
    let mut found = match kind {
        Kind::NotNull if error.column.is_some() => null_column(row, error).into_iter().collect(),
        Kind::NotNull | Kind::Check | Kind::Unique | Kind::Exclusion => rules(row, error, kind),
        Kind::ForeignKey => [rules(row, error, kind), referrers(row, error, kind)].concat(),
        Kind::Restrict => referrers(row, error, kind),
        Kind::Data(fault) => misfits(row, fault),
        Kind::Generated => Vec::new(),
    };
    let kinship = error.kinship(row.binding.table);
    let is_violation_anyway = match kind {
        Kind::NotNull | Kind::Check | Kind::Unique | Kind::Exclusion | Kind::ForeignKey => {
            kinship == Kinship::Own || (kinship == Kinship::Unnamed && error.data_type.is_none())
        }
        Kind::Data(fault) => matches!(fault, Fault::TooLong | Fault::OutOfRange),
        Kind::Restrict | Kind::Generated => false,
    };
    if found.is_empty() && is_violation_anyway {
        found.push((Cause::Unlocated(kind.code(), kind.sqlstate()), Odds::Untraced));
    }
    found.into_iter().map(|(cause, odds)| Suspect { row, cause, odds }).collect()
}

fn null_column(row: &SurveyedRow, error: &DatabaseError<'_>) -> Option<(Cause, Odds)> {
    let table = row.binding.table;
    let place = table.place(error.column?)?;
    let odds = match row.cell(place) {
        Cell::Null => Odds::Likely,
        Cell::Unknown | Cell::Unread => Odds::Possible,
        Cell::Known(_) | Cell::Unchanged => Odds::Unlikely,
    };
    let is_ours = match error.kinship(table) {
        Kinship::Own | Kinship::Unnamed => true,
        Kinship::MaybePartition => odds != Odds::Unlikely,
        Kinship::Other => false,
    };
    is_ours.then_some((Cause::Column(place, ColumnFault::Null), odds))
}

fn rules(row: &SurveyedRow, error: &DatabaseError<'_>, kind: Kind) -> Vec<(Cause, Odds)> {
    let table = row.binding.table;
    let named: Vec<(usize, &'static Rule)> = (table.rules.iter().enumerate())
        .filter(|(_, rule)| raised_by(rule) == kind && error.names_rule(table, rule))
        .collect();
    // A domain's constraint is another suspect in each column that it governs.
    let is_same_constraint = |(_, a): &(usize, &Rule), (_, b): &(usize, &Rule)| {
        matches!(kind, Kind::Check)
            && a.domain == b.domain
            && (a.domain.is_none() || a.columns == b.columns)
    };
    let suspect = |parts: &[(usize, &'static Rule)]| {
        let best = parts.iter().map(|(place, rule)| odds(row, *place, rule)).max()?;
        let mut likeliest = parts.iter().filter(|(place, rule)| odds(row, *place, rule) == best);
        let cause = match (likeliest.next()?, likeliest.next_back()) {
            ((_, rule), None) if kind == Kind::Unique => Cause::Duplicate(rule, None),
            ((_, rule), None) => Cause::Rule(rule, None),
            ((first, _), Some((last, _))) => Cause::Parts(table.rules.get(*first..=*last)?),
        };
        Some((cause, best))
    };
    named.chunk_by(is_same_constraint).filter_map(suspect).collect()
}

fn raised_by(rule: &'static Rule) -> Kind {
    match rule.demand {
        Demand::Unique(_) | Demand::UniqueWithNulls(_) => Kind::Unique,
        Demand::References { .. } => Kind::ForeignKey,
        Demand::Exclusion => Kind::Exclusion,
        Demand::Present if rule.constraint.is_none() && rule.domain.is_some() => Kind::NotNull,
        Demand::TextIn(_)
        | Demand::NumberIn(_)
        | Demand::AtLeast(_)
        | Demand::GreaterThan(_)
        | Demand::AtMost(_)
        | Demand::LessThan(_)
        | Demand::MinLength(..)
        | Demand::MaxLength(..)
        | Demand::ExactLength(..)
        | Demand::Matches(_)
        | Demand::Avoids(_)
        | Demand::Present
        | Demand::Predicate
        | Demand::Unrecognized => Kind::Check,
    }
}

/// `place` is the rule's among those of its table.
fn odds(row: &SurveyedRow, place: usize, rule: &'static Rule) -> Odds {
    let cells = || rule.columns.iter().map(|column| row.cell(*column));
    let is_settled = match (raised_by(rule), rule.demand) {
        (_, Demand::Unique(Key::Columns)) => cells().any(|cell| *cell == Cell::Null),
        // Under MATCH FULL, some NULLs among other values are a fault.
        (_, Demand::References { .. } | Demand::Unrecognized) => {
            cells().all(|cell| *cell == Cell::Null)
        }
        (Kind::Check | Kind::NotNull, _) => {
            !row.is_unknown() && !row.notes.undecided.contains(&place)
        }
        (
            Kind::Unique
            | Kind::Exclusion
            | Kind::ForeignKey
            | Kind::Restrict
            | Kind::Generated
            | Kind::Data(_),
            _,
        ) => false,
    };
    if is_settled { Odds::Unlikely } else { odds_of_change(row, rule.columns) }
}

/// A column that the client gave is likelier than one that the service fills in.
fn odds_of_change(row: &SurveyedRow, columns: &[usize]) -> Odds {
    let odds = columns.iter().map(|column| match row.cell(*column) {
        Cell::Known(_) | Cell::Unread => Odds::Likely,
        Cell::Unknown | Cell::Null => Odds::Possible,
        Cell::Unchanged => Odds::Unlikely,
    });
    odds.max().unwrap_or(Odds::Possible)
}

fn referrers(row: &SurveyedRow, error: &DatabaseError<'_>, kind: Kind) -> Vec<(Cause, Odds)> {
    let referrer =
        error.referrer_of(row.binding.table).filter(|_| row.binding.operation.may_update());
    let suspect = referrer.map(|referrer| {
        // An update's key is often among its fields only to find the row.
        let odds = odds_of_change(row, referrer.columns).min(Odds::Possible);
        (Cause::Referenced(Some(referrer), kind.sqlstate()), odds)
    });
    suspect.into_iter().collect()
}

/// These errors name nothing, so they point only to columns whose values we could not try.
fn misfits(row: &SurveyedRow, fault: Fault) -> Vec<(Cause, Odds)> {
    let columns = row.binding.table.columns.iter().enumerate();
    columns
        .filter(|(_, column)| can_raise(column, fault))
        .filter_map(|(place, _)| {
            let odds = match (row.cell(place), fault) {
                (Cell::Unread, _) => Odds::Likely,
                (Cell::Unknown, Fault::TooLong) => Odds::Possible,
                (Cell::Unknown | Cell::Null | Cell::Known(_) | Cell::Unchanged, _) => return None,
            };
            Some((Cause::Column(place, ColumnFault::Type(fault)), odds))
        })
        .collect()
}

fn can_raise(column: &Column, fault: Fault) -> bool {
    let Type::Scalar(scalar) = column.item_type() else {
        return fault == Fault::InvalidText;
    };
    match scalar.class() {
        TypeClass::Text => {
            matches!(scalar, Scalar::Varchar(_) | Scalar::Char(_)) && fault == Fault::TooLong
        }
        TypeClass::Integer | TypeClass::Number => {
            matches!(fault, Fault::OutOfRange | Fault::InvalidText)
        }
        TypeClass::Date
        | TypeClass::Time
        | TypeClass::TimeWithZone
        | TypeClass::Timestamp
        | TypeClass::Interval => matches!(fault, Fault::InvalidDateTime | Fault::DateTimeOverflow),
        TypeClass::Boolean
        | TypeClass::Bytes
        | TypeClass::Uuid
        | TypeClass::Address
        | TypeClass::Network
        | TypeClass::Json
        | TypeClass::Map => fault == Fault::InvalidText,
    }
}
