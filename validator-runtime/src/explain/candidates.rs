//! Lists the rules and columns of one row that may have caused a database error.

use checks_values::{Scalar, SqlError, Type, TypeClass};

use super::naming::TableMatch;
use super::{DatabaseError, ErrorKind};
use crate::capture::{CapturedRow, CapturedValue};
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
    NoMatchingRule,
    /// The captured values would not cause the error, but the row that was written may differ.
    Unlikely,
    Possible,
    Likely,
}

impl CandidateCause<'_> {
    /// Orders candidates by likelihood. In a tie, a missing referenced row wins, because it is far
    /// more common than a change to a referenced key.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (self.likelihood, !matches!(self.cause, Cause::Referenced(..)))
    }
}

pub(super) fn of<'a>(
    row: &'a CapturedRow,
    error: &DatabaseError<'_>,
    kind: ErrorKind,
) -> Vec<CandidateCause<'a>> {
    let mut found = match kind {
        ErrorKind::NotNull if error.column.is_some() => {
            null_column(row, error).into_iter().collect()
        }
        ErrorKind::NotNull | ErrorKind::Check | ErrorKind::Unique | ErrorKind::Exclusion => {
            rules(row, error, kind)
        }
        ErrorKind::ForeignKey => [rules(row, error, kind), referrers(row, error, kind)].concat(),
        ErrorKind::Restrict => referrers(row, error, kind),
        ErrorKind::Data(fault) => data_error_columns(row, fault),
        ErrorKind::Generated => Vec::new(),
    };
    let table_match = error.table_match(row.binding.table);
    let is_violation_anyway = match kind {
        ErrorKind::NotNull
        | ErrorKind::Check
        | ErrorKind::Unique
        | ErrorKind::Exclusion
        | ErrorKind::ForeignKey => {
            table_match == TableMatch::Own
                || (table_match == TableMatch::Unnamed && error.data_type.is_none())
        }
        ErrorKind::Data(fault) => matches!(fault, SqlError::TooLong | SqlError::OutOfRange),
        ErrorKind::Restrict | ErrorKind::Generated => false,
    };
    if found.is_empty() && is_violation_anyway {
        found.push((Cause::Unlocated(kind.code(), kind.sqlstate()), Likelihood::NoMatchingRule));
    }
    found.into_iter().map(|(cause, likelihood)| CandidateCause { row, cause, likelihood }).collect()
}

fn null_column(row: &CapturedRow, error: &DatabaseError<'_>) -> Option<(Cause, Likelihood)> {
    let table = row.binding.table;
    let index = table.column_index(error.column?)?;
    let likelihood = match row.value(index) {
        CapturedValue::Null => Likelihood::Likely,
        CapturedValue::Unknown | CapturedValue::GivenUnknown => Likelihood::Possible,
        CapturedValue::Known(_) | CapturedValue::Unchanged => Likelihood::Unlikely,
    };
    let is_ours = match error.table_match(table) {
        TableMatch::Own | TableMatch::Unnamed => true,
        TableMatch::MaybePartition => likelihood != Likelihood::Unlikely,
        TableMatch::Other => false,
    };
    is_ours.then_some((Cause::Column(index, ColumnFault::Null), likelihood))
}

