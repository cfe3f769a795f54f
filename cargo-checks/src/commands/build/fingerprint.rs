//! Short stand-ins for the state of files.

use std::collections::BTreeSet;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// The coarsest clock of a file system in use. Within it, two writes may get the same time.
const TICK: Duration = Duration::from_secs(2);

/// Every file at or under some paths, as it was when they were listed.
pub(super) struct Listing {
    files: Vec<(PathBuf, Option<Metadata>)>,
    taken: SystemTime,
}

impl Listing {
    /// Hidden folders and Cargo's own are passed over, unless they are given.
    pub fn of(roots: &[PathBuf]) -> Self {
        let taken = SystemTime::now();
        let mut pending: Vec<_> =
            roots.iter().map(|root| (root.clone(), fs::metadata(root).ok())).collect();
        let (mut files, mut entered) = (Vec::new(), BTreeSet::new());
        while let Some((path, about)) = pending.pop() {
            if !about.as_ref().is_some_and(Metadata::is_dir) {
                files.push((path, about));
                continue;
            }
            for entry in fs::read_dir(&path).into_iter().flatten().flatten() {
                let (path, is_link) =
                    (entry.path(), entry.file_type().is_ok_and(|kind| kind.is_symlink()));
                let about = if is_link { fs::metadata(&path) } else { entry.metadata() }.ok();
                let is_passed_over = about.as_ref().is_some_and(Metadata::is_dir)
                    && (is_hidden_or_cache(&path)
                        || (is_link && !entered.insert(fs::canonicalize(&path).ok())));
                if !is_passed_over {
                    pending.push((path, about));
                }
            }
        }
        files.sort_by(|(a, _), (b, _)| a.as_os_str().cmp(b.as_os_str()));
        Self { files, taken }
    }

    pub fn contains(&self, file: &Path) -> bool {
        self.files.binary_search_by(|(path, _)| path.as_os_str().cmp(file.as_os_str())).is_ok()
    }

    /// Of names, sizes and times. It reads no file.
    pub fn stamp(&self) -> String {
        let mut hasher = blake3::Hasher::new();
        for (path, about) in &self.files {
            hasher.update(path.as_os_str().as_encoded_bytes());
            for number in about.iter().flat_map(numbers) {
                hasher.update(&number.to_le_bytes());
            }
        }
        hasher.finalize().to_string()
    }

    /// The stamp, if any later write is sure to change it.
    pub fn settled_stamp(&self) -> Option<String> {
        let limit = self.taken.checked_sub(TICK)?;
        self.predates(limit).then(|| self.stamp())
    }

    pub fn predates(&self, moment: SystemTime) -> bool {
        self.files
            .iter()
            .flat_map(|(_, about)| about)
            .all(|about| about.modified().is_ok_and(|time| time <= moment))
    }

    /// Of names and contents. There is none if a file cannot be read, or, like a pipe, not twice.
    pub fn digest(&self) -> Option<String> {
        let mut hasher = blake3::Hasher::new();
        for (path, about) in &self.files {
            hasher.update(path.as_os_str().as_encoded_bytes());
            if let Some(about) = about {
                let file = about.is_file().then(|| fs::File::open(path).ok())??;
                hasher
                    .update(blake3::Hasher::new().update_reader(file).ok()?.finalize().as_bytes());
            }
        }
        Some(hasher.finalize().to_string())
    }
}

pub(super) fn digest(text: &str) -> String {
    blake3::hash(text.as_bytes()).to_string()
}

fn is_hidden_or_cache(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
        || (name == "target" && folder.join("CACHEDIR.TAG").exists())
}

/// The time of the last status change catches tools that put the modification time back.
#[cfg(unix)]
fn numbers(about: &Metadata) -> [i128; 6] {
    use std::os::unix::fs::MetadataExt;
    [
        about.len().into(),
        about.ino().into(),
        about.mtime().into(),
        about.mtime_nsec().into(),
        about.ctime().into(),
        about.ctime_nsec().into(),
    ]
}

#[cfg(not(unix))]
fn numbers(about: &Metadata) -> [u128; 2] {
    let age =
        about.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    [about.len().into(), age.unwrap_or_default().as_nanos()]
}
