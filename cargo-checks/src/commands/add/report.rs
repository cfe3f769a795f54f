//! What `add` did, as JSON or for people.

use checks_model::rejection::Owner;
use checks_probe::audit::Verdict;
use checks_values::wording::printable;
use serde::Serialize;

use crate::commands::stored_rows;
use crate::report::{Reporter, printable_lines};

#[derive(Serialize)]
pub(super) struct Report {
    #[serde(flatten)]
    pub owner: Owner,
    pub name: String,
    pub rule: String,
    pub status: Status,
    pub not_valid: bool,
    /// Whether a scratch database has shown the rule to be there.
    pub proved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sql: Option<String>,
    pub files: Vec<File>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stored: Option<Verdict>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Status {
    Written,
    DryRun,
    /// There is no folder of migrations.
    Printed,
    Exists,
    /// Stored rows break the rule.
    Refused,
}

#[derive(Serialize)]
pub(super) struct File {
    pub path: String,
    pub text: String,
}

impl Report {
    /// Standard output has only SQL or samples, so that the SQL can be piped.
    pub fn print(&self, reporter: &Reporter) {
        let table = self.owner.name();
        if let Some(verdict) = &self.stored {
            let lines = stored_rows::lines(verdict, &format!("{table}: {}", self.rule), reporter);
            if self.status == Status::Refused {
                reporter.print(&lines);
            } else {
                reporter.eprint_unless_quiet(&lines);
            }
        }
        match self.status {
            Status::Exists => {
                let validity = if self.not_valid { ", NOT VALID" } else { "" };
                let line = format!("{table} already has this rule: {}  [{}{validity}]", self.rule, self.name);
                reporter.print(&(printable(&line) + "\n"));
            }
            Status::Refused => reporter.red_status(
                "Refused",
                "nothing was written: mend those rows or, for any rule but a unique one, pass --not-valid",
            ),
            Status::Printed => {
                reporter.print(&printable_lines(self.sql.as_deref().unwrap_or_default()));
                let untried = if self.proved { "" } else { "; without SQL files, it could not be tried" };
                let note = format!("there is no folder of migrations, so nothing was written: add this statement to the schema{untried}");
                reporter.red_status("Printed", &note);
            }
            Status::DryRun => {
                self.files.iter().for_each(|file| reporter.status("Would write", &file.path));
                reporter.print(&printable_lines(self.files.first().map_or("", |up| &up.text)));
            }
            Status::Written => {
                self.files.iter().for_each(|file| reporter.status("Wrote", &file.path));
                reporter.status("Next", "run the migration, and `cargo checks build`");
            }
        }
    }
}
