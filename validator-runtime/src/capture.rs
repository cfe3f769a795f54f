//! Copies the rows out of a value, with what is known of each, for `explain` and preflight checks
//! to compare with what the database says.
//!
//! Unlike a `Report`, a captured row owns its values, so it can be held across an `await`.

use checks_values::{self as sql, Context, Value};

use crate::Validate;
use crate::binding::{Binding, FieldName, Operation};
use crate::pass::FullCheckWithKeys;
use crate::row::Report;
use crate::schema::WhenOmitted;
use crate::violation::{Cause, Step, Violation};

#[derive(Default)]
pub struct CapturedRows {
    rows: Vec<CapturedRow>,
    /// The path to the value that is being captured, outermost step first.
    steps: Vec<Step>,
}

pub(crate) struct CapturedRow {
    pub(crate) binding: Binding,
    /// The path to the row, outermost step first.
    pub(crate) steps: Vec<Step>,
    pub(crate) details: RowDetails,
}

#[derive(Default)]
pub(crate) struct RowDetails {
    /// The values, by column index.
    values: Vec<CapturedValue>,
    /// The indexes of the rules that were evaluated and not decided.
    pub(crate) undecided: Vec<usize>,
    /// The indexes of the columns that break a rule.
    #[cfg_attr(not(feature = "sqlx"), expect(dead_code))]
    pub(crate) invalid_columns: Vec<usize>,
}

/// What a row will hold in a column.
#[derive(Clone, PartialEq)]
pub(crate) enum CapturedValue {
    Null,
    /// The value's text form, after coercion to the column's type.
    Known(String),
    /// The field has a value, but only the database can interpret it.
    GivenUnknown,
    /// A patch has a field for the column, and leaves the column unchanged.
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
        let (cx, mut details) = (Context::new(), RowDetails::default());
        let mut report = Report { details: Some(&mut details), ..Report::default() };
        value.judge::<FullCheckWithKeys>(&cx, &mut report);
        let invalid_columns = (report.violations.iter())
            .filter(|violation| violation.is_unnested_in(T::BINDING.table))
            .flat_map(|violation| violation.indexes().into_owned())
            .collect();
        self.rows.push(CapturedRow {
            binding: *T::BINDING,
            steps: self.steps.clone(),
            details: RowDetails { invalid_columns, ..details },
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
        Self { binding, steps: Vec::new(), details: RowDetails::default() }
    }

    pub(crate) fn value(&self, index: usize) -> &CapturedValue {
        self.details.values.get(index).unwrap_or(&CapturedValue::Unknown)
    }

    pub(crate) fn is_unknown(&self) -> bool {
        self.details.values.is_empty()
    }

    pub(crate) fn violation(&self, cause: Cause) -> Violation {
        let cx = Context::new();
        let valueless = Violation::new(&self.binding, cause, sql::NULL);
        let violation = if let [only] = *valueless.indexes()
            && let CapturedValue::Known(text) = self.value(only)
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

impl RowDetails {
    /// Appends the next column's value. `is_given` is `None` if a trigger may write it.
    pub(crate) fn push_value<'a>(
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
        self.values.push(match (sql::output(cx, value), is_given) {
            (Some(text), _) => CapturedValue::Known(text.to_owned()),
            (None, _) if matches!(value, Value::Null) => CapturedValue::Null,
            (None, Some(true)) if is_own_field => CapturedValue::GivenUnknown,
            (None, Some(false)) if is_own_field && binding.operation == Operation::Update => {
                CapturedValue::Unchanged
            }
            (None, _) => CapturedValue::Unknown,
        });
    }
}
