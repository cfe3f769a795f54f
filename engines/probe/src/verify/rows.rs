//! Rows on both sides of a rule.

use std::collections::HashSet;

use checks_model::Column;
use checks_values::Context;
use fastrand::Rng;
use serde_json::Value;
use validator_runtime::dynamic::{Cell, Operation, Validator};

use super::subject::{Kind, Subject};
use super::values::{Hints, NULL};

/// How many rows are tried for a rule on several columns, and how many of each verdict are kept.
const TRIED: usize = 400;
const KEPT: usize = 40;

pub(super) struct Row {
    /// The JSON text of each input.
    cells: Vec<String>,
    pub(super) json: String,
    pub(super) ours: Ours,
}

pub(super) enum Ours {
    Stores,
    Undecided,
    /// With `raises`, other than by the rule being false.
    Refuses {
        message: String,
        raises: bool,
    },
}

pub(super) struct Prober<'s> {
    subject: &'s Subject,
    inputs: Vec<(usize, &'s Column)>,
    validator: Validator,
}

impl<'s> Prober<'s> {
    pub(super) fn new(subject: &'s Subject) -> Self {
        Self {
            subject,
            inputs: subject.inputs().collect(),
            validator: Validator::new(&subject.table),
        }
    }

    pub(super) fn rows(&self, rng: &mut Rng) -> Vec<Row> {
        let hints = Hints::of(&self.subject.table, self.subject.kind == Kind::Type, rng);
        // A row with NULL in a NOT NULL column says nothing of any other rule.
        let pool = |(_, column): &(usize, &Column)| {
            hints.values(&column.ty, rng).split_off(column.not_null.into())
        };
        let pools: Vec<Vec<String>> = self.inputs.iter().map(pool).collect();
        match pools.as_slice() {
            [only] => only.iter().map(|cell| self.judged(vec![cell.clone()])).collect(),
            several => self.combinations(several, rng),
        }
    }

    /// Most random rows fall on one side of a rule, so half of these are one step from a kept row.
    fn combinations(&self, pools: &[Vec<String>], rng: &mut Rng) -> Vec<Row> {
        let mut kept: [Vec<Row>; 4] = Default::default();
        let mut seen = HashSet::new();
        let pick = |pool: &[String], rng: &mut Rng| {
            let null = pool.first().filter(|first| *first == NULL && rng.u8(..3) == 0);
            null.or_else(|| rng.choice(pool)).map_or(NULL, String::as_str).to_owned()
        };
        for _ in 0..TRIED {
            let parent = rng.choice(&kept).and_then(|rows| rng.choice(rows));
            let mut cells: Vec<String> = match parent {
                Some(parent) => parent.cells.clone(),
                None => pools.iter().map(|pool| pick(pool, rng)).collect(),
            };
            let [changed, other] = [(); 2].map(|()| rng.usize(..pools.len().max(1)));
            let type_of = |at: usize| self.inputs.get(at).map(|(_, column)| &column.ty);
            // Equal values are the edge of a comparison between two columns.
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
                    Ours::Stores => (stores, KEPT),
                    Ours::Undecided => (undecided, KEPT / 4),
                    Ours::Refuses { raises: false, .. } => (fails, KEPT),
                    Ours::Refuses { raises: true, .. } => (raises, KEPT / 4),
                };
                alike.extend((alike.len() < most).then_some(row));
            }
        }
        kept.into_iter().flatten().collect()
    }

    /// The row with each of its values made NULL in turn.
    pub(super) fn simpler(&self, row: &Row) -> Vec<Row> {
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

    fn judged(&self, cells: Vec<String>) -> Row {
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
                let is_of_the_rule = |constraint: Option<&str>| {
                    constraint.is_none_or(|name| name == self.subject.name)
                };
                let is_plain = first.sqlstate() == "23514"
                    && is_of_the_rule(first.constraint())
                    && self.subject.expression.is_some();
                Ours::Refuses { message: first.to_string(), raises: !is_plain }
            }
            None if outcome.undecided.is_empty() => Ours::Stores,
            None => Ours::Undecided,
        };
        let members: Vec<String> = given()
            .map(|((_, column), json)| format!("{}: {json}", Value::from(column.name.as_str())))
            .collect();
        Row { json: format!("{{{}}}", members.join(", ")), cells, ours }
    }
}
