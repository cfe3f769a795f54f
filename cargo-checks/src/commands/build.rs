//! `cargo checks build`: generates the validators and artifacts, or checks that they are current.

mod advice;
mod cache;
mod drift;
mod fingerprint;
mod watch;

use checks_emitter::{Collision, Named};
use checks_model::rejection::InvalidSchema;
use checks_model::{Model, Origin, Status};
use checks_values::wording::count;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::advice::Needs;
use self::cache::{Cache, Fetched};
use crate::diagnostic::{Diagnostic, Failure, Outcome};
use crate::invocation::Invocation;
use crate::output::{self, Files, Lock, Ownership, Plan};
use crate::package::Package;
use crate::paths::{ARTIFACTS, CATALOG, MODEL, display_path};
use crate::report::Reporter;
use crate::rules::{Rules, malformed};
use crate::source::SourceArgs;

const EXAMPLES: &str = "\
With no source: the config, then migrations/, then schema.sql, then DATABASE_URL (also from .env),
then .checks/catalog.ron.

Examples:
  cargo checks build                              From migrations/, with no server
  cargo checks build --schema dump.sql            From the output of pg_dump
  cargo checks build --check                      In CI: is the generated code up to date?
  cargo checks build --check --database-url URL   Does that database have the same rules?";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Build {
    /// Only warn of unrecognized CHECKs and opaque triggers
    #[arg(long)]
    no_strict: bool,
    /// Write nothing; show what has drifted, and exit with 1 if anything has
    #[arg(long)]
    check: bool,
    /// Build again whenever the schema or the config changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    source: SourceArgs,
}

/// What a build reports. It is cached, so that a later build with the same inputs can repeat it.
#[derive(Clone, Serialize, Deserialize)]
struct Summary {
    findings: Vec<Diagnostic>,
    needs: Needs,
    tally: String,
}

enum Prepared<'a> {
    Unchanged(Summary),
    Refused(Vec<Diagnostic>),
    ToCheck(Rules),
    ToWrite { artifacts: Files, code: Files, summary: Summary, cache: Box<Cache<'a>> },
}

