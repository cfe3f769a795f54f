//! Converts the catalog crate's errors into diagnostics.

use checks_catalog::{DatabaseError, FileSpan, Ignored, SourceError, Sources};
use checks_model::rejection::{AuthorError, Deferred, Environment, InvalidSchema, Rejection};
use checks_script::hide_passwords;

use crate::diagnostic::{Diagnostic, Excerpt, Failure};
use crate::paths::display_path;

pub(super) fn source_failure(error: SourceError) -> Failure {
    let unreadable = |detail: String| {
        Rejection::from(AuthorError::UnreadableSource { detail: hide_passwords(&detail) })
    };
    let (rejection, location) = match error {
        SourceError::Database(error) => return database_failure(error),
        SourceError::Read { path, reason } => {
            (unreadable(format!("cannot read {}: {reason}", display_path(&path))), None)
        }
        SourceError::Empty { path } => {
            (unreadable(format!("{} holds no SQL to run", display_path(&path))), None)
        }
        SourceError::Decode { path, error } => {
            (unreadable(format!("{}: {error}", display_path(&path))), None)
        }
        SourceError::Script { location, error } => (unreadable(error.to_string()), Some(location)),
        SourceError::MissingExtension { location, name } => {
            (Deferred::MissingExtension { extension: name }.into(), Some(location))
        }
        SourceError::Statement { location, error } => {
            let hidden = |text: &Option<String>| text.as_deref().map(hide_passwords);
            let failed = InvalidSchema::StatementFailed {
                error: hide_passwords(&error.message),
                sqlstate: error.sqlstate.clone(),
                detail: hidden(&error.detail),
                hint: hidden(&error.hint),
            };
            (failed.into(), Some(location))
        }
    };
    let excerpt =
        location.map(|FileSpan { file, span, .. }| Excerpt::in_file(&file.path, &file.text, span));
    Diagnostic::error(rejection).at(excerpt).into()
}

/// A warning for each file among the migrations that does not run.
pub(crate) fn skipped(sources: &Sources) -> Vec<Diagnostic> {
    let each = sources.inputs().iter().flat_map(|input| {
        input.ignored.iter().map(|ignored| match ignored {
            Ignored::Stray(path) => {
                (path, format!("{} does not take its name for a migration's", input.tool))
            }
            Ignored::Program(path) => (path, "it is a program".to_owned()),
        })
    });
    each.map(|(path, reason)| {
        Diagnostic::warning(Deferred::SkippedMigration { path: display_path(path), reason })
    })
    .collect()
}

pub(crate) fn database_failure(error: DatabaseError) -> Failure {
    let detail = hide_passwords(&error.to_string());
    match error {
        DatabaseError::Timeout { server, after } => {
            Environment::Timeout { server, seconds: after.as_secs() }
        }
        DatabaseError::InvalidUrl { .. }
        | DatabaseError::Connect { .. }
        | DatabaseError::Disconnected { .. } => Environment::Connection { detail },
        DatabaseError::Start { .. } => Environment::Start { detail },
        DatabaseError::TooOld { .. }
        | DatabaseError::ReadOnly
        | DatabaseError::Unsendable { .. }
        | DatabaseError::Catalog { .. }
        | DatabaseError::Server(_) => Environment::Database { detail },
    }
    .into()
}
