//! Every rule of a model as a line of English: what `explain` prints and `build --check` compares.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::rejection::Owner;
use crate::{
    Check, Column, Domain, KeyKind, Model, Origin, Recognition, Status, Table, Trigger, Writes,
    english,
};

/// The rules of a table or a domain.
pub struct Section {
    pub owner: Owner,
    pub entries: Vec<Entry>,
    /// The tables and domains that declare the rules which [`Section::without_copies`] removed.
    pub declared_elsewhere: BTreeSet<Owner>,
}

#[derive(Serialize)]
pub struct Entry {
    /// The constraint's or the trigger's name, or the column's for a column's own rule.
    pub name: String,
    pub kind: Kind,
    #[serde(flatten)]
    pub enforcement: Enforcement,
    pub columns: Vec<String>,
    /// One sentence for each requirement.
    pub rules: Vec<String>,
    /// The SQL of the parts that are unrecognized.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sql: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declared_on: Option<Owner>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub not_valid: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Type,
    NotNull,
    Generated,
    Check,
    /// A table's copy of a CHECK that is listed where it is declared.
    Inherited,
    PartitionBound,
    PrimaryKey,
    Unique,
    ForeignKey,
    Exclusion,
    Trigger,
}

#[derive(Clone, Serialize)]
#[serde(tag = "status", content = "reason", rename_all = "snake_case")]
pub enum Enforcement {
    Enforced,
    Unrecognized(String),
    Database(String),
}

/// The sections of the domains, then those of the tables, each sorted by name.
pub fn sections(model: &Model) -> impl Iterator<Item = Section> {
    let tables = model.tables().iter().map(|table| Section::of_table(model, table));
    model.domains().iter().map(Section::of_domain).chain(tables)
}

impl Section {
    /// Removes the entries that are declared elsewhere, so that a list of all sections shows each
    /// rule once.
    pub fn without_copies(mut self) -> Self {
        let copies = self.entries.extract_if(.., |entry| entry.is_copy());
        self.declared_elsewhere = copies.filter_map(|entry| entry.declared_on).collect();
        self
    }

    pub fn of_domain(domain: &Domain) -> Self {
        let entries = domain.checks.iter().map(|check| Entry::of_check(check, None)).collect();
        Self { owner: Owner::domain(&domain.name), entries, declared_elsewhere: BTreeSet::new() }
    }

    pub fn of_table(model: &Model, table: &Table) -> Self {
        let mut entries: Vec<Entry> =
            table.columns.iter().flat_map(|column| Entry::of_column(table, column)).collect();
        for check in &table.checks {
            let (kind, declared_on) = match &check.origin {
                Origin::Declared => (Kind::Check, None),
                // The ancestor is not in the model, so the CHECK can be listed only here.
                Origin::Inherited(ancestor) if model.table(ancestor).is_none() => {
                    (Kind::Check, Some(Owner::table(ancestor)))
                }
                Origin::Inherited(ancestor) => (Kind::Inherited, Some(Owner::table(ancestor))),
                Origin::Domain(domain) => (Kind::Inherited, Some(Owner::domain(domain))),
                Origin::DomainNotNull(domain) => (Kind::NotNull, Some(Owner::domain(domain))),
                Origin::PartitionBound => (Kind::PartitionBound, None),
            };
            entries.push(Entry { kind, declared_on, ..Entry::of_check(check, Some(table)) });
        }
        let across_rows =
            |kind, name: &str, columns: &[String], rule, message: &Option<String>| Entry {
                message: message.clone(),
                ..Entry::new(
                    kind,
                    name,
                    columns,
                    rule,
                    Enforcement::Database("it depends on other rows".into()),
                )
            };
        for key in &table.keys {
            let kind = match key.kind {
                KeyKind::Primary => Kind::PrimaryKey,
                KeyKind::Unique | KeyKind::Index => Kind::Unique,
            };
            entries.push(across_rows(
                kind,
                &key.name,
                &key.columns,
                english::key(key),
                &key.message,
            ));
        }
        for key in &table.foreign_keys {
            entries.push(across_rows(
                Kind::ForeignKey,
                &key.name,
                &key.columns,
                english::foreign_key(key),
                &key.message,
            ));
        }
        for exclusion in &table.exclusions {
            entries.push(across_rows(
                Kind::Exclusion,
                &exclusion.name,
                &exclusion.columns,
                english::exclusion(exclusion),
                &exclusion.message,
            ));
        }
        entries.extend(table.triggers.iter().map(|trigger| Entry::of_trigger(table, trigger)));
        Self { owner: Owner::table(&table.name), entries, declared_elsewhere: BTreeSet::new() }
    }
}

