//! Splits predicates into rules, and gives each the name of its shape if it has one.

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
    /// The parts that have one bound and may yet get the other, with what they were made from.
    half_open: Vec<(usize, Expr)>,
    unsatisfiable: bool,
}

/// How many bounds wait for their other end, which keeps a long chain of them linear.
const MAX_HALF_OPEN: usize = 32;

impl<'a> Parts<'a> {
    pub fn new(type_of: &'a dyn Fn(&str) -> Option<Ty>) -> Self {
        Self { type_of, parts: Vec::new(), half_open: Vec::new(), unsatisfiable: false }
    }

    pub fn push(&mut self, predicate: Expr) {
        match predicate {
            Expr::And(all) => all.into_iter().for_each(|part| self.push(part)),
            // Only false refuses, so this says what the CHECK does already.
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

    /// The parts, and whether it is known that no value but NULL meets them.
    pub fn finish(self) -> (Vec<Recognition>, bool) {
        (self.parts, self.unsatisfiable)
    }

    /// The parts of `p` in `x IS NULL OR p`, if NULL meets them without the guard.
    fn unguarded(&self, predicate: &Expr) -> Option<Vec<Expr>> {
        let (column, guarded) = match predicate {
            Expr::Or(all) => {
                let (at, column) = all
                    .iter()
                    .enumerate()
                    .find_map(|(at, operand)| Some((at, self.guard(operand)?)))?;
                (column, build::or(all[..at].iter().chain(&all[at + 1..]).cloned()))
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
        let is_free = !parts.is_empty()
            && parts
                .iter()
                .all(|part| part.columns().len() == 1 && build::needs_no_guard(part, column));
        is_free.then_some(parts)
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
            Some(shape) if self.closes(&column, &shape, &predicate) => return,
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

    /// Merges a bound into an earlier part that has the opposite one, if there is such a part.
    fn closes(&mut self, column: &str, bound: &Shape, predicate: &Expr) -> bool {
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

/// `None` unless these are a lone lower and a lone upper bound; `Some(None)` if nothing is between.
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
