//! Detects which migration tool a folder belongs to, and which of its files run in what order.

use std::collections::HashSet;
use std::path::Path;

use super::annotation::up_sections;
use super::order::{natural_key, version_key};
use super::walk::{Entry, walk};
use super::{Ignored, Input, Migration, Reader, ScriptError, Section, SourceError, Tool};

pub(super) fn input(path: &Path, reader: &mut Reader) -> Result<Input, SourceError> {
    let mut input = if path.is_dir() {
        let entries = walk(path, &mut reader.folders)?;
        folder(path, entries, reader)?
    } else {
        // A dump that failed leaves an empty file, which must not be mistaken for an empty schema.
        if reader.read(path)?.1.text.trim_start().is_empty() {
            return Err(SourceError::Empty { path: path.to_owned() });
        }
        let migrations = vec![migration(path, "", false, reader)?];
        Input { path: path.to_owned(), tool: Tool::Script, migrations, ignored: Vec::new() }
    };
    for migration in &input.migrations {
        for range in migration.sections.iter().flat_map(|section| &section.ranges) {
            reader.follow_includes(&[migration.file], range)?;
        }
    }
    if input.tool == Tool::Plain {
        let included: HashSet<_> = reader.includes.values().collect();
        input.migrations.retain(|migration| !included.contains(&migration.file));
    }
    if input.migrations.is_empty() {
        return Err(SourceError::Empty { path: path.to_owned() });
    }
    Ok(input)
}

fn folder(path: &Path, mut entries: Vec<Entry>, reader: &mut Reader) -> Result<Input, SourceError> {
    let sql: Vec<&Entry> = entries.iter().filter(|entry| entry.sql_stem().is_some()).collect();
    let tool = detect(&sql, reader)?;
    if tool == Tool::Plain
        && let Some(only) = only_subfolder(&sql)
    {
        entries.retain_mut(|entry| !entry.folders.is_empty() && entry.folders.remove(0) == only);
        return folder(&path.join(only), entries, reader);
    }

    let chosen = migration_files(tool, &sql);
    let mut migrations = Vec::new();
    for (entry, version) in &chosen {
        let transaction = wants_transaction(tool, entry, reader)?;
        migrations.push(migration(&entry.path, version, transaction, reader)?);
    }
    let chosen: HashSet<_> = chosen.iter().map(|(entry, _)| &entry.path).collect();
    let is_stray = |entry: &&&Entry| {
        !chosen.contains(&entry.path)
            && !is_down(entry)
            && (tool != Tool::Flyway || flyway_name(entry).is_none())
    };
    let strays = sql.iter().filter(is_stray).map(|entry| Ignored::Stray(entry.path.clone()));
    let programs = entries
        .iter()
        .filter(|entry| is_program(entry))
        .map(|entry| Ignored::Program(entry.path.clone()));
    Ok(Input { path: path.to_owned(), tool, migrations, ignored: strays.chain(programs).collect() })
}

fn detect(sql: &[&Entry], reader: &mut Reader) -> Result<Tool, SourceError> {
    let in_subfolder =
        |name| sql.iter().any(|entry| entry.folders.len() == 1 && entry.name == name);
    if in_subfolder("up.sql") {
        return Ok(Tool::Diesel);
    }
    if in_subfolder("migration.sql") {
        return Ok(Tool::Prisma);
    }
    if sql.iter().any(|entry| flyway_name(entry).is_some()) {
        return Ok(Tool::Flyway);
    }
    let top: Vec<_> = sql.iter().filter(|entry| entry.folders.is_empty()).collect();
    let numbered: Vec<_> = top.iter().filter(|entry| !entry.number().is_empty()).collect();
    // Only sql-migrate accepts file names without a number.
    for entry in top
        .iter()
        .filter(|entry| !is_down(entry) && (numbered.is_empty() || !entry.number().is_empty()))
    {
        if let Some((tool, _)) = up_sections(&reader.read(&entry.path)?.1.text) {
            return Ok(tool);
        }
    }
    let is_sqlx = !numbered.is_empty()
        && numbered.len() * 2 >= top.len()
        && numbered.iter().all(|entry| {
            entry.name.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('_')
        });
    Ok(match is_sqlx {
        true if numbered.iter().any(|entry| entry.name.ends_with(".up.sql")) => Tool::UpDown,
        true => Tool::Sqlx,
        false => Tool::Plain,
    })
}