impl Build {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        if self.watch {
            return watch::run(self, invocation);
        }
        self.all(&invocation.packages()?, invocation.reporter)
    }

    fn all(&self, packages: &[Package], reporter: &Reporter) -> Result<Outcome, Failure> {
        refuse_shared_output(packages)?;
        let prepared: Vec<_> =
            packages.par_iter().map(|package| self.prepare(package, reporter)).collect();
        // Finish the packages one at a time: a thread that started a second package while it held
        // the first one's lock could deadlock with another run.
        let outcomes = packages.iter().zip(prepared).map(|(package, prepared)| {
            let outcome = prepared.and_then(|prepared| self.finish(package, prepared, reporter));
            outcome.unwrap_or_else(|Failure(reasons)| {
                reporter.diagnostics(Some(&package.name), &reasons);
                Outcome::CouldNotRun
            })
        });
        Ok(outcomes.max().unwrap_or(Outcome::Success))
    }

    /// All the work that does not touch the output.
    fn prepare<'a>(
        &self,
        package: &'a Package,
        reporter: &Reporter,
    ) -> Result<Prepared<'a>, Failure> {
        let strict = package.config.strict && !self.no_strict;
        let source = self.source.choose(package)?;
        source.announce(package, reporter);
        let mut cache = Cache::open(package, &source, strict, !self.check);
        let fetched = cache.fetch(&source, reporter)?;
        reporter.diagnostics(Some(&package.name), cache.skipped());
        let (snapshot, catalog) = match fetched {
            Fetched::Unchanged(summary) => return Ok(Prepared::Unchanged(summary)),
            Fetched::Snapshot(snapshot, catalog) => (snapshot, catalog),
        };

        let _progress = reporter.progress("Generating", &package.name);
        let Rules { model, mut findings } = Rules::new(&snapshot, &package.config, strict)?;
        if self.check {
            return Ok(Prepared::ToCheck(Rules { model, findings }));
        }
        if findings.iter().any(Diagnostic::is_error) {
            return Ok(Prepared::Refused(findings));
        }
        let (code, rules) = rayon::join(|| checks_emitter::emit(&model), || model.to_ron());
        let code = code.map_err(malformed)?;
        findings.extend(code.collisions.into_iter().map(collision));
        Ok(Prepared::ToWrite {
            artifacts: Files::from([
                (CATALOG.into(), catalog),
                (MODEL.into(), rules.map_err(malformed)?),
            ]),
            code: code.files,
            summary: Summary {
                findings,
                needs: Needs::new(&model, code.needs_regex),
                tally: tally(&model),
            },
            cache: Box::new(cache),
        })
    }

    fn finish(
        &self,
        package: &Package,
        prepared: Prepared<'_>,
        reporter: &Reporter,
    ) -> Result<Outcome, Failure> {
        Ok(match prepared {
            Prepared::Unchanged(summary) => {
                self.report_success(package, &summary, "Fresh", reporter)
            }
            Prepared::Refused(findings) => self.report_failure(package, &findings, reporter),
            Prepared::ToCheck(Rules { model, mut findings }) => {
                let tally = tally(&model);
                findings.extend(drift::find(package, model, &Lock::take(package, reporter)?)?);
                if findings.iter().any(Diagnostic::is_error) {
                    return Ok(self.report_failure(package, &findings, reporter));
                }
                self.report_success(
                    package,
                    &Summary { findings, needs: Needs::default(), tally },
                    "Checked",
                    reporter,
                )
            }
            Prepared::ToWrite { artifacts, code, summary, cache } => {
                let lock = Lock::take(package, reporter)?;
                let artifacts =
                    Plan::compute(&package.root.join(ARTIFACTS), artifacts, Ownership::ByName)?;
                let plans = [artifacts, plan_code(package, code)?];
                output::commit(&plans, &lock)?;
                cache.record_build(summary.clone(), &lock);
                drop(lock);
                let is_fresh = plans.iter().all(|plan| plan.changes.is_empty());
                self.report_success(
                    package,
                    &summary,
                    if is_fresh { "Fresh" } else { "Generated" },
                    reporter,
                )
            }
        })
    }

    fn report_success(
        &self,
        package: &Package,
        summary: &Summary,
        verb: &str,
        reporter: &Reporter,
    ) -> Outcome {
        reporter.diagnostics(Some(&package.name), &summary.findings);
        reporter.status(verb, &format!("{}: {}", display_path(&package.output()), summary.tally));
        if !self.check {
            reporter.diagnostics(Some(&package.name), &summary.needs.advice(package));
        }
        Outcome::Success
    }

    fn report_failure(
        &self,
        package: &Package,
        findings: &[Diagnostic],
        reporter: &Reporter,
    ) -> Outcome {
        reporter.diagnostics(Some(&package.name), findings);
        let errors = count(findings.iter().filter(|finding| finding.is_error()).count(), "finding");
        let rest = if self.check {
            ""
        } else {
            "; nothing was written. Settle them in the config, or pass --no-strict"
        };
        reporter.red_status("Failed", &format!("{}: {errors}{rest}", package.name));
        Outcome::Findings
    }
}

fn plan_code(package: &Package, files: Files) -> Result<Plan, Failure> {
    Plan::compute(&package.output(), files, Ownership::ByHeader(checks_emitter::HEADER))
}

fn collision(Collision { wanted, members }: Collision) -> Diagnostic {
    let describe = |named| match named {
        Named::Schema(schema) => schema,
        Named::Table(table) => table.to_string(),
        Named::Column { table, column } => format!("{table}.{column}"),
    };
    let (names, given) = members.into_iter().map(|(named, given)| (describe(named), given)).unzip();
    Diagnostic::warning(InvalidSchema::NameCollision { wanted, names, given })
}

/// The totals for the status line, such as "3 tables, 11 of 12 CHECKs enforced".
fn tally(model: &Model) -> String {
    let of_tables = model.tables().iter().flat_map(|table| {
        let declared = table.checks.iter().filter(|check| check.origin == Origin::Declared);
        declared.map(move |check| check.status(table))
    });
    let of_domains =
        model.domains().iter().flat_map(|domain| &domain.checks).map(|check| check.status(None));
    let statuses: Vec<Status<'_>> = of_tables.chain(of_domains).collect();
    let enforced = statuses.iter().filter(|status| **status == Status::Enforced).count();
    format!(
        "{}, {enforced} of {} enforced",
        count(model.tables().len(), "table"),
        count(statuses.len(), "CHECK")
    )
}

/// Fails if two packages' output folders overlap, since each would remove the other's files as
/// stale.
fn refuse_shared_output(packages: &[Package]) -> Result<(), Failure> {
    let describe = |package: &Package| format!("`output` of the package `{}`", package.name);
    for (index, one) in packages.iter().enumerate() {
        let overlaps = |other: &&Package| {
            one.output().starts_with(other.output()) || other.output().starts_with(one.output())
        };
        if let Some(other) = packages[..index].iter().find(overlaps) {
            return Err(InvalidSchema::ConflictingSettings {
                first: describe(one),
                second: describe(other),
            }
            .into());
        }
    }
    Ok(())
}
