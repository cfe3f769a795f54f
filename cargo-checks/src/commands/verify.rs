//! `cargo checks verify`: compares the validators' verdicts with PostgreSQL's.

use std::fmt::Write;

use checks_model::rejection::AuthorError;
use checks_probe::verify::{Disagreement, Oracle, Tally, Verified, rules_under_test, verify};
use checks_values::wording::{count, printable};

use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Invocation;
use crate::paths::MODEL;
use crate::report::Reporter;
use crate::rules::Rules;
use crate::source::{SourceArgs, database_failure, read_catalog};

const EXAMPLES: &str = "\
Examples:
  cargo checks verify                            On the default source
  cargo checks verify --seed 7                   On other rows
  cargo checks verify --database-url \"$URL\"      Under that server's version and locale; it is only read";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Verify {
    #[command(flatten)]
    source: SourceArgs,
    /// The same seed gives the same rows
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Verify {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let reporter = invocation.reporter;
        let mut all = Vec::new();
        for package in &invocation.packages()? {
            let source = self.source.choose(package)?;
            source.announce(package, reporter);
            let mut database = source.database(reporter)?.ok_or_else(|| AuthorError::Usage {
                detail: "`verify` asks PostgreSQL, so a snapshot is not enough: pass --schema PATH or --database-url URL".to_owned(),
            })?;
            let snapshot = read_catalog(&mut database, reporter)?;
            let fresh = Rules::new(&snapshot, &package.config, false)?.model;
            let built = package.artifact(MODEL).exists().then(|| package.model()).transpose()?;
            let rules = rules_under_test(&snapshot, &fresh, built.as_ref());

            let mut oracle = Oracle::new(&mut database).map_err(database_failure)?;
            let progress = reporter.progress("Verifying", &count(rules.len(), "rule"));
            for (done, rule) in (0..).zip(&rules) {
                progress.set(done, rules.len() as u64);
                all.push(verify(rule, &mut oracle, self.seed).map_err(database_failure)?);
            }
        }
        let total = all.iter().fold(Tally::default(), |total, verified| total + verified.tally);
        if reporter.is_json() {
            reporter.json(&all);
        } else {
            reporter.print(&self.page(&all, total, reporter));
        }
        Ok(if total.missed + total.falsely_refused > 0 {
            Outcome::Findings
        } else if all.iter().any(|verified| verified.error.is_some()) {
            Outcome::CouldNotRun
        } else {
            Outcome::Success
        })
    }

    fn page(&self, all: &[Verified], total: Tally, reporter: &Reporter) -> String {
        let mut page = String::new();
        for verified in all {
            if let Some(error) = &verified.error {
                let line =
                    format!("not verified: {} on {}: {error}", verified.name, verified.table);
                let _ = writeln!(page, "{}\n", printable(&line));
            }
            let Some(Disagreement { row, postgres, ours }) = &verified.smallest else {
                continue;
            };
            let what =
                if verified.tally.falsely_refused > 0 { "falsely refused" } else { "missed" };
            let heading = format!("{what}: {} on {}", verified.name, verified.table);
            let _ = writeln!(
                page,
                "{}\n  row:        {}\n  PostgreSQL: {}\n  validator:  {}",
                reporter
                    .paint(clap::builder::styling::AnsiColor::Red.on_default().bold(), &heading),
                printable(row.get()),
                if postgres == "ok" {
                    "stores it".to_owned()
                } else {
                    format!("refuses it with {postgres}")
                },
                ours.as_deref().map_or("accepts it".to_owned(), printable),
            );
            if verified.is_stale {
                page.push_str("  This rule in .checks/model.ron is not the schema's: run `cargo checks build`.\n");
            }
            page.push('\n');
        }
        let Tally { agreed, undecided, missed, falsely_refused } = total;
        let _ = writeln!(
            page,
            "{}, seed {}: {agreed} rows agreed, {undecided} undecided, {missed} missed, {falsely_refused} falsely refused",
            count(all.len(), "rule"),
            self.seed
        );
        page
    }
}
