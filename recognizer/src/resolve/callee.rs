//! Finds the function or operator that a name stands for, along the search path.

use std::borrow::Cow;

use checks_catalog::ArgumentMode;
use checks_model::Reason;

use super::Resolver;
use crate::builtins::{self, Builtin};
use crate::overload;
use crate::schema::Routine;
use crate::syntax::VARIADIC;
use crate::type_table::extension_schema;
use crate::types::{CATALOG, Pseudo, Ty};

/// A function or operator that could take a call's arguments.
pub(super) struct Candidate<'a> {
    schema: &'a str,
    rank: usize,
    /// The parameter type for each argument.
    pub parameters: Cow<'a, [Ty]>,
    pub callee: Callee<'a>,
}

pub(super) enum Callee<'a> {
    Builtin(&'static Builtin),
    /// A user-defined function. `input_indexes` has the index of each argument's input parameter.
    /// If `packs_variadic`, the last arguments share the index of the variadic parameter.
    User {
        routine: &'a Routine<'a>,
        input_indexes: Vec<usize>,
        packs_variadic: bool,
    },
    /// An operator whose function the snapshot lacks.
    Missing,
}

/// The name of the function or operator in a call.
#[derive(Clone, Copy)]
pub(super) struct CalleeName<'n> {
    pub qualifier: Option<&'n str>,
    pub name: &'n str,
    pub is_operator: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn choose(
        &self,
        name: CalleeName<'_>,
        arg_names: &[Option<&str>],
        types: &[Ty],
    ) -> Result<Option<Candidate<'a>>, Reason> {
        let mut candidates = self.candidates(name, arg_names);
        let best = |candidates: &[Candidate<'_>]| {
            let parameters: Vec<_> =
                candidates.iter().map(|candidate| &*candidate.parameters).collect();
            overload::best(self.schema, types, &parameters, name.is_operator)
        };
        let found = best(&candidates);
        let Some(&first) = found.iter().min_by_key(|&&position| candidates[position].rank) else {
            return Ok(None);
        };
        let chosen = &candidates[first];
        // An extension's function may be both in the snapshot and among the built-ins. Such a
        // duplicate is not an ambiguity.
        let is_hidden = |other: &Candidate<'_>| {
            other.parameters == chosen.parameters
                && (other.rank > chosen.rank
                    || (other.schema == chosen.schema
                        && !matches!(chosen.callee, Callee::User { packs_variadic: true, .. })))
        };
        if found.iter().any(|&position| position != first && !is_hidden(&candidates[position])) {
            let is_one_schema =
                found.iter().all(|&position| candidates[position].schema == chosen.schema);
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
        if name.qualifier.is_none() && self.path.may_exclude(chosen.schema) {
            candidates.retain(|other| other.schema != chosen.schema);
            if !best(&candidates).is_empty() {
                return Err(Reason::Ambiguous(name.name.to_owned()));
            }
        }
        Ok(Some(chosen))
    }

    /// Whether PostgreSQL may prefer a built-in that we do not know to the chosen user-defined
    /// function.
    fn may_lose_to_builtin(
        &self,
        name: CalleeName<'_>,
        chosen: &Candidate<'_>,
        types: &[Ty],
    ) -> bool {
        let (Callee::User { routine, .. }, Some(rank)) =
            (&chosen.callee, self.path.rank(name.qualifier, CATALOG))
        else {
            return false;
        };
        let is_exact = chosen.parameters.iter().cloned().eq(types.iter().map(Ty::unmodified));
        let has_own_type =
            types.iter().any(|ty| matches!(ty.base(), Ty::Enum(_) | Ty::Composite(_)));
        if name.is_operator {
            let is_opaque = |ty: &Ty| matches!(ty.base(), Ty::Opaque(_));
            return !is_exact && !has_own_type && types.iter().any(is_opaque);
        }
        (routine.source.hidden_by_builtin && rank < chosen.rank)
            || (routine.source.overloads_builtin
                && !is_exact
                && builtins::named(name.name).is_empty())
    }

    fn candidates(&self, name: CalleeName<'_>, arg_names: &[Option<&str>]) -> Vec<Candidate<'a>> {
        let schema = self.schema;
        let mut all = Vec::new();
        let mut add_if_visible = |schema_name: &'a str, parameters, callee| {
            if let Some(rank) = self.path.rank(name.qualifier, schema_name) {
                all.push(Candidate { schema: schema_name, rank, parameters, callee });
            }
        };
        for builtin in builtins::named(name.name) {
            let schema_name = builtin
                .extension
                .map_or(Some(CATALOG), |extension| extension_schema(schema.snapshot, extension));
            if let (Some(schema_name), Some(parameters)) =
                (schema_name, builtin.parameters_for(arg_names))
            {
                add_if_visible(schema_name, parameters, Callee::Builtin(builtin));
            }
        }
        for operator in schema.operators(name.name).iter().filter(|_| name.is_operator) {
            let parameters: Vec<_> = operator
                .left
                .iter()
                .chain(&operator.right)
                .map(|ty| schema.types.get(ty))
                .collect();
            let user = |routine| Callee::User {
                routine,
                input_indexes: (0..arg_names.len()).collect(),
                packs_variadic: false,
            };
            let routine =
                schema.routine(&operator.function).filter(|_| operator.extension.is_none());
            if parameters.len() == arg_names.len() {
                add_if_visible(
                    &operator.name.schema,
                    Cow::Owned(parameters),
                    routine.map_or(Callee::Missing, user),
                );
            }
        }
        for routine in schema.routines(name.name).iter().filter(|_| !name.is_operator) {
            if let Some((input_indexes, packs_variadic)) = match_arguments(routine, arg_names) {
                let parameters = input_indexes
                    .iter()
                    .map(|&index| parameter(routine, index, packs_variadic))
                    .collect();
                add_if_visible(
                    &routine.source.name.schema,
                    Cow::Owned(parameters),
                    Callee::User { routine, input_indexes, packs_variadic },
                );
            }
        }
        all
    }
}

