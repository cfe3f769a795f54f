//! The paths of a package's files, and paths as they are shown.

use std::path::{Component, Path, PathBuf};

use checks_script::hide_passwords;

pub(crate) const ARTIFACTS: &str = ".checks";
pub(crate) const CATALOG: &str = "catalog.ron";
pub(crate) const MODEL: &str = "model.ron";

/// `root` joined with `relative`, and no `..` left unless it follows a link.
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

/// A path as the user would type it from here. It may be a URL that was given in place of one.
pub(crate) fn shown(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let short = path.strip_prefix(here).unwrap_or(path);
    let is_here = short.as_os_str().is_empty();
    if is_here { ".".to_owned() } else { hide_passwords(&short.to_string_lossy()) }
}
