mod code;
mod list;
mod message;
mod offending;
mod parameter;
#[cfg(feature = "serde")]
mod serialize;

use std::fmt::{self, Write};

use validator_runtime_sql::{Fault, Value};

pub use self::code::Code;
pub use self::list::Violations;
use self::offending::Offending;
pub use self::parameter::Parameter;
use crate::binding::{Binding, Name};
use crate::schema::{Column, Demand, Rule, Table};

/// One reason why PostgreSQL refuses a row.
///
/// `Display` is for logs: `length must be at most 240 but got 999`. For a client there are
/// [`code`](Self::code), [`path`](Self::path), [`parameters`](Self::parameters) and
/// [`message`](Self::message), which hold no table name, constraint name or value; with the `serde`
/// feature it serializes as those four.
#[derive(Clone)]
pub struct Violation {
    binding: &'static Binding,
    cause: Cause,
    /// The way to the row from the value that was validated, innermost step first.
    steps: Vec<Step>,
    offending: Offending,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    /// With the column's place.
    Column(usize, ColumnFault),
    /// The rule is false, or evaluating it raises.
    Rule(&'static Rule, Option<Fault>),
    /// With the index of the row in the same batch that has the key already.
    Duplicate(&'static Rule, Option<usize>),
}

#[derive(Clone, Copy)]
pub(crate) enum ColumnFault {
    Null,
    Generated,
    Type(Fault),
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Field(&'static Name),
    Index(usize),
}

impl Violation {
    /// The kind of fault.
    pub fn code(&self) -> Code {
        Code::of(self.cause)
    }

    /// The field as the client spelled it, such as `lines[2].quantity`.
    ///
    /// For a rule on several columns it is the first of [`paths`](Self::paths).
    pub fn path(&self) -> String {
        self.paths()
            .into_iter()
            .next()
            .unwrap_or_else(|| self.path_to(""))
    }

    /// The path of each field that the fault is about.
    ///
    /// Where the type has a field for none of the columns, the columns' names stand in.
    pub fn paths(&self) -> Vec<String> {
        let mut names: Vec<&str> = self
            .places()
            .iter()
            .filter_map(|place| Some(self.binding.field(*place)?.plain))
            .collect();
        if names.is_empty() {
            names = self.columns();
        }
        // A scoped key is about its last column: "slug must be unique within tenant_id".
        if self.code() == Code::Unique && !names.is_empty() {
            names.rotate_right(1);
        }
        names.into_iter().map(|name| self.path_to(name)).collect()
    }

    /// The columns that the fault is about.
    pub fn columns(&self) -> Vec<&'static str> {
        self.places()
            .iter()
            .filter_map(|place| Some(self.column(*place)?.name))
            .collect()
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
            Cause::Rule(rule, None) | Cause::Duplicate(rule, _) => match self.code() {
                Code::NotNull if rule.constraint.is_none() && rule.domain.is_some() => "23502",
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

    /// The value that was refused, cut if it is long.
    ///
    /// There is none for NULL, for a sensitive column, or for a rule on several columns.
    pub fn value(&self) -> Option<String> {
        self.offending.value()
    }

    #[inline]
    pub(crate) fn new(binding: &'static Binding, cause: Cause, value: Value<'_>) -> Self {
        let mut violation = Self {
            binding,
            cause,
            steps: Vec::new(),
            offending: Offending::default(),
        };
        if !violation
            .places()
            .iter()
            .any(|place| binding.is_sensitive(*place))
        {
            violation.offending = Offending::new(value, cause);
        }
        violation
    }

    pub(crate) fn nest(&mut self, step: Step) {
        if matches!(step, Step::Field(field) if field.sensitive) {
            self.offending = Offending::default();
        }
        self.steps.push(step);
    }

    pub(crate) fn is_unnested_in(&self, table: &Table) -> bool {
        self.steps.is_empty() && (self.schema(), self.table()) == (table.schema, table.name)
    }

    /// Whether it says that this column is NULL against a NOT NULL of its own or of its domain.
    pub(crate) fn misses(&self, place: usize) -> bool {
        self.sqlstate() == "23502" && self.places() == [place]
    }

    pub(crate) fn breaks_constraint_of(&self, rule: &Rule) -> bool {
        self.rule().is_some_and(|broken| {
            (broken.constraint, broken.domain) == (rule.constraint, rule.domain)
                && (rule.domain.is_none() || broken.columns == rule.columns)
        })
    }

    fn rule(&self) -> Option<&'static Rule> {
        match self.cause {
            Cause::Column(..) => None,
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => Some(rule),
        }
    }

    fn places(&self) -> &[usize] {
        match &self.cause {
            Cause::Column(place, _) => std::slice::from_ref(place),
            Cause::Rule(rule, _) | Cause::Duplicate(rule, _) => rule.columns,
        }
    }

    fn column(&self, place: usize) -> Option<&'static Column> {
        self.binding.table.columns.get(place)
    }

    fn path_to(&self, field: &str) -> String {
        let mut path = String::new();
        let push_name = |path: &mut String, name: &str| {
            if !path.is_empty() && !name.is_empty() {
                path.push('.');
            }
            path.push_str(name);
        };
        for step in self.steps.iter().rev() {
            match step {
                Step::Field(name) => push_name(&mut path, name.plain),
                Step::Index(index) => _ = write!(path, "[{index}]"),
            }
        }
        push_name(&mut path, field);
        path
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message())?;
        let has_own_words = self
            .rule()
            .is_some_and(|rule| rule.message.is_some() || matches!(rule.demand, Demand::Present));
        match self.offending.got() {
            Some(got) if !has_own_words => write!(f, " but got {got}"),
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

/// Two are equal if they say the same of the same place, whoever found them and in which value.
impl PartialEq for Violation {
    fn eq(&self, other: &Self) -> bool {
        (self.code(), self.constraint(), self.paths(), self.message())
            == (
                other.code(),
                other.constraint(),
                other.paths(),
                other.message(),
            )
    }
}

impl Eq for Violation {}

impl std::error::Error for Violation {}
