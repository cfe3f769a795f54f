//! `cargo checks add`: writes the migration for a rule that is given in English.

mod files;
mod report;

use std::path::PathBuf;
use std::time::SystemTime;

use checks_catalog::{
    Change, Check, Database, Draft, ForeignKey, QualifiedName, Snapshot, Sources, Tool,
};
use checks_model::lookup;
use checks_model::rejection::{AuthorError, Owner};
use checks_probe::audit::{Verdict, ViolationQuery};
use checks_sentences::{
    self as sentences, Constraint, FoundRule, Rule, Statements, TakenNames, TargetTable,
};

use self::report::{File, Report, Status};
use super::stored_rows::{self, Timeout};
use crate::diagnostic::{Diagnostic, Excerpt, Failure, Outcome};
use crate::invocation::Invocation;
use crate::package::Package;
use crate::paths::display_path;
use crate::report::Reporter;
use crate::rules::{Rules, malformed};
use crate::source::{self, ScratchArgs, Source, SourceArgs, database_failure, read_catalog};

const EXAMPLES: &str = r#"Rules:
  price must be present
  price must be at least 0                    Also at most, greater than, less than
  tags must have length at most 5             Characters or items; also at least, exactly
  title must not be empty
  photo must be at most 65536 bytes long
  status must be one of ["draft", "live"]     Or numbers; also `must not be one of`
  slug must match pattern "[a-z-]+"           The whole value; also start with, end with, contain
  starts must be before ends                  Also after, no later than, no earlier than
  low must be at most high                    Also equal to
  exactly one of email and phone must be present
  email must be unique
  slug must be unique within tenant_id
  user_id references users                    Or `references users (id)`

Examples:
  cargo checks add film 'length must be at most 240'
  cargo checks add film 'title must be unique' --dry-run
  cargo checks add film 'rating must be present' --database-url "$URL""#;

/// The first release that takes a NOT VALID foreign key on a partitioned table.
const PARTITIONED_NOT_VALID: u32 = 18;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Add {
    /// The table, as `name` or `schema.name`
    table: String,
    /// A sentence in the words that `explain` prints
    rule: String,
    /// Print the migration, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Hold only new rows to the rule
    #[arg(long)]
    not_valid: bool,
    /// First look here for stored rows that break the rule; it is only read
    #[arg(long, value_name = "URL")]
    database_url: Option<String>,
    #[command(flatten)]
    timeout: Timeout,
    /// The migrations, if they are not the package's default source (repeatable)
    #[arg(long, value_name = "PATH")]
    schema: Vec<PathBuf>,
    #[command(flatten)]
    scratch: ScratchArgs,
}

/// The schema before the rule is added.
struct CurrentSchema {
    snapshot: Snapshot,
    /// If the source is files: their paths, their contents, and the scratch database that they were
    /// applied to.
    applied: Option<(Vec<PathBuf>, Sources, Database)>,
}

