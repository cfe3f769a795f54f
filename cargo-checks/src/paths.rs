//! The paths of a package's files, and paths as they are shown.

use std::path::{Component, Path, PathBuf};

use checks_script::hide_passwords;

pub(crate) const ARTIFACTS: &str = ".checks";
pub(crate) const CATALOG: &str = "catalog.ron";
pub(crate) const MODEL: &str = "model.ron";

/// Joins `relative` to `root`, and resolves each `..` that does not follow a symlink.
pub(crate) fn resolve(root: &Path, relative: &Path) -> PathBuf {
    let mut path = root.to_owned();
    for part in relative.components() {
        if part == Component::ParentDir && !path.is_symlink() {
            path.pop();
        } else if part != Component::CurDir {
            path.push(part);
        }
    }
    path
}

/// A path as the user would type it from the current directory. Passwords are hidden, since a URL
/// may have been given in place of a path.
pub(crate) fn display_path(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let short = path.strip_prefix(here).unwrap_or(path);
    let is_here = short.as_os_str().is_empty();
    if is_here { ".".to_owned() } else { hide_passwords(&short.to_string_lossy()) }
}
