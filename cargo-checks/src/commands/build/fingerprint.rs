//! Hashes that detect changes to files: a stamp of their metadata, and a digest of their contents.

use std::collections::BTreeSet;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// The coarsest timestamp resolution of a file system in use. Two writes this close together may
/// get the same time.
const MTIME_RESOLUTION: Duration = Duration::from_secs(2);

/// Every file at or under some paths, as it was when they were listed.
pub(super) struct Listing {
    files: Vec<(PathBuf, Option<Metadata>)>,
    taken: SystemTime,
}

impl Listing {
    /// Hidden folders and Cargo's target directory are skipped, unless they are among `roots`.
    pub fn of(roots: &[PathBuf]) -> Self {
        let taken = SystemTime::now();
        let mut pending: Vec<_> =
            roots.iter().map(|root| (root.clone(), fs::metadata(root).ok())).collect();
        let (mut files, mut entered) = (Vec::new(), BTreeSet::new());
        while let Some((path, meta)) = pending.pop() {
            if !meta.as_ref().is_some_and(Metadata::is_dir) {
                files.push((path, meta));
                continue;
            }
            for entry in fs::read_dir(&path).into_iter().flatten().flatten() {
                let (path, is_link) =
                    (entry.path(), entry.file_type().is_ok_and(|kind| kind.is_symlink()));
                let meta = if is_link { fs::metadata(&path) } else { entry.metadata() }.ok();
                let is_skipped = meta.as_ref().is_some_and(Metadata::is_dir)
                    && (is_hidden_or_cache(&path)
                        || (is_link && !entered.insert(fs::canonicalize(&path).ok())));
                if !is_skipped {
                    pending.push((path, meta));
                }
            }
        }
        files.sort_by(|(a, _), (b, _)| a.as_os_str().cmp(b.as_os_str()));
        Self { files, taken }
    }

    pub fn contains(&self, file: &Path) -> bool {
        self.files.binary_search_by(|(path, _)| path.as_os_str().cmp(file.as_os_str())).is_ok()
    }

    /// A hash of the files' names, sizes and times. It reads no file's contents.
    pub fn stamp(&self) -> String {
        let mut hasher = blake3::Hasher::new();
        for (path, meta) in &self.files {
            hasher.update(path.as_os_str().as_encoded_bytes());
            for number in meta.iter().flat_map(stamp_fields) {
                hasher.update(&number.to_le_bytes());
            }
        }
        hasher.finalize().to_string()
    }

    /// The stamp, if any later write is sure to change it.
    pub fn reliable_stamp(&self) -> Option<String> {
        let limit = self.taken.checked_sub(MTIME_RESOLUTION)?;
        self.predates(limit).then(|| self.stamp())
    }

    pub fn predates(&self, moment: SystemTime) -> bool {
        self.files
            .iter()
            .flat_map(|(_, meta)| meta)
            .all(|meta| meta.modified().is_ok_and(|time| time <= moment))
    }

    /// A hash of the files' names and contents. `None` if a file cannot be read or, like a pipe,
    /// cannot be read twice.
    pub fn digest(&self) -> Option<String> {
        let mut hasher = blake3::Hasher::new();
        for (path, meta) in &self.files {
            hasher.update(path.as_os_str().as_encoded_bytes());
            if let Some(meta) = meta {
                let file = meta.is_file().then(|| fs::File::open(path).ok())??;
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

/// The metadata that a stamp covers. The ctime catches tools that restore the modification time.
#[cfg(unix)]
fn stamp_fields(meta: &Metadata) -> [i128; 6] {
    use std::os::unix::fs::MetadataExt;
    [
        meta.len().into(),
        meta.ino().into(),
        meta.mtime().into(),
        meta.mtime_nsec().into(),
        meta.ctime().into(),
        meta.ctime_nsec().into(),
    ]
}

#[cfg(not(unix))]
fn stamp_fields(meta: &Metadata) -> [u128; 2] {
    let age =
        meta.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    [meta.len().into(), age.unwrap_or_default().as_nanos()]
}
