//! What in one row may have raised an error.

use checks_values::{Scalar, SqlError, Type, TypeClass};

use super::naming::Relation;
use super::{DatabaseError, Kind};
use crate::capture::{CapturedRow, Cell};
use crate::schema::{Column, Key, Rule, RuleKind};
use crate::violation::{Cause, ColumnFault};

pub(super) struct CandidateCause<'a> {
    pub(super) row: &'a CapturedRow,
    pub(super) cause: Cause,
    likelihood: Likelihood,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    /// The error is about the row's table, and no rule that we know fits it.
    Untraced,
    /// Not with the values that we see, but the row that was written may differ.
    Unlikely,
    Possible,
    Likely,
}

impl CandidateCause<'_> {
    /// A missing target is far more common than a change to a key that is referred to.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (self.likelihood, !matches!(self.cause, Cause::Referenced(..)))
    }
}

pub(super) fn of<'a>(
    row: &'a CapturedRow,
    error: &DatabaseError<'_>,
    kind: Kind,
) -> Vec<CandidateCause<'a>> {
    let mut found = match kind {
        Kind::NotNull if error.column.is_some() => null_column(row, error).into_iter().collect(),
        Kind::NotNull | Kind::Check | Kind::Unique | Kind::Exclusion => rules(row, error, kind),
        Kind::ForeignKey => [rules(row, error, kind), referrers(row, error, kind)].concat(),
        Kind::Restrict => referrers(row, error, kind),
        Kind::Data(fault) => misfits(row, fault),
        Kind::Generated => Vec::new(),
    };
    let relation = error.relation(row.binding.table);
    let is_violation_anyway = match kind {
        Kind::NotNull | Kind::Check | Kind::Unique | Kind::Exclusion | Kind::ForeignKey => {
            relation == Relation::Own
                || (relation == Relation::Unnamed && error.data_type.is_none())
        }
        Kind::Data(fault) => matches!(fault, SqlError::TooLong | SqlError::OutOfRange),
        Kind::Restrict | Kind::Generated => false,
    };
    if found.is_empty() && is_violation_anyway {
        found.push((Cause::Unlocated(kind.code(), kind.sqlstate()), Likelihood::Untraced));
    }
    found.into_iter().map(|(cause, likelihood)| CandidateCause { row, cause, likelihood }).collect()
}

fn null_column(row: &CapturedRow, error: &DatabaseError<'_>) -> Option<(Cause, Likelihood)> {
    let table = row.binding.table;
    let index = table.column_index(error.column?)?;
    let likelihood = match row.cell(index) {
        Cell::Null => Likelihood::Likely,
        Cell::Unknown | Cell::Unread => Likelihood::Possible,
        Cell::Known(_) | Cell::Unchanged => Likelihood::Unlikely,
    };
    let is_ours = match error.relation(table) {
        Relation::Own | Relation::Unnamed => true,
        Relation::MaybePartition => likelihood != Likelihood::Unlikely,
        Relation::Other => false,
    };
    is_ours.then_some((Cause::Column(index, ColumnFault::Null), likelihood))
}

