//! Builds each new folder beside the old one, and swaps them in only when all are complete.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::{Change, Lock, Plan};
use crate::diagnostic::Failure;

/// Carries out the plans in order, or none of them.
///
/// A process that is killed between two swaps leaves complete folders from different builds. The
/// next build repairs that, since it compares every file.
pub(crate) fn commit(plans: &[Plan], _: &Lock) -> Result<(), Failure> {
    // Delete any staging folder left by a killed run. It holds only generated files and links to,
    // or copies of, the user's.
    for plan in plans {
        drop(StagingDir::beside(plan));
    }
    let staged = plans.iter().filter(|plan| !plan.changes.is_empty()).map(StagingDir::fill);
    let stages = staged.collect::<Result<Vec<_>, _>>()?;
    let mut swapped: Vec<&StagingDir<'_>> = Vec::new();
    for stage in &stages {
        if stage.swap().is_ok() {
            swapped.push(stage);
        } else if let Err(error) = stage.move_each_file() {
            for earlier in swapped {
                let _ = earlier.swap();
            }
            return Err(Failure::io("write", &stage.plan.folder, &error));
        }
    }
    swapped.into_iter().for_each(StagingDir::keep_late_edits);
    Ok(())
}

/// A temporary folder that holds the new files before the swap and the old ones after it. It is
/// deleted when dropped.
struct StagingDir<'a> {
    plan: &'a Plan,
    path: PathBuf,
}

impl<'a> StagingDir<'a> {
    fn beside(plan: &'a Plan) -> Self {
        let mut name = OsString::from(".");
        name.push(plan.folder.file_name().unwrap_or_default());
        name.push(".cargo-checks-tmp");
        Self { plan, path: plan.folder.with_file_name(name) }
    }

    fn fill(plan: &'a Plan) -> Result<Self, Failure> {
        let stage = Self::beside(plan);
        let failure =
            |path: &Path, error: io::Error| Failure::io("write", &plan.folder.join(path), &error);
        let written: Vec<(&PathBuf, &String)> =
            plan.changes.iter().filter_map(|(path, change)| Some((path, change.text()?))).collect();
        let files = written.iter().map(|(path, _)| *path).chain(&plan.kept);
        let folders: BTreeSet<&Path> = files
            .filter_map(|path| path.parent())
            .chain(plan.empty.iter().map(PathBuf::as_path))
            .flat_map(Path::ancestors)
            .collect();
        for folder in &folders {
            fs::create_dir_all(stage.path.join(folder)).map_err(|error| failure(folder, error))?;
        }
        written.par_iter().try_for_each(|(path, text)| {
            fs::write(stage.path.join(path), text).map_err(|error| failure(path, error))
        })?;
        for path in &plan.kept {
            carry_over(&plan.folder.join(path), &stage.path.join(path))
                .map_err(|error| failure(path, error))?;
        }
        for folder in folders {
            if let Ok(old) = fs::metadata(plan.folder.join(folder)) {
                if old.permissions().readonly()
                    && written.iter().any(|(path, _)| path.parent() == Some(folder))
                {
                    return Err(failure(folder, ErrorKind::PermissionDenied.into()));
                }
                let _ = fs::set_permissions(stage.path.join(folder), old.permissions());
            }
        }
        Ok(stage)
    }

    /// Swaps the staged and live folders in one atomic step, which a second call undoes.
    fn swap(&self) -> io::Result<()> {
        let live = &self.plan.folder;
        match (live.exists(), self.path.exists()) {
            (false, _) => fs::rename(&self.path, live),
            (true, false) => fs::rename(live, &self.path),
            (true, true) => exchange(&self.path, live),
        }
    }

    /// The fallback where folders cannot be swapped: Windows, a mount point, a lower layer of an
    /// overlay.
    fn move_each_file(&self) -> io::Result<()> {
        for (path, change) in &self.plan.changes {
            let live = self.plan.folder.join(path);
            let folder = live.parent().unwrap_or(&self.plan.folder);
            let Some(text) = change.text() else {
                fs::remove_file(&live)?;
                // This fails unless the folder is empty now.
                let _ = fs::remove_dir(folder);
                continue;
            };
            fs::create_dir_all(folder)?;
            let staged = self.path.join(path);
            if fs::rename(&staged, &live).is_err() {
                let mut file = tempfile::NamedTempFile::new_in(folder)?;
                file.write_all(text.as_bytes())?;
                file.as_file().set_permissions(fs::metadata(&staged)?.permissions())?;
                file.persist(&live)?;
            }
        }
        Ok(())
    }

