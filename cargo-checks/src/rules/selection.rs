//! The tables that the config includes, and the names that its entries are matched against.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::rejection::{AuthorError, InvalidSchema, NameKind, Rejection};
use checks_model::{Domain, Origin, QualifiedName, Table};

use crate::config::{Config, Filter, Selector, Spanned};
use crate::diagnostic::{Diagnostic, Severity};

/// An object's whole name, outermost part first.
pub(super) type Path = Vec<String>;

pub(super) struct Selection<'a> {
    pub tables: Vec<Table>,
    pub domains: Vec<Domain>,
    pub excluded: Vec<Table>,
    /// What is wrong with the config.
    pub diagnostics: Vec<Diagnostic>,
    pub partition_parents: PartitionParents,
    config: &'a Config,
}

/// The table that each partition belongs to.
pub(super) struct PartitionParents(BTreeMap<QualifiedName, QualifiedName>);

impl<'a> Selection<'a> {
    pub fn new(tables: Vec<Table>, mut domains: Vec<Domain>, config: &'a Config) -> Self {
        let parents = tables
            .iter()
            .filter_map(|table| Some((table.name.clone(), table.partition_of.clone()?)));
        let partition_parents = PartitionParents(parents.collect());
        let names =
            tables.iter().map(|table| &table.name).chain(domains.iter().map(|domain| &domain.name));
        let schemas: BTreeSet<Path> = names.map(|name| vec![name.schema.clone()]).collect();
        let paths: BTreeSet<Path> = tables.iter().map(|table| path(&table.name)).collect();

        let in_schema = |name: &QualifiedName| {
            admits(&config.schemas, |selector| selector.matches(&[&name.schema]))
        };
        let (tables, excluded): (Vec<_>, Vec<_>) = tables.into_iter().partition(|table| {
            let names = |selector: &Selector| {
                partition_parents
                    .with_ancestors(&table.name)
                    .any(|name| selector.matches(&path(name)))
            };
            in_schema(&table.name) && admits(&config.tables, names)
        });
        let used = domains_of(&tables);
        let keeps_unused = config.tables.include.is_empty();
        let only_excluded = &domains_of(&excluded) - &used;
        domains.retain(|Domain { name, .. }| {
            used.contains(name)
                || (keeps_unused && in_schema(name) && !only_excluded.contains(name))
        });

        let mut selection =
            Self { tables, domains, excluded, diagnostics: Vec::new(), partition_parents, config };
        for (kind, filter, known) in [
            (NameKind::Schema, &config.schemas, &schemas),
            (NameKind::Table, &config.tables, &paths),
        ] {
            // An excluded name may exist in only one of a project's sources, so it is only a
            // warning.
            for (severity, selectors) in
                [(Severity::Error, &filter.include), (Severity::Warning, &filter.exclude)]
            {
                for selector in selectors
                    .iter()
                    .filter(|selector| !known.iter().any(|path| selector.matches(path)))
                {
                    selection.unknown(severity, kind, selector, known);
                }
            }
        }
        for selector in &config.tables.include {
            selection
                .refuse_if_excluded("include-tables", selector, |table| vec![path(&table.name)]);
        }
        selection
    }

    /// Reports an entry under `key` that matched nothing. `names` lists what it could match in a
    /// table.
    pub fn unmatched(
        &mut self,
        key: &str,
        kind: NameKind,
        selector: &Selector,
        names: impl Fn(&Table) -> Vec<Path>,
    ) {
        if !self.refuse_if_excluded(key, selector, &names) {
            let known: Vec<Path> = self.tables.iter().flat_map(names).collect();
            self.unknown(Severity::Error, kind, selector, &known);
        }
    }

    pub fn unknown<'p>(
        &mut self,
        severity: Severity,
        kind: NameKind,
        selector: &Selector,
        known: impl IntoIterator<Item = &'p Path>,
    ) {
        let known = known.into_iter().map(|path| selector.shorten(path));
        self.report(
            severity,
            AuthorError::unknown(kind, &selector.written.text, known),
            &selector.written,
        );
    }

    pub fn unused(&mut self, key: &str, selector: &Selector) {
        let unused =
            AuthorError::UnusedSetting { key: key.into(), entry: selector.written.text.clone() };
        self.report(Severity::Warning, unused, &selector.written);
    }

    pub fn report(&mut self, severity: Severity, rejection: impl Into<Rejection>, at: &Spanned) {
        self.diagnostics.push(Diagnostic::new(severity, rejection).at(self.config.excerpt(at)));
    }

    /// Reports a conflict and returns true if the entry matches only excluded tables.
    fn refuse_if_excluded(
        &mut self,
        key: &str,
        selector: &Selector,
        names: impl Fn(&Table) -> Vec<Path>,
    ) -> bool {
        let is_named = |table: &&Table| names(table).iter().any(|path| selector.matches(path));
        let found = self
            .excluded
            .iter()
            .find(is_named)
            .filter(|_| !self.tables.iter().any(|table| is_named(&table)));
        let Some(table) = found else { return false };
        let conflict = InvalidSchema::ConflictingSettings {
            first: format!("`{}` in `{key}`", selector.written.text),
            second: format!("the settings that leave out the table `{}`", table.name),
        };
        self.report(Severity::Error, conflict, &selector.written);
        true
    }
}

impl PartitionParents {
    /// The table, then each table that it is a partition of. A setting for an ancestor applies to
    /// its partitions too.
    pub fn with_ancestors<'a>(
        &'a self,
        table: &'a QualifiedName,
    ) -> impl Iterator<Item = &'a QualifiedName> {
        // An edited snapshot may hold a cycle.
        std::iter::successors(Some(table), |name| self.0.get(name)).take(self.0.len() + 1)
    }
}

pub(super) fn path(name: &QualifiedName) -> Path {
    vec![name.schema.clone(), name.name.clone()]
}

pub(super) fn member(owner: &QualifiedName, name: &str) -> Path {
    vec![owner.schema.clone(), owner.name.clone(), name.to_owned()]
}

fn admits(filter: &Filter, is_named: impl Fn(&Selector) -> bool) -> bool {
    (filter.include.is_empty() || filter.include.iter().any(&is_named))
        && !filter.exclude.iter().any(&is_named)
}

fn domains_of(tables: &[Table]) -> BTreeSet<QualifiedName> {
    let checks = tables.iter().flat_map(|table| &table.checks);
    let domains = checks.filter_map(|check| match &check.origin {
        Origin::Domain(domain) | Origin::DomainNotNull(domain) => Some(domain.clone()),
        Origin::Declared | Origin::Inherited(_) | Origin::PartitionBound => None,
    });
    domains.collect()
}
