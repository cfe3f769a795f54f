//! One row on its way through a table's rules, in PostgreSQL's order: values are coerced to their
//! columns, domains judge them, triggers run, generated columns are computed, and CHECKs judge.

use checks_values::{self as sql, Context, Truth, Value, Verdict};

use crate::binding::{Binding, Name, Operation};
use crate::pass::Goal;
use crate::schema::{Column, Demand, Filling, Key, Rule};
use crate::survey::Notes;
use crate::violation::{Cause, ColumnFault, Step, Violation};

/// What validating a value has found so far.
#[derive(Default)]
pub struct Report<'a> {
    /// All that [`Goal::Doubt`] finds.
    pub(crate) is_doubtful: bool,
    pub(crate) violations: Vec<Violation>,
    pub(crate) keys: Vec<KeyValues<'a>>,
    /// Where a survey wants more to be noted of the row whose keys are kept.
    pub(crate) notes: Option<&'a mut Notes>,
}

/// The values that a row has for a unique key.
pub(crate) struct KeyValues<'a> {
    pub(crate) binding: &'static Binding,
    /// The rule's place in its table.
    pub(crate) place: usize,
    pub(crate) values: &'a [Value<'a>],
}

impl<'a> Report<'a> {
    fn keep_key(&mut self, binding: &'static Binding, place: usize, values: &'a [Value<'a>]) {
        self.keys.push(KeyValues { binding, place, values });
    }

    /// Puts the paths of all that `judge` finds under a nested field.
    #[inline]
    pub fn within(&mut self, field: &'static Name, judge: impl FnOnce(&mut Self)) {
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

    fn note_undecided(&mut self, place: usize) {
        if let Some(notes) = &mut self.notes {
            notes.undecided.push(place);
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
    /// As stored, before triggers; `None` for a column that is left out.
    values: &'r mut [Option<Value<'a>>],
    report: &'r mut Report<'a>,
    goal: Goal,
    /// How many of the columns that an insert requires have no value yet.
    missing: u16,
}

// In generated code the binding and every place are constants. Once these methods are inlined, all
// that they ask of the table folds away and the values stay in registers.
impl<'a, 'r> Row<'a, 'r> {
    /// `values` holds a `None` for each column.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        cx: &'a Context,
        binding: &'static Binding,
        values: &'r mut [Option<Value<'a>>],
        report: &'r mut Report<'a>,
        goal: Goal,
    ) -> Self {
        Self { cx, binding, values, report, goal, missing: binding.required }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn context(&self) -> &'a Context {
        self.cx
    }

    /// Gives a column its value, or leaves it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn supply(&mut self, place: usize, value: Option<Value<'a>>) {
        let (Some(column), Some(value)) = (self.column(place), value) else {
            return;
        };
        let is_quick = self.goal == Goal::Doubt;
        if let Some((stored, fits)) =
            sql::try_assign_fast(value, &column.ty, is_quick && column.screened)
        {
            self.report.is_doubtful |= !fits;
            if fits || is_quick {
                return self.supply_stored(place, stored, stored);
            }
        }
        self.supply_stored(place, value, sql::assign(self.cx, value, &column.ty));
    }

