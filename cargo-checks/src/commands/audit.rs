//! `cargo checks audit`: counts the stored rows that break NOT VALID constraints.

use checks_probe::audit::{Pending, Verdict, pending};
use checks_values::wording::count;
use serde::Serialize;

use super::stored_rows::{self, Timeout};
use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Invocation;
use crate::package::Package;
use crate::rules::malformed;
use crate::source::{connect_live, database_failure, read_catalog};

const EXAMPLES: &str = "\
Examples:
  cargo checks audit --database-url \"$URL\"
  cargo checks audit --database-url \"$URL\" --statement-timeout 600    For large tables";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Audit {
    /// The database whose rows are counted; it is only read
    #[arg(long, value_name = "URL")]
    database_url: String,
    #[command(flatten)]
    timeout: Timeout,
}

#[derive(Serialize)]
struct Record<'a> {
    #[serde(flatten)]
    constraint: &'a Pending<'a>,
    #[serde(flatten)]
    verdict: &'a Verdict,
}

impl Audit {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let (packages, reporter) = (packages(invocation)?, invocation.reporter);
        let mut database = connect_live(&self.database_url, reporter)?;
        reporter.status("Auditing", &database.to_string());
        let snapshot = read_catalog(&mut database, reporter)?;
        let model =
            checks_recognizer::recognize(&snapshot, &Default::default()).map_err(malformed)?;
        let all = pending(&mut database, &snapshot, &model).map_err(database_failure)?;
        let sensitive = packages.iter().flat_map(|package| &package.config.sensitive);
        let secrets = stored_rows::secrets(&snapshot, sensitive, reporter);

        let mut counter = self.timeout.counter(&mut database, secrets);
        let (mut broken, mut uncounted) = (0, 0);
        let progress = reporter.progress("Counting", &count(all.len(), "constraint"));
        for (done, constraint) in (0..).zip(&all) {
            progress.set(done, all.len() as u64);
            let verdict = &counter.count(&constraint.query).map_err(database_failure)?;
            broken += usize::from(verdict.rows() > 0);
            uncounted += usize::from(verdict.why_uncounted().is_some());
            if reporter.is_json() {
                reporter.json([Record { constraint, verdict }]);
            } else {
                reporter
                    .print(&(stored_rows::lines(verdict, &heading(constraint), reporter) + "\n"));
            }
        }
        if !reporter.is_json() {
            let (total, clean) =
                (count(all.len(), "NOT VALID constraint"), all.len() - broken - uncounted);
            reporter.print(&format!(
                "{total}: {broken} broken, {clean} ready to validate, {uncounted} not counted\n"
            ));
        }
        Ok(match (broken, uncounted) {
            (0, 0) => Outcome::Success,
            (0, _) => Outcome::CouldNotRun,
            _ => Outcome::Findings,
        })
    }
}

/// The selected packages, which may be none outside a Cargo project: `audit` needs their configs
/// only to know which columns are sensitive.
fn packages(invocation: &Invocation<'_>) -> Result<Vec<Package>, Failure> {
    let global = invocation.global;
    let is_asked =
        global.manifest_path.is_some() || global.workspace || !global.packages.is_empty();
    let is_outside = std::env::current_dir()
        .is_ok_and(|here| !here.ancestors().any(|folder| folder.join("Cargo.toml").exists()));
    if is_outside && !is_asked { Ok(Vec::new()) } else { invocation.packages() }
}

fn heading(constraint: &Pending<'_>) -> String {
    let Pending { owner, name, rules, declared_on, .. } = constraint;
    let from = declared_on.as_ref().map_or_else(String::new, |domain| format!(", from {domain}"));
    format!("{}: {}  [{name}{from}]", owner.name(), rules.join("; "))
}
