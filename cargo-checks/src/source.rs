//! Where a package's schema comes from: SQL files, a live database or the saved snapshot.

mod environment;
mod errors;
mod scratch;

use std::path::PathBuf;

use checks_catalog::{Database, Snapshot, Sources};
use checks_model::rejection::AuthorError;

pub(crate) use self::errors::{database_failure, skipped};
pub(crate) use self::scratch::{Scratch, ScratchArgs};
use crate::config::ConfiguredSource;
use crate::diagnostic::{Diagnostic, Failure};
use crate::package::{Package, USUAL_SCHEMAS};
use crate::paths::{CATALOG, display_path};
use crate::report::Reporter;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Source")]
pub(crate) struct SourceArgs {
    /// An SQL file or a folder of migrations, to apply to a scratch database (repeatable)
    #[arg(long, value_name = "PATH", conflicts_with_all = ["database_url", "offline"])]
    pub schema: Vec<PathBuf>,
    /// A live database, which is only read
    #[arg(long, value_name = "URL", conflicts_with_all = ["offline", "image", "scratch_url"])]
    pub database_url: Option<String>,
    /// Use .checks/catalog.ron, from an earlier build
    #[arg(long, conflicts_with_all = ["image", "scratch_url"])]
    pub offline: bool,
    #[command(flatten)]
    pub scratch: ScratchArgs,
}

/// The chosen source. It does not implement `Debug`, since it may hold a password.
pub(crate) enum Source {
    Files {
        paths: Vec<PathBuf>,
        scratch: Scratch,
    },
    /// `named_by` is the flag or the variable that gave the URL.
    Live {
        url: String,
        named_by: String,
    },
    Snapshot,
}

impl SourceArgs {
    /// The source that is given, or else the package's default.
    pub fn choose(&self, package: &Package) -> Result<Source, Failure> {
        let files = |paths| Ok(Source::Files { paths, scratch: self.scratch.choose(package) });
        let live = |name: &str| {
            let url = environment::variable(name, package)?;
            Some(Source::Live { url, named_by: name.to_owned() })
        };
        if !self.schema.is_empty() {
            let here = std::env::current_dir().unwrap_or_default();
            return files(self.schema.iter().map(|path| here.join(path)).collect());
        }
        if let Some(url) = &self.database_url {
            return Ok(Source::Live { url: url.clone(), named_by: "--database-url".into() });
        }
        match &package.config.source {
            _ if self.offline => Ok(Source::Snapshot),
            Some(ConfiguredSource::Offline) => Ok(Source::Snapshot),
            Some(ConfiguredSource::Schema(written)) => {
                let paths: Vec<PathBuf> = written.iter().map(|path| package.resolve(path.text.as_ref())).collect();
                match paths.iter().zip(written).find(|(path, _)| !path.exists()) {
                    Some((path, at)) => {
                        let detail = format!("{} does not exist", display_path(path));
                        Err(Diagnostic::error(AuthorError::UnreadableSource { detail }).at(package.config.excerpt(at)).into())
                    }
                    None => files(paths),
                }
            }
            Some(ConfiguredSource::Variable(name)) => live(&name.text).ok_or_else(|| {
                let unset = AuthorError::InvalidSetting {
                    key: "database-url-env".into(),
                    value: name.text.clone(),
                    expected: "the name of a variable that is set, in the environment or in .env; --offline needs none".into(),
                };
                Diagnostic::error(unset).at(package.config.excerpt(name)).into()
            }),
            None => {
                if let Some(path) = USUAL_SCHEMAS.iter().map(|name| package.root.join(name)).find(|path| is_schema(path)) {
                    return files(vec![path]);
                }
                let snapshot = || package.artifact(CATALOG).exists().then_some(Source::Snapshot);
                let found = live("DATABASE_URL").or_else(snapshot);
                found.ok_or_else(|| AuthorError::NoSource { package: package.name.clone() }.into())
            }
        }
    }
}

impl Source {
    /// Prints which source is being read.
    pub fn announce(&self, package: &Package, reporter: &Reporter) {
        let what = match self {
            Self::Files { paths, .. } => {
                paths.iter().map(|path| display_path(path)).collect::<Vec<_>>().join(", ")
            }
            Self::Live { named_by, .. } => format!("the database named by {named_by}"),
            Self::Snapshot => display_path(&package.artifact(CATALOG)),
        };
        reporter.status("Reading", &format!("{what} for {}", package.name));
    }

    /// The live database, or a scratch one with the files applied. A snapshot has none.
    pub fn database(&self, reporter: &Reporter) -> Result<Option<Database>, Failure> {
        match self {
            Self::Files { paths, scratch } => {
                scratch.start_and_apply(&discover(paths)?, reporter).map(Some)
            }
            Self::Live { url, .. } => connect_live(url, reporter).map(Some),
            Self::Snapshot => Ok(None),
        }
    }

    pub fn snapshot(&self, package: &Package, reporter: &Reporter) -> Result<Snapshot, Failure> {
        match self.database(reporter)? {
            Some(mut database) => read_catalog(&mut database, reporter),
            None => package.snapshot(),
        }
    }
}

/// Finds the files to apply, and their order.
pub(crate) fn discover(paths: &[PathBuf]) -> Result<Sources, Failure> {
    Sources::discover(paths).map_err(errors::source_failure)
}

/// Connects to a live database. Every call on it is read-only.
pub(crate) fn connect_live(url: &str, reporter: &Reporter) -> Result<Database, Failure> {
    let _progress = reporter.progress("Connecting", "");
    Database::live(url).map_err(database_failure)
}

pub(crate) fn read_catalog(
    database: &mut Database,
    reporter: &Reporter,
) -> Result<Snapshot, Failure> {
    let _progress = reporter.progress("Reading", "the catalog");
    database.snapshot().map_err(database_failure)
}

/// Whether `path` is a file, or a folder with a visible entry. Migration tools create their folder
/// before there is anything in it, perhaps with a `.keep`.
fn is_schema(path: &std::path::Path) -> bool {
    let is_visible =
        |entry: std::fs::DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    std::fs::read_dir(path)
        .map_or_else(|_| path.exists(), |entries| entries.flatten().any(is_visible))
}