impl CalleeName<'_> {
    pub fn unsupported(self, types: &[Ty]) -> Reason {
        let schema = self.qualifier.filter(|schema| ![CATALOG, "public"].contains(schema));
        let name =
            schema.map_or_else(|| self.name.to_owned(), |schema| format!("{schema}.{}", self.name));
        let opaque = types.iter().find_map(|ty| ty.find(&|part| matches!(part, Ty::Opaque(_))));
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

/// The type that an argument for the input parameter at `index` is passed as.
pub(super) fn parameter(routine: &Routine<'_>, index: usize, packs_variadic: bool) -> Ty {
    let Some((argument, ty)) = routine.inputs.get(index) else {
        return Ty::Unknown;
    };
    match ty {
        _ if !packs_variadic || argument.mode != ArgumentMode::Variadic => ty.clone(),
        Ty::Pseudo(Pseudo::Array) => Ty::Pseudo(Pseudo::Element),
        Ty::Pseudo(Pseudo::CompatibleArray) => Ty::Pseudo(Pseudo::Compatible),
        array => array.item().unwrap_or(array).clone(),
    }
}

/// The index of each argument's input parameter, and whether the last arguments are packed into a
/// variadic array. Returns `None` if the arguments do not fit.
fn match_arguments(
    routine: &Routine<'_>,
    arg_names: &[Option<&str>],
) -> Option<(Vec<usize>, bool)> {
    let inputs = &routine.inputs;
    let is_variadic = inputs.last().is_some_and(|(last, _)| last.mode == ArgumentMode::Variadic);
    let packs_variadic =
        is_variadic && arg_names.iter().all(Option::is_none) && arg_names.len() >= inputs.len();
    let index = |(position, arg_name): (usize, &Option<&str>)| match *arg_name {
        None if packs_variadic => Some(position.min(inputs.len() - 1)),
        None | Some(VARIADIC) => (position < inputs.len()).then_some(position),
        Some(arg_name) => {
            inputs.iter().position(|(input, _)| input.name.as_deref() == Some(arg_name))
        }
    };
    let input_indexes: Vec<_> = arg_names.iter().enumerate().map(index).collect::<Option<_>>()?;
    let is_complete = inputs
        .iter()
        .enumerate()
        .all(|(index, (input, _))| input.default.is_some() || input_indexes.contains(&index));
    is_complete.then_some((input_indexes, packs_variadic))
}
