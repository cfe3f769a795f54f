//! Checks whether a table has a rule: before the migration, and on the scratch database after it.

use checks_catalog::{Database, DatabaseError, ServerError, Snapshot};
use checks_model::listing::{Enforcement, Entry, Kind, Section};
use checks_model::rejection::AuthorError;
use checks_model::{Model, Table};

use super::{Constraint, Rule, Statements, TargetTable};
use crate::Error;

/// A rule that a table has, as `explain` describes it.
pub struct FoundRule {
    pub name: String,
    pub sentence: String,
    pub not_valid: bool,
    /// Why validators leave the rule to the database. `None` if they enforce it, or if it is of a
    /// kind that they never can, such as a foreign key.
    pub deferral: Option<String>,
}

/// Finds a rule of the table that is equivalent to `rule`, whatever its name or wording.
pub fn find_existing(target: TargetTable<'_>, rule: &Rule) -> Option<FoundRule> {
    let entries = Section::of_table(target.model, target.table).entries;
    entries.iter().find_map(|entry| {
        let sentence =
            entry.rules.iter().find(|sentence| is_same_rule(target, entry, sentence, rule))?;
        let deferral = match &entry.enforcement {
            Enforcement::Database(why) if entry.is_enforceable() => Some(why.clone()),
            Enforcement::Database(_) | Enforcement::Enforced | Enforcement::Unrecognized(_) => None,
        };
        Some(FoundRule {
            name: entry.name.clone(),
            sentence: sentence.clone(),
            not_valid: entry.not_valid,
            deferral,
        })
    })
}

/// Runs the up statement on `scratch`, takes a snapshot, and runs the down statement.
pub fn try_migration(
    scratch: &mut Database,
    rule: &Rule,
    statements: &Statements,
) -> Result<Snapshot, Error> {
    let run = |scratch: &mut Database, sql: &str| match scratch.execute(sql) {
        Err(DatabaseError::Server(error)) => Err(refusal(&error, rule).into()),
        other => other.map_err(Error::Database),
    };
    // The real migration may get a new connection, without the earlier migrations' settings.
    run(scratch, "RESET ALL")?;
    run(scratch, &statements.up)?;
    let snapshot = scratch.snapshot()?;
    run(scratch, &statements.down)?;
    Ok(snapshot)
}

/// Finds the rule in the snapshot from [`try_migration`]. Fails if it does not read back the same.
pub fn confirm(
    migrated: TargetTable<'_>,
    rule: &Rule,
    statements: &Statements,
) -> Result<FoundRule, Error> {
    find_existing(migrated, rule).ok_or_else(|| {
        Error::from(AuthorError::UnprovenRule {
            reason: why_unconfirmed(migrated.model, migrated.table, &statements.name),
            advice: format!(
                "to have it all the same, put this in a migration: {}",
                one_line(&statements.up)
            ),
        })
    })
}

fn is_same_rule(target: TargetTable<'_>, entry: &Entry, sentence: &str, rule: &Rule) -> bool {
    let is_enforced = || {
        let mut checks = target.table.checks.iter();
        !checks.any(|check| check.name == entry.name && check.not_enforced)
    };
    match &rule.constraint {
        Constraint::NotNull | Constraint::Check(_) => {
            entry.is_enforceable()
                && is_enforced()
                && target.read(sentence).is_ok_and(|said| said == *rule)
        }
        // Compare keys, since the sentence omits an unrecognized index expression or predicate.
        Constraint::Unique => {
            let table = target.snapshot.table(&target.table.name.schema, &target.table.name.name);
            let mut keys = table.iter().flat_map(|table| &table.keys);
            matches!(entry.kind, Kind::PrimaryKey | Kind::Unique)
                && keys.any(|key| {
                    key.name == entry.name
                        && key.predicate.is_none()
                        && key.parts.len() == rule.columns.len()
                        && sorted(&key.plain_columns()) == sorted(&rule.columns)
                })
        }
        // Compare keys, since the sentence omits the referenced columns.
        Constraint::Reference { table, key } => target.table.foreign_keys.iter().any(|other| {
            (entry.kind, &entry.name, table) == (Kind::ForeignKey, &other.name, &other.target)
                && sorted(other.columns.iter().zip(&other.target_columns))
                    == sorted(rule.columns.iter().zip(key))
        }),
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

fn refusal(error: &ServerError, rule: &Rule) -> AuthorError {
    let advice = match error.sqlstate.as_str() {
        "23502" | "23503" | "23514" => {
            "the migrations store rows that break it: mend them, or pass --not-valid"
        }
        "23505" => "the migrations store rows that break it: mend them first",
        "42804" | "42883" | "42704" => {
            return AuthorError::TypeConflict {
                subject: format!("for this rule, `{}`", rule.columns.join("`, `")),
                expected: "a value that PostgreSQL can compare".to_owned(),
                found: format!(
                    "not ({})",
                    error.detail.as_ref().unwrap_or(&error.message).trim_end_matches('.')
                ),
            };
        }
        _ => error
            .detail
            .as_deref()
            .or(error.hint.as_deref())
            .unwrap_or("`cargo checks explain` lists the table's columns and keys"),
    };
    AuthorError::UnprovenRule {
        reason: format!("PostgreSQL refuses it: {}", error.message),
        advice: advice.to_owned(),
    }
}

/// Why the added constraint was not read back as the requested rule.
fn why_unconfirmed(model: &Model, table: &Table, name: &str) -> String {
    let entries = Section::of_table(model, table).entries;
    match entries.iter().find(|entry| entry.name == name) {
        Some(Entry { enforcement: Enforcement::Unrecognized(why), .. }) => {
            format!("validators could not enforce it, since {why}")
        }
        Some(entry) => format!("it would be read back as `{}`", entry.rules.join("; ")),
        None => "it does not show in the catalog".to_owned(),
    }
}

fn one_line(sql: &str) -> String {
    sql.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
