//! What earlier builds left under the target directory, so that unchanged inputs cost nothing.
//!
//! It has two levels. With the same files, the snapshot is reused and no database starts. With the
//! same config and untouched output as well, nothing is parsed at all. It is only ever a shortcut:
//! a record that cannot be read or written is a miss.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use checks_catalog::{Snapshot, Sources};
use serde::{Deserialize, Serialize};

use super::Summary;
use super::fingerprint::{Listing, digest};
use crate::diagnostic::{Diagnostic, Failure};
use crate::output::Lock;
use crate::package::Package;
use crate::paths::{ARTIFACTS, CATALOG};
use crate::report::Reporter;
use crate::rules::malformed;
use crate::source::{self, Scratch, Source};

const RECORD: &str = "fingerprint.json";

pub(super) struct Cache<'a> {
    package: &'a Package,
    /// A digest of everything that decides the output, except the snapshot.
    settings: String,
    may_write: bool,
    record: Record,
    /// Whether the source is known to give the snapshot that `record` describes.
    is_current: bool,
}

pub(super) enum Fetched {
    /// Building again would change nothing. This is the last build's summary.
    Unchanged(Summary),
    /// The snapshot and its RON text.
    Snapshot(Box<Snapshot>, String),
}

#[derive(Default, Serialize, Deserialize)]
struct Record {
    /// A digest of the tool and of the choice of source.
    origin: String,
    /// Files that the source includes from elsewhere.
    included: Vec<PathBuf>,
    input_stamp: Option<String>,
    input_digest: Option<String>,
    catalog_digest: String,
    skipped: Vec<Diagnostic>,
    built: Option<Built>,
}

#[derive(Serialize, Deserialize)]
struct Built {
    settings: String,
    output_stamp: String,
    summary: Summary,
}

impl<'a> Cache<'a> {
    pub fn open(package: &'a Package, source: &Source, strict: bool, may_write: bool) -> Self {
        let origin = origin(source);
        let stored = std::fs::read(package.cache().join(RECORD)).ok();
        let stored = stored.and_then(|bytes| serde_json::from_slice::<Record>(&bytes).ok());
        let record = stored
            .filter(|record| record.origin == origin)
            .unwrap_or(Record { origin, ..Record::default() });
        // Diagnostics hold paths relative to the current directory, so it is part of the key.
        let here = std::env::current_dir().unwrap_or_default();
        let settings = digest(&format!("{strict} {} {}", here.display(), package.config.text()));
        let mut cache = Self { package, settings, may_write, record, is_current: false };
        cache.is_current = match source {
            Source::Files { paths, .. } => cache.files_are_unchanged(paths),
            Source::Live { .. } => false,
            // The snapshot is one of the outputs, so the output stamp covers it.
            Source::Snapshot => true,
        };
        cache
    }

    /// Returns the last build's summary if nothing has changed, or else the snapshot. A live
    /// database must always be read, but may turn out to be unchanged.
    pub fn fetch(&mut self, source: &Source, reporter: &Reporter) -> Result<Fetched, Failure> {
        if let Some(summary) = self.summary() {
            return Ok(Fetched::Unchanged(summary.clone()));
        }
        let (snapshot, text) = self.snapshot(source, reporter)?;
        Ok(self
            .summary()
            .cloned()
            .map_or_else(|| Fetched::Snapshot(Box::new(snapshot), text), Fetched::Unchanged))
    }

    fn summary(&self) -> Option<&Summary> {
        let built = self
            .record
            .built
            .as_ref()
            .filter(|built| self.is_current && built.settings == self.settings)?;
        (built.output_stamp == self.output_stamp()).then_some(&built.summary)
    }

    fn snapshot(
        &mut self,
        source: &Source,
        reporter: &Reporter,
    ) -> Result<(Snapshot, String), Failure> {
        let snapshot = match source {
            Source::Files { paths, scratch } => {
                return self
                    .cached_snapshot()
                    .map_or_else(|| self.apply(paths, scratch, reporter), Ok);
            }
            Source::Live { .. } | Source::Snapshot => source.snapshot(self.package, reporter)?,
        };
        let text = snapshot.to_ron().map_err(malformed)?;
        self.note_catalog(&text);
        Ok((snapshot, text))
    }

    /// Warnings about the files that were skipped when the snapshot was made.
    pub fn skipped(&self) -> &[Diagnostic] {
        &self.record.skipped
    }

