//! Drafts a folder's next migration, named and laid out as its tool expects.

mod version;

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::order::version_key;
use super::{Ignored, Input, Migration, Tool};

/// What a new migration does.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    /// A few words for its name.
    pub title: &'a str,
    /// Whole statements, with a line end after the last.
    pub up: &'a str,
    pub down: &'a str,
}

/// A migration that is not written yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draft {
    /// The new folder that holds the files, where each migration has its own.
    pub folder: Option<PathBuf>,
    /// Paths and texts. The up migration is first.
    pub files: Vec<(PathBuf, String)>,
}

impl Input {
    /// The migration that would run after all of these.
    ///
    /// Returns `None` if the input is a single file, or if the tool sorts names as text and no
    /// later number fits in the same number of digits.
    pub fn next_migration(&self, change: Change<'_>, now: SystemTime) -> Option<Draft> {
        let Change { title, up, down } = change;
        let title = slug(title);
        let last = self.migrations.last()?;
        let beside = |name: String| last.path.with_file_name(name);
        let one = |path, text| Some(vec![(path, text)]);
        let pair = |ups, downs| Some(vec![(ups, up.to_owned()), (downs, down.to_owned())]);
        let marked = |ups: &str, downs: &str| format!("{ups}\n{up}\n{downs}\n{down}");
        let by_number = || format!("{}_{title}", version::after(self.highest_version(), now));
        let by_text = || {
            let stem = stem_after(&last.path, &title, now);
            let name = format!("{stem}.sql");
            let is_numbered = self.tool == Tool::SqlMigrate && !last.version.is_empty();
            (is_numbered || name.as_str() > file_name(&last.path)).then(|| beside(name))
        };
        let files = match self.tool {
            Tool::Script => None,
            Tool::Diesel | Tool::Prisma => return self.next_folder(last, &title, change, now),
            Tool::Sqlx => one(beside(format!("{}.sql", by_number())), up.to_owned()),
            Tool::UpDown => {
                let stem = by_number();
                pair(beside(format!("{stem}.up.sql")), beside(format!("{stem}.down.sql")))
            }
            Tool::Goose => one(
                beside(format!("{}.sql", by_number())),
                marked("-- +goose Up", "-- +goose Down"),
            ),
            Tool::Dbmate => one(by_text()?, marked("-- migrate:up", "-- migrate:down")),
            Tool::SqlMigrate => one(by_text()?, marked("-- +migrate Up", "-- +migrate Down")),
            Tool::Flyway => {
                let mut versioned = self.migrations.iter().filter(|it| !it.version.is_empty());
                let has_undo = versioned.clone().any(has_undo);
                let last_versioned = &versioned.next_back().unwrap_or(last).path;
                let version = version::after(self.highest_version(), now);
                let path =
                    |kind| last_versioned.with_file_name(format!("{kind}{version}__{title}.sql"));
                if has_undo { pair(path('V'), path('U')) } else { one(path('V'), up.to_owned()) }
            }
            Tool::Plain => {
                let stem = stem_after(&last.path, &title, now);
                match plain_up_down_paths(&last.path, &stem) {
                    Some((ups, downs)) => pair(ups, downs),
                    None => one(beside(format!("{stem}.sql")), up.to_owned()),
                }
            }
        };
        Some(Draft { folder: None, files: files? })
    }

    fn next_folder(
        &self,
        last: &Migration,
        title: &str,
        change: Change<'_>,
        now: SystemTime,
    ) -> Option<Draft> {
        let is_diesel = self.tool == Tool::Diesel;
        // Both tools start with a migration numbered zero, and go on with timestamps.
        let previous = match (last.version.bytes().all(|digit| digit == b'0'), is_diesel) {
            (true, true) => "2000-01-01-000000",
            (true, false) => "20000101000000",
            (false, _) => &last.version,
        };
        let version = version::after(previous, now);
        let name = format!("{version}_{title}");
        let is_later = if is_diesel {
            version.replace('-', "") > last.version.replace('-', "")
        } else {
            name.as_str() > file_name(last.path.parent()?)
        };
        let folder = self.path.join(name);
        let mut files = vec![(folder.join(file_name(&last.path)), change.up.to_owned())];
        if is_diesel || last.path.with_file_name("down.sql").exists() {
            files.push((folder.join("down.sql"), change.down.to_owned()));
        }
        is_later.then_some(Draft { folder: Some(folder), files })
    }

    /// The highest version in use. Migrations that are programs are not run, but their versions
    /// count.
    fn highest_version(&self) -> &str {
        let programs = self.ignored.iter().filter_map(|ignored| match ignored {
            Ignored::Program(path) if self.tool == Tool::Flyway => {
                file_name(path).get(1..)?.split("__").next()
            }
            Ignored::Program(path) => file_name(path).split(|c: char| !c.is_ascii_digit()).next(),
            Ignored::Stray(_) => None,
        });
        let versions = self.migrations.iter().map(|it| it.version.as_str());
        versions
            .chain(programs)
            .filter(|version| version.starts_with(|c: char| c.is_ascii_digit()))
            .max_by_key(|version| version_key(version))
            .unwrap_or("0")
    }
}

/// The file stem that follows that of `last`. It keeps the prefix before the number and the
/// separator after it.
fn stem_after(last: &Path, title: &str, now: SystemTime) -> String {
    let name = file_name(last);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let Some((prefix, rest)) =
        stem.find(|c: char| c.is_ascii_digit()).map(|start| stem.split_at(start))
    else {
        return format!("{stem}_001_{title}");
    };
    let (number, rest) = version::split(rest);
    let separator: String = rest.chars().take_while(|c| "_-".contains(*c)).collect();
    let separator = if separator.is_empty() { "_" } else { &separator };
    format!("{prefix}{}{separator}{title}", version::after(number, now))
}

/// The paths of the new up and down files, if a plain folder has its own convention for pairing
/// them.
fn plain_up_down_paths(last: &Path, stem: &str) -> Option<(PathBuf, PathBuf)> {
    for mark in ['.', '_', '-'] {
        if let Some(base) = file_name(last).strip_suffix(&format!("{mark}up.sql"))
            && (mark == '.' || last.with_file_name(format!("{base}{mark}down.sql")).exists())
        {
            let half = |half| last.with_file_name(format!("{stem}{mark}{half}.sql"));
            return Some((half("up"), half("down")));
        }
    }
    let ups = last.parent()?;
    let downs = ups.with_file_name("down");
    let name = format!("{stem}.sql");
    (file_name(ups) == "up" && downs.is_dir()).then(|| (ups.join(&name), downs.join(&name)))
}

fn has_undo(migration: &Migration) -> bool {
    let rest = file_name(&migration.path).strip_prefix('V');
    rest.is_some_and(|rest| migration.path.with_file_name(format!("U{rest}")).exists())
}

fn file_name(path: &Path) -> &str {
    let name = path.file_name().and_then(|name| name.to_str());
    name.unwrap_or_default()
}

/// Lower-case ASCII words between single underscores, which every tool and file system accepts.
fn slug(title: &str) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("_").to_ascii_lowercase()
}
