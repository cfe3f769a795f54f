//! Distinct Rust names for the things that share a namespace.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::QualifiedName;
use checks_names as names;
use proc_macro2::{Ident, Span};

/// Things that would have had the same Rust name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collision {
    pub wanted: String,
    /// Each with the name that it got.
    pub members: Vec<(Named, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Named {
    Schema(String),
    Table(QualifiedName),
    Column { table: QualifiedName, column: String },
}

impl Named {
    fn name(&self) -> &str {
        match self {
            Self::Schema(name)
            | Self::Table(QualifiedName { name, .. })
            | Self::Column { column: name, .. } => name,
        }
    }
}

/// Names each thing, in order; the second of a pair is the name that the config asks for.
///
/// In a collision, the first thing that is already spelled as its Rust name keeps it. The others
/// get a hash of their own name, so no name depends on which others collide.
pub(crate) fn assign(
    things: &[(Named, Option<&str>)],
    collisions: &mut Vec<Collision>,
) -> Vec<String> {
    let wanted: Vec<String> = things
        .iter()
        .map(|(thing, asked)| names::preferred(asked.unwrap_or(thing.name())))
        .collect();
    let mut rivals: BTreeMap<&str, Vec<(usize, &Named)>> = BTreeMap::new();
    for (index, ((thing, _), name)) in things.iter().zip(&wanted).enumerate() {
        rivals.entry(name).or_default().push((index, thing));
    }
    let mut taken: BTreeSet<String> = wanted.iter().cloned().collect();
    let mut given = wanted.clone();
    for (name, rivals) in rivals.into_iter().filter(|(_, rivals)| rivals.len() > 1) {
        let keeper = rivals.iter().find(|(_, thing)| thing.name() == name).map(|(index, _)| *index);
        let mut members = Vec::new();
        for (index, thing) in rivals {
            let mut own = name.to_owned();
            if Some(index) != keeper {
                own = names::hashed(thing.name());
                while !taken.insert(own.clone()) {
                    own.push('_');
                }
            }
            if let Some(slot) = given.get_mut(index) {
                slot.clone_from(&own);
            }
            members.push((thing.clone(), own));
        }
        collisions.push(Collision { wanted: name.to_owned(), members });
    }
    given
}

/// Expects a name from `checks_names`.
pub(crate) fn identifier(name: &str) -> Ident {
    if names::is_keyword(name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}
