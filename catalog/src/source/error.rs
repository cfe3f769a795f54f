//! Errors from reading or applying SQL files.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use checks_script::DecodeError;

use super::SourceFile;
use crate::{DatabaseError, ServerError};

#[derive(Clone, Debug, thiserror::Error)]
pub enum SourceError {
    #[error("cannot read {}: {reason}", path.display())]
    Read { path: PathBuf, reason: String },
    #[error("{} holds no SQL to run", path.display())]
    Empty { path: PathBuf },
    #[error("{}: {error}", path.display())]
    Decode { path: PathBuf, error: DecodeError },
    /// An error that is found before any SQL is sent to PostgreSQL.
    #[error("{location}: {error}")]
    Script { location: FileSpan, error: ScriptError },
    #[error("{location}: {error}")]
    Statement { location: FileSpan, error: Box<ServerError> },
    #[error("{location}: the scratch database does not have the extension \"{name}\"")]
    MissingExtension { location: FileSpan, name: String },
    #[error(transparent)]
    Database(#[from] DatabaseError),
}

/// A mistake in a script, or something in it that is not supported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ScriptError {
    #[error("this would run a program, which is never done")]
    RunsProgram,
    #[error("the psql command \\{name} is not supported")]
    UnsupportedCommand { name: String },
    #[error("a psql variable here holds a statement of its own")]
    StatementInVariable,
    #[error("there is no file {} to include", path.display())]
    MissingInclude { path: PathBuf },
    #[error("this file ends up including itself")]
    IncludeCycle,
    #[error("includes go more than {limit} deep")]
    IncludeDepth { limit: usize },
    #[error("includes are run more than {limit} times")]
    IncludeCount { limit: usize },
    #[error("this starts on a second database; dump each one by itself")]
    SecondDatabase,
    #[error("the other migrations have a `{expected}` line, and this one has none")]
    NoUpHalf { expected: &'static str },
    #[error("the placeholder {name} has its value only in the migration tool")]
    Placeholder { name: String },
    #[error("the settings are not valid: {reason}")]
    InvalidSettings { reason: String },
}

/// A span of a file. It is displayed as `path:line:column`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileSpan {
    pub file: SourceFile,
    /// Byte offsets into the file's text.
    pub span: Range<usize>,
}

impl FileSpan {
    /// The line on which the span starts, counted from 1.
    pub fn line(&self) -> usize {
        self.file.slice(&(0..self.span.start)).split('\n').count()
    }

    /// The column at which the span starts, in characters, counted from 1.
    pub fn column(&self) -> usize {
        1 + self.file.slice(&(0..self.span.start)).chars().rev().take_while(|&c| c != '\n').count()
    }
}

impl fmt::Display for FileSpan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.path.display(), self.line(), self.column())
    }
}