fn rules(
    row: &CapturedRow,
    error: &DatabaseError<'_>,
    kind: ErrorKind,
) -> Vec<(Cause, Likelihood)> {
    let table = row.binding.table;
    let named: Vec<(usize, &'static Rule)> = (table.rules.iter().enumerate())
        .filter(|(_, rule)| raised_by(rule) == kind && error.names_rule(table, rule))
        .collect();
    // A domain's constraint is a separate candidate for each column that it applies to.
    let is_same_constraint = |(_, a): &(usize, &Rule), (_, b): &(usize, &Rule)| {
        matches!(kind, ErrorKind::Check)
            && a.domain == b.domain
            && (a.domain.is_none() || a.columns == b.columns)
    };
    let candidate = |parts: &[(usize, &'static Rule)]| {
        let best = parts.iter().map(|(index, rule)| likelihood(row, *index, rule)).max()?;
        let mut likeliest =
            parts.iter().filter(|(index, rule)| likelihood(row, *index, rule) == best);
        let cause = match (likeliest.next()?, likeliest.next_back()) {
            ((_, rule), None) if kind == ErrorKind::Unique => Cause::Duplicate(rule, None),
            ((_, rule), None) => Cause::Rule(rule, None),
            ((first, _), Some((last, _))) => Cause::Parts(table.rules.get(*first..=*last)?),
        };
        Some((cause, best))
    };
    named.chunk_by(is_same_constraint).filter_map(candidate).collect()
}

fn raised_by(rule: &'static Rule) -> ErrorKind {
    match rule.kind {
        RuleKind::Unique(_) | RuleKind::UniqueWithNulls(_) => ErrorKind::Unique,
        RuleKind::References { .. } => ErrorKind::ForeignKey,
        RuleKind::Exclusion => ErrorKind::Exclusion,
        RuleKind::Present if rule.constraint.is_none() && rule.domain.is_some() => {
            ErrorKind::NotNull
        }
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
        | RuleKind::Unrecognized => ErrorKind::Check,
    }
}

/// How likely the rule is to have refused the row. `index` is the rule's index in its table.
fn likelihood(row: &CapturedRow, index: usize, rule: &'static Rule) -> Likelihood {
    let values = || rule.columns.iter().map(|column| row.value(*column));
    let is_known_to_pass = match (raised_by(rule), rule.kind) {
        (_, RuleKind::Unique(Key::Columns)) => values().any(|value| *value == CapturedValue::Null),
        // Under MATCH FULL, a mix of NULL and other values is a violation.
        (_, RuleKind::References { .. } | RuleKind::Unrecognized) => {
            values().all(|value| *value == CapturedValue::Null)
        }
        (ErrorKind::Check | ErrorKind::NotNull, _) => {
            !row.is_unknown() && !row.details.undecided.contains(&index)
        }
        (
            ErrorKind::Unique
            | ErrorKind::Exclusion
            | ErrorKind::ForeignKey
            | ErrorKind::Restrict
            | ErrorKind::Generated
            | ErrorKind::Data(_),
            _,
        ) => false,
    };
    if is_known_to_pass { Likelihood::Unlikely } else { likelihood_of_change(row, rule.columns) }
}

/// A column that the client gave is likelier than one that the service fills in.
fn likelihood_of_change(row: &CapturedRow, columns: &[usize]) -> Likelihood {
    let likelihood = columns.iter().map(|column| match row.value(*column) {
        CapturedValue::Known(_) | CapturedValue::GivenUnknown => Likelihood::Likely,
        CapturedValue::Unknown | CapturedValue::Null => Likelihood::Possible,
        CapturedValue::Unchanged => Likelihood::Unlikely,
    });
    likelihood.max().unwrap_or(Likelihood::Possible)
}

fn referrers(
    row: &CapturedRow,
    error: &DatabaseError<'_>,
    kind: ErrorKind,
) -> Vec<(Cause, Likelihood)> {
    let referrer =
        error.referrer_of(row.binding.table).filter(|_| row.binding.operation.may_update());
    let candidate = referrer.map(|referrer| {
        // An update's key is often among its fields only to find the row.
        let likelihood = likelihood_of_change(row, referrer.columns).min(Likelihood::Possible);
        (Cause::Referenced(Some(referrer), kind.sqlstate()), likelihood)
    });
    candidate.into_iter().collect()
}

/// A data error names no table or column, so the candidates are the columns whose values could not
/// be checked here.
fn data_error_columns(row: &CapturedRow, fault: SqlError) -> Vec<(Cause, Likelihood)> {
    let columns = row.binding.table.columns.iter().enumerate();
    columns
        .filter(|(_, column)| can_raise(column, fault))
        .filter_map(|(index, _)| {
            let likelihood = match (row.value(index), fault) {
                (CapturedValue::GivenUnknown, _) => Likelihood::Likely,
                (CapturedValue::Unknown, SqlError::TooLong) => Likelihood::Possible,
                (
                    CapturedValue::Unknown
                    | CapturedValue::Null
                    | CapturedValue::Known(_)
                    | CapturedValue::Unchanged,
                    _,
                ) => return None,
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
