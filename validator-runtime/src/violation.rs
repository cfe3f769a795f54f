//! A violation: its cause, the columns that it concerns and the value that was refused.

mod code;
mod list;
mod message;
mod parameter;
mod path;
mod refused_value;
#[cfg(feature = "serde")]
mod serialize;

use std::borrow::Cow;
use std::fmt;

use checks_values::{SqlError, Value};

pub use self::code::Code;
pub use self::list::Violations;
pub(crate) use self::message::column_message;
pub use self::parameter::Parameter;
#[cfg(feature = "serde")]
pub(crate) use self::path::NameStyle;
pub(crate) use self::path::Step;
use self::refused_value::RefusedValue;
use crate::binding::Binding;
use crate::schema::{Column, Referrer, Rule, RuleKind, Table};

/// One reason why PostgreSQL refuses a row.
///
/// `Display` is for logs: `length must be at most 240 but got 999`. For a client there are
/// [`code`](Self::code), [`path`](Self::path), [`parameters`](Self::parameters) and
/// [`message`](Self::message), which hold no table name, constraint name or value; with the `serde`
/// feature it serializes as those four.
#[derive(Clone)]
pub struct Violation {
    binding: Binding,
    cause: Cause,
    /// The path to the row from the value that was validated, innermost step first.
    steps: Vec<Step>,
    refused_value: RefusedValue,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    /// The value does not fit the column at this index.
    Column(usize, ColumnFault),
    /// The rule is false, or evaluating it raises.
    Rule(&'static Rule, Option<SqlError>),
    /// A duplicate key, with the index of the earlier row in the batch that has it, if any.
    Duplicate(&'static Rule, Option<usize>),
    /// The database refused one of these parts of a CHECK, and does not say which.
    Parts(&'static [Rule]),
    /// Another row still refers to this one. The string is the SQLSTATE, which depends on the key's
    /// action.
    Referenced(Option<&'static Referrer>, &'static str),
    /// The database refused something that cannot be traced to a column. The string is the
    /// SQLSTATE.
    Unlocated(Code, &'static str),
}

#[derive(Clone, Copy)]
pub(crate) enum ColumnFault {
    Null,
    Generated,
    Type(SqlError),
}

impl Violation {
    /// The kind of fault.
    pub fn code(&self) -> Code {
        Code::of(self.cause)
    }

    /// The columns that the fault is about.
    pub fn columns(&self) -> Vec<&'static str> {
        self.indexes().iter().filter_map(|index| Some(self.column(*index)?.name)).collect()
    }

    /// The schema of the table.
    pub fn schema(&self) -> &'static str {
        self.binding.table.schema
    }

    /// The table's name, without its schema.
    pub fn table(&self) -> &'static str {
        self.binding.table.name
    }

    /// The constraint's name. A column's type and its NOT NULL have none.
    pub fn constraint(&self) -> Option<&'static str> {
        if let Cause::Referenced(referrer, _) = self.cause {
            return Some(referrer?.constraint);
        }
        self.rule()?.constraint
    }

