//! Splits predicates into rules, and classifies each rule by its shape.

mod named;

use checks_model::{
    Expr, LengthBound, NumericRange, Recognition, Rule, Shape, TruthTest, Unrecognized,
};

use crate::build;
use crate::types::Ty;

/// The parts of one CHECK, as they are found.
pub(crate) struct Parts<'a> {
    type_of: &'a dyn Fn(&str) -> Option<Ty>,
    parts: Vec<Recognition>,
    /// The parts that have one bound and may still get the other: each part's index and predicate.
    half_open: Vec<(usize, Expr)>,
    unsatisfiable: bool,
}

/// How many one-sided bounds are kept for merging. The limit keeps a long chain of them linear in
/// time.
const MAX_HALF_OPEN: usize = 32;

impl<'a> Parts<'a> {
    pub fn new(type_of: &'a dyn Fn(&str) -> Option<Ty>) -> Self {
        Self { type_of, parts: Vec::new(), half_open: Vec::new(), unsatisfiable: false }
    }

    pub fn push(&mut self, predicate: Expr) {
        match predicate {
            Expr::And(all) => all.into_iter().for_each(|part| self.push(part)),
            // A CHECK rejects only false, so `p IS NOT FALSE` is the same as `p`.
            Expr::Not(ref test) if let Expr::Is(inner, TruthTest::False) = &**test => {
                self.push((**inner).clone())
            }
            other => match self.unguarded(&other) {
                Some(all) => all.into_iter().for_each(|part| self.push(part)),
                None => self.push_rule(other),
            },
        }
    }

    pub fn push_unrecognized(&mut self, part: Unrecognized) {
        self.parts.push(Recognition::Unrecognized(part));
    }

    /// The parts, and whether they are known to reject every value except NULL.
    pub fn finish(self) -> (Vec<Recognition>, bool) {
        (self.parts, self.unsatisfiable)
    }

    /// The conjuncts of `p` in `x IS NULL OR p`, if a NULL `x` satisfies them without the guard.
    fn unguarded(&self, predicate: &Expr) -> Option<Vec<Expr>> {
        let (column, guarded) = match predicate {
            Expr::Or(all) => {
                let (index, column) = all
                    .iter()
                    .enumerate()
                    .find_map(|(index, operand)| Some((index, self.guard(operand)?)))?;
                (column, build::or(all[..index].iter().chain(&all[index + 1..]).cloned()))
            }
            Expr::Case { arms, otherwise } => match arms.as_slice() {
                [(when, then)] if [build::NULL, build::TRUE].contains(then) => {
                    (self.guard(when)?, (**otherwise).clone())
                }
                _ => return None,
            },
            _ => return None,
        };
        let mut parts = if let Expr::And(all) = guarded { all } else { vec![guarded] };
        parts.retain(|part| !matches!(part, Expr::IsNotNull(tested) if **tested == *column));
        let guard_is_redundant = !parts.is_empty()
            && parts
                .iter()
                .all(|part| part.columns().len() == 1 && build::needs_no_guard(part, column));
        guard_is_redundant.then_some(parts)
    }

    fn guard<'e>(&self, test: &'e Expr) -> Option<&'e Expr> {
        let Expr::IsNull(tested) = test else {
            return None;
        };
        matches!(&**tested, Expr::Column(name) if (self.type_of)(name).is_some_and(|ty| !ty.is_record())).then_some(tested)
    }

    fn push_rule(&mut self, predicate: Expr) {
        self.unsatisfiable |= predicate == build::FALSE || named::is_negative_length(&predicate);
        let mut columns: Vec<_> = predicate.columns().into_iter().map(str::to_owned).collect();
        if columns.len() != 1 {
            return self
                .parts
                .push(Recognition::Recognized(Rule::MultiColumn { columns, predicate }));
        }
        let column = columns.remove(0);
        let shape = match (self.type_of)(&column).and_then(|ty| named::shape(&predicate, &ty)) {
            Some(shape) if self.merge_bound(&column, &shape, &predicate) => return,
            Some(shape) => {
                if is_half_open(&shape) {
                    self.half_open.drain(..self.half_open.len().saturating_sub(MAX_HALF_OPEN));
                    self.half_open.push((self.parts.len(), predicate));
                }
                shape
            }
            None => Shape::Predicate(predicate),
        };
        self.parts.push(Recognition::Recognized(Rule::SingleColumn { column, shape }));
    }

    /// Merges a bound into an earlier part that has the opposite bound. Returns whether there was
    /// one.
    fn merge_bound(&mut self, column: &str, bound: &Shape, predicate: &Expr) -> bool {
        for waiting in 0..self.half_open.len() {
            if let Recognition::Recognized(Rule::SingleColumn { column: other, shape }) =
                &mut self.parts[self.half_open[waiting].0]
                && other == column
                && let Some(merged) = merged(shape, bound).or_else(|| merged(bound, shape))
            {
                let (_, earlier) = self.half_open.remove(waiting);
                self.unsatisfiable |= merged.is_none();
                *shape = merged.unwrap_or_else(|| {
                    Shape::Predicate(Expr::And(vec![earlier, predicate.clone()]))
                });
                return true;
            }
        }
        false
    }
}

fn is_half_open(shape: &Shape) -> bool {
    matches!(shape, Shape::NumericRange(range) if range.min().is_some() != range.max().is_some())
        || matches!(shape, Shape::LengthBound(bound) if bound.min().is_some() != bound.max().is_some())
}

/// Combines a lone lower bound with a lone upper bound. Returns `None` if the shapes are not such a
/// pair, and `Some(None)` if no value satisfies both.
fn merged(lower: &Shape, upper: &Shape) -> Option<Option<Shape>> {
    match (lower, upper) {
        (Shape::NumericRange(lower), Shape::NumericRange(upper))
            if lower.max().is_none() && upper.min().is_none() =>
        {
            Some(
                NumericRange::new(lower.min().cloned(), upper.max().cloned())
                    .ok()
                    .map(Shape::NumericRange),
            )
        }
        (Shape::LengthBound(lower), Shape::LengthBound(upper))
            if lower.unit() == upper.unit() && lower.max().is_none() && upper.min().is_none() =>
        {
            Some(
                LengthBound::new(lower.unit(), lower.min(), upper.max())
                    .ok()
                    .map(Shape::LengthBound),
            )
        }
        _ => None,
    }
}
