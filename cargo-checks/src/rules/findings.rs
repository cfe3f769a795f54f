//! The diagnostics that a build reports about the rules. Each is reported once, where its rule is
//! declared.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::rejection::{Deferred, InvalidSchema, NameKind, Owner};
use checks_model::{Check, Origin, Table, Trigger, Writes};

use super::selection::{Path, Selection, member};
use super::settings::trigger_paths;
use crate::config::Config;
use crate::diagnostic::{Diagnostic, Excerpt, Severity};

/// The findings that `allow` does not silence. An unrecognized CHECK and an opaque trigger get
/// `severity`.
pub(super) fn of(
    selection: &mut Selection<'_>,
    config: &Config,
    severity: Severity,
) -> Vec<Diagnostic> {
    let mut found: Vec<(Vec<Path>, Diagnostic)> = Vec::new();
    for ((owner, name), check) in notable_checks(selection) {
        let finding = unrecognized(&owner, check, severity).unwrap_or_else(|| {
            Diagnostic::warning(InvalidSchema::Unsatisfiable {
                owner: owner.clone(),
                constraint: name.to_owned(),
            })
        });
        found.push((vec![member(&owner.name(), name)], finding));
    }
    let mut seen = BTreeSet::new();
    for trigger in selection.tables.iter().flat_map(|table| &table.triggers) {
        if let Some(finding) =
            opaque(trigger).filter(|_| seen.insert((&trigger.table, &trigger.name)))
        {
            found.push((trigger_paths(trigger).collect(), Diagnostic::new(severity, finding)));
        }
    }

    let mut is_needed = vec![false; config.allow.len()];
    found.retain(|(paths, _)| {
        let mut is_allowed = false;
        for (selector, is_needed) in config.allow.iter().zip(&mut is_needed) {
            if paths.iter().any(|path| selector.matches(path)) {
                (is_allowed, *is_needed) = (true, true);
            }
        }
        !is_allowed
    });
    let mut known = None;
    for (selector, _) in config.allow.iter().zip(is_needed).filter(|(_, is_needed)| !is_needed) {
        let known = known.get_or_insert_with(|| allowable(selection));
        if known.iter().any(|path| selector.matches(path)) {
            selection.unused("allow", selector);
        } else {
            // A warning is enough: if this is a typo, the finding it was meant for is still
            // reported.
            selection.unknown(Severity::Warning, NameKind::ConstraintOrTrigger, selector, &*known);
        }
    }
    let mut findings: Vec<Diagnostic> = found.into_iter().map(|(_, finding)| finding).collect();
    if selection.tables.is_empty() {
        findings.push(Diagnostic::warning(InvalidSchema::Empty {}));
    }
    findings
}

/// The CHECKs that are unrecognized or unsatisfiable: the declared one, or else a table's copy.
fn notable_checks<'a>(selection: &'a Selection<'_>) -> BTreeMap<(Owner, &'a str), &'a Check> {
    let is_notable = |check: &&Check| {
        !check.not_enforced && (check.unsatisfiable || check.unrecognized().next().is_some())
    };
    let mut checks = BTreeMap::new();
    for domain in &selection.domains {
        for check in domain.checks.iter().filter(is_notable) {
            checks.insert((Owner::domain(&domain.name), check.name.as_str()), check);
        }
    }
    for table in &selection.tables {
        for check in table.checks.iter().filter(is_notable) {
            let owner = match &check.origin {
                Origin::Declared => Owner::table(&table.name),
                Origin::Inherited(ancestor) => Owner::table(ancestor),
                Origin::Domain(domain) => Owner::domain(domain),
                // The user did not write these as CHECKs, so there is no CHECK to fix.
                Origin::DomainNotNull(_) | Origin::PartitionBound => continue,
            };
            checks.entry((owner, check.name.as_str())).or_insert(check);
        }
    }
    checks
}

fn unrecognized(owner: &Owner, check: &Check, severity: Severity) -> Option<Diagnostic> {
    let part = check.unrecognized().next()?;
    let (start, end) = part.obstacle.unwrap_or((0, part.rendered.len()));
    let finding = Deferred::UnrecognizedCheck {
        owner: owner.clone(),
        constraint: check.name.clone(),
        columns: part.columns.clone(),
        expression: part.rendered.clone(),
        obstacle: part.reason.clone(),
    };
    let excerpt =
        Excerpt::of(&part.rendered, start..end).labelled("only the database can decide this");
    Some(Diagnostic::new(severity, finding).at(excerpt))
}

fn opaque(trigger: &Trigger) -> Option<Deferred> {
    match &trigger.writes {
        Writes::Columns(_) => None,
        Writes::Opaque(obstacle) => Some(Deferred::OpaqueTrigger {
            owner: Owner::table(&trigger.table),
            trigger: trigger.name.clone(),
            function: trigger.function.as_ref().map(ToString::to_string),
            obstacle: obstacle.clone(),
        }),
    }
}

/// Everything that an `allow` could have been written for.
fn allowable(selection: &Selection<'_>) -> Vec<Path> {
    let of_table = |table: &Table| {
        let checks = table.checks.iter().map(|check| member(&table.name, &check.name));
        checks.chain(table.triggers.iter().flat_map(trigger_paths)).collect::<Vec<_>>()
    };
    let of_domains = selection
        .domains
        .iter()
        .flat_map(|domain| domain.checks.iter().map(|check| member(&domain.name, &check.name)));
    selection
        .tables
        .iter()
        .chain(&selection.excluded)
        .flat_map(of_table)
        .chain(of_domains)
        .collect()
}
