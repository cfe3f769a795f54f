//! Updates output folders so that a reader sees the old files or the new, and the user's own files
//! are kept.

mod lock;
mod swap;

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use checks_model::rejection::AuthorError;
use rayon::prelude::*;

pub(crate) use self::lock::Lock;
pub(crate) use self::swap::commit;
use crate::diagnostic::{Diagnostic, Failure};
use crate::paths::display_path;

/// File contents, by path relative to a folder.
pub(crate) type Files = BTreeMap<PathBuf, String>;

/// The changes that make a folder hold the wanted files. Paths are relative to the folder.
pub(crate) struct Plan {
    pub folder: PathBuf,
    pub changes: Vec<(PathBuf, Change)>,
    /// The files to leave as they are: generated ones that are up to date, and the user's.
    kept: Vec<PathBuf>,
    /// Subfolders that the user left empty.
    empty: Vec<PathBuf>,
}

pub(crate) enum Change {
    Create { new: String },
    Replace { old: String, new: String },
    Remove,
}

/// How to recognize the files that an earlier run wrote.
#[derive(Clone, Copy)]
pub(crate) enum Ownership {
    /// They have the names of those to be written, even when they are damaged.
    ByName,
    /// They are Rust files that start with this line.
    ByHeader(&'static str),
}

impl Plan {
    /// Compares the folder with `files`, and writes nothing. Fails if a user's file is in the way.
    pub fn compute(folder: &Path, mut files: Files, ownership: Ownership) -> Result<Self, Failure> {
        // Resolve a symlink, so that its target is replaced and the link is kept.
        let folder = if folder.is_symlink() {
            fs::canonicalize(folder).map_err(|error| Failure::io("follow", folder, &error))?
        } else {
            folder.to_owned()
        };
        if folder.is_file() {
            return Err(AuthorError::ForeignFile { path: display_path(&folder) }.into());
        }
        let mut plan = Self { folder, changes: Vec::new(), kept: Vec::new(), empty: Vec::new() };
        let found = plan.list()?.into_par_iter().map(|(path, is_regular)| {
            let full = plan.folder.join(&path);
            let text = if is_regular {
                ownership.read(&full, files.contains_key(&path))
            } else {
                Ok(None)
            };
            Ok((path, text.map_err(|error| Failure::io("read", &full, &error))?))
        });
        let mut in_the_way = Vec::new();
        for (path, text) in found.collect::<Result<Vec<_>, Failure>>()? {
            match (text, files.remove(&path)) {
                (Some(old), Some(new)) if same_text(&old, &new) => plan.kept.push(path),
                (Some(old), Some(new)) => plan.changes.push((path, Change::Replace { old, new })),
                (Some(_), None) => plan.changes.push((path, Change::Remove)),
                (None, Some(_)) => in_the_way.push(path),
                (None, None) if files.keys().any(|wanted| wanted.starts_with(&path)) => {
                    in_the_way.push(path)
                }
                (None, None) => plan.kept.push(path),
            }
        }
        in_the_way.extend(files.keys().filter(|path| plan.folder.join(path).is_dir()).cloned());
        if !in_the_way.is_empty() {
            let foreign = |path| {
                Diagnostic::error(AuthorError::ForeignFile {
                    path: display_path(&plan.folder.join(path)),
                })
            };
            return Err(Failure(in_the_way.into_iter().map(foreign).collect()));
        }
        plan.changes.extend(files.into_iter().map(|(path, new)| (path, Change::Create { new })));
        plan.changes.sort_by(|(a, _), (b, _)| a.cmp(b));
        Ok(plan)
    }

    /// Lists every entry but folders, with whether it is a regular file, and records the empty
    /// folders. Links are not followed.
    fn list(&mut self) -> Result<Vec<(PathBuf, bool)>, Failure> {
        let (mut found, mut pending) = (Vec::new(), vec![PathBuf::new()]);
        while let Some(within) = pending.pop() {
            let full = self.folder.join(&within);
            let unreadable = |error: io::Error| Failure::io("read", &full, &error);
            let entries = match fs::read_dir(&full) {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                entries => {
                    entries.and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(unreadable)?
                }
            };
            if entries.is_empty() {
                self.empty.push(within.clone());
            }
            for entry in entries {
                let (path, kind) =
                    (within.join(entry.file_name()), entry.file_type().map_err(unreadable)?);
                if kind.is_dir() { pending.push(path) } else { found.push((path, kind.is_file())) }
            }
        }
        found.sort();
        Ok(found)
    }
}

impl Ownership {
    /// The file's text, or `None` if an earlier run did not write it.
    fn read(self, path: &Path, is_wanted: bool) -> io::Result<Option<String>> {
        let header = match self {
            Self::ByName if is_wanted => "",
            Self::ByHeader(header)
                if is_wanted || path.extension().is_some_and(|extension| extension == "rs") =>
            {
                header
            }
            Self::ByName | Self::ByHeader(_) => return Ok(None),
        };
        let mut bytes = Vec::new();
        fs::File::open(path)?.read_to_end(&mut bytes)?;
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(text.trim_start_matches('\u{feff}').starts_with(header.trim_end()).then_some(text))
    }
}

/// Git may have checked the file out with CRLF, and an editor may have added a byte-order mark.
fn same_text(old: &str, new: &str) -> bool {
    old == new || old.trim_start_matches('\u{feff}').lines().eq(new.lines())
}
