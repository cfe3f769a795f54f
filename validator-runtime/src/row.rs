//! Checks one row against a table's rules, in PostgreSQL's order: values are coerced to their
//! columns, domain constraints are checked, triggers run, generated columns are computed, and
//! CHECKs are evaluated.

use checks_description::flag;
use checks_values::{self as sql, Context, Truth, Value, Verdict};

use crate::binding::{Binding, FieldName, Operation};
use crate::capture::RowDetails;
use crate::pass::Mode;
use crate::schema::{Column, Key, Rule, RuleKind, WhenOmitted};
use crate::violation::{Cause, ColumnFault, Step, Violation};

/// What validating a value has found so far.
#[derive(Default)]
pub struct Report<'a> {
    /// Whether there may be a violation. This is the only result of [`Mode::FastCheck`].
    pub(crate) needs_full_check: bool,
    pub(crate) violations: Vec<Violation>,
    pub(crate) keys: Vec<KeyValues<'a>>,
    /// If set, receives the values and undecided rules of the row that is being captured.
    pub(crate) details: Option<&'a mut RowDetails>,
}

/// The values that a row has for a unique key.
pub(crate) struct KeyValues<'a> {
    pub(crate) binding: &'static Binding,
    /// The rule's index in its table.
    pub(crate) index: usize,
    pub(crate) values: &'a [Value<'a>],
}

impl<'a> Report<'a> {
    fn record_key(&mut self, binding: &'static Binding, index: usize, values: &'a [Value<'a>]) {
        self.keys.push(KeyValues { binding, index, values });
    }

    /// Runs `judge`, and prefixes the path of each violation that it adds with `field`.
    #[inline]
    pub fn within(&mut self, field: &'static FieldName, judge: impl FnOnce(&mut Self)) {
        self.under(Step::Field(field), judge);
    }

    #[inline]
    pub(crate) fn under(&mut self, step: Step, judge: impl FnOnce(&mut Self)) {
        let known = self.violations.len();
        judge(self);
        for violation in self.violations.iter_mut().skip(known) {
            violation.nest(step);
        }
    }

    fn record_undecided(&mut self, index: usize) {
        if let Some(details) = &mut self.details {
            details.undecided.push(index);
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse(&mut self, binding: &'static Binding, cause: Cause, value: Value<'_>) {
        self.violations.push(Violation::new(binding, cause, value));
    }
}

pub struct Row<'a, 'r> {
    cx: &'a Context,
    binding: &'static Binding,
    /// Each column's value after coercion and before triggers; `None` if the column is left out.
    values: &'r mut [Option<Value<'a>>],
    report: &'r mut Report<'a>,
    mode: Mode,
    /// How many of the columns that an insert requires have no value yet.
    missing: u16,
}

// In generated code the binding and every index are constants. Once these methods are inlined,
// their lookups in the table's description fold away and the values stay in registers.
impl<'a, 'r> Row<'a, 'r> {
    /// `values` holds a `None` for each column.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        cx: &'a Context,
        binding: &'static Binding,
        values: &'r mut [Option<Value<'a>>],
        report: &'r mut Report<'a>,
        mode: Mode,
    ) -> Self {
        Self { cx, binding, values, report, mode, missing: binding.required }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn context(&self) -> &'a Context {
        self.cx
    }