    /// The SQLSTATE that PostgreSQL raises for this fault.
    pub fn sqlstate(&self) -> &'static str {
        match self.cause {
            Cause::Column(_, ColumnFault::Null) => "23502",
            Cause::Column(_, ColumnFault::Generated) => "428C9",
            Cause::Column(_, ColumnFault::Type(fault)) | Cause::Rule(_, Some(fault)) => {
                fault.sqlstate()
            }
            Cause::Parts(_) => "23514",
            Cause::Referenced(_, sqlstate) | Cause::Unlocated(_, sqlstate) => sqlstate,
            // A domain's NOT NULL, which may apply to a column's items or fields.
            Cause::Rule(rule, None) if rule.constraint.is_none() && rule.domain.is_some() => {
                "23502"
            }
            Cause::Rule(_, None) | Cause::Duplicate(..) => match self.code() {
                Code::Unique => "23505",
                Code::ForeignKey => "23503",
                Code::Exclusion => "23P01",
                Code::OneOf
                | Code::Range
                | Code::Length
                | Code::Pattern
                | Code::NotNull
                | Code::Type
                | Code::Predicate
                | Code::Generated => "23514",
            },
        }
    }

    /// The value that was refused, truncated if it is long.
    ///
    /// There is none for NULL, for a sensitive column, or for a rule on several columns.
    pub fn value(&self) -> Option<String> {
        self.refused_value.value()
    }

    #[inline]
    pub(crate) fn new(binding: &Binding, cause: Cause, value: Value<'_>) -> Self {
        let mut violation = Self {
            binding: *binding,
            cause,
            steps: Vec::new(),
            refused_value: RefusedValue::default(),
        };
        if !violation.indexes().iter().any(|index| binding.is_sensitive(*index)) {
            violation.refused_value = RefusedValue::new(value, cause);
        }
        violation
    }

    pub(crate) fn nest(&mut self, step: Step) {
        if matches!(step, Step::Field(field) if field.sensitive) {
            self.refused_value = RefusedValue::default();
        }
        self.steps.push(step);
    }

    /// Prefixes the path with `steps`, which are given outermost first.
    pub(crate) fn under(mut self, steps: &[Step]) -> Self {
        for step in steps.iter().rev() {
            self.nest(*step);
        }
        self
    }

    /// Whether the values are valid in themselves but conflict with another row.
    #[cfg(feature = "axum")]
    pub(crate) fn is_conflict(&self) -> bool {
        matches!(self.cause, Cause::Referenced(..))
            || matches!(self.code(), Code::Unique | Code::Exclusion)
    }

    pub(crate) fn described_table(&self) -> &'static Table {
        self.binding.table
    }

    /// Whether this violation belongs to `table` and has no path step yet.
    pub(crate) fn is_unnested_in(&self, table: &Table) -> bool {
        self.steps.is_empty() && (self.schema(), self.table()) == (table.schema, table.name)
    }

    /// Whether this violates the NOT NULL of the column at `index`, or of that column's domain.
    pub(crate) fn is_not_null_violation_of(&self, index: usize) -> bool {
        self.sqlstate() == "23502" && *self.indexes() == [index]
    }

    pub(crate) fn breaks_constraint_of(&self, rule: &Rule) -> bool {
        self.rule().is_some_and(|broken| {
            (broken.constraint, broken.domain) == (rule.constraint, rule.domain)
                && (rule.domain.is_none() || broken.columns == rule.columns)
        })
    }

    pub(crate) fn rule(&self) -> Option<&'static Rule> {
        match self.cause {
            Cause::Column(..) | Cause::Referenced(..) | Cause::Unlocated(..) => None,
            Cause::Parts(parts) => parts.first(),
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => Some(rule),
        }
    }

    #[inline]
    pub(crate) fn indexes(&self) -> Cow<'_, [usize]> {
        Cow::Borrowed(match &self.cause {
            Cause::Column(index, _) => std::slice::from_ref(index),
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => rule.columns,
            Cause::Parts(parts) => return Cow::Owned(column_indexes_of(parts)),
            Cause::Referenced(Some(referrer), _) => referrer.columns,
            Cause::Referenced(None, _) | Cause::Unlocated(..) => &[],
        })
    }

    fn column(&self, index: usize) -> Option<&'static Column> {
        self.binding.table.columns.get(index)
    }
}

#[cold]
fn column_indexes_of(parts: &[Rule]) -> Vec<usize> {
    let mut indexes = Vec::new();
    for index in parts.iter().flat_map(|part| part.columns) {
        if !indexes.contains(index) {
            indexes.push(*index);
        }
    }
    indexes
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message())?;
        let omits_value = self
            .rule()
            .is_some_and(|rule| rule.message.is_some() || matches!(rule.kind, RuleKind::Present));
        match self.refused_value.got() {
            Some(got) if !omits_value => write!(f, " but got {got}"),
            Some(_) | None => Ok(()),
        }
    }
}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Violation")
            .field("code", &self.code())
            .field("path", &self.path())
            .field("columns", &self.columns())
            .field("constraint", &self.constraint())
            .field("sqlstate", &self.sqlstate())
            .field("parameters", &self.parameters())
            .field("value", &self.value())
            .field("message", &self.message())
            .finish()
    }
}

/// Two violations are equal if their code, constraint, paths and message are, whether validation or
/// the database found them and whatever value was refused.
impl PartialEq for Violation {
    fn eq(&self, other: &Self) -> bool {
        (self.code(), self.constraint(), self.paths(), self.message())
            == (other.code(), other.constraint(), other.paths(), other.message())
    }
}

impl Eq for Violation {}

impl std::error::Error for Violation {}
