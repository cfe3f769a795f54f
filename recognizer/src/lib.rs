//! Turns a catalog snapshot into typed rules, for cargo checks.
//!
//! Each expression is parsed (`syntax`), typed and inlined (`resolve`, with `overload`, `cast` and
//! `builtins`), put in a normal form (`build`, `constant`) and matched against the common shapes
//! (`shape`). Whatever cannot be decided exactly becomes an `Unrecognized` part with its reason.

mod build;
mod builtins;
mod cast;
mod check;
mod collation;
mod column;
mod constant;
mod domain;
mod key;
mod limits;
mod normalize;
mod obstacle;
mod overload;
mod resolve;
mod schema;
mod shape;
mod syntax;
mod table;
mod tree;
mod trigger;
mod type_table;
mod types;

use checks_catalog::Snapshot;
use checks_model::{Invalid, Locale, Model};
use rayon::prelude::*;

pub use self::limits::{
    MAX_EXPRESSION_DEPTH, MAX_INLINING_DEPTH, MAX_NODES, MAX_TYPE_DEPTH, MAX_TYPE_SIZE,
};
pub use self::normalize::is_same_expression;
use self::schema::Schema;

/// What the catalog cannot tell about the production database.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// What is known of the database's default collation.
    pub locale: Locale,
}

/// Types every rule of `snapshot`; what cannot be decided exactly is marked as unrecognized.
///
/// # Errors
///
/// If the snapshot contradicts itself, as one that was edited by hand may.
pub fn recognize(snapshot: &Snapshot, options: &Options) -> Result<Model, Invalid> {
    let run = || {
        let schema = Schema::new(snapshot, *options);
        let tables = snapshot.tables.par_iter().map(|source| table::recognize(&schema, source));
        let domains = snapshot.domains.par_iter().map(|source| domain::recognize(&schema, source));
        Model::new(tables.collect(), domains.collect())
    };
    // Use our own pool, so that the limits are safe however small the caller's stack is.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(rayon::current_num_threads())
        .stack_size(limits::STACK_BYTES)
        .build();
    match pool {
        Ok(pool) => pool.install(run),
        Err(_) => run(),
    }
}