fn only_subfolder(sql: &[&Entry]) -> Option<String> {
    let first = sql.first()?.folders.first()?;
    sql.iter().all(|entry| entry.folders.first() == Some(first)).then(|| first.clone())
}

/// The files that run, in order, each with its version.
fn migration_files<'a>(tool: Tool, sql: &[&'a Entry]) -> Vec<(&'a Entry, &'a str)> {
    let all = sql.iter().map(|&entry| (entry, entry.number()));
    let top = all.clone().filter(|(entry, _)| entry.folders.is_empty());
    let numbered = top.clone().filter(|(_, number)| !number.is_empty());
    let is_up = |(entry, _): &(&Entry, &str)| !is_down(entry) && !undoes_sibling(entry);
    let in_subfolders = |name: &str| -> Vec<_> {
        let named = sql.iter().filter(|entry| entry.folders.len() == 1 && entry.name == name);
        named
            .filter_map(|&entry| Some((entry, entry.folders.first()?.split('_').next()?)))
            .collect()
    };
    let mut chosen: Vec<_>;
    // The entries come sorted by path, and each sort here is stable.
    match tool {
        Tool::Script | Tool::Plain => {
            chosen = all.filter(is_up).collect();
            chosen.sort_by_cached_key(|(entry, _)| {
                let parts = entry.folders.iter().map(String::as_str).chain(entry.sql_stem());
                parts.map(natural_key).collect::<Vec<_>>()
            });
        }
        Tool::Sqlx | Tool::UpDown | Tool::Goose => {
            chosen = numbered.filter(is_up).collect();
            chosen.sort_by_cached_key(|(entry, _)| natural_key(&entry.name));
        }
        Tool::SqlMigrate => {
            chosen = top.collect();
            chosen.sort_by_cached_key(|&(_, number)| (number.is_empty(), natural_key(number)));
        }
        Tool::Dbmate => chosen = numbered.collect(),
        Tool::Prisma => chosen = in_subfolders("migration.sql"),
        Tool::Diesel => {
            chosen = in_subfolders("up.sql");
            chosen.sort_by_cached_key(|(_, version)| version.replace('-', ""));
        }
        Tool::Flyway => chosen = flyway_order(sql),
    }
    chosen
}

/// Flyway's order: the newest baseline, the versions after it, then the repeatable migrations. The
/// `beforeMigrate` and `afterMigrate` callbacks come first and last.
fn flyway_order<'a>(sql: &[&'a Entry]) -> Vec<(&'a Entry, &'a str)> {
    let with_prefix = |prefix| {
        let named = sql.iter().filter_map(|&entry| Some((entry, flyway_name(entry)?)));
        named
            .filter(move |(_, (it, _))| *it == prefix)
            .map(|(entry, (_, version))| (entry, version))
    };
    let callbacks = |event: &'static str| {
        let named = sql.iter().filter(move |entry| {
            entry.sql_stem().and_then(|it| it.split("__").next()) == Some(event)
        });
        named.map(|&entry| (entry, ""))
    };
    // In Flyway, U1 undoes V1. In refinery, where no two files share a version, U1 is an ordinary
    // migration.
    let versions: HashSet<_> = with_prefix('V').map(|(_, version)| version_key(version)).collect();
    let has_undo = with_prefix('U').any(|(_, version)| versions.contains(&version_key(version)));
    let mut versioned: Vec<_> =
        with_prefix('V').chain(with_prefix('U').filter(|_| !has_undo)).collect();
    versioned.sort_by_cached_key(|(_, version)| version_key(version));
    let baseline = with_prefix('B').max_by_key(|(_, version)| version_key(version));
    versioned.retain(|(_, version)| {
        baseline.is_none_or(|(_, covered)| version_key(version) > version_key(covered))
    });
    let mut repeatable: Vec<_> = with_prefix('R').collect();
    repeatable.sort_by_cached_key(|(entry, _)| entry.sql_stem().map(|stem| stem.replace('_', " ")));

    let migrations = baseline.into_iter().chain(versioned).chain(repeatable);
    callbacks("beforeMigrate").chain(migrations).chain(callbacks("afterMigrate")).collect()
}

