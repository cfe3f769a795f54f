//! The throwaway database that SQL files are applied to.

use checks_catalog::{Database, Sources};
use checks_script::hide_passwords;
use checks_values::wording::count;

use super::environment;
use super::errors::{database_failure, source_failure};
use crate::diagnostic::Failure;
use crate::package::Package;
use crate::paths::display_path;
use crate::report::Reporter;

#[derive(clap::Args, Default)]
pub(crate) struct ScratchArgs {
    /// Run the scratch database from this Docker image, such as postgis/postgis:17-3.5
    #[arg(long, conflicts_with = "scratch_url")]
    pub image: Option<String>,
    /// Make the scratch database on this server, and drop it afterwards (also `CHECKS_SCRATCH_URL`)
    #[arg(long, value_name = "URL")]
    pub scratch_url: Option<String>,
}

pub(crate) enum Scratch {
    Embedded,
    Image(String),
    /// A server that the user named for this purpose. `DATABASE_URL` is never used as one.
    Server(String),
}

impl ScratchArgs {
    pub fn choose(&self, package: &Package) -> Scratch {
        (self.image.clone().map(Scratch::Image))
            .or_else(|| self.scratch_url.clone().map(Scratch::Server))
            .or_else(|| environment::variable("CHECKS_SCRATCH_URL", package).map(Scratch::Server))
            .or_else(|| package.config.image.clone().map(Scratch::Image))
            .unwrap_or(Scratch::Embedded)
    }
}

impl Scratch {
    /// A database with no schema yet.
    #[cfg_attr(not(feature = "embedded"), expect(unused_variables))]
    fn start(&self, sources: &Sources, reporter: &Reporter) -> Result<Database, Failure> {
        let _progress = reporter.progress("Starting", &self.describe());
        let started = match self {
            #[cfg(feature = "embedded")]
            Self::Embedded => Database::embedded_for(sources),
            #[cfg(not(feature = "embedded"))]
            Self::Embedded => return Err(not_installed("embedded")),
            #[cfg(feature = "containers")]
            Self::Image(image) => Database::container(image),
            #[cfg(not(feature = "containers"))]
            Self::Image(_) => return Err(not_installed("containers")),
            Self::Server(url) => Database::temporary(url),
        };
        started.map_err(database_failure)
    }

    /// Starts a scratch database and applies the files to it.
    pub fn start_and_apply(
        &self,
        sources: &Sources,
        reporter: &Reporter,
    ) -> Result<Database, Failure> {
        for input in sources.inputs() {
            let files = count(input.migrations.len(), "file");
            reporter.status(
                "Applying",
                &format!(
                    "{} ({}, {files}) to {}",
                    display_path(&input.path),
                    input.tool,
                    self.describe()
                ),
            );
        }
        let mut database = self.start(sources, reporter)?;
        let progress = reporter.progress("Applying", "");
        database
            .apply(sources, |step| progress.set(step.done as u64, step.total as u64))
            .map_err(source_failure)?;
        Ok(database)
    }

    /// Describes the database for status lines, without any password.
    pub fn describe(&self) -> String {
        match self {
            Self::Embedded => "the embedded PostgreSQL".into(),
            Self::Image(image) => format!("a container of {image}"),
            Self::Server(url) => {
                let hidden = hide_passwords(url);
                let address =
                    hidden.rsplit('@').next().unwrap_or_default().split(['?', ' ']).next();
                format!("a temporary database beside {}", address.unwrap_or_default())
            }
        }
    }
}

#[cfg(not(all(feature = "embedded", feature = "containers")))]
fn not_installed(feature: &str) -> Failure {
    checks_model::rejection::Deferred::NoScratchDatabase { feature: feature.into() }.into()
}
