//! Lists the files under a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::SourceError;

/// Folders of build output and dependencies, which are not searched.
const SKIPPED_FOLDERS: &[&str] = &["node_modules", "target"];

#[derive(Clone)]
pub(super) struct Entry {
    pub path: PathBuf,
    /// The folders between the root and the file.
    pub folders: Vec<String>,
    pub name: String,
}

impl Entry {
    /// The name without its extension, if that is `.sql`, `.pgsql` or `.psql`.
    pub(super) fn sql_stem(&self) -> Option<&str> {
        let (stem, extension) = self.name.rsplit_once('.')?;
        ["sql", "pgsql", "psql"].iter().any(|it| extension.eq_ignore_ascii_case(it)).then_some(stem)
    }

    /// The digits that the name starts with.
    pub(super) fn number(&self) -> &str {
        self.name.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default()
    }
}

/// Every file that is not hidden, sorted by path. The folders visited are appended to `listed`.
pub(super) fn walk(root: &Path, listed: &mut Vec<PathBuf>) -> Result<Vec<Entry>, SourceError> {
    let mut entries = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![(root.to_owned(), Vec::new())];
    while let Some((folder, folders)) = pending.pop() {
        let unreadable = |error: io::Error| SourceError::Read {
            path: folder.clone(),
            reason: error.to_string(),
        };
        // A symbolic link may form a cycle.
        if !seen.insert(fs::canonicalize(&folder).map_err(unreadable)?) {
            continue;
        }
        let mut children = fs::read_dir(&folder)
            .and_then(Iterator::collect::<io::Result<Vec<_>>>)
            .map_err(unreadable)?;
        children.sort_by_key(fs::DirEntry::file_name);
        for child in children {
            let (path, name) = (child.path(), child.file_name().to_string_lossy().into_owned());
            if name.starts_with('.') || SKIPPED_FOLDERS.contains(&name.as_str()) {
                continue;
            }
            if path.is_dir() {
                pending.push((path, [folders.as_slice(), &[name]].concat()));
            } else {
                entries.push(Entry { path, folders: folders.clone(), name });
            }
        }
        listed.push(folder);
    }
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(entries)
}
