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
    /// One for each argument.
    pub parameters: Cow<'a, [Ty]>,
    pub callee: Callee<'a>,
}

pub(super) enum Callee<'a> {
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
pub(super) struct Name<'n> {
    pub qualifier: Option<&'n str>,
    pub name: &'n str,
    pub is_operator: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn choose(
        &self,
        name: Name<'_>,
        labels: &[Option<&str>],
        types: &[Ty],
    ) -> Result<Option<Candidate<'a>>, Reason> {
        let mut candidates = self.candidates(name, labels);
        let best = |candidates: &[Candidate<'_>]| {
            let parameters: Vec<_> =
                candidates.iter().map(|candidate| &*candidate.parameters).collect();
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
        if found.iter().any(|&at| at != first && !is_hidden(&candidates[at])) {
            let is_one_schema = found.iter().all(|&at| candidates[at].schema == chosen.schema);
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

    fn candidates(&self, name: Name<'_>, labels: &[Option<&str>]) -> Vec<Candidate<'a>> {
        let schema = self.schema;
        let mut all = Vec::new();
        let mut offer = |home: &'a str, parameters, callee| {
            if let Some(rank) = self.path.rank(name.qualifier, home) {
                all.push(Candidate { schema: home, rank, parameters, callee });
            }
        };
        for builtin in builtins::named(name.name) {
            let home = builtin
                .extension
                .map_or(Some(CATALOG), |extension| extension_schema(schema.snapshot, extension));
            if let (Some(home), Some(parameters)) = (home, builtin.parameters_for(labels)) {
                offer(home, parameters, Callee::Builtin(builtin));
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
                places: (0..labels.len()).collect(),
                gathers: false,
            };
            let routine =
                schema.routine(&operator.function).filter(|_| operator.extension.is_none());
            if parameters.len() == labels.len() {
                offer(
                    &operator.name.schema,
                    Cow::Owned(parameters),
                    routine.map_or(Callee::Missing, user),
                );
            }
        }
        for routine in schema.routines(name.name).iter().filter(|_| !name.is_operator) {
            if let Some((places, gathers)) = arrange(routine, labels) {
                let parameters =
                    places.iter().map(|&place| parameter(routine, place, gathers)).collect();
                offer(
                    &routine.source.name.schema,
                    Cow::Owned(parameters),
                    Callee::User { routine, places, gathers },
                );
            }
        }
        all
    }
}

impl Name<'_> {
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

/// The input that each argument is for, and whether the last ones are gathered into an array.
fn arrange(routine: &Routine<'_>, labels: &[Option<&str>]) -> Option<(Vec<usize>, bool)> {
    let inputs = &routine.inputs;
    let is_variadic = inputs.last().is_some_and(|(last, _)| last.mode == ArgumentMode::Variadic);
    let gathers = is_variadic && labels.iter().all(Option::is_none) && labels.len() >= inputs.len();
    let place = |(at, label): (usize, &Option<&str>)| match *label {
        None if gathers => Some(at.min(inputs.len() - 1)),
        None | Some(VARIADIC) => (at < inputs.len()).then_some(at),
        Some(label) => inputs.iter().position(|(input, _)| input.name.as_deref() == Some(label)),
    };
    let places: Vec<_> = labels.iter().enumerate().map(place).collect::<Option<_>>()?;
    let is_complete = inputs
        .iter()
        .enumerate()
        .all(|(place, (input, _))| input.default.is_some() || places.contains(&place));
    is_complete.then_some((places, gathers))
}
