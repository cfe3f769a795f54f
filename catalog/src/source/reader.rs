//! Reads each file once, and follows psql's `\i` and `\ir`.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use checks_script::{Command, ItemKind, decode, split, unify_line_ends};

use super::{ScriptError, SourceError, SourceFile};

const MAX_INCLUDE_DEPTH: usize = 64;

#[derive(Default)]
pub(super) struct Reader {
    pub files: Vec<SourceFile>,
    pub folders: Vec<PathBuf>,
    pub includes: HashMap<(usize, usize), usize>,
    by_canonical_path: HashMap<PathBuf, usize>,
}

impl Reader {
    /// The file's index in `files`, and the file.
    pub(super) fn read(&mut self, path: &Path) -> Result<(usize, SourceFile), SourceError> {
        let unreadable = |error: io::Error| SourceError::Read {
            path: path.to_owned(),
            reason: error.to_string(),
        };
        // A pipe has no canonical path.
        let canonical = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if let Some((index, file)) =
            self.by_canonical_path.get(&canonical).and_then(|&it| Some((it, self.files.get(it)?)))
        {
            return Ok((index, file.clone()));
        }
        let bytes = fs::read(path).map_err(unreadable)?;
        let text =
            decode(&bytes).map_err(|error| SourceError::Decode { path: path.to_owned(), error })?;
        // DOS programs end a file with Ctrl-Z.
        let file = SourceFile {
            path: path.to_owned(),
            text: unify_line_ends(text).trim_end_matches('\x1a').into(),
        };
        let index = self.files.len();
        self.by_canonical_path.insert(canonical, index);
        self.files.push(file.clone());
        Ok((index, file))
    }

    /// Reads the files that a range of a file includes. `chain` lists the files that include one
    /// another to get here, ending with the current file.
    pub(super) fn follow_includes(
        &mut self,
        chain: &[usize],
        range: &Range<usize>,
    ) -> Result<(), SourceError> {
        let Some((index, file)) =
            chain.last().and_then(|&it| Some((it, self.files.get(it)?.clone())))
        else {
            return Ok(());
        };
        let text = file.slice(range);
        if !text.contains("\\i") {
            return Ok(());
        }
        for item in split(text).filter(|item| item.kind == ItemKind::Command) {
            let span = range.start + item.span.start..range.start + item.span.end;
            let command = Command::parse(file.slice(&span));
            let is_relative = match command.name {
                "i" | "include" => false,
                "ir" | "include_relative" => true,
                "q" | "quit" => break,
                _ => continue,
            };
            if self.includes.contains_key(&(index, span.start)) {
                continue;
            }
            let fail =
                |error| SourceError::Script { location: file.file_span(span.clone()), error };
            if command.runs_program() {
                return Err(fail(ScriptError::RunsProgram));
            }
            let name = command.arguments().into_iter().next().unwrap_or_default();
            // psql tolerates a semicolon after the name.
            let name = Path::new(name.trim_end_matches(';'));
            let path = resolve(name, &file.path, is_relative);
            if !path.is_file() {
                return Err(fail(ScriptError::MissingInclude { path }));
            }
            let (included, content) = self.read(&path)?;
            if chain.contains(&included) {
                return Err(fail(ScriptError::IncludeCycle));
            }
            if chain.len() > MAX_INCLUDE_DEPTH {
                return Err(fail(ScriptError::IncludeDepth { limit: MAX_INCLUDE_DEPTH }));
            }
            self.follow_includes(&[chain, &[included]].concat(), &(0..content.text.len()))?;
            self.includes.insert((index, span.start), included);
        }
        Ok(())
    }
}

/// Finds an included file. `\ir` is relative to the script. `\i` is relative to the folder in which
/// psql was run, which is usually the script's folder or an ancestor of it.
fn resolve(name: &Path, script: &Path, is_relative: bool) -> PathBuf {
    let folder = script.parent().unwrap_or(Path::new(""));
    let beside = folder.join(name);
    if is_relative || beside.is_file() {
        return beside;
    }
    let current = env::current_dir().unwrap_or_default();
    let absolute = current.join(folder);
    let bases = folder.ancestors().chain(absolute.ancestors()).chain([current.as_path()]);
    bases.map(|base| base.join(name)).find(|path| path.is_file()).unwrap_or(beside)
}
