//! Prints the findings as they come, and the summary at the end.

use std::fmt::Write;

use checks_files::{
    FileRemarks, Format, Listener, LocatedFinding, RuleCount, Summary, TableChoice,
};
use checks_model::Table;
use checks_model::rejection::AuthorError;
use checks_values::wording::{count, printable};

use super::render;
use crate::diagnostic::{Diagnostic, Severity};
use crate::report::{Progress, Reporter};

/// How many faults are shown in the human format, without `--all`.
const SHOWN: usize = 50;

pub(super) struct Printer<'r> {
    reporter: &'r Reporter,
    /// How many more faults may be shown.
    remaining: usize,
    progress: Option<Progress>,
}

impl<'r> Printer<'r> {
    pub fn new(reporter: &'r Reporter, shows_all: bool) -> Self {
        Self { reporter, remaining: if shows_all { usize::MAX } else { SHOWN }, progress: None }
    }

    pub fn summarize(&self, summary: &Summary, read_every_file: bool) {
        let (reporter, broken) = (self.reporter, summary.broken_rules());
        let mut text = counts("Violations by rule:", &broken)
            + &counts("Undecided, so left to the database:", &summary.undecided_rules());
        let skipped = summary.unreadable + summary.unchecked;
        let all = broken.iter().map(|rule| rule.count).sum::<u64>() + skipped;
        if let (0, others @ 1..) = (self.remaining, all.saturating_sub(SHOWN as u64)) {
            let _ =
                writeln!(text, "Showed {SHOWN} of {all} faults; --all shows the other {others}.");
        }
        if reporter.is_json() {
            reporter.eprint_unless_quiet(&text);
        } else {
            reporter.print(&text);
        }
        let mut parts = vec![format!("{} refused", summary.refused)];
        parts.extend((summary.undecided > 0).then(|| format!("{} undecided", summary.undecided)));
        for (number, what) in
            [(summary.unreadable, "could not be read"), (summary.unchecked, "not checked")]
        {
            parts.extend(
                (number > 0).then(|| format!("{} {what}", count(number as usize, "statement"))),
            );
        }
        let records = count(summary.records.saturating_sub(skipped) as usize, "record");
        let total = format!("{records}: {}", parts.join(", "));
        let stopped_early = reporter.is_closed() && summary.has_failed();
        match (read_every_file && !stopped_early, summary.has_failed()) {
            (false, _) if summary.records == 0 => {}
            (false, _) => reporter.red_status("Incomplete", &total),
            (true, true) => reporter.red_status("Checked", &total),
            (true, false) => reporter.status("Checked", &total),
        }
    }
}

impl Listener for Printer<'_> {
    fn open(&mut self, name: &str, format: Format, table: Option<(&Table, TableChoice)>) {
        let table = table.map_or_else(String::new, |(table, choice)| {
            let why = match choice {
                TableChoice::Explicit => "",
                TableChoice::FileName => ", the table of that name",
                TableChoice::OnlyTable => ", the only table",
            };
            format!(" for {}{why}", table.name)
        });
        self.reporter.status("Checking", &format!("{name} as {format}{table}"));
        self.progress = Some(self.reporter.progress("Reading", name));
    }

    fn progress(&mut self, done: u64, total: u64) {
        if let Some(progress) = &self.progress {
            progress.set(done, total);
        }
    }

    fn findings(&mut self, findings: &[LocatedFinding<'_>]) {
        let mut output = String::new();
        for located in findings {
            if self.reporter.is_json() {
                output.push_str(&render::json(located));
            } else {
                render::human(
                    located,
                    self.reporter.colors_output(),
                    &mut self.remaining,
                    &mut output,
                );
            }
        }
        if !output.is_empty() {
            self.reporter.print(&output);
        }
    }

    fn warn(&mut self, warning: AuthorError) {
        self.reporter.eprint_diagnostics(&[Diagnostic::warning(warning)]);
    }

    fn close(&mut self, FileRemarks { file, remarks, load_command }: FileRemarks<'_>) {
        self.progress = None;
        if remarks.is_empty() {
            return;
        }
        let is_harmless = remarks.iter().all(|(remark, _)| remark.is_harmless());
        let severity = if is_harmless { Severity::Note } else { Severity::Warning };
        let readings = remarks.iter().map(|(remark, line)| match line {
            Some(line) => format!("{remark} (first at line {line})"),
            None => remark.to_string(),
        });
        let rejection = AuthorError::DataReading {
            path: file.to_owned(),
            readings: readings.collect(),
            load_command,
        };
        self.reporter.eprint_diagnostics(&[Diagnostic::new(severity, rejection)]);
    }

    fn is_closed(&self) -> bool {
        self.reporter.is_closed()
    }
}

/// A line for each rule under a heading, or nothing.
fn counts(heading: &str, rules: &[&RuleCount]) -> String {
    let Some(width) = rules.first().map(|most| most.count.to_string().len()) else {
        return String::new();
    };
    let mut text = format!("{heading}\n");
    for RuleCount { count, table, rule, detail, file, line } in rules {
        let table = table.as_ref().map(|table| format!("{table}: ")).unwrap_or_default();
        let detail = detail.map(|detail| format!(" ({detail})")).unwrap_or_default();
        let description = printable(&format!("{table}{rule}{detail}, first at {file}:{line}"));
        let _ = writeln!(text, "  {count:>width$}  {description}");
    }
    text
}
