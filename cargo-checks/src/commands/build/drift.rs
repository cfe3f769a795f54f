//! `build --check`: how the committed output differs from what a build would write.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use checks_model::listing::{Enforcement, Entry, Section, sections};
use checks_model::rejection::{AuthorError, Owner};
use checks_model::{Check, Model, Recognition};
use similar::{ChangeTag, TextDiff};

use super::plan_code;
use crate::diagnostic::{Diagnostic, Failure};
use crate::output::{Change, Lock};
use crate::package::Package;
use crate::paths::{CATALOG, MODEL, display_path};
use crate::rules::malformed;

/// How many lines of each side of a file's difference are shown.
const LINES_SHOWN: usize = 10;

/// Returns an error for each difference between the committed output and `model`.
pub(super) fn find(package: &Package, model: Model, _: &Lock) -> Result<Vec<Diagnostic>, Failure> {
    let mut artifacts = [MODEL, CATALOG].map(|name| package.artifact(name)).into_iter();
    if let Some(absent) = artifacts.find(|path| !path.exists()) {
        return Ok(vec![stale(&absent, &Change::Create { new: String::new() })]);
    }
    // The catalog's text may differ, but `--offline` must be able to read it.
    let (built, snapshot) = rayon::join(|| package.model(), || package.snapshot());
    let (built, _) = (built?, snapshot?);
    let model = with_built_rendering(&built, model)?;
    if model != built {
        return Ok(differences(&built, &model).map(Diagnostic::error).collect());
    }
    let plan = plan_code(package, checks_emitter::emit(&model).map_err(malformed)?.files)?;
    Ok(plan.changes.iter().map(|(path, change)| stale(&plan.folder.join(path), change)).collect())
}

fn stale(path: &Path, change: &Change) -> Diagnostic {
    let (problem, (removed, added)) = match change {
        Change::Create { .. } => ("is missing", Default::default()),
        Change::Remove => ("is left over from an earlier build", Default::default()),
        Change::Replace { old, new } => {
            ("was edited, or written by another release", changed_lines(old, new))
        }
    };
    Diagnostic::error(AuthorError::StaleFile {
        path: display_path(path),
        problem: problem.into(),
        removed,
        added,
    })
}

/// Returns `model` with `built`'s text for each unrecognized part that is the same expression, and
/// that a server only printed differently.
fn with_built_rendering(built: &Model, model: Model) -> Result<Model, Failure> {
    let (mut tables, mut domains) = model.into_parts();
    for table in &mut tables {
        copy_rendering(built.table(&table.name).map_or(&[], |old| &old.checks), &mut table.checks);
    }
    for domain in &mut domains {
        let old = built.domains().iter().find(|old| old.name == domain.name);
        copy_rendering(old.map_or(&[], |old| &old.checks), &mut domain.checks);
    }
    Model::new(tables, domains).map_err(malformed)
}

fn copy_rendering(built: &[Check], checks: &mut [Check]) {
    for check in checks {
        let same_name = built.iter().filter(|old| old.name == check.name);
        for part in &mut check.parts {
            if let Recognition::Unrecognized(new) = part
                && let Some(old) = same_name.clone().flat_map(Check::unrecognized).find(|old| {
                    old.columns == new.columns
                        && old.reason == new.reason
                        && checks_recognizer::is_same_expression(&old.rendered, &new.rendered)
                })
            {
                new.clone_from(old);
            }
        }
    }
}

fn differences(built: &Model, model: &Model) -> impl Iterator<Item = AuthorError> {
    let (mut before, mut after) = (lines_by_owner(built), lines_by_owner(model));
    let owners: BTreeSet<Owner> = before.keys().chain(after.keys()).cloned().collect();
    owners.into_iter().filter(|owner| !is_unchanged(owner, built, model)).map(move |owner| {
        let (old, new) =
            (before.remove(&owner).unwrap_or_default(), after.remove(&owner).unwrap_or_default());
        let only = |these: &[String], those: &[String]| {
            these.iter().filter(|line| !those.contains(line)).cloned().collect::<Vec<_>>()
        };
        let (mut removed, mut added) = (only(&old, &new), only(&new, &old));
        if removed.is_empty() && added.is_empty() {
            (removed, added) =
                changed_lines(&owner_as_ron(&owner, built), &owner_as_ron(&owner, model));
        }
        AuthorError::Drift { subject: owner.to_string(), removed, added }
    })
}

fn is_unchanged(owner: &Owner, built: &Model, model: &Model) -> bool {
    let name = owner.name();
    match owner {
        Owner::Table { .. } => built.table(&name) == model.table(&name),
        Owner::Domain { .. } => {
            let [old, new] = [built, model]
                .map(|model| model.domains().iter().find(|domain| domain.name == name));
            old == new
        }
    }
}

fn lines_by_owner(model: &Model) -> BTreeMap<Owner, Vec<String>> {
    let lines = |Section { owner, entries, .. }| {
        let lines =
            std::iter::once(format!("{owner}")).chain(entries.iter().flat_map(lines)).collect();
        (owner, lines)
    };
    sections(model).map(lines).collect()
}

fn lines(entry: &Entry) -> Vec<String> {
    let name = if entry.is_of_column() { String::new() } else { format!("{}: ", entry.name) };
    let remark = match &entry.enforcement {
        Enforcement::Database(why) if entry.is_enforceable() => {
            format!(" (left to the database: {why})")
        }
        Enforcement::Enforced | Enforcement::Unrecognized(_) | Enforcement::Database(_) => {
            String::new()
        }
    };
    let details = entry
        .message
        .iter()
        .map(|message| format!("has the message \"{message}\""))
        .chain(entry.not_valid.then(|| "NOT VALID".into()));
    let rules = entry.rules.iter().chain(&entry.sql).map(|rule| format!("{rule}{remark}"));
    rules.chain(details).map(|line| format!("{name}{line}")).collect()
}

/// The table or domain as it is in `model.ron`, to show differences that no sentence covers:
/// defaults, order, Rust names.
fn owner_as_ron(owner: &Owner, model: &Model) -> String {
    let name = owner.name();
    let domains = model.domains().iter().filter(|domain| domain.name == name).cloned().collect();
    let alone = Model::new(model.table(&name).into_iter().cloned().collect(), domains);
    alone.ok().and_then(|model| model.to_ron().ok()).unwrap_or_default()
}

fn changed_lines(old: &str, new: &str) -> (Vec<String>, Vec<String>) {
    let [old, new] = [old, new].map(|text| text.lines().collect::<Vec<_>>());
    let diff = TextDiff::from_slices(&old, &new);
    let side = |tag| {
        let changes = diff.iter_all_changes().filter(|change| change.tag() == tag);
        changes.take(LINES_SHOWN).map(|change| change.value().trim().to_owned()).collect()
    };
    (side(ChangeTag::Delete), side(ChangeTag::Insert))
}
