//! `build --watch`.
//!
//! It polls. A schema is few files, and polling also sees those that do not exist yet, that an
//! editor replaces, or that lie on a mount which sends no events.

use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

use checks_catalog::{Database, Snapshot};

use super::fingerprint::Listing;
use super::{Build, cache};
use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Invocation;
use crate::package::{Package, USUAL_SCHEMAS};
use crate::paths::CATALOG;
use crate::source::{self, Source};

const POLL: Duration = Duration::from_millis(150);

/// The shortest time between two reads of a live database's catalog.
const LIVE_POLL: Duration = Duration::from_secs(2);

/// Builds after every change. It fails only if the packages cannot be loaded at the start; later
/// errors are reported and watching continues.
pub(super) fn run(build: &Build, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
    let reporter = invocation.reporter;
    let (mut packages, mut is_loaded) = (invocation.packages()?, true);
    while !reporter.is_closed() {
        // Record the state first, so that a change made during the build starts another.
        let watched = Watched::of(build, &packages);
        if is_loaded {
            build.all(&packages, reporter).unwrap_or_else(|failure| reporter.failure(failure));
        }
        reporter.status("Watching", "for changes; press Ctrl-C to stop");
        watched.wait();
        let reloaded = invocation.packages().map(|reloaded| packages = reloaded);
        is_loaded = reloaded.map_err(|failure| reporter.failure(failure)).is_ok();
    }
    Ok(Outcome::Success)
}

struct Watched {
    paths: Vec<PathBuf>,
    stamp: String,
    digest: Option<String>,
    /// Each URL with its catalog, if that could be read.
    live: Vec<(String, Option<Snapshot>)>,
}

impl Watched {
    fn of(build: &Build, packages: &[Package]) -> Self {
        let (mut watched, mut live) = (Vec::new(), Vec::new());
        for package in packages {
            let beside = ["Cargo.toml", ".env"].iter().chain(&USUAL_SCHEMAS);
            watched.extend(beside.map(|name| package.root.join(name)));
            watched.extend(package.config.schema_paths().map(|path| package.resolve(path)));
            match build.source.choose(package) {
                Ok(Source::Files { paths, .. }) => {
                    watched.extend(
                        source::discover(&paths)
                            .iter()
                            .flat_map(|sources| cache::included(&paths, sources)),
                    );
                    watched.extend(paths);
                }
                Ok(Source::Live { url, .. }) => live.push((url.clone(), catalog(&url))),
                Ok(Source::Snapshot) => watched.push(package.artifact(CATALOG)),
                Err(_) => {}
            }
        }
        let listing = Listing::of(&watched);
        Self { paths: watched, stamp: listing.stamp(), digest: listing.digest(), live }
    }

    fn wait(mut self) {
        let mut next_poll = Instant::now() + LIVE_POLL;
        loop {
            sleep(POLL);
            if self.files_changed() {
                return;
            }
            let now = Instant::now();
            if now >= next_poll {
                if self.live.iter().any(|(url, last)| catalog(url) != *last) {
                    return;
                }
                // The server is kept busy for a tenth of the time at most.
                next_poll = Instant::now() + LIVE_POLL.max(10 * now.elapsed());
            }
        }
    }

    /// Whether the files have changed. If they are being written, it first waits for that to end.
    fn files_changed(&mut self) -> bool {
        let mut has_moved = false;
        loop {
            let listing = Listing::of(&self.paths);
            let stamp = listing.stamp();
            if stamp == self.stamp {
                return has_moved && (self.digest.is_none() || listing.digest() != self.digest);
            }
            (self.stamp, has_moved) = (stamp, true);
            sleep(POLL);
        }
    }
}

fn catalog(url: &str) -> Option<Snapshot> {
    Database::live(url).and_then(|mut database| database.snapshot()).ok()
}
