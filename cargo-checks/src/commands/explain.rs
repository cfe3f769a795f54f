//! `cargo checks explain`: lists each table's rules in English.

use std::fmt::Write;

use checks_model::listing::{Enforcement, Entry, Kind, Section, sections};
use checks_model::rejection::Owner;
use checks_model::{Model, lookup};
use checks_values::wording::{count, printable};
use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;

use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Invocation;
use crate::package::Package;
use crate::paths::MODEL;
use crate::report::Reporter;
use crate::rules::Rules;
use crate::source::SourceArgs;

const EXAMPLES: &str = "\
Examples:
  cargo checks explain                         Every table and domain
  cargo checks explain audit.event             One table, with what it inherits
  cargo checks explain --message-format json   One object for each rule";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Explain {
    /// A table or a domain, as `name` or `schema.name`
    table: Option<String>,
}

impl Explain {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let (packages, reporter) = (invocation.packages()?, invocation.reporter);
        let (mut is_found, mut misses) = (false, Vec::new());
        for package in &packages {
            let model = model(package, reporter)?;
            match self.sections(&model) {
                Ok(sections) if reporter.is_json() => {
                    reporter.json(sections.iter().flat_map(|section| records(package, section)))
                }
                Ok(sections) => reporter.print(&page(
                    (packages.len() > 1).then_some(package),
                    &sections,
                    reporter,
                )),
                Err(miss) => {
                    misses.extend(miss.0);
                    continue;
                }
            }
            is_found = true;
        }
        if is_found { Ok(Outcome::Success) } else { Err(Failure(misses)) }
    }

    fn sections(&self, model: &Model) -> Result<Vec<Section>, Failure> {
        let Some(attempt) = &self.table else {
            return Ok(sections(model).map(Section::without_copies).collect());
        };
        let section = lookup::table(model, attempt)
            .map(|table| Section::of_table(model, table))
            .or_else(|miss| {
                let domain = lookup::find(model.domains(), |domain| &domain.name, attempt);
                domain.map(Section::of_domain).map_err(|_| miss)
            })?;
        Ok(vec![section])
    }
}

/// The model as last built or, before the first build, as a build would make it.
fn model(package: &Package, reporter: &Reporter) -> Result<Model, Failure> {
    if package.artifact(MODEL).exists() {
        return package.model();
    }
    let source = SourceArgs::default().choose(package)?;
    source.announce(package, reporter);
    let snapshot = source.snapshot(package, reporter)?;
    Ok(Rules::new(&snapshot, &package.config, false)?.model)
}

fn records<'a>(package: &'a Package, section: &'a Section) -> impl Iterator<Item = impl Serialize> {
    #[derive(Serialize)]
    struct Record<'a> {
        #[serde(flatten)]
        owner: &'a Owner,
        #[serde(flatten)]
        entry: &'a Entry,
        package: &'a str,
    }
    section.entries.iter().map(|entry| Record {
        owner: &section.owner,
        entry,
        package: &package.name,
    })
}

fn page(package: Option<&Package>, sections: &[Section], reporter: &Reporter) -> String {
    let mut text = String::new();
    for section in sections {
        let title = match &section.owner {
            Owner::Table { .. } => section.owner.name().to_string(),
            Owner::Domain { .. } => format!("domain {}", section.owner.name()),
        };
        let within =
            package.map_or_else(String::new, |package| format!(" (package {})", package.name));
        let _ = writeln!(text, "{}{within}", reporter.paint(Style::new().bold(), &title));
        text.extend(section.entries.iter().map(|entry| lines(entry, reporter)));
        for owner in &section.declared_elsewhere {
            let _ = writeln!(text, "  and the rules of {}", printable(&owner.to_string()));
        }
        text.push('\n');
    }
    let checks = || {
        sections
            .iter()
            .flat_map(|section| &section.entries)
            .filter(|entry| [Kind::Check, Kind::Inherited].contains(&entry.kind))
    };
    let (mut enforced, mut unrecognized, mut database) = (0, 0, 0);
    for entry in checks() {
        match entry.enforcement {
            Enforcement::Enforced => enforced += 1,
            Enforcement::Unrecognized(_) => unrecognized += 1,
            Enforcement::Database(_) => database += 1,
        }
    }
    let all = count(checks().count(), "CHECK");
    text + &format!(
        "{all}: {enforced} enforced, {database} left to the database, {unrecognized} unrecognized\n"
    )
}

fn lines(entry: &Entry, reporter: &Reporter) -> String {
    let mut notes: Vec<String> =
        (!entry.is_of_column()).then(|| entry.name.clone()).into_iter().collect();
    notes.extend(entry.declared_on.iter().map(|owner| format!("from {owner}")));
    notes.extend(entry.not_valid.then(|| "NOT VALID".to_owned()));
    let mut remarks: Vec<String> = entry
        .sql
        .iter()
        .map(|sql| printable(&sql.split_whitespace().collect::<Vec<_>>().join(" ")))
        .collect();
    match &entry.enforcement {
        Enforcement::Enforced => {}
        Enforcement::Database(why) if entry.is_enforceable() => {
            remarks.push(
                reporter
                    .paint(AnsiColor::Cyan.on_default(), &format!("left to the database: {why}")),
            );
        }
        Enforcement::Database(_) => notes.push("in the database".into()),
        Enforcement::Unrecognized(why) => {
            remarks.push(
                reporter.paint(AnsiColor::Yellow.on_default(), &format!("unrecognized: {why}")),
            );
        }
    }
    remarks.extend(entry.message.iter().map(|message| format!("message: {}", printable(message))));

    let note = if notes.is_empty() {
        String::new()
    } else {
        reporter.paint(Style::new().dimmed(), &format!("  [{}]", notes.join(", ")))
    };
    let nothing_more = ["nothing more than the column's own rules".to_owned()];
    let rules = if entry.rules.is_empty() { &nothing_more[..] } else { &entry.rules };
    let rules = rules.iter().map(|rule| format!("  {}{note}\n", printable(rule)));
    rules.chain(remarks.iter().map(|remark| format!("      {remark}\n"))).collect()
}
