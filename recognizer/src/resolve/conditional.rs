//! CASE and its relatives, which choose among values.

use checks_model::{Comparison, Expr, Function, Locale, Reason};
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
        // ELSE comes first in the choice of the common type.
        let mut results = vec![match otherwise {
            Some(otherwise) => self.expr(otherwise)?,
            None => Typed::new(build::NULL, Ty::Unknown),
        }];
        results.extend(self.all(arms.iter().map(|arm| &arm.result))?);
        let (results, ty, collation) = self.unify(results)?;
        let mut results = results.into_iter();
        let otherwise = results.next().unwrap_or(build::NULL);
        self.finish(
            build::case(conditions.into_iter().zip(results), otherwise),
            ty,
            collation,
        )
    }

    pub(super) fn coalesce(&mut self, operands: Vec<&ast::Expr>) -> Resolved {
        let values = self.all(operands)?;
        let (values, ty, collation) = self.unify(values)?;
        self.finish(build::call(Function::Coalesce, values), ty, collation)
    }

    /// GREATEST or LEAST.
    pub(super) fn extreme(
        &mut self,
        function: fn(Locale) -> Function,
        operands: Vec<&ast::Expr>,
    ) -> Resolved {
        let values = self.all(operands)?;
        let (values, ty, collation) = self.unify(values)?;
        // These are ordered by other text than that which they hold.
        if let Some(part) = ty.find(&|part| [BPCHAR, CITEXT].contains(&part.unmodified())) {
            return Err(Reason::Type(part.to_string()).into());
        }
        let locale = builtins::ordering(self.schema, &ty, self.schema.locale(&collation))?;
        self.finish(build::call(function(locale), values), ty, collation)
    }

    pub(super) fn null_if(&mut self, value: &ast::Expr, unwanted: &ast::Expr) -> Resolved {
        let (value, unwanted) = (self.expr(value)?, self.expr(unwanted)?);
        let is_equal = self.implied("=", value.clone(), unwanted.clone())?.expr;
        // The result has the type that `=` takes, which is the value's own among near relatives.
        let is_mixed = |ty: &Ty| {
            value.ty.is_integer() && ty.is_integer() || value.ty.is_float() && ty.is_float()
        };
        let value =
            if is_mixed(&unwanted.ty) || value.ty.category() == crate::types::Category::DateTime {
                value
            } else if value.ty.is_integer() && unwanted.ty.is_float() {
                self.coerce(value, &crate::types::FLOAT8)?
            } else {
                let ty = crate::cast::common(self.schema, [&value.ty, &unwanted.ty].into_iter())?;
                self.coerce(value, &ty.plain())?
            };
        self.finish(
            build::case([(is_equal, build::NULL)], value.expr),
            value.ty,
            value.collation,
        )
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
        let is_builtin = self
            .schema
            .operators("=")
            .iter()
            .all(|operator| operator.extension.is_some())
            || [&left, &right]
                .iter()
                .all(|value| value.ty.scalar().is_some() && value.ty.plain() == left.ty.plain());
        Ok(match self.implied("=", left, right)?.expr {
            Expr::Compare {
                left,
                how: Comparison::Eq,
                right,
                of,
            } if is_builtin => Expr::Compare {
                left,
                how: Comparison::Distinct,
                right,
                of,
            },
            is_equal => build::case(
                [
                    (build::and(absences.clone()), build::FALSE),
                    (build::or(absences), build::TRUE),
                ],
                build::not(is_equal),
            ),
        })
    }
}