    /// Gives a column its value, or leaves it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn supply(&mut self, index: usize, value: Option<Value<'a>>) {
        let (Some(column), Some(value)) = (self.column(index), value) else {
            return;
        };
        let is_fast = self.mode == Mode::FastCheck;
        if let Some((stored, fits)) =
            sql::try_assign_fast(value, &column.ty, is_fast && column.has(flag::RULE_REJECTS_NUL))
        {
            self.report.needs_full_check |= !fits;
            if fits || is_fast {
                return self.supply_stored(index, stored, stored);
            }
        }
        self.supply_stored(index, value, sql::assign(self.cx, value, &column.ty));
    }

    /// As [`Row::supply`], where `given` is already converted to the column's type as `stored`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn supply_stored(&mut self, index: usize, given: Value<'a>, stored: Value<'a>) {
        let Some(column) = self.column(index) else {
            return;
        };
        let operation = self.binding.operation;
        let refused = match column.when_omitted {
            WhenOmitted::Generated | WhenOmitted::Virtual if operation.may_update() => return,
            WhenOmitted::Generated | WhenOmitted::Virtual => true,
            // An update's key is often among its fields, and `COPY` may set an identity column.
            WhenOmitted::Identity => operation == Operation::Insert,
            WhenOmitted::Null | WhenOmitted::Default | WhenOmitted::Present => false,
        };
        if refused {
            self.refuse(Cause::Column(index, ColumnFault::Generated), sql::NULL);
        } else {
            let is_new = matches!(self.values.get(index), Some(None));
            self.missing = self.missing.saturating_sub((is_new && column.is_required()).into());
            self.store(index, column, given, stored);
        }
    }

    /// Gives a column its constant default, if this is an insert that leaves it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn default_to(&mut self, index: usize, default: Value<'a>) {
        if !self.binding.operation.may_update()
            && let (Some(column), Some(None)) = (self.column(index), self.values.get(index))
        {
            self.store(index, column, default, sql::assign(self.cx, default, &column.ty));
        }
    }

    /// Gives a generated column its computed value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn generate(&mut self, index: usize, value: Value<'a>) {
        let Some(column) = self.column(index) else {
            return;
        };
        let stored = sql::assign(self.cx, value, &column.ty);
        // A virtual column is computed only when a rule reads it, and NOT NULL counts as such a
        // rule.
        let is_lazy = column.when_omitted == WhenOmitted::Virtual && !self.refuses_null(column);
        if is_lazy && matches!(stored, Value::Error(_)) {
            self.set(index, stored);
        } else {
            self.store(index, column, value, stored);
        }
    }

    /// A column's value before triggers, which is what a domain judges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn given(&self, index: usize) -> Value<'a> {
        match (self.values.get(index), self.column(index)) {
            (Some(Some(value)), _) => *value,
            (Some(None), Some(column)) if !self.binding.operation.may_update() => {
                match column.when_omitted {
                    WhenOmitted::Null => sql::NULL,
                    WhenOmitted::Present | WhenOmitted::Identity => sql::PRESENT,
                    WhenOmitted::Default | WhenOmitted::Generated | WhenOmitted::Virtual => {
                        sql::UNKNOWN
                    }
                }
            }
            _ => sql::UNKNOWN,
        }
    }

    /// A column's value after triggers, which is what a CHECK judges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, index: usize) -> Value<'a> {
        match self.column(index) {
            Some(column) if !self.trigger_may_assign(column) => self.given(index),
            Some(_) | None => sql::UNKNOWN,
        }
    }

    /// Records the outcome of the rule at `index` among the table's rules.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rule(&mut self, index: usize, holds: Truth) {
        if self.mode == Mode::FastCheck {
            self.report.needs_full_check |= !(holds.may_be_true() | holds.may_be_null());
            return;
        }
        let raised = match holds.verdict() {
            Verdict::Undecided if self.wants_keys() => return self.report.record_undecided(index),
            Verdict::Passes | Verdict::Undecided => return,
            Verdict::Fails => None,
            Verdict::Raises(fault) => Some(fault),
        };
        let Some(rule) = self.binding.table.rules.get(index) else {
            return;
        };
        if rule.insert_only && self.binding.operation.may_update() {
            return;
        }
        // `COPY` gives NULL to a column that it leaves out, without checking the column's domain.
        let is_left_out = |index: &usize| matches!(self.values.get(*index), Some(None));
        if self.binding.operation == Operation::Copy
            && rule.domain.is_some()
            && rule.columns.iter().all(is_left_out)
        {
            return;
        }
        let value = if let [only] = rule.columns { self.given(*only) } else { sql::NULL };
        self.report.refuse_once(self.binding, rule, raised, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn wants_keys(&self) -> bool {
        self.mode == Mode::FullCheckWithKeys
    }

    /// Records the values of the unique key at `index` among the rules, if the row is certain to be
    /// in the key's index, which may be partial.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&mut self, index: usize, is_indexed: Truth, values: &[Value<'a>]) {
        if is_indexed == Truth::TRUE {
            self.report.record_key(self.binding, index, self.cx.keep_all(values.iter().copied()));
        }
    }

    /// Judges the columns that were left out. Call it once, after the table's `check`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&mut self) {
        match self.mode {
            Mode::FastCheck => self.report.needs_full_check |= self.missing > 0,
            Mode::FullCheck if self.missing == 0 => {}
            // Use a copy: a row whose address is taken cannot be kept in registers.
            Mode::FullCheck | Mode::FullCheckWithKeys => {
                Row { values: self.values, report: self.report, ..*self }.finish_fully()
            }
        }
    }

    fn finish_fully(mut self) {
        if self.missing > 0 {
            for (index, column) in self.binding.table.columns.iter().enumerate() {
                if column.is_required() && matches!(self.values.get(index), Some(None)) {
                    self.report.refuse_null(self.binding, index);
                }
            }
        }
        if self.wants_keys() {
            self.record_column_keys();
            self.capture_values();
        }
    }

    fn record_column_keys(&mut self) {
        for (index, rule) in self.binding.table.rules.iter().enumerate() {
            if let RuleKind::Unique(Key::Columns) | RuleKind::UniqueWithNulls(Key::Columns) =
                rule.kind
            {
                let values = rule.columns.iter().map(|column| self.get(*column));
                let values = self.cx.keep_all(values);
                self.report.record_key(self.binding, index, values);
            }
        }
    }

    fn capture_values(&mut self) {
        let Some(details) = self.report.details.take() else {
            return;
        };
        for (index, column) in self.binding.table.columns.iter().enumerate() {
            let is_given = matches!(self.values.get(index), Some(Some(_)));
            let is_given = (!self.trigger_may_assign(column)).then_some(is_given);
            details.push_value(self.cx, self.binding, index, self.get(index), is_given);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse(&mut self, cause: Cause, value: Value<'a>) {
        match self.mode {
            Mode::FastCheck => self.report.needs_full_check = true,
            Mode::FullCheck | Mode::FullCheckWithKeys => {
                self.report.refuse(self.binding, cause, value)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, index: usize, column: &Column, given: Value<'a>, stored: Value<'a>) {
        if let Value::Error(fault) = stored {
            self.refuse(Cause::Column(index, ColumnFault::Type(fault)), given);
            // Rules have nothing to add about a value that cannot be stored.
            return self.set(index, sql::UNKNOWN);
        }
        if matches!(stored, Value::Null) && self.refuses_null(column) {
            match self.mode {
                Mode::FastCheck => self.report.needs_full_check = true,
                Mode::FullCheck | Mode::FullCheckWithKeys => {
                    self.report.refuse_null(self.binding, index)
                }
            }
        }
        self.set(index, stored);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, index: usize, value: Value<'a>) {
        if let Some(slot) = self.values.get_mut(index) {
            *slot = Some(value);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn column(&self, index: usize) -> Option<&'static Column> {
        self.binding.table.columns.get(index)
    }

    /// Whether a BEFORE trigger may write the column during this operation.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn trigger_may_assign(&self, column: &Column) -> bool {
        let operation = self.binding.operation;
        (column.has(flag::ASSIGNED_ON_INSERT) && operation.may_insert())
            || (column.has(flag::ASSIGNED_ON_UPDATE) && operation.may_update())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuses_null(&self, column: &Column) -> bool {
        let child_may_hold_it =
            column.has(flag::NULLABLE_IN_CHILD) && self.binding.operation.may_update();
        column.has(flag::NOT_NULL) && !child_may_hold_it && !self.trigger_may_assign(column)
    }
}

/// Adds violations, skipping any that repeats one already found in the same row.
impl Report<'_> {
    #[cold]
    #[inline(never)]
    fn refuse_null(&mut self, binding: &'static Binding, index: usize) {
        if !self.in_this_row(binding).any(|known| known.is_not_null_violation_of(index)) {
            self.refuse(binding, Cause::Column(index, ColumnFault::Null), sql::NULL);
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse_once(
        &mut self,
        binding: &'static Binding,
        rule: &'static Rule,
        raised: Option<sql::SqlError>,
        value: Value<'_>,
    ) {
        let repeats = |known: &Violation| match (rule.kind, rule.columns) {
            (RuleKind::Present, [index]) if rule.constraint.is_none() => {
                known.is_not_null_violation_of(*index)
            }
            // An earlier part of a constraint guards a later part against errors, and a custom
            // message covers all the parts.
            _ => (raised.is_some() || rule.message.is_some()) && known.breaks_constraint_of(rule),
        };
        if !self.in_this_row(binding).any(repeats) {
            self.refuse(binding, Cause::Rule(rule, raised), value);
        }
    }

    /// The violations of the current row. Those of finished rows have a step in their path, or
    /// belong to another table.
    fn in_this_row(&self, binding: &'static Binding) -> impl Iterator<Item = &Violation> {
        self.violations.iter().rev().take_while(move |known| known.is_unnested_in(binding.table))
    }
}
