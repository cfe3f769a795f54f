//! Generates rows that pass a rule and rows that break it.

use std::collections::HashSet;

use checks_model::Column;
use checks_values::Context;
use fastrand::Rng;
use serde_json::Value;
use validator_runtime::dynamic::{Cell, Operation, Validator};

use super::rule::{Kind, RuleUnderTest};
use super::values::{Hints, NULL};

/// For a rule on several columns: how many rows are tried, and how many are kept per verdict.
const ROWS_TRIED: usize = 400;
const ROWS_KEPT: usize = 40;

pub(super) struct TestRow {
    /// The JSON text of each input.
    cells: Vec<String>,
    pub(super) json: String,
    pub(super) ours: OurVerdict,
}

/// The validator's verdict on a row.
pub(super) enum OurVerdict {
    Stores,
    Undecided,
    /// `raises` is set if the row fails other than by the rule being false, as with a type error.
    Refuses {
        message: String,
        raises: bool,
    },
}

pub(super) struct RowGenerator<'s> {
    rule: &'s RuleUnderTest,
    inputs: Vec<(usize, &'s Column)>,
    validator: Validator,
}

impl<'s> RowGenerator<'s> {
    pub(super) fn new(rule: &'s RuleUnderTest) -> Self {
        Self { rule, inputs: rule.inputs().collect(), validator: Validator::new(&rule.table) }
    }

    pub(super) fn rows(&self, rng: &mut Rng) -> Vec<TestRow> {
        let hints = Hints::of(&self.rule.table, self.rule.kind == Kind::Type, rng);
        // Leave out NULL for a NOT NULL column: such a row would not test any other rule.
        let pool = |(_, column): &(usize, &Column)| {
            hints.values(&column.ty, rng).split_off(column.not_null.into())
        };
        let pools: Vec<Vec<String>> = self.inputs.iter().map(pool).collect();
        match pools.as_slice() {
            [only] => only.iter().map(|cell| self.judged(vec![cell.clone()])).collect(),
            several => self.combinations(several, rng),
        }
    }

    /// Most random rows get the same verdict, so about half of the rows tried are a kept row with
    /// one value changed.
    fn combinations(&self, pools: &[Vec<String>], rng: &mut Rng) -> Vec<TestRow> {
        let mut kept: [Vec<TestRow>; 4] = Default::default();
        let mut seen = HashSet::new();
        let pick = |pool: &[String], rng: &mut Rng| {
            let null = pool.first().filter(|first| *first == NULL && rng.u8(..3) == 0);
            null.or_else(|| rng.choice(pool)).map_or(NULL, String::as_str).to_owned()
        };
        for _ in 0..ROWS_TRIED {
            let parent = rng.choice(&kept).and_then(|rows| rng.choice(rows));
            let mut cells: Vec<String> = match parent {
                Some(parent) => parent.cells.clone(),
                None => pools.iter().map(|pool| pick(pool, rng)).collect(),
            };
            let [changed, other] = [(); 2].map(|()| rng.usize(..pools.len().max(1)));
            let type_of = |at: usize| self.inputs.get(at).map(|(_, column)| &column.ty);
            // Equal values are the boundary case of a comparison between two columns.
            let copied = cells
                .get(other)
                .filter(|cell| {
                    *cell != NULL
                        && other != changed
                        && type_of(other) == type_of(changed)
                        && rng.u8(..4) == 0
                })
                .cloned();
            if let (Some(cell), Some(pool)) = (cells.get_mut(changed), pools.get(changed)) {
                *cell = copied.unwrap_or_else(|| pick(pool, rng));
            }
            if seen.insert(cells.clone()) {
                let row = self.judged(cells);
                let [stores, undecided, fails, raises] = &mut kept;
                let (alike, most) = match row.ours {
                    OurVerdict::Stores => (stores, ROWS_KEPT),
                    OurVerdict::Undecided => (undecided, ROWS_KEPT / 4),
                    OurVerdict::Refuses { raises: false, .. } => (fails, ROWS_KEPT),
                    OurVerdict::Refuses { raises: true, .. } => (raises, ROWS_KEPT / 4),
                };
                alike.extend((alike.len() < most).then_some(row));
            }
        }
        kept.into_iter().flatten().collect()
    }

    /// The row with each of its values made NULL in turn.
    pub(super) fn simpler(&self, row: &TestRow) -> Vec<TestRow> {
        let without = |dropped: usize| {
            let cells = row
                .cells
                .iter()
                .enumerate()
                .map(|(at, cell)| if at == dropped { NULL } else { cell });
            cells.map(str::to_owned).collect::<Vec<_>>()
        };
        (0..row.cells.len())
            .filter(|at| self.inputs.get(*at).is_some_and(|(_, column)| !column.not_null))
            .map(without)
            .filter(|cells| *cells != row.cells)
            .map(|cells| self.judged(cells))
            .collect()
    }

    fn judged(&self, cells: Vec<String>) -> TestRow {
        let given = || self.inputs.iter().zip(&cells);
        let cx = Context::new();
        let outcome = self.validator.judge(
            &cx,
            Operation::Insert,
            given().map(|((at, _), json)| (*at, Cell::Json(json))),
            None,
        );
        let ours = match outcome.violations.first() {
            Some(first) => {
                let is_of_the_rule =
                    |constraint: Option<&str>| constraint.is_none_or(|name| name == self.rule.name);
                let is_plain = first.sqlstate() == "23514"
                    && is_of_the_rule(first.constraint())
                    && self.rule.expression.is_some();
                OurVerdict::Refuses { message: first.to_string(), raises: !is_plain }
            }
            None if outcome.undecided.is_empty() => OurVerdict::Stores,
            None => OurVerdict::Undecided,
        };
        let members: Vec<String> = given()
            .map(|((_, column), json)| format!("{}: {json}", Value::from(column.name.as_str())))
            .collect();
        TestRow { json: format!("{{{}}}", members.join(", ")), cells, ours }
    }
}
