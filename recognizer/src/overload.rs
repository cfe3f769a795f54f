//! PostgreSQL's choice among the functions or operators of one name.

use crate::cast;
use crate::schema::Schema;
use crate::types::{Category, Pseudo, TEXT, Ty};

/// The places of the best of `candidates`, each of which lists a parameter for every argument.
/// More than one is an ambiguity, unless they have the same parameters.
pub(crate) fn best(
    schema: &Schema<'_>,
    arguments: &[Ty],
    candidates: &[&[Ty]],
    is_operator: bool,
) -> Vec<usize> {
    let all = || 0..candidates.len();
    for exact in exact_forms(arguments, is_operator) {
        let found: Vec<_> = all().filter(|&at| candidates[at] == exact).collect();
        if !found.is_empty() {
            return found;
        }
    }
    let mut left: Vec<_> =
        all().filter(|&at| Binding::new(schema, candidates[at], arguments).is_some()).collect();
    let plain: Vec<_> = arguments.iter().map(Ty::plain).collect();
    let pairs = |at: usize| {
        candidates[at].iter().zip(&plain).filter(|(_, argument)| **argument != Ty::Unknown)
    };
    keep_most(&mut left, |at| {
        pairs(at).filter(|(parameter, argument)| parameter == argument).count()
    });
    keep_most(&mut left, |at| {
        let is_preferred = |parameter: &Ty, argument: &Ty| {
            parameter.is_preferred() && parameter.category() == argument.category()
        };
        pairs(at)
            .filter(|(parameter, argument)| {
                parameter == argument || is_preferred(parameter, argument)
            })
            .count()
    });
    let unknowns = plain.iter().enumerate().filter(|(_, ty)| **ty == Ty::Unknown);
    let wanted: Option<Vec<_>> = unknowns
        .map(|(place, _)| {
            Some((place, literal_category(left.iter().map(|&at| &candidates[at][place]))?))
        })
        .collect();
    if let Some(wanted) = wanted {
        keep_most(&mut left, |at| {
            wanted.iter().all(|&(place, (category, preferred))| {
                let parameter = &candidates[at][place];
                parameter.category() == category && (!preferred || parameter.is_preferred())
            })
        });
    }
    let mut known = plain.iter().filter(|ty| **ty != Ty::Unknown);
    if let Some(only) = known.next()
        && known.all(|ty| ty == only)
    {
        let assumed = vec![only.clone(); plain.len()];
        keep_most(&mut left, |at| Binding::new(schema, candidates[at], &assumed).is_some());
    }
    left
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

    /// `None` if the call does not say.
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

/// Beside a typed operand, an operator's literal is first taken to have the same type.
fn exact_forms(arguments: &[Ty], is_operator: bool) -> Vec<Vec<Ty>> {
    match arguments {
        [Ty::Unknown, known] | [known, Ty::Unknown] if is_operator => {
            vec![vec![known.unmodified(); 2], vec![known.plain(); 2]]
        }
        _ => vec![arguments.iter().map(Ty::unmodified).collect()],
    }
}

/// The category that a literal is read in, and whether one of its parameters is a preferred type.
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

fn keep_most<S: Ord + Copy>(left: &mut Vec<usize>, score: impl Fn(usize) -> S) {
    let most = left.iter().map(|&at| score(at)).max();
    left.retain(|&at| Some(score(at)) == most);
}
