//! The triggers and rewrite rules that can change a row on its way into a table.

mod compiled;
mod condition;
mod plpgsql;

use std::collections::HashSet;

use checks_catalog::{self as catalog, Body, Event};
use checks_model::{Opacity, Operations, Trigger, Writes};

use crate::schema::Schema;
use crate::table::Hierarchy;
use crate::types::model_name;

/// What a trigger function may write in each operation.
#[derive(Clone, Debug)]
pub(crate) struct Effects {
    insert: Writes,
    update: Writes,
}

pub(crate) fn all(schema: &Schema<'_>, hierarchy: &Hierarchy<'_>) -> Vec<Trigger> {
    let mut triggers = Vec::new();
    let mut seen = HashSet::new();
    for &table in std::iter::once(&hierarchy.table).chain(&hierarchy.descendants) {
        for source in &table.triggers {
            let declared_on = declaring_table(schema, table, source);
            if !seen.insert((declared_on, &source.name)) {
                continue;
            }
            let effects = effects(schema, source);
            let fires = |event, writes| {
                source.events.contains(&event).then(|| restrict_to_table(writes, hierarchy.table))
            };
            let (insert, update) =
                (fires(Event::Insert, effects.insert), fires(Event::Update, effects.update));
            let (insert, update) = if hierarchy.is_partitioned() {
                // An update that moves a row to another partition inserts it there.
                (insert.clone(), insert.into_iter().chain(update).reduce(union))
            } else {
                // An insert stays in the table that it names.
                (insert.filter(|_| std::ptr::eq(table, hierarchy.table)), update)
            };
            triggers.extend(by_operation(insert, update).map(|(on, writes)| Trigger {
                name: source.name.clone(),
                table: model_name(declared_on),
                function: Some(model_name(&source.function)),
                on,
                writes,
            }));
        }
    }
    triggers.extend(hierarchy.table.rewrite_rules.iter().map(|rule| Trigger {
        name: rule.name.clone(),
        table: model_name(&hierarchy.table.name),
        function: None,
        on: Operations { insert: rule.event == Event::Insert, update: rule.event == Event::Update },
        writes: Writes::Opaque(Opacity::Rewrites),
    }));
    triggers.extend(generated_in_descendants(hierarchy));
    triggers
}

/// Before PostgreSQL 16, a partition or a child table may generate a column that its parent does
/// not. That replaces the supplied value, so it is modelled as a trigger.
fn generated_in_descendants(hierarchy: &Hierarchy<'_>) -> Vec<Trigger> {
    let is_plain_in_parent = |name: &str| {
        let mut columns = hierarchy.table.columns.iter();
        columns.any(|column| column.name == name && column.generated.is_none())
    };
    let mut triggers = Vec::new();
    for table in &hierarchy.descendants {
        let columns = table.columns.iter();
        let generated = columns.filter(|column| column.generated.is_some());
        let replaced = generated.filter(|column| is_plain_in_parent(&column.name));
        triggers.extend(replaced.map(|column| Trigger {
            name: column.name.clone(),
            table: model_name(&table.name),
            function: None,
            on: Operations { insert: hierarchy.is_partitioned(), update: true },
            writes: Writes::Columns(vec![column.name.clone()]),
        }));
    }
    triggers
}

fn effects(schema: &Schema<'_>, trigger: &catalog::Trigger) -> Effects {
    let always = |writes: Writes| Effects { insert: writes.clone(), update: writes };
    let mut overloads = schema.routines(&trigger.function.name).iter();
    let routine = overloads
        .find(|routine| routine.source.name == trigger.function && routine.inputs.is_empty());
    if let Some(routine) = routine
        && let (Some(Body::Source(body)), "plpgsql") =
            (&routine.source.body, routine.source.language.as_str())
    {
        return routine.effects.get_or_init(|| plpgsql::effects(schema, body)).clone();
    }
    let function = routine.map(|routine| routine.source);
    always(match (compiled::written(trigger, function), function) {
        (Some(columns), _) => Writes::Columns(columns),
        (None, Some(function)) if function.language != "plpgsql" => {
            Writes::Opaque(Opacity::Language(function.language.clone()))
        }
        (None, Some(_) | None) => Writes::Opaque(Opacity::Unreadable),
    })
}

fn declaring_table<'a>(
    schema: &Schema<'a>,
    table: &'a catalog::Table,
    trigger: &catalog::Trigger,
) -> &'a catalog::QualifiedName {
    let declares = |ancestor: &&catalog::Table| {
        ancestor.triggers.iter().any(|other| other.name == trigger.name && !other.inherited)
    };
    let ancestors = if trigger.inherited { schema.ancestors(table) } else { Vec::new() };
    &ancestors.into_iter().find(declares).unwrap_or(table).name
}

/// Drops the columns that `table` lacks, which a function shared by many tables may name.
fn restrict_to_table(writes: Writes, table: &catalog::Table) -> Writes {
    match writes {
        Writes::Columns(mut written) => {
            written.retain(|name| table.columns.iter().any(|column| column.name == *name));
            union(Writes::Columns(written), Writes::Columns(Vec::new()))
        }
        Writes::Opaque(_) => writes,
    }
}

fn union(a: Writes, b: Writes) -> Writes {
    match (a, b) {
        (Writes::Columns(mut all), Writes::Columns(more)) => {
            all.extend(more);
            all.sort();
            all.dedup();
            Writes::Columns(all)
        }
        (opaque @ Writes::Opaque(_), _) | (_, opaque @ Writes::Opaque(_)) => opaque,
    }
}

fn by_operation(
    insert: Option<Writes>,
    update: Option<Writes>,
) -> impl Iterator<Item = (Operations, Writes)> {
    let is_same = insert == update;
    let insert = insert.map(|writes| (Operations { insert: true, update: is_same }, writes));
    let update = update
        .filter(|_| !is_same)
        .map(|writes| (Operations { insert: false, update: true }, writes));
    insert.into_iter().chain(update)
}
