//! Runs [`Sources`] on a scratch database.

mod bookkeeping;
mod plan;
mod recovery;
mod statement;
mod substitution;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use checks_script::Lexer;

use crate::{Database, DatabaseError, FileSpan, ServerError, SourceError, SourceFile, Sources};
use recovery::Recovery;
use statement::Boundary;

/// How far [`Database::apply`] has come, in statements.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    pub file: &'a Path,
    pub done: usize,
    pub total: usize,
}

struct Step<'a> {
    action: Action<'a>,
    file: &'a SourceFile,
    span: Range<usize>,
}

enum Action<'a> {
    /// A statement from the file. It is borrowed when it is exactly the text of the step's span.
    Statement(Cow<'a, str>),
    Copy {
        statement: Cow<'a, str>,
        data: Range<usize>,
    },
    /// Opens the transaction that the migration tool would open.
    Begin,
    /// Commits the open transaction, if there is one.
    Commit,
    /// A statement that this crate adds. It runs outside any transaction, and may fail.
    Housekeeping(String),
    Nothing,
}

pub(crate) fn apply(
    database: &mut Database,
    sources: &Sources,
    progress: &mut dyn FnMut(Progress<'_>),
) -> Result<(), SourceError> {
    database.writable()?;
    let mut steps = plan::steps(sources)?;
    let total = steps.len();
    let mut created_roles = Vec::new();
    // The index of the step that opened the current transaction.
    let mut transaction_start: Option<usize> = None;
    let mut next = 0;
    while let Some(step) = steps.get_mut(next) {
        progress(Progress { file: &step.file.path, done: next, total });
        let error = match run(database, step, transaction_start.is_some()) {
            Ok(boundary) => {
                transaction_start = match boundary {
                    Some(Boundary::Begin) => transaction_start.or(Some(next)),
                    Some(Boundary::End) => None,
                    None => transaction_start,
                };
                next += 1;
                continue;
            }
            Err(DatabaseError::Server(error)) => error,
            Err(other) => return Err(other.into()),
        };

        // Each recovery removes the cause of its error, so the loop ends. The transaction is then
        // run again from its start.
        database.writable()?.roll_back();
        let failure =
            SourceError::Statement { location: locate(step, &error), error: error.clone() };
        match recovery::choose(step, &error) {
            Some(Recovery::Replace(action)) => step.action = action,
            Some(Recovery::CreateRole(role)) if !created_roles.contains(&role) => {
                database.create_role(&role).map_err(|_| failure)?;
                created_roles.push(role);
            }
            Some(Recovery::LeaveTransaction) => {
                match transaction_start.and_then(|begin| steps.get_mut(begin)) {
                    Some(Step { action: begin @ Action::Begin, .. }) => *begin = Action::Nothing,
                    _ => return Err(failure),
                }
            }
            Some(Recovery::MissingExtension(name)) => {
                return Err(SourceError::MissingExtension { location: locate(step, &error), name });
            }
            Some(Recovery::CreateRole(_)) | None => return Err(failure),
        }
        next = transaction_start.take().unwrap_or(next);
    }
    Ok(())
}

/// Runs one step, and returns whether it began or ended a transaction.
fn run(
    database: &mut Database,
    step: &Step<'_>,
    in_transaction: bool,
) -> Result<Option<Boundary>, DatabaseError> {
    let session = database.writable()?;
    match &step.action {
        Action::Statement(sql) => session.query(sql).map(|_| statement::boundary(sql)),
        Action::Copy { statement, data } => {
            session.copy_in(statement, step.file.slice(data).as_bytes()).map(|_| None)
        }
        Action::Begin => session.query("BEGIN").map(|_| Some(Boundary::Begin)),
        Action::Commit if in_transaction => session.query("COMMIT").map(|_| Some(Boundary::End)),
        Action::Housekeeping(sql) => match session.query(sql) {
            Ok(_) | Err(DatabaseError::Server(_)) => Ok(None),
            Err(error) => Err(error),
        },
        Action::Commit | Action::Nothing => Ok(None),
    }
}

/// The span of the token or line of COPY data that the error points to, or else of the statement's
/// first line.
fn locate(step: &Step<'_>, error: &ServerError) -> FileSpan {
    let first_line = |range: &Range<usize>| {
        let line = step.file.slice(range).lines().next().unwrap_or_default();
        range.start..range.start + line.len()
    };
    let reported = match &step.action {
        Action::Statement(Cow::Borrowed(sql)) => error.position.map(|position| {
            let offset = sql
                .char_indices()
                .nth(position.saturating_sub(1))
                .map_or(sql.len(), |(offset, _)| offset);
            let token = Lexer::resume(sql, offset, false).next();
            first_line(
                &(step.span.start + offset
                    ..step.span.start + token.map_or(offset, |it| it.span().end)),
            )
        }),
        Action::Copy { data, .. } => copy_line(error).map(|line| {
            let before = step.file.slice(data).split_inclusive('\n').take(line.saturating_sub(1));
            first_line(&(data.start + before.map(str::len).sum::<usize>()..data.end))
        }),
        Action::Statement(Cow::Owned(_))
        | Action::Begin
        | Action::Commit
        | Action::Housekeeping(_)
        | Action::Nothing => None,
    };
    step.file.file_span(reported.unwrap_or_else(|| first_line(&step.span)))
}

/// The line number in an error context such as `COPY film, line 3, column length: "x"`.
fn copy_line(error: &ServerError) -> Option<usize> {
    let (_, rest) = error.context.as_deref()?.split_once(", line ")?;
    rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
