//! Writes a migration into its folder completely, or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use checks_catalog::Draft;

use crate::diagnostic::Failure;

/// The prefix of files still being written. Migration tools skip hidden names.
const UNFINISHED: &str = ".checks-";

/// Writes the draft's files, and never replaces one that exists.
pub(super) fn write(draft: &Draft) -> Result<(), Failure> {
    if let Some(folder) = &draft.folder {
        return write_folder(folder, &draft.files)
            .map_err(|error| Failure::io("create", folder, &error));
    }
    // Write the up file last, so that it never exists without its down file.
    let mut written = Vec::new();
    for (path, text) in draft.files.iter().rev() {
        if let Err(error) = write_file(path, text) {
            for path in written {
                let _ = fs::remove_file(path);
            }
            return Err(Failure::io("create", path, &error));
        }
        written.push(path);
    }
    Ok(())
}

fn write_folder(folder: &Path, files: &[(PathBuf, String)]) -> io::Result<()> {
    let staging = tempfile::Builder::new().prefix(UNFINISHED).tempdir_in(parent(folder))?;
    // A temporary folder is private to its owner; one made inside it has the usual permissions.
    let whole = staging.path().join("migration");
    fs::create_dir(&whole)?;
    for (path, text) in files {
        write_file(&whole.join(path.file_name().unwrap_or_default()), text)?;
    }
    if folder.symlink_metadata().is_ok() {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    fs::rename(whole, folder)
}

fn write_file(path: &Path, text: &str) -> io::Result<()> {
    let mut file = tempfile::Builder::new()
        .prefix(UNFINISHED)
        .make_in(parent(path), |path| File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}

fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}