    /// Records a finished build. The lock keeps another run from changing the output before it is
    /// stamped.
    pub fn record_build(mut self, summary: Summary, _: &Lock) {
        self.record.built = Some(Built {
            settings: self.settings.clone(),
            output_stamp: self.output_stamp(),
            summary,
        });
        self.save();
    }

    fn files_are_unchanged(&mut self, paths: &[PathBuf]) -> bool {
        let Some(known) = &self.record.input_digest else {
            return false;
        };
        let listing = Listing::of(&[paths, &self.record.included].concat());
        if self.record.input_stamp == Some(listing.stamp()) {
            return true;
        }
        if listing.digest().as_ref() != Some(known) {
            return false;
        }
        self.record.input_stamp = listing.reliable_stamp();
        if self.record.input_stamp.is_some() {
            self.save();
        }
        true
    }

    fn cached_snapshot(&self) -> Option<(Snapshot, String)> {
        let text = self
            .is_current
            .then(|| std::fs::read_to_string(self.package.cache().join(CATALOG)).ok())??;
        let snapshot = (digest(&text) == self.record.catalog_digest)
            .then(|| Snapshot::from_ron(&text).ok())??;
        Some((snapshot, text))
    }

    fn apply(
        &mut self,
        paths: &[PathBuf],
        scratch: &Scratch,
        reporter: &Reporter,
    ) -> Result<(Snapshot, String), Failure> {
        let (started, before) = (SystemTime::now(), Listing::of(paths).stamp());
        let sources = source::discover(paths)?;
        let snapshot =
            source::read_catalog(&mut scratch.start_and_apply(&sources, reporter)?, reporter)?;
        let text = snapshot.to_ron().map_err(malformed)?;

        let included = included(paths, &sources);
        let listing = Listing::of(&[paths, &included].concat());
        let input_digest = listing.digest();
        // If a file was saved meanwhile, its digest may not be that of the version that ran.
        let is_steady =
            Listing::of(paths).stamp() == before && Listing::of(&included).predates(started);
        self.record.input_digest = input_digest.filter(|_| is_steady);
        self.record.input_stamp = listing.reliable_stamp();
        self.record.included = included;
        self.record.skipped = source::skipped(&sources);
        self.note_catalog(&text);
        self.write(CATALOG, text.as_bytes());
        self.save();
        Ok((snapshot, text))
    }

    fn note_catalog(&mut self, text: &str) {
        let digest = digest(text);
        if digest != self.record.catalog_digest {
            (self.record.catalog_digest, self.record.built) = (digest, None);
        }
        self.is_current = true;
    }

    fn output_stamp(&self) -> String {
        Listing::of(&[self.package.root.join(ARTIFACTS), self.package.output()]).stamp()
    }

    fn save(&self) {
        if let Ok(bytes) = serde_json::to_vec(&self.record) {
            self.write(RECORD, &bytes);
        }
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        let write = || -> io::Result<()> {
            let folder = self.package.cache();
            if !self.package.target.exists() {
                std::fs::create_dir_all(&self.package.target)?;
                // Cargo tags the directory for backup tools only if it is the one to create it.
                std::fs::write(
                    self.package.target.join("CACHEDIR.TAG"),
                    "Signature: 8a477f597d28d172789f06886806bc55\n",
                )?;
            }
            std::fs::create_dir_all(&folder)?;
            let mut file = tempfile::NamedTempFile::new_in(&folder)?;
            file.write_all(bytes)?;
            file.persist(folder.join(name))?;
            Ok(())
        };
        if self.may_write {
            let _ = write();
        }
    }
}

/// The files that the sources read and that a [`Listing`] of their paths would miss.
pub(super) fn included(paths: &[PathBuf], sources: &Sources) -> Vec<PathBuf> {
    let listed = Listing::of(paths);
    sources
        .files()
        .iter()
        .map(|file| file.path.clone())
        .filter(|file| !listed.contains(file))
        .collect()
}

/// A digest of this executable and the choice of source. Two builds of the tool may share a version
/// number, so the executable's file stamp is included.
fn origin(source: &Source) -> String {
    let program = Listing::of(&Vec::from_iter(std::env::current_exe())).stamp();
    let choice = match source {
        Source::Files { paths, scratch } => format!("{paths:?} {}", scratch.describe()),
        Source::Live { .. } => "live".into(),
        Source::Snapshot => "snapshot".into(),
    };
    digest(&format!("{} {program} {choice}", env!("CARGO_PKG_VERSION")))
}
