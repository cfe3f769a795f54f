//! Generated code that is committed in this repository.

#![expect(
    clippy::unwrap_used,
    clippy::missing_panics_doc,
    reason = "a test whose set-up fails has failed"
)]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use checks_recognizer::{Options, recognize};

/// The files that the emitter makes of a schema.
pub fn generate(sql: &str) -> BTreeMap<PathBuf, String> {
    let snapshot = crate::database_with(sql).snapshot().unwrap();
    checks_emitter::emit(&recognize(&snapshot, &Options::default()).unwrap()).unwrap().files
}

/// Compares `files` with those in `folder`, a path from the repository's root. If any differ,
/// rewrites them and fails.
#[track_caller]
pub fn assert_committed(folder: &str, mut files: BTreeMap<PathBuf, String>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(folder);
    files.retain(|path, text| fs::read_to_string(folder.join(path)).ok().as_ref() != Some(text));
    for (path, text) in &files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    assert!(files.is_empty(), "rewrote {:?}: review and commit them", files.keys());
}
