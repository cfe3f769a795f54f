//! Assigns distinct Rust names to the schemas, tables or columns that share a namespace.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::QualifiedName;
use checks_names as names;
use proc_macro2::{Ident, Span};

/// Schemas, tables or columns that would have had the same Rust name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collision {
    pub wanted: String,
    /// Each member with the Rust name that it received.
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

/// Returns a Rust name for each entry, in order. An entry's second field is the name set in the
/// config.
///
/// In a collision, the first entry whose SQL name equals the Rust name keeps it. The others get a
/// hash of their own name, so no name depends on which others collide.
pub(crate) fn assign(
    entries: &[(Named, Option<&str>)],
    collisions: &mut Vec<Collision>,
) -> Vec<String> {
    let wanted: Vec<String> = entries
        .iter()
        .map(|(named, configured)| names::preferred(configured.unwrap_or(named.name())))
        .collect();
    let mut claimants: BTreeMap<&str, Vec<(usize, &Named)>> = BTreeMap::new();
    for (index, ((named, _), name)) in entries.iter().zip(&wanted).enumerate() {
        claimants.entry(name).or_default().push((index, named));
    }
    let mut taken: BTreeSet<String> = wanted.iter().cloned().collect();
    let mut given = wanted.clone();
    for (name, claimants) in claimants.into_iter().filter(|(_, claimants)| claimants.len() > 1) {
        let keeper =
            claimants.iter().find(|(_, named)| named.name() == name).map(|(index, _)| *index);
        let mut members = Vec::new();
        for (index, named) in claimants {
            let mut own = name.to_owned();
            if Some(index) != keeper {
                own = names::hashed(named.name());
                while !taken.insert(own.clone()) {
                    own.push('_');
                }
            }
            if let Some(slot) = given.get_mut(index) {
                slot.clone_from(&own);
            }
            members.push((named.clone(), own));
        }
        collisions.push(Collision { wanted: name.to_owned(), members });
    }
    given
}

/// The identifier for a name from `checks_names`, in raw form if the name is a keyword.
pub(crate) fn identifier(name: &str) -> Ident {
    if names::is_keyword(name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}
