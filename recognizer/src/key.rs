//! Unique keys, foreign keys and exclusion constraints.

use std::collections::{BTreeSet, HashSet};

use checks_catalog::{self as catalog, KeyTarget, MatchType, QualifiedName, Timing};
use checks_model::{Exclusion, Expr, ForeignKey, Key, KeyKind, KeyValues, Scalar};

use crate::check::{mentioned_columns, message};
use crate::resolve::{Typed, resolve_text};
use crate::schema::Schema;
use crate::table::Hierarchy;
use crate::types::{BOOL, CATALOG, CITEXT, model_name};
use crate::{builtins, syntax};

pub(crate) fn unique(schema: &Schema<'_>, hierarchy: &Hierarchy<'_>, source: &catalog::Key) -> Key {
    let all = &hierarchy.table.columns;
    let mut columns = Vec::new();
    for part in &source.parts {
        let named = match &part.target {
            KeyTarget::Column(name) => vec![name.clone()],
            KeyTarget::Expression(text) => {
                mentioned_columns(&syntax::tokenize(text).unwrap_or_default(), all)
            }
        };
        for name in named {
            if !columns.contains(&name) {
                columns.push(name);
            }
        }
    }
    Key {
        name: source.name.clone(),
        kind: match source.kind {
            catalog::KeyKind::Primary => KeyKind::Primary,
            catalog::KeyKind::Unique => KeyKind::Unique,
            catalog::KeyKind::UniqueIndex => KeyKind::Index,
        },
        columns,
        values: values(schema, all, source).unwrap_or(KeyValues::Unknown),
        nulls_not_distinct: source.nulls_not_distinct,
        deferrable: source.timing != Timing::NotDeferrable,
        aliases: attached_indexes(hierarchy, &source.name, |table| {
            table.keys.iter().map(|key| (&key.name, &key.parent)).collect()
        }),
        message: message(source.comment.as_deref()),
    }
}

pub(crate) fn foreign(hierarchy: &Hierarchy<'_>, source: &catalog::ForeignKey) -> ForeignKey {
    let mut copies = HashSet::from([(&hierarchy.table.name, &source.name)]);
    for table in &hierarchy.descendants {
        for key in &table.foreign_keys {
            if let (Some(partition), Some(parent)) = (&table.partition, &key.parent)
                && copies.contains(&(&partition.parent, parent))
            {
                copies.insert((&table.name, &key.name));
            }
        }
    }
    ForeignKey {
        name: source.name.clone(),
        columns: source.columns.clone(),
        target: model_name(&source.target),
        target_columns: source.target_columns.clone(),
        match_full: source.match_type == MatchType::Full,
        deferrable: source.timing != Timing::NotDeferrable,
        aliases: other_names(&source.name, copies.into_iter().map(|(_, name)| name)),
        message: message(source.comment.as_deref()),
    }
}

pub(crate) fn exclusion(hierarchy: &Hierarchy<'_>, source: &catalog::Exclusion) -> Exclusion {
    Exclusion {
        name: source.name.clone(),
        columns: source.columns.clone(),
        aliases: attached_indexes(hierarchy, &source.name, |table| {
            table.exclusions.iter().map(|other| (&other.name, &other.parent)).collect()
        }),
        message: message(source.comment.as_deref()),
    }
}

fn values(
    schema: &Schema<'_>,
    columns: &[catalog::Column],
    source: &catalog::Key,
) -> Option<KeyValues> {
    let parts: Vec<_> =
        source.parts.iter().map(|part| compared(schema, columns, part)).collect::<Option<_>>()?;
    let filter = match &source.predicate {
        Some(text) => Some(resolve_text(schema, columns, text, Some(&BOOL))?.expr),
        None => None,
    };
    if source.without_overlaps {
        None
    } else if filter.is_none() && parts.iter().all(|part| matches!(part, Expr::Column(_))) {
        Some(KeyValues::Columns)
    } else {
        Some(KeyValues::Computed { parts: parts.try_into().ok()?, filter })
    }
}

/// A part of a key, in the form that its index compares.
fn compared(
    schema: &Schema<'_>,
    columns: &[catalog::Column],
    part: &catalog::KeyPart,
) -> Option<Expr> {
    let value = match &part.target {
        KeyTarget::Column(name) => {
            Typed::column(schema, columns.iter().find(|column| column.name == *name)?)
        }
        KeyTarget::Expression(text) => resolve_text(schema, columns, text, None)?,
    };
    if let Some(class) = &part.operator_class {
        let is_textual =
            ["text_pattern_ops", "varchar_pattern_ops", "varchar_ops", "bpchar_pattern_ops"]
                .contains(&class.name.as_str());
        (class.schema == CATALOG && is_textual && value.ty.plain() != CITEXT).then_some(())?;
    }
    // Values that are padded to the same length are equal exactly when their unpadded forms are.
    if matches!(value.ty.scalar(), Some(Scalar::Char(_))) {
        return Some(value.expr);
    }
    builtins::comparable(schema, value.expr, &value.ty).ok()
}

/// The names of the partitions' indexes that are attached to the index `name`, at any depth.
fn attached_indexes<'a>(
    hierarchy: &Hierarchy<'a>,
    name: &'a String,
    indexes: impl Fn(&'a catalog::Table) -> Vec<(&'a String, &'a Option<QualifiedName>)>,
) -> Vec<String> {
    let mut attached = HashSet::from([(&hierarchy.table.name.schema, name)]);
    for table in &hierarchy.descendants {
        for (name, parent) in indexes(table) {
            if parent
                .as_ref()
                .is_some_and(|parent| attached.contains(&(&parent.schema, &parent.name)))
            {
                attached.insert((&table.name.schema, name));
            }
        }
    }
    other_names(name, attached.into_iter().map(|(_, name)| name))
}

fn other_names<'a>(own: &str, all: impl Iterator<Item = &'a String>) -> Vec<String> {
    let sorted: BTreeSet<_> = all.filter(|name| *name != own).collect();
    sorted.into_iter().cloned().collect()
}
