//! Inlines calls of user-defined functions.

use checks_catalog::{ArgumentMode, FunctionKind};
use checks_model::{Expr, Function, Reason};
use sqlparser::ast;

use super::callee::parameter;
use super::name::SearchPath;
use super::{Namespace, Resolved, Resolver, Typed};
use crate::collation::Collation;
use crate::limits::MAX_INLINING_DEPTH;
use crate::overload::Binding;
use crate::schema::Routine;
use crate::syntax::{self, Body, Statement};
use crate::types::{Ty, display_name};
use crate::{build, builtins, tree};

/// Settings that change what a body means. A function that sets one of them is not inlined.
const SEMANTIC_SETTINGS: [&str; 4] =
    ["array_nulls", "standard_conforming_strings", "timezone", "transform_null_equals"];

impl<'a> Resolver<'a> {
    /// Inlines a call. `input_indexes` has the index of each value's input parameter.
    pub(super) fn apply_user(
        &mut self,
        routine: &'a Routine<'a>,
        input_indexes: &[usize],
        packs_variadic: bool,
        values: Vec<Typed>,
    ) -> Resolved {
        let function = routine.source;
        let name = display_name(&function.name);
        if let Some(reason) =
            builtins::impure(&function.name.name).filter(|_| function.extension.is_some())
        {
            return Err(reason.into());
        }
        let changes_meaning = function
            .settings
            .iter()
            .any(|setting| SEMANTIC_SETTINGS.contains(&setting.name.to_ascii_lowercase().as_str()));
        if function.returns_set || function.kind != FunctionKind::Function || changes_meaning {
            return Err(Reason::Function(name).into());
        }
        if self.calls.iter().any(|&caller| std::ptr::eq(caller, function)) {
            return Err(Reason::Recursive(name).into());
        }
        if self.calls.len() >= MAX_INLINING_DEPTH {
            return Err(Reason::TooDeep.into());
        }
        let parameters: Vec<_> =
            input_indexes.iter().map(|&index| parameter(routine, index, packs_variadic)).collect();
        let (values, binding) = self.coerce_arguments(&parameters, values)?;
        let collation = Collation::common(values.iter().map(|value| &value.collation));

        // The caller's names are not in scope in the body, nor in the parameters' defaults.
        let names = std::mem::replace(&mut self.names, Namespace::Columns(&[]));
        let path = std::mem::replace(&mut self.path, SearchPath::Deparsed);
        let inherited_path = self.inherited_path.clone();
        self.calls.push(function);
        let inlined = self
            .inputs(routine, input_indexes, packs_variadic, values)
            .and_then(|inputs| self.inline(routine, inputs, &binding, &collation));
        self.calls.pop();
        (self.names, self.path, self.inherited_path) = (names, path, inherited_path);

        let (expr, ty) = inlined.map_err(|obstacle| within(name, obstacle.reason))?;
        self.finish(expr, ty, collation)
    }

    /// A value for each input, defaults included.
    fn inputs(
        &mut self,
        routine: &Routine<'_>,
        input_indexes: &[usize],
        packs_variadic: bool,
        values: Vec<Typed>,
    ) -> Resolved<Vec<Typed>> {
        let mut given: Vec<Vec<Typed>> = vec![Vec::new(); routine.inputs.len()];
        for (&index, value) in input_indexes.iter().zip(values) {
            given.get_mut(index).ok_or(Reason::Syntax)?.push(value);
        }
        let inputs = routine.inputs.iter().zip(given).map(|((input, ty), mut values)| {
            if packs_variadic && input.mode == ArgumentMode::Variadic {
                let (items, item, collation) = self.unify(values)?;
                return self.finish(build::call(Function::Array, items), item.array(), collation);
            }
            if let Some(value) = values.pop() {
                return Ok(value);
            }
            let tokens =
                input.default.as_deref().and_then(syntax::tokenize).ok_or(Reason::Syntax)?;
            let default = self.expr(&syntax::parse(&tokens)?)?;
            if matches!(ty, Ty::Pseudo(_)) { Ok(default) } else { self.coerce(default, ty) }
        });
        inputs.collect()
    }

    fn inline(
        &mut self,
        routine: &'a Routine<'a>,
        inputs: Vec<Typed>,
        binding: &Binding,
        collation: &Collation,
    ) -> Resolved<(Expr, Ty)> {
        let function = routine.source;
        let body = routine.body()?;
        let declared = self.schema.types.get(&function.returns);
        let returns =
            binding.concrete(&declared).ok_or_else(|| Reason::Type(declared.to_string()))?;
        if function.strict && inputs.iter().any(|input| tree::is_null(&input.expr)) {
            return Ok((build::NULL, returns));
        }
        let nullable: Vec<_> = inputs
            .iter()
            .filter(|input| function.strict && !matches!(input.expr, Expr::Literal(_)))
            .map(|input| (input.expr.clone(), input.ty.is_record()))
            .collect();

        // A SQL-standard body is parsed when the function is created, and keeps the collations that
        // it had then.
        let named = routine.inputs.iter().zip(inputs).map(|((input, _), value)| {
            let collation =
                if body.is_deparsed { Collation::of(&value.ty) } else { collation.weakened() };
            (input.name.as_deref(), Typed { collation, ..value })
        });
        let mut values: Vec<_> = named.collect();
        if function.language == "plpgsql" {
            // PL/pgSQL's `$n` numbering includes output parameters, which start as NULL.
            for (index, output) in function
                .arguments
                .iter()
                .enumerate()
                .filter(|(_, argument)| argument.mode == ArgumentMode::Out)
            {
                values.insert(
                    index,
                    (
                        output.name.as_deref(),
                        Typed::new(build::NULL, self.schema.types.get(&output.ty)),
                    ),
                );
            }
        }

        if let Some(own) = SearchPath::of(function) {
            self.inherited_path = own;
        }
        if !body.is_deparsed {
            self.path = self.inherited_path.clone();
        }
        self.declare(body, &mut values, collation)?;
        self.names = Namespace::Parameters { owner: &function.name.name, values };
        let result = self
            .run(vec![&body.statements], &returns)?
            .ok_or_else(|| Reason::Procedural(display_name(&function.name)))?;

        // A constant NULL must stay constant, since the planner drops the strict calls that receive
        // it.
        if tree::is_null(&result)
            || matches!(nullable.as_slice(), [(only, _)] if build::needs_no_guard(&result, only))
        {
            return Ok((result, returns));
        }
        let any_null = build::or(
            nullable.into_iter().map(|(input, is_record)| build::absent(input, is_record)),
        );
        Ok((build::case([(any_null, build::NULL)], result), returns))
    }