impl Add {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let (package, reporter) = (invocation.package()?, invocation.reporter);
        let CurrentSchema { snapshot, applied } = self.schema(&package, reporter)?;
        let model = Rules::new(&snapshot, &package.config, false)?.model;
        let table = lookup::table(&model, &self.table)?;
        let target = TargetTable { snapshot: &snapshot, model: &model, table };
        let report = self.add(target, applied, &package, reporter)?;
        if reporter.is_json() {
            reporter.json([&report]);
        } else {
            report.print(reporter);
        }
        Ok(if report.status == Status::Refused { Outcome::Findings } else { Outcome::Success })
    }

    fn add(
        &self,
        target: TargetTable<'_>,
        mut applied: Option<(Vec<PathBuf>, Sources, Database)>,
        package: &Package,
        reporter: &Reporter,
    ) -> Result<Report, Failure> {
        let rule = target.read(&self.rule).map_err(|error| self.failure(error))?;
        let mut report = Report {
            owner: Owner::table(&target.table.name),
            name: String::new(),
            rule: self.rule.trim().to_owned(),
            status: Status::Exists,
            not_valid: self.not_valid,
            proved: applied.is_some(),
            sql: None,
            files: Vec::new(),
            stored: None,
        };
        if let Some(found) = sentences::find_existing(target, &rule) {
            return Ok(Report {
                name: found.name,
                rule: found.sentence,
                not_valid: found.not_valid,
                ..report
            });
        }
        let live = self.database_url.as_ref().map(|url| source::connect_live(url, reporter));
        let mut live = live.transpose()?;
        self.allow_not_valid(target, &rule, live.as_mut(), reporter)?;

        let mut names = TakenNames::of(target.snapshot);
        for database in live.iter_mut().chain(applied.iter_mut().map(|(_, _, scratch)| scratch)) {
            names.add_from_database(database, target.table).map_err(database_failure)?;
        }
        let statements = Statements::new(target.table, &rule, self.not_valid, &names);
        report.name = match &rule.columns[..] {
            [column] if !statements.is_named => column.clone(),
            _ => statements.name.clone(),
        };
        if let Some((_, _, scratch)) = &mut applied {
            let progress = reporter.progress("Proving", &self.rule);
            let proof = self.prove(scratch, target, &rule, &statements, package)?;
            drop(progress);
            reporter.status("Proved", &proof.sentence);
            if let Some(why) = proof.deferral {
                reporter.red_status(
                    "Note",
                    &format!("validators will leave it to the database: {why}"),
                );
            }
            report.rule = proof.sentence;
        }
        let up = statements.commented(&report.rule);
        report.sql = Some(up.clone());

        if let Some(live) = &mut live {
            let verdict = self.count_stored_rows(live, target, &rule, package, reporter)?;
            let is_refused = verdict.rows() > 0 && !self.not_valid;
            report.stored = Some(verdict);
            if is_refused {
                return Ok(Report { status: Status::Refused, ..report });
            }
        }
        let title = format!("add {}", statements.name);
        let change = Change { title: &title, up: &up, down: &statements.down };
        let draft = applied.map(|(paths, sources, _)| draft(&paths, &sources, change));
        let Some(draft) = draft.transpose()?.flatten() else {
            return Ok(Report { status: Status::Printed, ..report });
        };
        if !self.dry_run {
            files::write(&draft)?;
        }
        let files =
            draft.files.into_iter().map(|(path, text)| File { path: display_path(&path), text });
        Ok(Report {
            status: if self.dry_run { Status::DryRun } else { Status::Written },
            files: files.collect(),
            ..report
        })
    }

    /// Runs the migration on the scratch database, and reads the rule back from its catalog.
    fn prove(
        &self,
        scratch: &mut Database,
        target: TargetTable<'_>,
        rule: &Rule,
        statements: &Statements,
        package: &Package,
    ) -> Result<FoundRule, Failure> {
        let snapshot = &sentences::try_migration(scratch, rule, statements)
            .map_err(|error| self.failure(error))?;
        let model = &Rules::new(snapshot, &package.config, false)?.model;
        let table = model.table(&target.table.name).unwrap_or(target.table);
        sentences::confirm(TargetTable { snapshot, model, table }, rule, statements)
            .map_err(|error| self.failure(error))
    }

    fn failure(&self, error: sentences::Error) -> Failure {
        match error {
            sentences::Error::Sentence { error, span } => {
                let excerpt = Excerpt::in_argument(&self.rule, span.unwrap_or(0..self.rule.len()));
                Diagnostic::error(*error).at(excerpt).into()
            }
            sentences::Error::Snapshot(detail) => malformed(detail),
            sentences::Error::Database(error) => database_failure(error),
        }
    }

    fn schema(&self, package: &Package, reporter: &Reporter) -> Result<CurrentSchema, Failure> {
        let args = SourceArgs { schema: self.schema.clone(), ..SourceArgs::default() };
        let source = match (args.choose(package), &self.database_url) {
            (Ok(Source::Live { .. }), Some(url)) => {
                Source::Live { url: url.clone(), named_by: "--database-url".into() }
            }
            (Err(_), Some(url)) if package.config.source.is_none() => {
                Source::Live { url: url.clone(), named_by: "--database-url".into() }
            }
            (source, _) => source?,
        };
        source.announce(package, reporter);
        let Source::Files { paths, .. } = source else {
            return Ok(CurrentSchema {
                snapshot: source.snapshot(package, reporter)?,
                applied: None,
            });
        };
        let sources = source::discover(&paths)?;
        reporter.eprint_diagnostics(&source::skipped(&sources));
        let mut scratch = self.scratch.choose(package).start_and_apply(&sources, reporter)?;
        let snapshot = read_catalog(&mut scratch, reporter)?;
        Ok(CurrentSchema { snapshot, applied: Some((paths, sources, scratch)) })
    }

    fn allow_not_valid(
        &self,
        target: TargetTable<'_>,
        rule: &Rule,
        live: Option<&mut Database>,
        reporter: &Reporter,
    ) -> Result<(), Failure> {
        if !self.not_valid {
            return Ok(());
        }
        let needs_release = format!(
            "a foreign key on a partitioned table can be NOT VALID only from PostgreSQL {PARTITIONED_NOT_VALID}"
        );
        let detail = match &rule.constraint {
            Constraint::Unique => "a unique constraint cannot be NOT VALID".to_owned(),
            Constraint::Reference { .. } if target.table.is_partitioned => {
                match live.map(Database::major_version).transpose().map_err(database_failure)? {
                    Some(PARTITIONED_NOT_VALID..) => return Ok(()),
                    Some(_) => needs_release,
                    None => {
                        reporter.red_status("Note", &needs_release);
                        return Ok(());
                    }
                }
            }
            Constraint::NotNull | Constraint::Check(_) | Constraint::Reference { .. } => {
                return Ok(());
            }
        };
        let advice = "mend the stored rows, and leave out --not-valid".to_owned();
        Err(AuthorError::InvalidRule { detail, advice }.into())
    }

    /// Counts the rows of `live` that break the rule. Fails if they cannot be counted, unless
    /// `--not-valid` was given.
    fn count_stored_rows(
        &self,
        live: &mut Database,
        target: TargetTable<'_>,
        rule: &Rule,
        package: &Package,
        reporter: &Reporter,
    ) -> Result<Verdict, Failure> {
        let _progress = reporter.progress("Counting", "the stored rows that break it");
        let query = violation_query(target, rule)?;
        let secrets = stored_rows::secrets(target.snapshot, &package.config.sensitive, reporter);
        let verdict =
            self.timeout.counter(live, secrets).count(&query).map_err(database_failure)?;
        match verdict.why_uncounted() {
            Some(why) if !self.not_valid => {
                Err(AuthorError::UnprovenRule {
                    reason: format!("the stored rows that break it could not be counted: {why}"),
                    advice: "use a migrated database and a role that sees every row, raise --statement-timeout, or pass --not-valid".to_owned(),
                }.into())
            }
            Some(_) | None => Ok(verdict),
        }
    }
}

