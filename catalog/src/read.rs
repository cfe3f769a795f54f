//! Turns `pg_catalog` into a [`Snapshot`]. The joins on OIDs happen here, and the snapshot holds no
//! OID.

mod fetch;
mod mentions;
mod routines;
mod rows;
mod tables;
mod types;

use crate::database::Session;
use crate::{DatabaseError, Snapshot};
use mentions::Mentions;
use types::TypeResolver;

pub(crate) fn snapshot(session: &mut Session) -> Result<Snapshot, DatabaseError> {
    let catalog = fetch::catalog(session)?;
    let types = TypeResolver::new(&catalog);
    let mut snapshot = Snapshot {
        encoding: catalog.encoding.clone(),
        extensions: types.extensions(),
        tables: tables::all(&catalog, &types)?,
        ..Snapshot::default()
    };

    // Repeat until nothing is added: a function's signature may use a domain, whose CHECK may call
    // another function.
    let mut mentions = Mentions::default();
    snapshot.tables.iter().for_each(|table| mentions.add_table(table));
    let mut routines = routines::PendingRoutines::new(&catalog, &types);
    routines.add_casts(&mut mentions, &mut snapshot)?;
    while types.add_mentioned(&mut mentions, &mut snapshot)?
        | routines.add_mentioned(&mut mentions, &mut snapshot)?
    {}
    snapshot.collations = types.collations(&mentions);

    snapshot.enums.sort_by(|a, b| a.name.cmp(&b.name));
    snapshot.domains.sort_by(|a, b| a.name.cmp(&b.name));
    snapshot.composites.sort_by(|a, b| a.name.cmp(&b.name));
    snapshot.ranges.sort_by(|a, b| a.name.cmp(&b.name));
    snapshot.functions.sort_by_cached_key(routines::signature);
    snapshot
        .operators
        .sort_by(|a, b| (&a.name, &a.left, &a.right).cmp(&(&b.name, &b.left, &b.right)));
    snapshot.casts.sort_by(|a, b| (&a.source, &a.target).cmp(&(&b.source, &b.target)));
    Ok(snapshot)
}

/// The error for an object that the catalog refers to but does not list.
fn missing(what: &str) -> DatabaseError {
    DatabaseError::Catalog { reason: format!("a {what} is used but not defined") }
}
