//! Turns files into one list of steps, so that an error in any script is found before the first
//! step runs.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

use checks_script::{Command, ItemKind, split};

use super::statement::{self, starts_with};
use super::{Action, Step, bookkeeping, substitution};
use crate::{Input, Migration, ScriptError, SourceError, SourceFile, Sources, Tool};

/// Limits the total number of includes, which grows exponentially if each file includes the next
/// one twice.
const MAX_INCLUDES: usize = 100_000;

/// psql commands that only affect psql's own output or behaviour, and are skipped.
const HARMLESS_COMMANDS: &[&str] = &[
    "a",
    "conninfo",
    "echo",
    "encoding",
    "errverbose",
    "f",
    "g",
    "gx",
    "l",
    "o",
    "out",
    "p",
    "pset",
    "qecho",
    "restrict",
    "t",
    "timing",
    "unrestrict",
    "warn",
    "x",
    "z",
];

pub(super) fn steps(sources: &Sources) -> Result<Vec<Step<'_>>, SourceError> {
    let mut plan = Plan {
        sources,
        steps: Vec::new(),
        has_placeholders: false,
        variables: HashMap::new(),
        search_path: None,
        current_database: None,
        populated_database: None,
        include_count: 0,
    };
    for input in sources.inputs() {
        plan.input(input)?;
    }
    let mut steps = plan.steps;
    // If the last file is a dump, skip its COPY data: it may be large, and only a later file could
    // depend on it.
    let last = steps.last().map(|step| step.file).filter(|file| is_dump(file));
    steps.retain(|step| {
        !(matches!(step.action, Action::Copy { .. })
            && last.is_some_and(|file| std::ptr::eq(file, step.file)))
    });
    Ok(steps)
}

pub(super) fn is_dump(file: &SourceFile) -> bool {
    file.text.lines().take(40).any(|line| {
        line.starts_with("-- PostgreSQL database")
            || line.contains("set_config('search_path', '', false)")
    })
}

struct Plan<'a> {
    sources: &'a Sources,
    steps: Vec<Step<'a>>,
    has_placeholders: bool,
    variables: HashMap<String, String>,
    /// The `SET search_path` clause of an `ALTER DATABASE`, which applies to every new session.
    search_path: Option<String>,
    /// The database named by the last `\connect`.
    current_database: Option<&'a str>,
    /// The first database in which a table was created after a `\connect`.
    populated_database: Option<&'a str>,
    include_count: usize,
}

impl<'a> Plan<'a> {
    fn input(&mut self, input: &'a Input) -> Result<(), SourceError> {
        let files: Vec<_> =
            input.migrations.iter().filter_map(|it| self.sources.files().get(it.file)).collect();
        let history_tables = bookkeeping::expected(input.tool, &files);
        let shares_session = match input.tool {
            // Flyway restores the search path after each migration.
            Tool::Script | Tool::Plain | Tool::Flyway => false,
            Tool::Sqlx
            | Tool::UpDown
            | Tool::Diesel
            | Tool::Prisma
            | Tool::Dbmate
            | Tool::Goose
            | Tool::SqlMigrate => true,
        };
        for (index, (migration, &file)) in input.migrations.iter().zip(&files).enumerate() {
            for history in history_tables.iter().filter(|_| index == 0) {
                self.push(Action::Housekeeping(history.create()), file, 0..0);
            }
            self.has_placeholders =
                input.tool == Tool::Flyway || file.text.contains("+goose ENVSUB");
            self.migration(migration, file)?;
            for history in &history_tables {
                self.push(Action::Housekeeping(history.record(migration)), file, 0..0);
            }
            if !shares_session || is_dump(file) || index + 1 == files.len() {
                self.new_session(file);
            }
        }
        (self.current_database, self.populated_database) = (None, None);
        Ok(())
    }

    fn migration(
        &mut self,
        migration: &Migration,
        file: &'a SourceFile,
    ) -> Result<(), SourceError> {
        for section in &migration.sections {
            if section.transaction {
                self.push(Action::Begin, file, 0..0);
            }
            for range in &section.ranges {
                self.script(migration.file, range)?;
            }
            // A deferred constraint fails at the commit, so report that at the last statement.
            let (file, span) =
                self.steps.last().map_or((file, 0..0), |last| (last.file, last.span.clone()));
            self.push(Action::Commit, file, span);
        }
        Ok(())
    }

    fn new_session(&mut self, file: &'a SourceFile) {
        self.variables.clear();
        let reset =
            format!("RESET ALL; DISCARD TEMP; {}", self.search_path.as_deref().unwrap_or_default());
        self.push(Action::Housekeeping(reset), file, 0..0);
    }

