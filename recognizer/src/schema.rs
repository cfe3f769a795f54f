//! A snapshot indexed for look-up, with caches that all tables share.

use std::collections::HashMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use checks_catalog::{self as catalog, ArgumentMode, QualifiedName, Signature, Snapshot};
use checks_model::{Locale, Pattern, Reason, Source, Unsupported};

use crate::Options;
use crate::collation::Collation;
use crate::syntax::Body;
use crate::trigger::Effects;
use crate::type_table::TypeTable;
use crate::types::Ty;

pub(crate) struct Schema<'a> {
    pub snapshot: &'a Snapshot,
    pub types: TypeTable,
    pub casts: Vec<UserCast<'a>>,
    default_locale: Locale,
    tables: HashMap<&'a QualifiedName, &'a catalog::Table>,
    children: HashMap<&'a QualifiedName, Vec<&'a catalog::Table>>,
    routines: HashMap<&'a str, Vec<Routine<'a>>>,
    operators: HashMap<&'a str, Vec<&'a catalog::Operator>>,
    patterns: Mutex<HashMap<Source, Result<Pattern, Unsupported>>>,
}

/// A function that is not built in.
pub(crate) struct Routine<'a> {
    pub source: &'a catalog::Function,
    pub inputs: Vec<(&'a catalog::Argument, Ty)>,
    body: OnceLock<Result<Body, Reason>>,
    /// What the function may write when it runs as a trigger.
    pub effects: OnceLock<Effects>,
}

pub(crate) struct UserCast<'a> {
    pub from: Ty,
    pub to: Ty,
    pub source: &'a catalog::Cast,
}

impl<'a> Schema<'a> {
    pub fn new(snapshot: &'a Snapshot, options: Options) -> Self {
        let types = TypeTable::new(snapshot);
        let cast = |source: &'a catalog::Cast| UserCast {
            from: types.get(&source.source),
            to: types.get(&source.target),
            source,
        };
        let routine = |source: &'a catalog::Function| {
            let inputs =
                source.arguments.iter().filter(|argument| argument.mode != ArgumentMode::Out);
            let inputs = inputs.map(|argument| (argument, types.get(&argument.ty))).collect();
            (
                source.name.name.as_str(),
                Routine { source, inputs, body: OnceLock::new(), effects: OnceLock::new() },
            )
        };
        Self {
            snapshot,
            casts: snapshot.casts.iter().map(cast).collect(),
            default_locale: options.locale,
            tables: snapshot.tables.iter().map(|table| (&table.name, table)).collect(),
            children: grouped(
                snapshot
                    .tables
                    .iter()
                    .flat_map(|table| parent_names(table).map(move |parent| (parent, table))),
            ),
            routines: grouped(snapshot.functions.iter().map(routine)),
            operators: grouped(
                snapshot.operators.iter().map(|operator| (operator.name.name.as_str(), operator)),
            ),
            patterns: Mutex::default(),
            types,
        }
    }

    pub fn routines(&self, name: &str) -> &[Routine<'a>] {
        self.routines.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn routine(&self, signature: &Signature) -> Option<&Routine<'a>> {
        self.routines(&signature.name.name).iter().find(|routine| {
            let wanted = signature.arguments.iter().map(|ty| (&ty.name, ty.array));
            routine.source.name == signature.name
                && routine
                    .inputs
                    .iter()
                    .map(|(argument, _)| (&argument.ty.name, argument.ty.array))
                    .eq(wanted)
        })
    }

    pub fn operators(&self, name: &str) -> &[&'a catalog::Operator] {
        self.operators.get(name).map_or(&[], Vec::as_slice)
    }

    /// The table's parents and their ancestors, each once, nearest first.
    pub fn ancestors(&self, table: &'a catalog::Table) -> Vec<&'a catalog::Table> {
        reachable(table, |table| {
            parent_names(table).filter_map(|name| self.tables.get(name).copied()).collect()
        })
    }

    /// The table's partitions or child tables and their descendants, each once, nearest first.
    pub fn descendants(&self, table: &'a catalog::Table) -> Vec<&'a catalog::Table> {
        reachable(table, |table| self.children.get(&table.name).cloned().unwrap_or_default())
    }

    /// The database's encoding, or `None` if it is UTF-8 like the runtime's text.
    pub fn other_encoding(&self) -> Option<&str> {
        Some(self.snapshot.encoding.as_str()).filter(|encoding| !matches!(*encoding, "UTF8" | ""))
    }

    pub fn locale(&self, collation: &Collation) -> Locale {
        let locale = collation.locale(&self.snapshot.collations, self.default_locale);
        // Byte order equals code point order only in UTF-8.
        if self.other_encoding().is_some() && matches!(locale, Locale::C | Locale::CodePoint) {
            Locale::NotTurkish
        } else {
            locale
        }
    }

    pub fn pattern(&self, source: Source) -> Result<Pattern, Reason> {
        let known = || self.patterns.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().get(&source).cloned();
        let pattern = found.unwrap_or_else(|| {
            let pattern = Pattern::try_from(source.clone());
            known().insert(source, pattern.clone());
            pattern
        });
        pattern.map_err(Reason::Pattern)
    }
}

impl Routine<'_> {
    pub fn body(&self) -> Result<&Body, Reason> {
        self.body.get_or_init(|| Body::read(self.source)).as_ref().map_err(Reason::clone)
    }
}

fn parent_names(table: &catalog::Table) -> impl Iterator<Item = &QualifiedName> {
    table.inherits.iter().chain(table.partition.iter().map(|partition| &partition.parent))
}

fn reachable<'a>(
    start: &'a catalog::Table,
    next: impl Fn(&'a catalog::Table) -> Vec<&'a catalog::Table>,
) -> Vec<&'a catalog::Table> {
    let mut seen = std::collections::HashSet::from([&start.name]);
    let mut found = vec![start];
    let mut done = 0;
    while let Some(&table) = found.get(done) {
        found.extend(next(table).into_iter().filter(|table| seen.insert(&table.name)));
        done += 1;
    }
    found.split_off(1)
}

fn grouped<K: Eq + std::hash::Hash, V>(
    entries: impl Iterator<Item = (K, V)>,
) -> HashMap<K, Vec<V>> {
    let mut groups = HashMap::<K, Vec<V>>::new();
    for (key, value) in entries {
        groups.entry(key).or_default().push(value);
    }
    groups
}
