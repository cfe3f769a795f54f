//! CASE, COALESCE, GREATEST, LEAST, NULLIF and IS DISTINCT FROM.

use checks_model::{Compared, Comparison, Expr, Function};
use sqlparser::ast::{self, CaseWhen};

use super::list::paired_fields;
use super::{Resolved, Resolver, Typed};
use crate::types::{BPCHAR, CITEXT, TEXT, Ty};
use crate::{build, builtins, tree};

impl Resolver<'_> {
    pub(super) fn case(
        &mut self,
        subject: Option<&ast::Expr>,
        arms: &[CaseWhen],
        otherwise: Option<&ast::Expr>,
    ) -> Resolved {
        let subject = match subject.map(|subject| self.expr(subject)).transpose()? {
            Some(literal) if literal.ty == Ty::Unknown => Some(self.coerce(literal, &TEXT)?),
            subject => subject,
        };
        let mut conditions = Vec::new();
        for CaseWhen { condition, .. } in arms {
            conditions.push(match &subject {
                Some(subject) => {
                    let value = self.expr(condition)?;
                    self.implied("=", subject.clone(), value)?.expr
                }
                None => self.condition(condition)?,
            });
        }
        let mut is_settled = false;
        let mut results = Vec::new();
        for (arm, condition) in arms.iter().zip(&conditions) {
            let is_dead = is_settled || [build::FALSE, build::NULL].contains(condition);
            is_settled |= *condition == build::TRUE;
            results.push(self.arm(&arm.result, is_dead)?);
        }
        // ELSE comes first in the choice of the common type.
        let otherwise = otherwise.map(|otherwise| self.arm(otherwise, is_settled)).transpose()?;
        results.insert(0, otherwise.unwrap_or_else(|| Typed::new(build::NULL, Ty::Unknown)));
        let (results, ty, collation) = self.unify(results)?;
        let mut results = results.into_iter();
        let otherwise = results.next().unwrap_or(build::NULL);
        self.finish(build::case(conditions.into_iter().zip(results), otherwise), ty, collation)
    }

    fn arm(&mut self, result: &ast::Expr, is_dead: bool) -> Resolved {
        let was_dead = self.is_dead;
        self.is_dead |= is_dead;
        let resolved = self.expr(result);
        self.is_dead = was_dead;
        resolved
    }

    pub(super) fn coalesce(&mut self, operands: Vec<&ast::Expr>) -> Resolved {
        let values = self.all(operands)?;
        let (values, ty, collation) = self.unify(values)?;
        self.finish(build::call(Function::Coalesce, values), ty, collation)
    }

    /// Resolves GREATEST (`beats` is `>`) or LEAST (`<`). A later operand wins if it `beats` the
    /// best so far.
    pub(super) fn greatest_or_least(
        &mut self,
        beats: Comparison,
        operands: Vec<&ast::Expr>,
    ) -> Resolved {
        let values = self.all(operands)?;
        let (values, ty, collation) = self.unify(values)?;
        let locale = builtins::ordering_locale(self.schema, &ty, self.schema.locale(&collation))?;
        if ty.find(&|part| [BPCHAR, CITEXT].contains(&part.unmodified())).is_none() {
            let function = if beats == Comparison::Gt {
                Function::Greatest(locale)
            } else {
                Function::Least(locale)
            };
            return self.finish(build::call(function, values), ty, collation);
        }
        // `char(n)` and citext are compared in a converted form but returned unconverted, so expand
        // the call into CASEs.
        values.into_iter().try_fold(Typed::new(build::NULL, Ty::Unknown), |best, next| {
            let [later, earlier] = [&next, &best.expr]
                .map(|value| builtins::comparable(self.schema, value.clone(), &ty));
            let wins = build::compare(later?, beats, earlier?, Compared::Text(locale));
            let wins = if tree::is_null(&best.expr) {
                build::TRUE
            } else {
                build::or([build::absent(best.expr.clone(), false), wins])
            };
            self.finish(build::case([(wins, next)], best.expr), ty.clone(), collation.clone())
        })
    }

    pub(super) fn null_if(&mut self, value: &ast::Expr, unwanted: &ast::Expr) -> Resolved {
        let (value, unwanted) = (self.expr(value)?, self.expr(unwanted)?);
        let is_equal = self.implied("=", value.clone(), unwanted.clone())?.expr;
        let value = self.as_left_of_equals(value, unwanted)?;
        self.finish(build::case([(is_equal, build::NULL)], value.expr), value.ty, value.collation)
    }

    pub(super) fn distinct(
        &mut self,
        left: &ast::Expr,
        right: &ast::Expr,
        negated: bool,
    ) -> Resolved {
        let pairs = paired_fields(left, right).unwrap_or_else(|| vec![[left, right]]);
        let tests = pairs
            .into_iter()
            .map(|[left, right]| self.differs(left, right))
            .collect::<Resolved<Vec<_>>>()?;
        self.boolean(build::not_if(negated, build::or(tests)))
    }

    fn differs(&mut self, left: &ast::Expr, right: &ast::Expr) -> Resolved<Expr> {
        let (left, right) = (self.expr(left)?, self.expr(right)?);
        let absent = |value: &Typed| build::absent(value.expr.clone(), value.ty.is_record());
        for (null, other) in [(&left, &right), (&right, &left)] {
            if tree::is_null(&null.expr) {
                return Ok(if other.ty.is_record() {
                    build::not(absent(other))
                } else {
                    build::null_test(other.expr.clone(), false)
                });
            }
        }
        let absences = [absent(&left), absent(&right)];
        let is_builtin =
            self.schema.operators("=").iter().all(|operator| operator.extension.is_some())
                || [&left, &right].iter().all(|value| {
                    value.ty.scalar().is_some() && value.ty.plain() == left.ty.plain()
                });
        Ok(match self.implied("=", left, right)?.expr {
            Expr::Compare { left, how: Comparison::Eq, right, of } if is_builtin => {
                Expr::Compare { left, how: Comparison::Distinct, right, of }
            }
            is_equal => build::case(
                [(build::and(absences.clone()), build::FALSE), (build::or(absences), build::TRUE)],
                build::not(is_equal),
            ),
        })
    }
}