    /// Adds a body's aliases and variables to the names in scope. Variables start as NULL.
    fn declare(
        &mut self,
        body: &'a Body,
        values: &mut Vec<(Option<&'a str>, Typed)>,
        collation: &Collation,
    ) -> Result<(), Reason> {
        for (alias, target) in &body.aliases {
            // The alias replaces the parameter's name, so a body that uses both names is
            // unrecognized.
            let numbered = target
                .strip_prefix('$')
                .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
            let index =
                numbered.or_else(|| values.iter().position(|(known, _)| *known == Some(target)));
            let (name, _) = index
                .and_then(|index| values.get_mut(index))
                .ok_or_else(|| Reason::Reference(target.clone()))?;
            *name = Some(alias);
        }
        for (name, data_type) in &body.variables {
            let ty = self.type_named(data_type)?;
            self.spend_fuel(values.len())?;
            if values.iter().any(|(known, _)| *known == Some(name)) {
                return Err(Reason::Ambiguous(name.clone()));
            }
            values.push((
                Some(name),
                Typed { expr: build::NULL, ty, collation: collation.weakened() },
            ));
        }
        Ok(())
    }

    /// Symbolically executes the stack `pending` of statement lists, top first, and gives the
    /// returned value. Returns `None` if some path ends without a RETURN.
    fn run(&mut self, mut pending: Vec<&[Statement]>, returns: &Ty) -> Resolved<Option<Expr>> {
        while let Some(statements) = pending.pop() {
            let [statement, rest @ ..] = statements else {
                continue;
            };
            pending.push(rest);
            match statement {
                Statement::Return(value) => {
                    let value = self.expr(value)?;
                    return Ok(Some(self.coerce(value, returns)?.expr));
                }
                Statement::Assign(name, value) => {
                    let value = self.expr(value)?;
                    let ty = self.variable(name)?.ty.clone();
                    self.variable(name)?.expr = self.coerce(value, &ty)?.expr;
                }
                Statement::If { arms, otherwise } => {
                    return self.choose_branch(arms, otherwise, &pending, returns);
                }
            }
        }
        Ok(None)
    }

    fn choose_branch<'b>(
        &mut self,
        arms: &'b [(ast::Expr, Vec<Statement>)],
        mut otherwise: &'b [Statement],
        pending: &[&'b [Statement]],
        returns: &Ty,
    ) -> Resolved<Option<Expr>> {
        let mut outcomes = Vec::new();
        for (condition, then) in arms {
            let condition = self.condition(condition)?;
            if condition == build::TRUE {
                otherwise = then;
                break;
            }
            if !matches!(condition, Expr::Literal(_)) {
                let Some(then) = self.branch(then, pending, returns)? else {
                    return Ok(None);
                };
                outcomes.push((condition, then));
            }
        }
        let Some(otherwise) = self.branch(otherwise, pending, returns)? else {
            return Ok(None);
        };
        Ok(Some(
            self.finish(build::case(outcomes, otherwise), returns.clone(), Collation::Default)?
                .expr,
        ))
    }

    /// Runs a branch to the end of the function, and undoes its assignments.
    fn branch<'b>(
        &mut self,
        statements: &'b [Statement],
        pending: &[&'b [Statement]],
        returns: &Ty,
    ) -> Resolved<Option<Expr>> {
        let before = self.names.clone();
        if let Namespace::Parameters { values, .. } = &before {
            self.spend_fuel(
                values.iter().map(|(_, value)| tree::measure(&value.expr).nodes).sum(),
            )?;
        }
        let returned =
            self.deeper(|resolver| resolver.run([pending, &[statements]].concat(), returns));
        self.names = before;
        returned
    }

    fn variable(&mut self, name: &str) -> Result<&mut Typed, Reason> {
        let found = match &mut self.names {
            Namespace::Parameters { values, .. } => {
                values.iter_mut().find(|(known, _)| *known == Some(name))
            }
            Namespace::Columns(_) => None,
        };
        found.map(|(_, value)| value).ok_or_else(|| Reason::Reference(name.to_owned()))
    }
}

/// Wraps a reason with the name of the innermost function, unless the reason already names a
/// function or is about the whole rule.
fn within(function: String, reason: Reason) -> Reason {
    let stands_alone = matches!(&reason, Reason::Function(name) if *name == function)
        || matches!(
            reason,
            Reason::Within { .. }
                | Reason::Language { .. }
                | Reason::Procedural(_)
                | Reason::Recursive(_)
                | Reason::TooDeep
                | Reason::TooLarge
        );
    if stands_alone { reason } else { Reason::Within { function, reason: Box::new(reason) } }
}
