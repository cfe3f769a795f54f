//! Finds and reads the SQL files that make a schema. No database is involved.

mod annotation;
mod error;
mod layout;
mod next;
mod order;
mod reader;
mod tool;
mod walk;

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use error::{FileSpan, ScriptError, SourceError};
pub use next::{Change, Draft};
use reader::Reader;
pub use tool::Tool;

/// Dumps and migration folders, read and put in order.
#[derive(Clone, Debug)]
pub struct Sources {
    inputs: Vec<Input>,
    files: Vec<SourceFile>,
    folders: Vec<PathBuf>,
    /// Maps the file and byte offset of each `\i` to the file that it includes. Files are indexes
    /// into `files`.
    pub(crate) includes: HashMap<(usize, usize), usize>,
}

impl Sources {
    /// Reads each file or folder, and what its files include.
    ///
    /// # Errors If a path cannot be read or decoded, or holds no SQL.
    pub fn discover(paths: &[impl AsRef<Path>]) -> Result<Self, SourceError> {
        let mut reader = Reader::default();
        let inputs = paths.iter().map(|path| layout::input(path.as_ref(), &mut reader));
        let inputs = inputs.collect::<Result<_, _>>()?;
        Ok(Self { inputs, files: reader.files, folders: reader.folders, includes: reader.includes })
    }

    /// One input for each path given, in the same order.
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// Every file that was read, with included files and a tool's settings files. The same paths
    /// and texts always give the same schema.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// Every folder that was listed, because a new file in one could change the result.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }
}

/// A file or folder that the user named.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The path given, or the one folder under it that holds the migrations.
    pub path: PathBuf,
    pub tool: Tool,
    /// In the order in which they run.
    pub migrations: Vec<Migration>,
    pub ignored: Vec<Ignored>,
}

/// A file that is run: all of it, or only its up sections.
#[derive(Clone, Debug)]
pub struct Migration {
    pub path: PathBuf,
    /// The version as written in its name, such as `0007` or `2024-01-31-120000`; empty if it has
    /// none.
    pub version: String,
    pub(crate) file: usize,
    pub(crate) sections: Vec<Section>,
}

/// A file among the migrations that is not run. Down migrations are not listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ignored {
    /// A SQL file whose name the tool does not recognize as a migration's.
    Stray(PathBuf),
    /// A migration written in Go, Rust or Java. Whatever it does to the schema is missing.
    Program(PathBuf),
}

#[derive(Clone)]
#[non_exhaustive]
pub struct SourceFile {
    pub path: PathBuf,
    /// Decoded, with LF line ends.
    pub text: Arc<str>,
}

/// Omits the text, which may be huge and may hold a password.
impl fmt::Debug for SourceFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(f)
    }
}

impl SourceFile {
    pub(crate) fn slice(&self, range: &Range<usize>) -> &str {
        self.text.get(range.clone()).unwrap_or_default()
    }

    pub(crate) fn file_span(&self, span: Range<usize>) -> FileSpan {
        FileSpan { file: self.clone(), span }
    }
}

/// Statements that run together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Section {
    /// Byte ranges of the file. The end of a range also ends a statement.
    pub ranges: Vec<Range<usize>>,
    pub transaction: bool,
}
