//! Applies the config's `triggers`, `renames`, `messages` and `sensitive` to the tables.

use std::collections::{BTreeMap, BTreeSet};

use checks_model::rejection::{AuthorError, InvalidSchema, NameKind};
use checks_model::{Origin, QualifiedName, Table, Trigger, Writes};

use super::selection::{PartitionParents, Path, Selection, member, path};
use crate::config::{Config, Selector, Spanned};
use crate::diagnostic::Severity;

pub(super) fn apply(selection: &mut Selection<'_>, config: &Config) {
    triggers(selection, &config.triggers);
    renames(selection, &config.renames);
    messages(selection, &config.messages);
    for selector in &config.sensitive {
        let mut is_used = false;
        for table in &mut selection.tables {
            for column in &mut table.columns {
                if names_member(&selection.partition_parents, selector, &table.name, &column.name) {
                    (column.sensitive, is_used) = (true, true);
                }
            }
        }
        if !is_used {
            selection.unmatched("sensitive", NameKind::Column, selector, column_paths);
        }
    }
}

fn triggers(selection: &mut Selection<'_>, entries: &[(Selector, Vec<Spanned>)]) {
    for (selector, columns) in entries {
        let named = selection.tables.iter().flat_map(|table| {
            let triggers = table.triggers.iter().filter(|trigger| names_trigger(selector, trigger));
            triggers.map(move |trigger| (table, matches!(trigger.writes, Writes::Opaque(_))))
        });
        let named: Vec<(&Table, bool)> = named.collect();
        let is_needed = named.iter().any(|(_, is_opaque)| *is_opaque);
        // A function may serve many tables, so a listed column need only be in one of them.
        let known: BTreeSet<String> = named
            .iter()
            .flat_map(|(table, _)| &table.columns)
            .map(|column| column.name.clone())
            .collect();
        if named.is_empty() {
            let paths = |table: &Table| table.triggers.iter().flat_map(trigger_paths).collect();
            selection.unmatched("triggers", NameKind::Trigger, selector, paths);
            continue;
        }
        if !is_needed {
            selection.unused("triggers", selector);
        }
        for column in columns.iter().filter(|column| !known.contains(&column.text)) {
            selection.report(
                Severity::Error,
                AuthorError::unknown(NameKind::Column, &column.text, &known),
                column,
            );
        }
    }
    for Table { triggers, columns, .. } in &mut selection.tables {
        for trigger in
            triggers.iter_mut().filter(|trigger| matches!(trigger.writes, Writes::Opaque(_)))
        {
            let lists: Vec<_> =
                entries.iter().filter(|(selector, _)| names_trigger(selector, trigger)).collect();
            if !lists.is_empty() {
                let is_listed = |name: &String| {
                    lists.iter().flat_map(|(_, list)| list).any(|listed| listed.text == *name)
                };
                trigger.writes = Writes::Columns(
                    columns.iter().map(|column| column.name.clone()).filter(is_listed).collect(),
                );
            }
        }
    }
}

fn renames(selection: &mut Selection<'_>, entries: &[(Selector, Spanned)]) {
    // By schema or table and Rust name, the table or column that has been given that name.
    let mut taken: BTreeMap<(Path, &str), String> = BTreeMap::new();
    for (selector, name) in entries {
        let names_table = selection.tables.iter().any(|table| selector.matches(&path(&table.name)));
        let mut slots: Vec<(Path, String, &mut Option<String>)> = Vec::new();
        for table in &mut selection.tables {
            if selector.matches(&path(&table.name)) {
                slots.push((
                    vec![table.name.schema.clone()],
                    table.name.to_string(),
                    &mut table.rust_name,
                ));
            } else if !names_table && selector.is_qualified() {
                let named = table.columns.iter_mut().filter(|column| {
                    names_member(&selection.partition_parents, selector, &table.name, &column.name)
                });
                slots.extend(named.map(|column| {
                    (
                        path(&table.name),
                        format!("{}.{}", table.name, column.name),
                        &mut column.rust_name,
                    )
                }));
            }
        }
        let is_used = !slots.is_empty();
        let mut conflict = None;
        for (within, subject, slot) in slots {
            let rival = taken
                .insert((within, &name.text), subject.clone())
                .filter(|rival| *rival != subject);
            let earlier = slot.replace(name.text.clone()).filter(|earlier| *earlier != name.text);
            let renaming = |subject: &str, name: &str| format!("renaming `{subject}` to `{name}`");
            let second = rival
                .map(|rival| renaming(&rival, &name.text))
                .or(earlier.map(|earlier| renaming(&subject, &earlier)));
            conflict = conflict.or(second.map(|second| InvalidSchema::ConflictingSettings {
                first: renaming(&subject, &name.text),
                second,
            }));
        }
        if let Some(conflict) = conflict {
            selection.report(Severity::Error, conflict, name);
        } else if !is_used && selector.is_qualified() {
            let paths = |table: &Table| {
                column_paths(table).into_iter().chain([path(&table.name)]).collect()
            };
            selection.unmatched("renames", NameKind::TableOrColumn, selector, paths);
        } else if !is_used {
            selection
                .unmatched("renames", NameKind::Table, selector, |table| vec![path(&table.name)]);
        }
    }
}

