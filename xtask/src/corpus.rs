//! `cargo xtask corpus`: runs the whole pipeline on each schema in a folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::cargo;

#[derive(clap::Args)]
pub struct Options {
    /// Holds `.sql` dumps or migration folders.
    folder: PathBuf,
    /// Fail if fewer than this percentage of all CHECKs are enforced.
    #[arg(long, default_value_t = 0.0)]
    at_least: f64,
}

const VERDICTS: [&str; 4] = ["agreed", "undecided", "missed", "falsely_refused"];

#[derive(Default)]
struct Tally {
    checks: u32,
    enforced: u32,
    /// How many rows got each verdict, in the order of `VERDICTS`.
    rows: [u64; 4],
    /// How many CHECKs each reason keeps from being enforced.
    reasons: BTreeMap<String, u32>,
}

pub fn run(options: &Options) -> Result<()> {
    let [checks] = cargo::binaries(["cargo-checks"], &["--workspace"])?;
    let folder = options
        .folder
        .canonicalize()
        .with_context(|| format!("cannot read {}", options.folder.display()))?;
    let mut schemas: Vec<PathBuf> =
        fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    schemas.retain(|path| {
        path.is_dir() || path.extension().is_some_and(|extension| extension == "sql")
    });
    schemas.sort();
    ensure!(!schemas.is_empty(), "{} holds no schema", folder.display());

    println!(
        "{:<24}{:>8}{:>10}{:>8}{:>9}{:>11}{:>8}{:>17}",
        "schema", "CHECKs", "enforced", "%", "agreed", "undecided", "missed", "falsely refused"
    );
    let mut total = Tally::default();
    for schema in &schemas {
        let name = schema.file_stem().unwrap_or_default().to_string_lossy();
        let tally = measure(&checks, schema, &name).with_context(|| format!("on {name}"))?;
        tally.print(&name);
        total.checks += tally.checks;
        total.enforced += tally.enforced;
        total.rows.iter_mut().zip(tally.rows).for_each(|(total, rows)| *total += rows);
    }
    total.print("all");
    let [.., falsely_refused] = total.rows;
    ensure!(falsely_refused == 0, "a row that PostgreSQL stores was refused");
    ensure!(
        total.percentage() >= options.at_least,
        "fewer than {}% of the CHECKs are enforced",
        options.at_least
    );
    Ok(())
}

/// Builds, explains, verifies and compiles one schema, in a package under the target folder.
fn measure(checks: &Path, schema: &Path, name: &str) -> Result<Tally> {
    let target = checks.ancestors().nth(2).context("the binary is not in a target folder")?;
    let package = target.join("corpus").join(name);
    create_package(&package)?;
    let tool = |arguments: &[&str]| {
        let mut command = Command::new(checks);
        command.args(["--quiet", "--message-format", "json"]).args(arguments).current_dir(&package);
        command
            .envs(std::env::var("CHECKS_TEST_DATABASE_URL").map(|url| ("CHECKS_SCRATCH_URL", url)));
        command
    };
    let (findings, code) =
        cargo::json_lines(tool(&["build", "--no-strict", "--schema"]).arg(schema))?;
    ensure!(code == Some(0), "the build failed: {}", Value::from(findings));

    let mut tally = Tally::default();
    for rule in
        cargo::json_lines(&mut tool(&["explain"]))?.0.iter().filter(|rule| rule["kind"] == "check")
    {
        tally.checks += 1;
        if rule["status"] == "enforced" {
            tally.enforced += 1;
        } else {
            *tally.reasons.entry(rule["reason"].to_string()).or_default() += 1;
        }
    }

    let (results, code) = cargo::json_lines(tool(&["verify", "--schema"]).arg(schema))?;
    ensure!(matches!(code, Some(0 | 1)), "verify could not run: {}", Value::from(results));
    for rule in results.iter().filter(|line| line.get("name").is_some()) {
        tally
            .rows
            .iter_mut()
            .zip(VERDICTS)
            .for_each(|(rows, verdict)| *rows += rule[verdict].as_u64().unwrap_or(0));
        if rule["falsely_refused"].as_u64() > Some(0) || rule["missed"].as_u64() > Some(0) {
            eprintln!("{rule}");
        }
    }
    ensure!(tally.enforced == 0 || tally.rows != [0; 4], "verify judged no row");

    let mut compile = cargo::command(&["check", "--quiet", "--offline"]);
    cargo::run(compile.current_dir(&package).env("CARGO_TARGET_DIR", target.join("generated")))?;
    Ok(tally)
}

fn create_package(package: &Path) -> Result<()> {
    fs::create_dir_all(package.join("src"))?;
    let runtime = cargo::root().join("validator-runtime");
    let manifest = format!(
        "[package]\nname = \"corpus\"\nedition = \"2024\"\n\n[workspace]\n\n[profile.dev]\ndebug = false\nincremental = false\n\n\
         [dependencies]\nvalidator-runtime = {{ path = '{}' }}\n",
        runtime.display()
    );
    fs::write(package.join("Cargo.toml"), manifest)?;
    fs::copy(cargo::root().join("Cargo.lock"), package.join("Cargo.lock"))?;
    Ok(fs::write(package.join("src/main.rs"), "#![deny(warnings)]\nmod checks;\nfn main() {}\n")?)
}

impl Tally {
    fn percentage(&self) -> f64 {
        if self.checks == 0 {
            100.0
        } else {
            100.0 * f64::from(self.enforced) / f64::from(self.checks)
        }
    }

    fn print(&self, name: &str) {
        let (Self { checks, enforced, rows: [agreed, undecided, missed, refused], .. }, share) =
            (self, self.percentage());
        println!(
            "{name:<24}{checks:>8}{enforced:>10}{share:>8.1}{agreed:>9}{undecided:>11}{missed:>8}{refused:>17}"
        );
        for (reason, count) in &self.reasons {
            println!("    {count} x {reason}");
        }
    }
}
