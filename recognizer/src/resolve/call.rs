//! Calls of functions and operators, whether built-in or user-defined.

use checks_model::{Expr, Literal, Reason};
use sqlparser::ast::{self, FunctionArg, FunctionArgExpr, FunctionArguments};

use super::callee::{Callee, CalleeName};
use super::name::{SearchPath, split};
use super::{Resolved, Resolver, Typed, unparenthesized};
use crate::builtins::{self, Builtin, CallSite};
use crate::collation::Collation;
use crate::constant;
use crate::overload::Binding;
use crate::schema::Routine;
use crate::types::{CATALOG, TEXT, Ty};

impl Resolver<'_> {
    pub(super) fn function(&mut self, function: &ast::Function) -> Resolved {
        if let Some((keyword, operands)) = keyword_form(function)
            && let Some(resolved) = self.keyword_function(keyword, operands)
        {
            return resolved;
        }
        let (qualifier, name) = split(&function.name)?;
        let is_visible = |schema: &str| self.path.rank(qualifier, schema).is_some();
        let is_visible_routine = |routine: &Routine<'_>| is_visible(&routine.source.name.schema);
        let is_builtin =
            is_visible(CATALOG) && !self.schema.routines(name).iter().any(is_visible_routine);
        if let Some(reason) = builtins::impure(name).filter(|_| is_builtin) {
            return Err(reason.into());
        }
        let (arg_names, operands): (Vec<_>, Vec<_>) =
            arguments(function).ok_or(Reason::Syntax)?.into_iter().unzip();
        let values = self.all(operands)?;
        if is_builtin && name == "make_interval" {
            return self.make_interval(&arg_names, values);
        }
        if is_builtin && arg_names.iter().all(Option::is_none) && builtins::takes_any(name) {
            let collation = Collation::common(values.iter().map(|value| &value.collation));
            let (expr, ty) = builtins::call_with_any(name, values)?;
            return self.finish(expr, ty, collation);
        }
        self.call(CalleeName { qualifier, name, is_operator: false }, &arg_names, values)
    }

    /// Calls the built-in function behind special SQL syntax, such as `btrim` for `TRIM`.
    pub(super) fn builtin(&mut self, name: &str, values: Vec<Typed>) -> Resolved {
        self.call(
            CalleeName { qualifier: Some(CATALOG), name, is_operator: false },
            &vec![None; values.len()],
            values,
        )
    }

    pub(super) fn prefix(&mut self, operator: &str, operand: &ast::Expr) -> Resolved {
        if let ("-", ast::Expr::Value(value)) = (operator, unparenthesized(operand))
            && let ast::Value::Number(digits, _) = &value.value
        {
            let (expr, ty) = constant::number(&format!("-{digits}"))?;
            return self.finish(expr, ty, Collation::Default);
        }
        let operand = self.expr(operand)?;
        self.operator(operator, vec![operand])
    }

    pub(super) fn operator(&mut self, qualified_name: &str, operands: Vec<Typed>) -> Resolved {
        let (qualifier, name) = qualified_name
            .rsplit_once('.')
            .map_or((None, qualified_name), |(schema, name)| (Some(schema), name));
        self.call(
            CalleeName { qualifier, name, is_operator: true },
            &vec![None; operands.len()],
            operands,
        )
    }

    /// An operator that the syntax implies, and whose schema the server therefore does not print.
    pub(super) fn implied(&mut self, operator: &str, left: Typed, right: Typed) -> Resolved {
        self.with_implied_path(|resolver| resolver.operator(operator, vec![left, right]))
    }

    /// Converts `left` to the left parameter type of the `=` that is implied between the two
    /// values.
    pub(super) fn as_left_of_equals(&mut self, left: Typed, right: Typed) -> Resolved {
        let name = CalleeName { qualifier: None, name: "=", is_operator: true };
        let types = [left.ty.clone(), right.ty.clone()];
        let chosen =
            self.with_implied_path(|resolver| resolver.choose(name, &[None, None], &types))?;
        let (operands, _) = self.coerce_arguments(
            &chosen.ok_or_else(|| name.unsupported(&types))?.parameters,
            vec![left, right],
        )?;
        Ok(operands.into_iter().next().ok_or(Reason::Syntax)?)
    }

    fn with_implied_path<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        if self.path != SearchPath::Deparsed {
            return step(self);
        }
        self.path = SearchPath::Implied;
        let outcome = step(self);
        self.path = SearchPath::Deparsed;
        outcome
    }

    fn call(
        &mut self,
        name: CalleeName<'_>,
        arg_names: &[Option<&str>],
        mut values: Vec<Typed>,
    ) -> Resolved {
        let types: Vec<_> = values.iter().map(|value| value.ty.clone()).collect();
        let Some(chosen) = self.choose(name, arg_names, &types)? else {
            // `text(x)` is a cast when no function of that name takes `x`.
            return match (self.find_type(name.qualifier, name.name)?, values.pop()) {
                (Some(ty), Some(value)) if values.is_empty() => self.coerce(value, &ty),
                _ => Err(name.unsupported(&types).into()),
            };
        };
        match chosen.callee {
            Callee::Builtin(builtin) => {
                self.apply_builtin(name, builtin, &chosen.parameters, values)
            }
            Callee::User { routine, input_indexes, packs_variadic } => {
                self.apply_user(routine, &input_indexes, packs_variadic, values)
            }
            Callee::Missing => Err(name.unsupported(&types).into()),
        }
    }

    fn apply_builtin(
        &mut self,
        name: CalleeName<'_>,
        builtin: &Builtin,
        parameters: &[Ty],
        values: Vec<Typed>,
    ) -> Resolved {
        let (values, binding) = self.coerce_arguments(parameters, values)?;
        let collation = Collation::common(values.iter().map(|value| &value.collation));
        let (exprs, types): (Vec<_>, Vec<_>) =
            values.into_iter().map(|value| (value.expr, value.ty)).unzip();
        let unsupported = || name.unsupported(&types);
        let site = CallSite {
            schema: self.schema,
            types: &types,
            locale: self.schema.locale(&collation),
            unsupported: &unsupported,
        };
        let expr = builtin.build(&site, exprs)?;
        let ty = binding.concrete(&builtin.returns).ok_or_else(unsupported)?;
        self.finish(expr, ty, collation)
    }

    /// Converts each argument to its parameter's type.
    pub(super) fn coerce_arguments(
        &mut self,
        parameters: &[Ty],
        values: Vec<Typed>,
    ) -> Resolved<(Vec<Typed>, Binding)> {
        let types: Vec<_> = values.iter().map(|value| value.ty.clone()).collect();
        let binding = Binding::new(self.schema, parameters, &types).unwrap_or_default();
        let passed = parameters.iter().zip(values).map(|(parameter, value)| {
            match binding.concrete(parameter) {
                Some(ty) => self.coerce(value, &ty),
                None if value.ty != Ty::Unknown || value.expr == Expr::Literal(Literal::Null) => {
                    Ok(value)
                }
                None => self.coerce(value, &TEXT),
            }
        });
        Ok((passed.collect::<Resolved<_>>()?, binding))
    }
}

/// The name and operands of a call that may be SQL syntax rather than a function, such as
/// `COALESCE`.
pub(super) fn keyword_form(function: &ast::Function) -> Option<(&str, Vec<&ast::Expr>)> {
    let [name] = function.name.0.as_slice() else {
        return None;
    };
    let name = name.as_ident().filter(|name| name.quote_style.is_none())?;
    Some((&name.value, arguments(function)?.into_iter().map(|(_, operand)| operand).collect()))
}

fn arguments(function: &ast::Function) -> Option<Vec<(Option<&str>, &ast::Expr)>> {
    let FunctionArguments::List(list) = &function.args else {
        return None;
    };
    let arguments = list.args.iter().map(|argument| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(operand)) => Some((None, operand)),
        FunctionArg::Named { name, arg: FunctionArgExpr::Expr(operand), .. } => {
            Some((Some(name.value.as_str()), operand))
        }
        _ => None,
    });
    arguments.collect()
}
