//! Turns `pg_catalog` into a [`Snapshot`]. The joins on OIDs happen here, and no OID gets out.

mod fetch;
mod mentions;
mod routines;
mod rows;
mod tables;
mod types;

use crate::database::Session;
use crate::{DatabaseError, Snapshot};
use mentions::Mentions;
use types::Types;

pub(crate) fn snapshot(session: &mut Session) -> Result<Snapshot, DatabaseError> {
    let catalog = fetch::catalog(session)?;
    let types = Types::new(&catalog);
    let mut snapshot = Snapshot {
        encoding: catalog.encoding.clone(),
        extensions: types.extensions(),
        tables: tables::all(&catalog, &types)?,
        ..Snapshot::default()
    };

    // A function's signature may bring in a domain, whose CHECK may bring in a function.
    let mut mentions = Mentions::default();
    snapshot.tables.iter().for_each(|table| mentions.add_table(table));
    let mut routines = routines::Unreached::new(&catalog, &types);
    routines.take_casts(&mut mentions, &mut snapshot)?;
    while types.take_mentioned(&mut mentions, &mut snapshot)?
        | routines.take_mentioned(&mut mentions, &mut snapshot)?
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

/// The catalog refers to something that it does not list.
fn missing(what: &str) -> DatabaseError {
    DatabaseError::Catalog { reason: format!("a {what} is used but not defined") }
}
