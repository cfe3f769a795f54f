//! A record's findings as a line of JSON, or as excerpts for people.

use std::fmt::Write;

use miette::{LabeledSpan, MietteDiagnostic, Report, Severity};
use serde::Serialize;

use super::fault::{Fault, Finding, Kind, SkipKind};
use super::position::{Position, Span};
use super::target::Target;
use crate::diagnostic::{Excerpt, Location};
use crate::report::{handler, json_line, mask_passwords, safe};

/// More of a line than an excerpt shows on either side of its mark, in bytes.
const REACH: usize = 400;

/// A finding in its place.
pub(super) struct Entry<'e> {
    pub finding: &'e Finding,
    /// From 1, within its file.
    pub record: u64,
    /// Its own is the last.
    pub files: &'e [String],
    pub text: &'e str,
    /// Of the record's start.
    pub position: Position,
    pub target: Option<&'e Target>,
    /// The text may hold values of sensitive columns.
    pub has_secrets: bool,
}

pub(super) fn json(entry: &Entry<'_>) -> String {
    #[derive(Serialize)]
    struct Record<'a> {
        record: u64,
        violations: Vec<Violation<'a>>,
        undecided: &'a [&'static str],
        file: &'a str,
        line: u64,
        #[serde(skip_serializing_if = "Option::is_none")]
        schema: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        table: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<&'a str>,
    }
    #[derive(Serialize)]
    struct Violation<'a> {
        code: Kind,
        sqlstate: &'a str,
        constraint: Option<&'a str>,
        columns: &'a [String],
        message: &'a str,
        line: u64,
        column: u64,
        #[serde(skip_serializing_if = "Option::is_none")]
        first: Option<First<'a>>,
    }
    #[derive(Serialize)]
    struct First<'a> {
        record: u64,
        file: &'a str,
        line: u64,
    }
    let mut position = entry.position;
    let violations = entry.finding.faults.iter().map(|fault| {
        position.advance(entry.text.as_bytes(), fault.span.start);
        let Position { line, column, .. } = position;
        Violation {
            code: fault.kind,
            sqlstate: fault.sqlstate,
            constraint: fault.constraint,
            columns: &fault.columns,
            message: &fault.message,
            line,
            column,
            first: fault.first.and_then(|first| {
                Some(First {
                    record: first.record,
                    file: entry.files.get(first.file)?,
                    line: first.line,
                })
            }),
        }
    });
    let table = entry.target.map(|target| &target.table.name);
    json_line(&Record {
        record: entry.record,
        violations: violations.collect(),
        undecided: &entry.finding.undecided,
        file: entry.file(),
        line: entry.position.line,
        schema: table.map(|name| name.schema.as_str()),
        table: table.map(|name| name.name.as_str()),
        reason: entry.finding.skip.as_ref().map(|skip| skip.reason.as_str()),
    })
}

/// Each excerpt takes one of `room`.
pub(super) fn human(entry: &Entry<'_>, is_colored: bool, room: &mut usize, output: &mut String) {
    let mut draw = |diagnostic: MietteDiagnostic, excerpt: Excerpt| {
        let label = LabeledSpan::new_with_span(excerpt.label.clone(), excerpt.mark.clone());
        let report = Report::new(diagnostic.with_label(label)).with_source_code(excerpt);
        if handler(is_colored).render_report(output, report.as_ref()).is_err() {
            let _ = writeln!(output, "{report}");
        }
        output.push('\n');
    };
    for fault in entry.finding.faults.iter().take(*room) {
        *room -= 1;
        let heading = format!(
            "error[{}] {} {}",
            fault.kind.as_str(),
            fault.sqlstate,
            fault.constraint.unwrap_or_default()
        );
        let diagnostic =
            MietteDiagnostic::new(safe(&fault.message)).with_code(safe(heading.trim_end()));
        let label = match &fault.columns[..] {
            [] => format!("record {}", entry.record),
            columns => format!("record {}, {}", entry.record, columns.join(", ")),
        };
        draw(diagnostic, entry.excerpt(fault.span, entry.may_show_alone(fault)).labelled(&label));
    }
    if let Some(skip) = entry.finding.skip.as_ref().filter(|_| *room > 0) {
        *room -= 1;
        let (severity, heading, label) = match skip.kind {
            SkipKind::Unreadable => {
                (Severity::Error, "error[Unreadable]", "this statement could not be read")
            }
            SkipKind::Unchecked => {
                (Severity::Warning, "warning[Unchecked]", "this statement was not checked")
            }
        };
        let diagnostic =
            MietteDiagnostic::new(safe(&skip.reason)).with_code(heading).with_severity(severity);
        draw(diagnostic, entry.excerpt(skip.span, false).labelled(label));
    }
}

impl Entry<'_> {
    pub fn file(&self) -> &str {
        self.files.last().map_or("", String::as_str)
    }

    pub fn position_of(&self, span: Span) -> Position {
        let mut position = self.position;
        position.advance(self.text.as_bytes(), span.start);
        position
    }

    /// Whether the span is one cell, of a column that is not sensitive.
    fn may_show_alone(&self, fault: &Fault) -> bool {
        let is_cell = fault.kind != Kind::Malformed && fault.span.start > self.finding.start;
        match (&fault.columns[..], self.target) {
            ([name], Some(target)) => {
                is_cell && target.table.column(name).is_some_and(|column| !column.sensitive)
            }
            _ => false,
        }
    }

    /// Among secrets, the rest of the line is left out.
    fn excerpt(&self, span: Span, may_show_alone: bool) -> Excerpt {
        let excerpt = if self.has_secrets {
            let cell = if may_show_alone { span.of(self.text) } else { "***" };
            Excerpt::of(cell, 0..cell.len())
        } else {
            let start = self.text.floor_char_boundary(span.start);
            let before =
                &self.text[self.text.floor_char_boundary(start.saturating_sub(REACH))..start];
            let after = &self.text[start..self.text.floor_char_boundary(start + REACH)];
            let newline = char::from(self.position.newline);
            let before = before.rsplit(newline).next().unwrap_or_default();
            let after = after.split(newline).next().unwrap_or_default().trim_end_matches('\r');
            let length = span.end.saturating_sub(start).min(after.len());
            // An empty cell at the end of its line needs something to stand under.
            let filler = if after.is_empty() { " " } else { "" };
            Excerpt::of(
                &mask_passwords(&format!("{before}{after}{filler}")),
                before.len()..before.len() + length,
            )
        };
        let Position { line, column, .. } = self.position_of(span);
        let location =
            Location { file: self.file().to_owned(), line: line as usize, column: column as usize };
        Excerpt { location: Some(location), ..excerpt }
    }
}