    fn script(&mut self, index: usize, range: &Range<usize>) -> Result<(), SourceError> {
        let Some(file) = self.sources.files().get(index) else {
            return Ok(());
        };
        let in_file = |inner: Range<usize>| range.start + inner.start..range.start + inner.end;
        for item in split(file.slice(range)) {
            let span = in_file(item.span);
            match item.kind {
                ItemKind::Statement => self.statement(file, span)?,
                ItemKind::Copy { data } => {
                    let statement = substitution::variables(
                        file.slice(&span).trim_start_matches('\\'),
                        &self.variables,
                    );
                    self.push(Action::Copy { statement, data: in_file(data) }, file, span);
                }
                ItemKind::Command => {
                    if let Some(&included) = self.sources.includes.get(&(index, span.start)) {
                        self.include(included, file, span)?;
                    } else if self.command(file, span)?.is_break() {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        included: usize,
        file: &SourceFile,
        span: Range<usize>,
    ) -> Result<(), SourceError> {
        self.include_count += 1;
        if self.include_count > MAX_INCLUDES {
            return Err(script_error(
                file,
                span,
                ScriptError::IncludeCount { limit: MAX_INCLUDES },
            ));
        }
        let length = self.sources.files().get(included).map_or(0, |file| file.text.len());
        self.script(included, &(0..length))
    }

    fn statement(&mut self, file: &'a SourceFile, span: Range<usize>) -> Result<(), SourceError> {
        let written = file.slice(&span);
        let mut sql = substitution::variables(written, &self.variables);
        if matches!(sql, Cow::Owned(_)) && split(&sql).nth(1).is_some() {
            // A variable whose value holds further statements would bypass the checks below.
            return Err(script_error(file, span, ScriptError::StatementInVariable));
        }
        if let Some(set) = statement::database_search_path(&sql) {
            self.search_path = Some(set.to_owned());
        }
        if starts_with(&sql, "copy") {
            return reject_copy_program(&sql, file, span);
        }
        if statement::is_skipped(&sql) {
            return Ok(());
        }
        if self.has_placeholders {
            if let Some(inner) = substitution::unfilled_placeholder(written) {
                let span = span.start + inner.start..span.start + inner.end;
                return Err(script_error(
                    file,
                    span.clone(),
                    ScriptError::Placeholder { name: file.slice(&span).to_owned() },
                ));
            }
            sql = substitution::default_schema(sql);
        }
        if let Some(current_database) =
            self.current_database.filter(|_| starts_with(&sql, "create table"))
            && *self.populated_database.get_or_insert(current_database) != current_database
        {
            return Err(script_error(file, span, ScriptError::SecondDatabase));
        }
        self.push(Action::Statement(sql), file, span);
        Ok(())
    }

    fn command(
        &mut self,
        file: &'a SourceFile,
        span: Range<usize>,
    ) -> Result<ControlFlow<()>, SourceError> {
        let command = Command::parse(file.slice(&span));
        if command.runs_program() {
            return Err(script_error(file, span, ScriptError::RunsProgram));
        }
        let mut arguments = command.arguments().into_iter();
        match command.name {
            "q" | "quit" => return Ok(ControlFlow::Break(())),
            "c" | "connect" => self.current_database = Some(command.rest.trim_end_matches(';')),
            "copy" => reject_copy_program(command.rest, file, span)?,
            "set" => {
                self.variables.extend(arguments.next().map(|name| (name, arguments.collect())))
            }
            "unset" => drop(self.variables.remove(command.rest)),
            name if HARMLESS_COMMANDS.contains(&name) || name.starts_with('d') => {}
            name => {
                return Err(script_error(
                    file,
                    span,
                    ScriptError::UnsupportedCommand { name: name.to_owned() },
                ));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn push(&mut self, action: Action<'a>, file: &'a SourceFile, span: Range<usize>) {
        self.steps.push(Step { action, file, span });
    }
}

/// Rejects a `COPY` that runs a program. Any other `COPY` that reaches here changes no rule, so the
/// caller skips it.
fn reject_copy_program(
    sql: &str,
    file: &SourceFile,
    span: Range<usize>,
) -> Result<(), SourceError> {
    if statement::copies_with_program(sql) {
        Err(script_error(file, span, ScriptError::RunsProgram))
    } else {
        Ok(())
    }
}

fn script_error(file: &SourceFile, span: Range<usize>, error: ScriptError) -> SourceError {
    SourceError::Script { location: file.file_span(span), error }
}