    /// As [`Row::supply`], where `given` is already converted to the column's type as `stored`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn supply_stored(&mut self, place: usize, given: Value<'a>, stored: Value<'a>) {
        let Some(column) = self.column(place) else {
            return;
        };
        let operation = self.binding.operation;
        let refused = match column.filling {
            Filling::Generated | Filling::Virtual if operation.may_update() => return,
            Filling::Generated | Filling::Virtual => true,
            // An update's key is often among its fields, and `COPY` may give an identity.
            Filling::Identity => operation == Operation::Insert,
            Filling::Null | Filling::Default | Filling::Present => false,
        };
        if refused {
            self.refuse(Cause::Column(place, ColumnFault::Generated), sql::NULL);
        } else {
            let is_new = matches!(self.values.get(place), Some(None));
            self.missing = self.missing.saturating_sub((is_new && column.is_required()).into());
            self.store(place, column, given, stored);
        }
    }

    /// Gives a column its constant default, if this is an insert that leaves it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn default_to(&mut self, place: usize, default: Value<'a>) {
        if !self.binding.operation.may_update()
            && let (Some(column), Some(None)) = (self.column(place), self.values.get(place))
        {
            self.store(place, column, default, sql::assign(self.cx, default, &column.ty));
        }
    }

    /// Gives a generated column its computed value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn generate(&mut self, place: usize, value: Value<'a>) {
        let Some(column) = self.column(place) else {
            return;
        };
        let stored = sql::assign(self.cx, value, &column.ty);
        // A virtual column is computed only where a rule reads it, as its NOT NULL does.
        let is_lazy = column.filling == Filling::Virtual && !self.refuses_null(column);
        if is_lazy && matches!(stored, Value::Error(_)) {
            self.set(place, stored);
        } else {
            self.store(place, column, value, stored);
        }
    }

    /// A column's value before triggers, which is what a domain judges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn given(&self, place: usize) -> Value<'a> {
        match (self.values.get(place), self.column(place)) {
            (Some(Some(value)), _) => *value,
            (Some(None), Some(column)) if !self.binding.operation.may_update() => {
                match column.filling {
                    Filling::Null => sql::NULL,
                    Filling::Present | Filling::Identity => sql::PRESENT,
                    Filling::Default | Filling::Generated | Filling::Virtual => sql::UNKNOWN,
                }
            }
            _ => sql::UNKNOWN,
        }
    }

    /// A column's value after triggers, which is what a CHECK judges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, place: usize) -> Value<'a> {
        match self.column(place) {
            Some(column) if !self.is_assigned(column) => self.given(place),
            Some(_) | None => sql::UNKNOWN,
        }
    }

    /// Judges the rule at this place among the table's rules.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rule(&mut self, place: usize, holds: Truth) {
        if self.goal == Goal::Doubt {
            self.report.is_doubtful |= !(holds.may_be_true() | holds.may_be_null());
            return;
        }
        let raised = match holds.verdict() {
            Verdict::Undecided if self.wants_keys() => return self.report.note_undecided(place),
            Verdict::Passes | Verdict::Undecided => return,
            Verdict::Fails => None,
            Verdict::Raises(fault) => Some(fault),
        };
        let Some(rule) = self.binding.table.rules.get(place) else {
            return;
        };
        if rule.insert_only && self.binding.operation.may_update() {
            return;
        }
        // `COPY` gives NULL to a column that it leaves out, without asking the column's domain.
        let is_left_out = |place: &usize| matches!(self.values.get(*place), Some(None));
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
        self.goal == Goal::Keys
    }

    /// Notes the values of the unique key at this place among the rules, if the row is in it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&mut self, place: usize, is_indexed: Truth, values: &[Value<'a>]) {
        if is_indexed == Truth::TRUE {
            self.report.keep_key(self.binding, place, self.cx.keep_all(values.iter().copied()));
        }
    }

    /// Judges the columns that were left out. Call it once, after the table's `check`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&mut self) {
        match self.goal {
            Goal::Doubt => self.report.is_doubtful |= self.missing > 0,
            Goal::Faults if self.missing == 0 => {}
            // On a copy: a row whose address is taken can no longer be kept in registers.
            Goal::Faults | Goal::Keys => {
                Row { values: self.values, report: self.report, ..*self }.finish_fully()
            }
        }
    }

    fn finish_fully(mut self) {
        if self.missing > 0 {
            for (place, column) in self.binding.table.columns.iter().enumerate() {
                if column.is_required() && matches!(self.values.get(place), Some(None)) {
                    self.report.refuse_null(self.binding, place);
                }
            }
        }
        if self.wants_keys() {
            self.keep_column_keys();
            self.note_values();
        }
    }

    fn keep_column_keys(&mut self) {
        for (place, rule) in self.binding.table.rules.iter().enumerate() {
            if let Demand::Unique(Key::Columns) | Demand::UniqueWithNulls(Key::Columns) =
                rule.demand
            {
                let values = rule.columns.iter().map(|column| self.get(*column));
                let values = self.cx.keep_all(values);
                self.report.keep_key(self.binding, place, values);
            }
        }
    }

    fn note_values(&mut self) {
        let Some(notes) = self.report.notes.take() else {
            return;
        };
        for (place, column) in self.binding.table.columns.iter().enumerate() {
            let is_given = matches!(self.values.get(place), Some(Some(_)));
            let is_given = (!self.is_assigned(column)).then_some(is_given);
            notes.value(self.cx, self.binding, place, self.get(place), is_given);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse(&mut self, cause: Cause, value: Value<'a>) {
        match self.goal {
            Goal::Doubt => self.report.is_doubtful = true,
            Goal::Faults | Goal::Keys => self.report.refuse(self.binding, cause, value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, place: usize, column: &Column, given: Value<'a>, stored: Value<'a>) {
        if let Value::Error(fault) = stored {
            self.refuse(Cause::Column(place, ColumnFault::Type(fault)), given);
            // Rules have nothing to add about a value that cannot be stored.
            return self.set(place, sql::UNKNOWN);
        }
        if matches!(stored, Value::Null) && self.refuses_null(column) {
            match self.goal {
                Goal::Doubt => self.report.is_doubtful = true,
                Goal::Faults | Goal::Keys => self.report.refuse_null(self.binding, place),
            }
        }
        self.set(place, stored);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, place: usize, value: Value<'a>) {
        if let Some(slot) = self.values.get_mut(place) {
            *slot = Some(value);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn column(&self, place: usize) -> Option<&'static Column> {
        self.binding.table.columns.get(place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_assigned(&self, column: &Column) -> bool {
        let operation = self.binding.operation;
        (column.assigned_on_insert && operation.may_insert())
            || (column.assigned_on_update && operation.may_update())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuses_null(&self, column: &Column) -> bool {
        let heir_may_hold_it = column.nullable_in_heir && self.binding.operation.may_update();
        column.not_null && !heir_may_hold_it && !self.is_assigned(column)
    }
}

/// The faults that may repeat one that was just found in the same row.
impl Report<'_> {
    #[cold]
    #[inline(never)]
    fn refuse_null(&mut self, binding: &'static Binding, place: usize) {
        if !self.in_this_row(binding).any(|known| known.misses(place)) {
            self.refuse(binding, Cause::Column(place, ColumnFault::Null), sql::NULL);
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse_once(
        &mut self,
        binding: &'static Binding,
        rule: &'static Rule,
        raised: Option<sql::Fault>,
        value: Value<'_>,
    ) {
        let repeats = |known: &Violation| match (rule.demand, rule.columns) {
            (Demand::Present, [place]) if rule.constraint.is_none() => known.misses(*place),
            // An earlier part of a constraint is the guard of a later one, and a message of the
            // user's own covers all its parts.
            _ => (raised.is_some() || rule.message.is_some()) && known.breaks_constraint_of(rule),
        };
        if !self.in_this_row(binding).any(repeats) {
            self.refuse(binding, Cause::Rule(rule, raised), value);
        }
    }

    /// Those of rows that are done have a step in their path, or another table.
    fn in_this_row(&self, binding: &'static Binding) -> impl Iterator<Item = &Violation> {
        self.violations.iter().rev().take_while(move |known| known.is_unnested_in(binding.table))
    }
}