/// Drafts the next migration in the last migrations folder among the sources, if there is one.
fn draft(
    paths: &[PathBuf],
    sources: &Sources,
    change: Change<'_>,
) -> Result<Option<Draft>, Failure> {
    let Some(input) = sources.inputs().iter().rfind(|input| input.tool != Tool::Script) else {
        return Ok(None);
    };
    let refuse = |why: &str| Failure::io("add a migration to", &input.path, &why);
    let again = source::discover(paths)?;
    let [before, after] = [sources, &again]
        .map(|sources| sources.files().iter().map(|file| (&file.path, &file.text)));
    if !before.eq(after) {
        return Err(refuse("it changed while the rule was being proved"));
    }
    let draft = input.next_migration(change, SystemTime::now());
    draft.map(Some).ok_or_else(|| {
        refuse("its tool sorts names as text, and the next number would sort before the last")
    })
}

/// The query for the stored rows that break a new rule.
fn violation_query<'a>(
    target: TargetTable<'a>,
    rule: &Rule,
) -> Result<ViolationQuery<'a>, Failure> {
    let table = target.snapshot.table(&target.table.name.schema, &target.table.name.name);
    let query = table.and_then(|table| match &rule.constraint {
        Constraint::NotNull => Some(ViolationQuery::not_null(table, rule.columns.first()?, true)),
        Constraint::Check(expression) => {
            let check = Check {
                expression: expression.clone(),
                columns: rule.columns.clone(),
                ..Check::default()
            };
            Some(ViolationQuery::check(table, &check))
        }
        Constraint::Unique => Some(ViolationQuery::unique(table, &rule.columns)),
        Constraint::Reference { table: other, key } => {
            let key = ForeignKey {
                columns: rule.columns.clone(),
                target: QualifiedName::new(&other.schema, &other.name),
                target_columns: key.clone(),
                ..ForeignKey::default()
            };
            Some(ViolationQuery::foreign_key(target.snapshot, table, &key))
        }
    });
    query.ok_or_else(|| malformed(format!("the catalog lacks `{}`", target.table.name)))
}