impl Entry {
    /// Whether the rule is also listed in another section, where it is declared.
    fn is_copy(&self) -> bool {
        self.kind == Kind::Inherited || (self.kind == Kind::Trigger && self.declared_on.is_some())
    }

    /// Whether this is a column's own rule, which has no name but the column's.
    pub fn is_of_column(&self) -> bool {
        [Kind::Type, Kind::NotNull, Kind::Generated].contains(&self.kind)
    }

    /// Whether a rule of this kind can be decided from one row. If such a rule is left to the
    /// database, that is worth reporting.
    pub fn is_enforceable(&self) -> bool {
        match self.kind {
            Kind::Type
            | Kind::NotNull
            | Kind::Generated
            | Kind::Check
            | Kind::Inherited
            | Kind::PartitionBound => true,
            Kind::PrimaryKey
            | Kind::Unique
            | Kind::ForeignKey
            | Kind::Exclusion
            | Kind::Trigger => false,
        }
    }

    fn new(
        kind: Kind,
        name: &str,
        columns: &[String],
        rule: String,
        enforcement: Enforcement,
    ) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            enforcement,
            columns: columns.to_vec(),
            rules: vec![rule],
            sql: Vec::new(),
            message: None,
            declared_on: None,
            not_valid: false,
        }
    }

    fn of_column(table: &Table, column: &Column) -> impl Iterator<Item = Self> {
        let presence = table
            .deferral(column)
            .map_or(Enforcement::Enforced, |why| Enforcement::Database(why.to_string()));
        let rules = [
            (Kind::NotNull, column.not_null.then(|| english::not_null(column)), presence),
            (Kind::Type, english::column_type(column), Enforcement::Enforced),
            (Kind::Generated, english::generated(column), Enforcement::Enforced),
        ];
        rules.into_iter().filter_map(|(kind, rule, enforcement)| {
            Some(Self::new(
                kind,
                &column.name,
                std::slice::from_ref(&column.name),
                rule?,
                enforcement,
            ))
        })
    }

    fn of_check(check: &Check, table: Option<&Table>) -> Self {
        let enforcement = match check.status(table) {
            Status::Enforced => Enforcement::Enforced,
            Status::Unrecognized(reason) => Enforcement::Unrecognized(reason.to_string()),
            Status::Database(why) => Enforcement::Database(why.to_string()),
        };
        let mut columns: Vec<String> = Vec::new();
        for column in check.parts.iter().flat_map(|part| match part {
            Recognition::Recognized(rule) => rule.columns(),
            Recognition::Unrecognized(part) => &part.columns,
        }) {
            if !columns.contains(column) {
                columns.push(column.clone());
            }
        }
        Self {
            rules: english::check(check),
            sql: check.unrecognized().map(|part| part.rendered.clone()).collect(),
            message: check.message.clone(),
            not_valid: check.not_valid,
            ..Self::new(Kind::Check, &check.name, &columns, String::new(), enforcement)
        }
    }

    fn of_trigger(table: &Table, trigger: &Trigger) -> Self {
        let when = match (trigger.on.insert, trigger.on.update) {
            (true, false) => "an insert",
            (false, true) => "an update",
            (true, true) | (false, false) => "an insert or an update",
        };
        let in_database = Enforcement::Database("it runs there".into());
        let (columns, written, enforcement) = match &trigger.writes {
            Writes::Columns(columns) if columns.is_empty() => {
                (&[][..], "writes no column".to_owned(), in_database)
            }
            Writes::Columns(columns) => {
                (&columns[..], format!("may write {}", columns.join(", ")), in_database)
            }
            Writes::Opaque(why) => (
                &[][..],
                "may write any column".to_owned(),
                Enforcement::Unrecognized(why.clause()),
            ),
        };
        Self {
            declared_on: (trigger.table != table.name).then(|| Owner::table(&trigger.table)),
            ..Self::new(
                Kind::Trigger,
                &trigger.name,
                columns,
                format!("before {when}, a trigger {written}"),
                enforcement,
            )
        }
    }
}