fn rules(row: &CapturedRow, error: &DatabaseError<'_>, kind: Kind) -> Vec<(Cause, Likelihood)> {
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
    let candidate = |parts: &[(usize, &'static Rule)]| {
        let best = parts.iter().map(|(index, rule)| likelihood(row, *index, rule)).max()?;
        let mut likeliest =
            parts.iter().filter(|(index, rule)| likelihood(row, *index, rule) == best);
        let cause = match (likeliest.next()?, likeliest.next_back()) {
            ((_, rule), None) if kind == Kind::Unique => Cause::Duplicate(rule, None),
            ((_, rule), None) => Cause::Rule(rule, None),
            ((first, _), Some((last, _))) => Cause::Parts(table.rules.get(*first..=*last)?),
        };
        Some((cause, best))
    };
    named.chunk_by(is_same_constraint).filter_map(candidate).collect()
}

fn raised_by(rule: &'static Rule) -> Kind {
    match rule.kind {
        RuleKind::Unique(_) | RuleKind::UniqueWithNulls(_) => Kind::Unique,
        RuleKind::References { .. } => Kind::ForeignKey,
        RuleKind::Exclusion => Kind::Exclusion,
        RuleKind::Present if rule.constraint.is_none() && rule.domain.is_some() => Kind::NotNull,
        RuleKind::TextIn(_)
        | RuleKind::NumberIn(_)
        | RuleKind::AtLeast(_)
        | RuleKind::GreaterThan(_)
        | RuleKind::AtMost(_)
        | RuleKind::LessThan(_)
        | RuleKind::MinLength(..)
        | RuleKind::MaxLength(..)
        | RuleKind::ExactLength(..)
        | RuleKind::Matches(_)
        | RuleKind::Avoids(_)
        | RuleKind::Present
        | RuleKind::Predicate
        | RuleKind::Unrecognized => Kind::Check,
    }
}

/// `index` is the rule's among those of its table.
fn likelihood(row: &CapturedRow, index: usize, rule: &'static Rule) -> Likelihood {
    let cells = || rule.columns.iter().map(|column| row.cell(*column));
    let is_settled = match (raised_by(rule), rule.kind) {
        (_, RuleKind::Unique(Key::Columns)) => cells().any(|cell| *cell == Cell::Null),
        // Under MATCH FULL, some NULLs among other values are a fault.
        (_, RuleKind::References { .. } | RuleKind::Unrecognized) => {
            cells().all(|cell| *cell == Cell::Null)
        }
        (Kind::Check | Kind::NotNull, _) => {
            !row.is_unknown() && !row.notes.undecided.contains(&index)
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
    if is_settled { Likelihood::Unlikely } else { likelihood_of_change(row, rule.columns) }
}

/// A column that the client gave is likelier than one that the service fills in.
fn likelihood_of_change(row: &CapturedRow, columns: &[usize]) -> Likelihood {
    let likelihood = columns.iter().map(|column| match row.cell(*column) {
        Cell::Known(_) | Cell::Unread => Likelihood::Likely,
        Cell::Unknown | Cell::Null => Likelihood::Possible,
        Cell::Unchanged => Likelihood::Unlikely,
    });
    likelihood.max().unwrap_or(Likelihood::Possible)
}

fn referrers(row: &CapturedRow, error: &DatabaseError<'_>, kind: Kind) -> Vec<(Cause, Likelihood)> {
    let referrer =
        error.referrer_of(row.binding.table).filter(|_| row.binding.operation.may_update());
    let candidate = referrer.map(|referrer| {
        // An update's key is often among its fields only to find the row.
        let likelihood = likelihood_of_change(row, referrer.columns).min(Likelihood::Possible);
        (Cause::Referenced(Some(referrer), kind.sqlstate()), likelihood)
    });
    candidate.into_iter().collect()
}

/// These errors name nothing, so they point only to columns whose values we could not try.
fn misfits(row: &CapturedRow, fault: SqlError) -> Vec<(Cause, Likelihood)> {
    let columns = row.binding.table.columns.iter().enumerate();
    columns
        .filter(|(_, column)| can_raise(column, fault))
        .filter_map(|(index, _)| {
            let likelihood = match (row.cell(index), fault) {
                (Cell::Unread, _) => Likelihood::Likely,
                (Cell::Unknown, SqlError::TooLong) => Likelihood::Possible,
                (Cell::Unknown | Cell::Null | Cell::Known(_) | Cell::Unchanged, _) => return None,
            };
            Some((Cause::Column(index, ColumnFault::Type(fault)), likelihood))
        })
        .collect()
}

fn can_raise(column: &Column, fault: SqlError) -> bool {
    let Type::Scalar(scalar) = column.item_type() else {
        return fault == SqlError::InvalidText;
    };
    match scalar.class() {
        TypeClass::Text => {
            matches!(scalar, Scalar::Varchar(_) | Scalar::Char(_)) && fault == SqlError::TooLong
        }
        TypeClass::Integer | TypeClass::Number => {
            matches!(fault, SqlError::OutOfRange | SqlError::InvalidText)
        }
        TypeClass::Date
        | TypeClass::Time
        | TypeClass::TimeWithZone
        | TypeClass::Timestamp
        | TypeClass::Interval => {
            matches!(fault, SqlError::InvalidDateTime | SqlError::DateTimeOverflow)
        }
        TypeClass::Boolean
        | TypeClass::Bytes
        | TypeClass::Uuid
        | TypeClass::Address
        | TypeClass::Network
        | TypeClass::Json
        | TypeClass::Map => fault == SqlError::InvalidText,
    }
}
