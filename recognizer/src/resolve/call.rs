//! Calls of functions, operators and casts, whether built in or a user's.

use std::borrow::Cow;

use checks_catalog::{ArgumentMode, CastMethod};
use checks_model::{Expr, Literal, Reason};
use sqlparser::ast::{self, DataType, FunctionArg, FunctionArgExpr, FunctionArguments};

use super::name::{SearchPath, split};
use super::{Resolved, Resolver, Typed, bare};
use crate::builtins::{self, Builtin, Site};
use crate::collation::Collation;
use crate::overload::{self, Binding};
use crate::schema::Routine;
use crate::syntax::VARIADIC;
use crate::type_table::extension_schema;
use crate::types::{CATALOG, Pseudo, TEXT, Ty};
use crate::{cast, constant, tree};

/// A function or operator that could take a call's arguments.
struct Candidate<'a> {
    schema: &'a str,
    rank: usize,
    /// One for each argument.
    parameters: Cow<'a, [Ty]>,
    callee: Callee<'a>,
}

enum Callee<'a> {
    Builtin(&'static Builtin),
    /// With the place of each argument among its inputs. Several share that of a variadic one.
    User {
        routine: &'a Routine<'a>,
        places: Vec<usize>,
        gathers: bool,
    },
    /// An operator whose function the snapshot lacks.
    Missing,
}