/// The prefix and version of `V1.2__name.sql`, or of `R__name.sql`, which has none.
fn flyway_name(entry: &Entry) -> Option<(char, &str)> {
    let (stem, _) = entry.name.rsplit_once('.')?;
    let mut characters = stem.split("__").next()?.chars();
    let (prefix, version) = (characters.next()?, characters.as_str());
    let is_version = version.starts_with(|c: char| c.is_ascii_digit())
        && version.chars().all(|c| c.is_ascii_digit() || c == '.' || c == '_');
    match prefix {
        'V' | 'U' | 'B' if is_version => Some((prefix, version)),
        'R' if stem.starts_with("R__") => Some((prefix, "")),
        _ => None,
    }
}

fn is_down(entry: &Entry) -> bool {
    let stem = entry.sql_stem().unwrap_or_default();
    stem == "down" || stem.ends_with(".down") || entry.folders.iter().any(|folder| folder == "down")
}

/// Whether this is a `1_a_down.sql` beside a `1_a_up.sql`. The suffix alone is not enough, since
/// `1_scale_down.sql` may be an ordinary migration.
fn undoes_sibling(entry: &Entry) -> bool {
    let base = entry.name.strip_suffix("down.sql").filter(|base| base.ends_with(['_', '-']));
    base.is_some_and(|base| entry.path.with_file_name(format!("{base}up.sql")).exists())
}

fn is_program(entry: &Entry) -> bool {
    let is_code =
        [".go", ".rs", ".java", ".kt"].iter().any(|extension| entry.name.ends_with(extension));
    is_code
        && !entry.name.ends_with("_test.go")
        && (!entry.number().is_empty() || flyway_name(entry).is_some())
}

/// Whether the tool wraps this file in a transaction, leaving aside what the file's up and down
/// annotations say.
fn wants_transaction(tool: Tool, entry: &Entry, reader: &mut Reader) -> Result<bool, SourceError> {
    let (_, file) = reader.read(&entry.path)?;
    let mut settings = |name: &str| {
        let path = entry.path.with_file_name(name);
        path.is_file().then(|| reader.read(&path).map(|(_, file)| file)).transpose()
    };
    let annotated = |expected| match up_sections(&file.text) {
        Some(_) => Ok(true),
        None => Err(SourceError::Script {
            location: file.file_span(0..0),
            error: ScriptError::NoUpHalf { expected },
        }),
    };
    match tool {
        Tool::Script | Tool::Plain => Ok(false),
        Tool::Prisma => Ok(true),
        Tool::Sqlx | Tool::UpDown => Ok(!file.text.starts_with("-- no-transaction")),
        Tool::Dbmate => annotated("-- migrate:up"),
        Tool::Goose => annotated("-- +goose Up"),
        Tool::SqlMigrate => annotated("-- +migrate Up"),
        Tool::Flyway => Ok(settings(&format!("{}.conf", entry.name))?.is_none_or(|conf| {
            !conf.text.lines().any(|line| line.replace(' ', "") == "executeInTransaction=false")
        })),
        Tool::Diesel => {
            let Some(metadata) = settings("metadata.toml")? else {
                return Ok(true);
            };
            let document = metadata.text.parse::<toml_edit::DocumentMut>().map_err(|error| {
                SourceError::Script {
                    location: metadata.file_span(error.span().unwrap_or_default()),
                    error: ScriptError::InvalidSettings { reason: error.message().to_owned() },
                }
            })?;
            Ok(document
                .get("run_in_transaction")
                .and_then(toml_edit::Item::as_bool)
                .unwrap_or(true))
        }
    }
}

fn migration(
    path: &Path,
    version: &str,
    transaction: bool,
    reader: &mut Reader,
) -> Result<Migration, SourceError> {
    let (file, content) = reader.read(path)?;
    let whole = 0..content.text.len();
    let sections = match up_sections(&content.text) {
        Some((_, sections)) => sections,
        None => vec![Section { ranges: vec![whole], transaction }],
    };
    Ok(Migration { path: path.to_owned(), version: version.to_owned(), file, sections })
}
