//! Casts, whether explicit or implicit, built-in or user-defined.

use checks_catalog::CastMethod;
use checks_model::{Domain, Expr, Function, Reason};
use sqlparser::ast::{self, DataType};

use super::name::SearchPath;
use super::{Namespace, Resolved, Resolver, Typed, unparenthesized};
use crate::collation::Collation;
use crate::types::{TEXT, Ty};
use crate::{build, cast, syntax, tree};

impl Resolver<'_> {
    pub(super) fn cast(&mut self, operand: &ast::Expr, data_type: &DataType) -> Resolved {
        let to = self.type_named(data_type)?;
        let operand = match unparenthesized(operand) {
            ast::Expr::Array(array) if array.elem.is_empty() => {
                Typed::new(build::text("{}"), Ty::Unknown)
            }
            other => self.expr(other)?,
        };
        self.coerce(operand, &to)
    }

    /// Converts a value, whatever context the cast requires, since the server has already allowed
    /// it.
    pub(super) fn coerce(&mut self, value: Typed, to: &Ty) -> Resolved {
        if value.ty == *to {
            return Ok(value);
        }
        if adds_constraints(&value.ty, to) && !tree::measure(&value.expr).is_constant {
            return self.constrain(value, to);
        }
        let (from, target) = (value.ty.plain(), to.plain());
        let schema = self.schema;
        let user_cast = |from: &Ty, to: &Ty| {
            schema.casts.iter().find(|cast| cast.from == *from && cast.to == *to)
        };
        let for_items = from
            .item()
            .zip(target.item())
            .and_then(|(from, to)| user_cast(&from.plain(), &to.plain()));
        let value = match user_cast(&from, &target).map(|cast| &cast.source.method) {
            None if for_items.is_none() => value,
            Some(CastMethod::Function(signature))
                if let Some(routine) = schema.routine(signature)
                    && routine.inputs.len() == 1 =>
            {
                self.apply_user(routine, &[0], false, vec![value])?
            }
            Some(CastMethod::InOut)
                if value.ty.is_text() || matches!(from, Ty::Enum(_)) || from.is_integer() =>
            {
                Typed {
                    expr: cast::convert(value.expr, &from, &TEXT)?,
                    ty: TEXT,
                    collation: value.collation,
                }
            }
            Some(CastMethod::Function(_) | CastMethod::InOut | CastMethod::Binary) | None => {
                return Err(cast::unsupported(&from, &target).into());
            }
        };
        let expr = cast::convert(value.expr, &value.ty, to)?;
        let collation = match Collation::of(to) {
            Collation::Default => value.collation,
            of_domain => of_domain,
        };
        self.finish(expr, to.clone(), collation)
    }

    /// Converts a value to a domain. The result raises an error if a constraint of the domain
    /// fails.
    fn constrain(&mut self, value: Typed, to: &Ty) -> Resolved {
        let Ty::Domain(domain) = to else {
            return Err(cast::unsupported(&value.ty, to).into());
        };
        let from = value.ty.clone();
        let value = self.coerce(value, &domain.base)?;
        let mut expr = value.expr.clone();
        if domain.source.not_null {
            expr = build::call(Function::Required, [expr]);
        }
        for check in &domain.source.checks {
            let subject = Typed::new(value.expr.clone(), domain.base.clone());
            let holds = self
                .domain_check(&check.expression, subject)
                .map_err(|_| cast::unsupported(&from, to))?;
            expr = build::call(Function::Checked, [expr, holds]);
        }
        let collation = match Collation::of(to) {
            Collation::Default => value.collation,
            of_domain => of_domain,
        };
        self.finish(expr, to.clone(), collation)
    }

    fn domain_check(&mut self, expression: &str, subject: Typed) -> Resolved<Expr> {
        let tokens = syntax::tokenize(expression).ok_or(Reason::Syntax)?;
        let ast = syntax::parse(&tokens)?;
        let names =
            Namespace::Parameters { owner: "", values: vec![(Some(Domain::VALUE), subject)] };
        let names = std::mem::replace(&mut self.names, names);
        let path = std::mem::replace(&mut self.path, SearchPath::Deparsed);
        let holds = self.condition(&ast);
        (self.names, self.path) = (names, path);
        holds
    }

    /// Converts values to the type that they have in common.
    pub(super) fn unify(&mut self, values: Vec<Typed>) -> Resolved<(Vec<Expr>, Ty, Collation)> {
        let ty = cast::common(self.schema, values.iter().map(|value| &value.ty))?;
        let collation = Collation::common(values.iter().map(|value| &value.collation));
        let exprs = values
            .into_iter()
            .map(|value| Ok(self.coerce(value, &ty)?.expr))
            .collect::<Resolved<_>>()?;
        Ok((exprs, ty, collation))
    }
}

/// Whether the conversion checks a domain's constraints that the value has not already met.
fn adds_constraints(from: &Ty, to: &Ty) -> bool {
    match to {
        _ if from == to
            || matches!(from, Ty::Domain(domain) if !adds_constraints(&domain.base, to)) =>
        {
            false
        }
        Ty::Domain(domain) => {
            domain.source.not_null
                || !domain.source.checks.is_empty()
                || adds_constraints(from, &domain.base)
        }
        Ty::Array(item) => adds_constraints(from.item().unwrap_or(from), item),
        _ => false,
    }
}