fn messages(selection: &mut Selection<'_>, entries: &[(Selector, Spanned)]) {
    for (index, (selector, message)) in entries.iter().enumerate() {
        let (mut is_used, mut rival) = (false, None);
        let mut offer = |paths: &[Path], slot: &mut Option<String>| {
            let names = |selector: &Selector| paths.iter().any(|path| selector.matches(path));
            if names(selector) {
                (*slot, is_used) = (Some(message.text.clone()), true);
                rival = rival.or(entries[..index].iter().find(|(other, other_message)| {
                    other_message.text != message.text && names(other)
                }));
            }
        };
        for domain in &mut selection.domains {
            for check in &mut domain.checks {
                offer(&[member(&domain.name, &check.name)], &mut check.message);
            }
        }
        for table in &mut selection.tables {
            for (paths, slot) in message_slots(table) {
                offer(&paths, slot);
            }
        }
        if let Some((other, _)) = rival {
            let entry =
                |selector: &Selector| format!("the message for `{}`", selector.written.text);
            let conflict =
                InvalidSchema::ConflictingSettings { first: entry(selector), second: entry(other) };
            selection.report(Severity::Error, conflict, &selector.written);
        } else if !is_used {
            let paths = |table: &Table| {
                message_slots(&mut table.clone()).flat_map(|(paths, _)| paths).collect()
            };
            selection.unmatched("messages", NameKind::Constraint, selector, paths);
        }
    }
}

/// Each constraint's message field, with the paths by which the config can name the constraint.
fn message_slots(table: &mut Table) -> impl Iterator<Item = (Vec<Path>, &mut Option<String>)> {
    let here = |name: &str| vec![member(&table.name, name)];
    let mut slots = Vec::new();
    for check in &mut table.checks {
        let mut paths = here(&check.name);
        if let Origin::Inherited(owner) | Origin::Domain(owner) = &check.origin {
            paths.push(member(owner, &check.name));
        }
        slots.push((paths, &mut check.message));
    }
    slots.extend(table.keys.iter_mut().map(|key| (here(&key.name), &mut key.message)));
    slots.extend(table.foreign_keys.iter_mut().map(|key| (here(&key.name), &mut key.message)));
    slots.extend(
        table
            .exclusions
            .iter_mut()
            .map(|exclusion| (here(&exclusion.name), &mut exclusion.message)),
    );
    slots.into_iter()
}

pub(super) fn trigger_paths(trigger: &Trigger) -> impl Iterator<Item = Path> + use<> {
    std::iter::once(member(&trigger.table, &trigger.name))
        .chain(trigger.function.as_ref().map(path))
}

fn names_trigger(selector: &Selector, trigger: &Trigger) -> bool {
    trigger_paths(trigger).any(|path| selector.matches(&path))
}

fn names_member(
    partition_parents: &PartitionParents,
    selector: &Selector,
    table: &QualifiedName,
    name: &str,
) -> bool {
    partition_parents
        .with_ancestors(table)
        .any(|table| selector.matches(&[&table.schema, &table.name, name]))
}

fn column_paths(table: &Table) -> Vec<Path> {
    table.columns.iter().map(|column| member(&table.name, &column.name)).collect()
}