/// The name of what is called.
#[derive(Clone, Copy)]
struct Name<'n> {
    qualifier: Option<&'n str>,
    name: &'n str,
    is_operator: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn function(&mut self, function: &ast::Function) -> Resolved {
        if let Some((keyword, operands)) = keyword_form(function)
            && let Some(resolved) = self.keyword_function(keyword, operands)
        {
            return resolved;
        }
        let (qualifier, name) = split(&function.name)?;
        let is_visible = |schema: &str| self.path.rank(qualifier, schema).is_some();
        let is_rival = |routine: &Routine<'_>| is_visible(&routine.source.name.schema);
        let is_builtin = is_visible(CATALOG) && !self.schema.routines(name).iter().any(is_rival);
        if let Some(reason) = builtins::impure(name).filter(|_| is_builtin) {
            return Err(reason.into());
        }
        let (labels, operands): (Vec<_>, Vec<_>) = arguments(function)
            .ok_or(Reason::Syntax)?
            .into_iter()
            .unzip();
        let values = self.all(operands)?;
        if is_builtin && labels.iter().all(Option::is_none) && builtins::takes_any(name) {
            let collation = Collation::common(values.iter().map(|value| &value.collation));
            let (expr, ty) = builtins::call_with_any(name, values)?;
            return self.finish(expr, ty, collation);
        }
        self.call(
            Name {
                qualifier,
                name,
                is_operator: false,
            },
            &labels,
            values,
        )
    }

    /// A function that SQL's own syntax stands for.
    pub(super) fn builtin(&mut self, name: &str, values: Vec<Typed>) -> Resolved {
        self.call(
            Name {
                qualifier: Some(CATALOG),
                name,
                is_operator: false,
            },
            &vec![None; values.len()],
            values,
        )
    }

    pub(super) fn prefix(&mut self, operator: &str, operand: &ast::Expr) -> Resolved {
        if let ("-", ast::Expr::Value(value)) = (operator, bare(operand))
            && let ast::Value::Number(digits, _) = &value.value
        {
            let (expr, ty) = constant::number(&format!("-{digits}"))?;
            return self.finish(expr, ty, Collation::Default);
        }
        let operand = self.expr(operand)?;
        self.operator(operator, vec![operand])
    }

    pub(super) fn operator(&mut self, spelling: &str, operands: Vec<Typed>) -> Resolved {
        let (qualifier, name) = spelling
            .rsplit_once('.')
            .map_or((None, spelling), |(schema, name)| (Some(schema), name));
        self.call(
            Name {
                qualifier,
                name,
                is_operator: true,
            },
            &vec![None; operands.len()],
            operands,
        )
    }

    /// An operator that the syntax implies, and whose schema the server therefore does not print.
    pub(super) fn implied(&mut self, operator: &str, left: Typed, right: Typed) -> Resolved {
        if self.path != SearchPath::Printed {
            return self.operator(operator, vec![left, right]);
        }
        self.path = SearchPath::Implied;
        let resolved = self.operator(operator, vec![left, right]);
        self.path = SearchPath::Printed;
        resolved
    }

    pub(super) fn cast(&mut self, operand: &ast::Expr, data_type: &DataType) -> Resolved {
        let to = self.type_named(data_type)?;
        let operand = match bare(operand) {
            ast::Expr::Array(array) if array.elem.is_empty() => {
                Typed::new(crate::build::text("{}"), Ty::Unknown)
            }
            other => self.expr(other)?,
        };
        self.coerce(operand, &to)
    }

    /// Converts in any context, since the server has already allowed the conversion.
    pub(super) fn coerce(&mut self, value: Typed, to: &Ty) -> Resolved {
        if value.ty == *to {
            return Ok(value);
        }
        if adds_constraints(&value.ty, to) && !tree::measure(&value.expr).is_closed {
            return Err(cast::unsupported(&value.ty, to).into());
        }
        let (from, target) = (value.ty.plain(), to.plain());
        let schema = self.schema;
        let user_cast = |from: &Ty, to: &Ty| {
            schema
                .casts
                .iter()
                .find(|cast| cast.from == *from && cast.to == *to)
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
        self.finish(expr, to.clone(), value.collation)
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

    fn call(
        &mut self,
        name: Name<'_>,
        labels: &[Option<&str>],
        mut values: Vec<Typed>,
    ) -> Resolved {
        let types: Vec<_> = values.iter().map(|value| value.ty.clone()).collect();
        let Some(chosen) = self.choose(name, labels, &types)? else {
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
            Callee::User {
                routine,
                places,
                gathers,
            } => self.apply_user(routine, &places, gathers, values),
            Callee::Missing => Err(name.unsupported(&types).into()),
        }
    }

    fn choose(
        &self,
        name: Name<'_>,
        labels: &[Option<&str>],
        types: &[Ty],
    ) -> Result<Option<Candidate<'a>>, Reason> {
        let mut candidates = self.candidates(name, labels);
        let best = |candidates: &[Candidate<'_>]| {
            let parameters: Vec<_> = candidates
                .iter()
                .map(|candidate| &*candidate.parameters)
                .collect();
            overload::best(self.schema, types, &parameters, name.is_operator)
        };
        let found = best(&candidates);
        let Some(&first) = found.iter().min_by_key(|&&at| candidates[at].rank) else {
            return Ok(None);
        };
        let chosen = &candidates[first];
        // What an extension has in the snapshot repeats what the table of built-ins says of it.
        let is_hidden = |other: &Candidate<'_>| {
            other.parameters == chosen.parameters
                && (other.rank > chosen.rank
                    || (other.schema == chosen.schema
                        && !matches!(chosen.callee, Callee::User { gathers: true, .. })))
        };
        if found
            .iter()
            .any(|&at| at != first && !is_hidden(&candidates[at]))
        {
            let is_one_schema = found
                .iter()
                .all(|&at| candidates[at].schema == chosen.schema);
            return Err(if is_one_schema {
                name.unsupported(types)
            } else {
                Reason::Ambiguous(name.name.to_owned())
            });
        }
        let chosen = candidates.swap_remove(first);
        if self.may_lose_to_builtin(name, &chosen, types) {
            return Err(name.unsupported(types));
        }
        if name.qualifier.is_none() && self.path.doubts(chosen.schema) {
            candidates.retain(|other| other.schema != chosen.schema);
            if !best(&candidates).is_empty() {
                return Err(Reason::Ambiguous(name.name.to_owned()));
            }
        }
        Ok(Some(chosen))
    }

    /// Whether PostgreSQL may prefer to this user's function a built-in one that we do not know.
    fn may_lose_to_builtin(&self, name: Name<'_>, chosen: &Candidate<'_>, types: &[Ty]) -> bool {
        let (Callee::User { routine, .. }, Some(rank)) =
            (&chosen.callee, self.path.rank(name.qualifier, CATALOG))
        else {
            return false;
        };
        let is_exact = chosen
            .parameters
            .iter()
            .cloned()
            .eq(types.iter().map(Ty::unmodified));
        let has_own_type = types
            .iter()
            .any(|ty| matches!(ty.base(), Ty::Enum(_) | Ty::Composite(_)));
        if name.is_operator {
            let is_opaque = |ty: &Ty| matches!(ty.base(), Ty::Opaque(_));
            return !is_exact && !has_own_type && types.iter().any(is_opaque);
        }
        (routine.source.hidden_by_builtin && rank < chosen.rank)
            || (routine.source.overloads_builtin
                && !is_exact
                && builtins::named(name.name).is_empty())
    }

    fn candidates(&self, name: Name<'_>, labels: &[Option<&str>]) -> Vec<Candidate<'a>> {
        let schema = self.schema;
        let mut all = Vec::new();
        let mut offer = |home: &'a str, parameters, callee| {
            if let Some(rank) = self.path.rank(name.qualifier, home) {
                all.push(Candidate {
                    schema: home,
                    rank,
                    parameters,
                    callee,
                });
            }
        };
        for builtin in builtins::named(name.name) {
            let home = builtin.extension.map_or(Some(CATALOG), |extension| {
                extension_schema(schema.snapshot, extension)
            });
            if let (Some(home), Some(parameters)) = (home, builtin.parameters_for(labels)) {
                offer(home, parameters, Callee::Builtin(builtin));
            }
        }
        for operator in schema
            .operators(name.name)
            .iter()
            .filter(|_| name.is_operator)
        {
            let parameters: Vec<_> = operator
                .left
                .iter()
                .chain(&operator.right)
                .map(|ty| schema.types.get(ty))
                .collect();
            let user = |routine| Callee::User {
                routine,
                places: (0..labels.len()).collect(),
                gathers: false,
            };
            let routine = schema
                .routine(&operator.function)
                .filter(|_| operator.extension.is_none());
            if parameters.len() == labels.len() {
                offer(
                    &operator.name.schema,
                    Cow::Owned(parameters),
                    routine.map_or(Callee::Missing, user),
                );
            }
        }
        for routine in schema
            .routines(name.name)
            .iter()
            .filter(|_| !name.is_operator)
        {
            if let Some((places, gathers)) = arrange(routine, labels) {
                let parameters = places
                    .iter()
                    .map(|&place| parameter(routine, place, gathers))
                    .collect();
                offer(
                    &routine.source.name.schema,
                    Cow::Owned(parameters),
                    Callee::User {
                        routine,
                        places,
                        gathers,
                    },
                );
            }
        }
        all
    }

    fn apply_builtin(
        &mut self,
        name: Name<'_>,
        builtin: &Builtin,
        parameters: &[Ty],
        values: Vec<Typed>,
    ) -> Resolved {
        let (values, binding) = self.pass(parameters, values)?;
        let collation = Collation::common(values.iter().map(|value| &value.collation));
        let (exprs, types): (Vec<_>, Vec<_>) = values
            .into_iter()
            .map(|value| (value.expr, value.ty))
            .unzip();
        let unsupported = || name.unsupported(&types);
        let site = Site {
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
    pub(super) fn pass(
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

impl Name<'_> {
    fn unsupported(self, types: &[Ty]) -> Reason {
        let schema = self
            .qualifier
            .filter(|schema| ![CATALOG, "public"].contains(schema));
        let name = schema.map_or_else(
            || self.name.to_owned(),
            |schema| format!("{schema}.{}", self.name),
        );
        let opaque = types
            .iter()
            .find_map(|ty| ty.find(&|part| matches!(part, Ty::Opaque(_))));
        let listed: Vec<_> = types.iter().take(8).map(Ty::to_string).collect();
        match (opaque, listed.as_slice()) {
            _ if builtins::named(self.name).is_empty() && !self.is_operator => {
                builtins::impure(self.name).unwrap_or(Reason::Function(name))
            }
            (Some(opaque), _) => Reason::Type(opaque.to_string()),
            (None, [left, right]) if self.is_operator => {
                Reason::Operator(format!("{left} {name} {right}"))
            }
            (None, [operand]) if self.is_operator => Reason::Operator(format!("{name} {operand}")),
            (None, _) => Reason::Function(format!("{name}({})", listed.join(", "))),
        }
    }
}

/// The name and operands of a call that may be one of SQL's own forms, such as `COALESCE`.
pub(super) fn keyword_form(function: &ast::Function) -> Option<(&str, Vec<&ast::Expr>)> {
    let [name] = function.name.0.as_slice() else {
        return None;
    };
    let name = name.as_ident().filter(|name| name.quote_style.is_none())?;
    Some((
        &name.value,
        arguments(function)?
            .into_iter()
            .map(|(_, operand)| operand)
            .collect(),
    ))
}

/// The type that an argument in this place is passed as.
pub(super) fn parameter(routine: &Routine<'_>, place: usize, gathers: bool) -> Ty {
    let Some((argument, ty)) = routine.inputs.get(place) else {
        return Ty::Unknown;
    };
    match ty {
        _ if !gathers || argument.mode != ArgumentMode::Variadic => ty.clone(),
        Ty::Pseudo(Pseudo::Array) => Ty::Pseudo(Pseudo::Element),
        Ty::Pseudo(Pseudo::CompatibleArray) => Ty::Pseudo(Pseudo::Compatible),
        array => array.item().unwrap_or(array).clone(),
    }
}

fn arguments(function: &ast::Function) -> Option<Vec<(Option<&str>, &ast::Expr)>> {
    let FunctionArguments::List(list) = &function.args else {
        return None;
    };
    let arguments = list.args.iter().map(|argument| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(operand)) => Some((None, operand)),
        FunctionArg::Named {
            name,
            arg: FunctionArgExpr::Expr(operand),
            ..
        } => Some((Some(name.value.as_str()), operand)),
        _ => None,
    });
    arguments.collect()
}

/// The input that each argument is for, and whether the last ones are gathered into an array.
fn arrange(routine: &Routine<'_>, labels: &[Option<&str>]) -> Option<(Vec<usize>, bool)> {
    let inputs = &routine.inputs;
    let is_variadic = inputs
        .last()
        .is_some_and(|(last, _)| last.mode == ArgumentMode::Variadic);
    let gathers = is_variadic && labels.iter().all(Option::is_none) && labels.len() >= inputs.len();
    let place = |(at, label): (usize, &Option<&str>)| match *label {
        None if gathers => Some(at.min(inputs.len() - 1)),
        None | Some(VARIADIC) => (at < inputs.len()).then_some(at),
        Some(label) => inputs
            .iter()
            .position(|(input, _)| input.name.as_deref() == Some(label)),
    };
    let places: Vec<_> = labels
        .iter()
        .enumerate()
        .map(place)
        .collect::<Option<_>>()?;
    let is_complete = inputs
        .iter()
        .enumerate()
        .all(|(place, (input, _))| input.default.is_some() || places.contains(&place));
    is_complete.then_some((places, gathers))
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
