//! PostgreSQL's overload resolution among the functions or operators of one name.

use crate::cast;
use crate::schema::Schema;
use crate::types::{Category, Pseudo, TEXT, Ty};

/// The indexes of the best `candidates`, each of which lists a parameter type for every argument.
/// More than one result is an ambiguity, unless they have the same parameters.
pub(crate) fn best(
    schema: &Schema<'_>,
    arguments: &[Ty],
    candidates: &[&[Ty]],
    is_operator: bool,
) -> Vec<usize> {
    let all = || 0..candidates.len();
    for exact in exact_forms(arguments, is_operator) {
        let found: Vec<_> = all().filter(|&candidate| candidates[candidate] == exact).collect();
        if !found.is_empty() {
            return found;
        }
    }
    let mut remaining: Vec<_> = all()
        .filter(|&candidate| Binding::new(schema, candidates[candidate], arguments).is_some())
        .collect();
    let plain: Vec<_> = arguments.iter().map(Ty::plain).collect();
    let pairs = |candidate: usize| {
        candidates[candidate].iter().zip(&plain).filter(|(_, argument)| **argument != Ty::Unknown)
    };
    keep_most(&mut remaining, |candidate| {
        pairs(candidate).filter(|(parameter, argument)| parameter == argument).count()
    });
    keep_most(&mut remaining, |candidate| {
        let is_preferred = |parameter: &Ty, argument: &Ty| {
            parameter.is_preferred() && parameter.category() == argument.category()
        };
        pairs(candidate)
            .filter(|(parameter, argument)| {
                parameter == argument || is_preferred(parameter, argument)
            })
            .count()
    });
    let unknowns = plain.iter().enumerate().filter(|(_, ty)| **ty == Ty::Unknown);
    let wanted: Option<Vec<_>> = unknowns
        .map(|(position, _)| {
            Some((
                position,
                literal_category(
                    remaining.iter().map(|&candidate| &candidates[candidate][position]),
                )?,
            ))
        })
        .collect();
    if let Some(wanted) = wanted {
        keep_most(&mut remaining, |candidate| {
            wanted.iter().all(|&(position, (category, preferred))| {
                let parameter = &candidates[candidate][position];
                parameter.category() == category && (!preferred || parameter.is_preferred())
            })
        });
    }
    let mut known = plain.iter().filter(|ty| **ty != Ty::Unknown);
    if let Some(only) = known.next()
        && known.all(|ty| ty == only)
    {
        let assumed = vec![only.clone(); plain.len()];
        keep_most(&mut remaining, |candidate| {
            Binding::new(schema, candidates[candidate], &assumed).is_some()
        });
    }
    remaining
}

/// What the polymorphic parameters of one call stand for.
#[derive(Default)]
pub(crate) struct Binding {
    element: Option<Ty>,
    range: Option<Ty>,
    compatible: Option<Ty>,
}

impl Binding {
    /// `None` unless every argument converts to its parameter implicitly.
    pub fn new(schema: &Schema<'_>, parameters: &[Ty], arguments: &[Ty]) -> Option<Self> {
        let mut binding = Self::default();
        let mut compatible = Vec::new();
        for (parameter, argument) in
            parameters.iter().zip(arguments).filter(|(_, argument)| **argument != Ty::Unknown)
        {
            let Ty::Pseudo(pseudo) = parameter else {
                cast::is_implicit(schema, argument, parameter).then_some(())?;
                continue;
            };
            let element = match (pseudo, argument.base()) {
                (Pseudo::Element, _) => argument,
                (Pseudo::NonArray, base) if base.item().is_none() => argument,
                (Pseudo::Enum, _) if matches!(argument, Ty::Enum(_)) => argument,
                (Pseudo::Array, Ty::Array(item)) => item,
                (Pseudo::Range, range @ Ty::Range(bound)) => {
                    (binding.range.get_or_insert_with(|| range.clone()) == range).then_some(())?;
                    bound
                }
                (Pseudo::Record, Ty::Composite(_) | Ty::Row(_)) => continue,
                (Pseudo::Compatible, _) | (Pseudo::CompatibleArray, Ty::Array(_)) => {
                    compatible.push(
                        argument
                            .item()
                            .filter(|_| *pseudo == Pseudo::CompatibleArray)
                            .unwrap_or(argument)
                            .unmodified(),
                    );
                    continue;
                }
                (
                    Pseudo::NonArray
                    | Pseudo::Enum
                    | Pseudo::Array
                    | Pseudo::Range
                    | Pseudo::Record
                    | Pseudo::CompatibleArray,
                    _,
                ) => return None,
            };
            let element = element.unmodified();
            (*binding.element.get_or_insert_with(|| element.clone()) == element).then_some(())?;
        }
        if !compatible.is_empty() {
            binding.compatible = Some(cast::common(schema, compatible.iter()).ok()?);
        }
        let has = |pseudo| parameters.contains(&Ty::Pseudo(pseudo));
        let lacks_enum = has(Pseudo::Enum) && !matches!(binding.element, Some(Ty::Enum(_)));
        let nests = |item: &Option<Ty>, pseudo| has(pseudo) && matches!(item, Some(Ty::Array(_)));
        let is_impossible = lacks_enum
            || nests(&binding.element, Pseudo::Array)
            || nests(&binding.compatible, Pseudo::CompatibleArray);
        (!is_impossible).then_some(binding)
    }

    /// The concrete type for a declared type, or `None` if the call's arguments do not determine
    /// it.
    pub fn concrete(&self, declared: &Ty) -> Option<Ty> {
        let Ty::Pseudo(pseudo) = declared else {
            return Some(declared.clone());
        };
        let compatible = || self.compatible.clone().unwrap_or(TEXT);
        match pseudo {
            Pseudo::Element | Pseudo::NonArray | Pseudo::Enum => self.element.clone(),
            Pseudo::Array => self.element.clone().map(Ty::array),
            Pseudo::Range => self.range.clone(),
            Pseudo::Compatible => Some(compatible()),
            Pseudo::CompatibleArray => Some(compatible().array()),
            Pseudo::Record => None,
        }
    }
}

/// The signatures that count as an exact match. An operator's untyped literal is first assumed to
/// have the type of the other operand.
fn exact_forms(arguments: &[Ty], is_operator: bool) -> Vec<Vec<Ty>> {
    match arguments {
        [Ty::Unknown, known] | [known, Ty::Unknown] if is_operator => {
            vec![vec![known.unmodified(); 2], vec![known.plain(); 2]]
        }
        _ => vec![arguments.iter().map(Ty::unmodified).collect()],
    }
}

/// The type category chosen for an untyped literal, given the candidates' parameters at its
/// position, and whether one of those parameters is the category's preferred type.
fn literal_category<'a>(
    parameters: impl Iterator<Item = &'a Ty> + Clone,
) -> Option<(Category, bool)> {
    let mut categories = parameters.clone().map(Ty::category);
    let category = if categories.clone().any(|category| category == Category::String) {
        Category::String
    } else {
        categories.next().filter(|first| categories.all(|category| category == *first))?
    };
    Some((
        category,
        parameters.into_iter().any(|ty| ty.category() == category && ty.is_preferred()),
    ))
}

fn keep_most<S: Ord + Copy>(remaining: &mut Vec<usize>, score: impl Fn(usize) -> S) {
    let most = remaining.iter().map(|&candidate| score(candidate)).max();
    remaining.retain(|&candidate| Some(score(candidate)) == most);
}