    /// Moves over the files that the user saved in the old folder while the new one was being
    /// filled.
    fn keep_late_edits(&self) {
        let mut old = Plan {
            folder: self.path.clone(),
            changes: Vec::new(),
            kept: Vec::new(),
            empty: Vec::new(),
        };
        let modified = |path: &Path| path.symlink_metadata().and_then(|meta| meta.modified()).ok();
        for (path, _) in old.list().unwrap_or_default() {
            let (from, to) = (self.path.join(&path), self.plan.folder.join(&path));
            let was_ours =
                self.plan.changes.binary_search_by(|(changed, _)| changed.cmp(&path)).is_ok();
            if !was_ours && modified(&from) > modified(&to) {
                let _ = to.parent().map(fs::create_dir_all);
                let _ = fs::rename(from, to);
            }
        }
    }
}

impl Drop for StagingDir<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}

impl Change {
    fn text(&self) -> Option<&String> {
        match self {
            Self::Create { new } | Self::Replace { new, .. } => Some(new),
            Self::Remove => None,
        }
    }
}

/// Puts a kept file in the new folder, if possible as a hard link, so that Cargo and editors see no
/// change.
fn carry_over(from: &Path, to: &Path) -> io::Result<()> {
    fs::hard_link(from, to).or_else(|error| {
        let meta = from.symlink_metadata()?;
        #[cfg(unix)]
        if meta.is_symlink() {
            return std::os::unix::fs::symlink(fs::read_link(from)?, to);
        }
        if !meta.is_file() {
            return Err(error);
        }
        fs::copy(from, to)?;
        let _ = fs::File::options()
            .write(true)
            .open(to)
            .and_then(|copy| copy.set_modified(meta.modified()?));
        Ok(())
    })
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Ownership;

    /// Starts from an old build with a file of the user's, and lists what `finish` leaves.
    #[track_caller]
    fn check(finish: impl Fn(&StagingDir<'_>), expected: &[&str]) {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("checks");
        fs::create_dir_all(folder.join("gone")).unwrap();
        for (path, text) in [("a.rs", "//h old"), ("gone/b.rs", "//h"), ("mine.rs", "mine")] {
            fs::write(folder.join(path), text).unwrap();
        }
        let files = [("a.rs", "//h new"), ("s/c.rs", "//h")]
            .map(|(path, text)| (path.into(), text.to_owned()));
        let mut plan = Plan::compute(&folder, files.into(), Ownership::ByHeader("//h")).unwrap();
        finish(&StagingDir::fill(&plan).unwrap());
        let text = |path: &Path| {
            format!("{}: {}", path.display(), fs::read_to_string(folder.join(path)).unwrap())
        };
        let left: Vec<String> =
            plan.list().unwrap().iter().map(|(path, _)| text(path).replace('\\', "/")).collect();
        assert_eq!(left, expected);
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_filled_stage_has_changed_nothing() {
        check(|_| {}, &["a.rs: //h old", "gone/b.rs: //h", "mine.rs: mine"]);
    }

    #[test]
    fn files_can_be_moved_one_by_one() {
        check(
            |stage| stage.move_each_file().unwrap(),
            &["a.rs: //h new", "mine.rs: mine", "s/c.rs: //h"],
        );
    }

    #[test]
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    fn a_file_saved_during_the_build_survives_the_swap() {
        let finish = |stage: &StagingDir<'_>| {
            fs::write(stage.plan.folder.join("late.rs"), "late").unwrap();
            stage.swap().unwrap();
            stage.keep_late_edits();
        };
        check(finish, &["a.rs: //h new", "late.rs: late", "mine.rs: mine", "s/c.rs: //h"]);
    }
}
