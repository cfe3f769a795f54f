//! The rows that a value holds, with what is known of each, to set against what the database says.
//!
//! Unlike a report, a survey owns its values, so it can be held across an `await`.

use checks_values::{self as sql, Context, Value};

use crate::Validate;
use crate::binding::{Binding, FieldName, Operation};
use crate::pass::Keys;
use crate::row::Report;
use crate::schema::WhenOmitted;
use crate::violation::{Cause, Step, Violation};

#[derive(Default)]
pub struct CapturedRows {
    rows: Vec<CapturedRow>,
    /// The way to the value that is being surveyed, from the outside in.
    steps: Vec<Step>,
}

pub(crate) struct CapturedRow {
    pub(crate) binding: Binding,
    /// From the outside in.
    pub(crate) steps: Vec<Step>,
    pub(crate) notes: Notes,
}

#[derive(Default)]
pub(crate) struct Notes {
    /// By the column's place.
    cells: Vec<Cell>,
    /// The places of the rules that were evaluated and not decided.
    pub(crate) undecided: Vec<usize>,
    /// The places of the columns that break a rule.
    #[cfg_attr(not(feature = "sqlx"), expect(dead_code))]
    pub(crate) faulty: Vec<usize>,
}

/// What a row will hold in a column.
#[derive(Clone, PartialEq)]
pub(crate) enum Cell {
    Null,
    /// As the column's type reads it.
    Known(String),
    /// It is given, but only the database can read it.
    Unread,
    /// A patch has a field for it, and leaves it as it is.
    Unchanged,
    Unknown,
}

impl CapturedRows {
    pub(crate) fn rows_of<T: Validate + ?Sized>(value: &T) -> Vec<CapturedRow> {
        let mut capture = Self::default();
        value.capture(&mut capture);
        capture.rows
    }

    /// Adds the value's own row, without those nested in it.
    pub fn row<T: Validate + ?Sized>(&mut self, value: &T) {
        let (cx, mut notes) = (Context::new(), Notes::default());
        let mut report = Report { notes: Some(&mut notes), ..Report::default() };
        value.judge::<Keys>(&cx, &mut report);
        let faulty = (report.violations.iter())
            .filter(|violation| violation.is_unnested_in(T::BINDING.table))
            .flat_map(|violation| violation.indexes().into_owned())
            .collect();
        self.rows.push(CapturedRow {
            binding: *T::BINDING,
            steps: self.steps.clone(),
            notes: Notes { faulty, ..notes },
        });
    }

    /// Adds the rows of a nested field.
    pub fn within<T: Validate + ?Sized>(&mut self, field: &'static FieldName, value: &T) {
        self.under(Step::Field(field), value);
    }

    pub(crate) fn under<T: Validate + ?Sized>(&mut self, step: Step, value: &T) {
        self.steps.push(step);
        value.capture(self);
        self.steps.pop();
    }
}

impl CapturedRow {
    /// A row of which nothing is known but its table.
    pub(crate) fn unknown(binding: Binding) -> Self {
        Self { binding, steps: Vec::new(), notes: Notes::default() }
    }

    pub(crate) fn cell(&self, index: usize) -> &Cell {
        self.notes.cells.get(index).unwrap_or(&Cell::Unknown)
    }

    pub(crate) fn is_unknown(&self) -> bool {
        self.notes.cells.is_empty()
    }

    pub(crate) fn violation(&self, cause: Cause) -> Violation {
        let cx = Context::new();
        let valueless = Violation::new(&self.binding, cause, sql::NULL);
        let violation = if let [only] = *valueless.indexes()
            && let Cell::Known(text) = self.cell(only)
            && let Some(column) = self.binding.table.columns.get(only)
            && !matches!(cause, Cause::Referenced(..))
        {
            Violation::new(&self.binding, cause, sql::input(&cx, text, &column.ty))
        } else {
            valueless
        };
        violation.under(&self.steps)
    }
}

impl Notes {
    /// Notes the next column's value. `is_given` is `None` where a trigger may write it.
    pub(crate) fn value<'a>(
        &mut self,
        cx: &'a Context,
        binding: &Binding,
        index: usize,
        value: Value<'a>,
        is_given: Option<bool>,
    ) {
        let is_generated = (binding.table.columns.get(index)).is_some_and(|column| {
            matches!(column.when_omitted, WhenOmitted::Generated | WhenOmitted::Virtual)
        });
        let is_own_field = binding.field(index).is_some() && !is_generated;
        self.cells.push(match (sql::output(cx, value), is_given) {
            (Some(text), _) => Cell::Known(text.to_owned()),
            (None, _) if matches!(value, Value::Null) => Cell::Null,
            (None, Some(true)) if is_own_field => Cell::Unread,
            (None, Some(false)) if is_own_field && binding.operation == Operation::Update => {
                Cell::Unchanged
            }
            (None, _) => Cell::Unknown,
        });
    }
}
