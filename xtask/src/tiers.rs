//! `cargo xtask test-tiers`: runs the tests tier by tier and prints a summary.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::cargo;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Tier {
    /// Each crate's invariants, and the examples in the documentation.
    Unit,
    /// SQL through PostgreSQL to snapshots, and the command line.
    Pipeline,
    /// Generated code under rustc, clippy and rustfmt, and misuse of the derive.
    Compilation,
    /// Validators and PostgreSQL on the same rows.
    Execution,
}

#[derive(Default)]
struct Tally {
    passed: u32,
    failed: u32,
    /// Whether a test failed, or the tests did not compile, crashed or did not run.
    broken: bool,
}

pub fn run(only: Option<Tier>) -> Result<()> {
    let mut summary = Vec::new();
    let mut total = Tally::default();
    for tier in only.as_ref().map_or(Tier::value_variants(), std::slice::from_ref) {
        let (started, mut tally) = (Instant::now(), Tally::default());
        for selection in tier.selections()? {
            tally.run(&selection)?;
        }
        tally.broken |= tally.passed == 0;
        summary.push(format!(
            "{:<12} {:<6} {:>4} passed {:>3} failed {:>5} s",
            format!("{tier:?}").to_lowercase(),
            if tally.broken { "FAILED" } else { "ok" },
            tally.passed,
            tally.failed,
            started.elapsed().as_secs()
        ));
        total.passed += tally.passed;
        total.failed += tally.failed;
        total.broken |= tally.broken;
    }
    println!("\n{}\n{} passed, {} failed", summary.join("\n"), total.passed, total.failed);
    ensure!(!total.broken, "a tier failed");
    Ok(())
}

impl Tier {
    /// The test binaries that belong to this tier by name.
    fn binaries(self) -> &'static [&'static str] {
        match self {
            Self::Unit => &[],
            Self::Pipeline => &["pipeline"],
            Self::Compilation => &["compilation", "misuse"],
            Self::Execution => &["execution"],
        }
    }

    /// The target options for each run of `cargo test`.
    fn selections(self) -> Result<Vec<Vec<String>>> {
        let option = |name: &str| format!("--test={name}");
        if self != Self::Unit {
            return Ok(vec![self.binaries().iter().copied().map(option).collect()]);
        }
        // A test binary that no other tier names is a unit test, so that none is left out.
        let metadata = cargo::metadata()?;
        let packages = metadata["packages"].as_array().into_iter().flatten();
        let targets = packages.filter_map(|package| package["targets"].as_array()).flatten();
        let tests = targets
            .filter(|target| target["kind"][0] == "test")
            .filter_map(|target| target["name"].as_str());
        let unclaimed = tests.filter(|name| {
            !Self::value_variants().iter().any(|tier| tier.binaries().contains(name))
        });
        Ok(vec![
            unclaimed.map(option).chain(["--lib", "--bins"].map(str::to_owned)).collect(),
            vec!["--doc".to_owned()],
        ])
    }
}

impl Tally {
    fn run(&mut self, selection: &[String]) -> Result<()> {
        let mut command = cargo::command(&["test", "--workspace", "--no-fail-fast"]);
        let mut child = command
            .args(selection)
            .stdout(Stdio::piped())
            .spawn()
            .context("could not start cargo")?;
        for line in BufReader::new(child.stdout.take().context("cargo has no output")?).split(b'\n')
        {
            let line = String::from_utf8_lossy(&line?).into_owned();
            println!("{line}");
            if line.starts_with("test result:") {
                self.passed += count(&line, " passed");
                self.failed += count(&line, " failed");
            }
        }
        self.broken |= !child.wait()?.success();
        Ok(())
    }
}

/// The number before `label` in libtest's closing line.
fn count(line: &str, label: &str) -> u32 {
    line.split_once(label)
        .and_then(|(before, _)| before.rsplit(' ').next()?.parse().ok())
        .unwrap_or(0)
}
