//! Renders a record's findings as a line of JSON, or as excerpts for people.

use std::fmt::Write;

use checks_files::{Fault, FaultKind, LocatedFinding, Position, SkipKind, Span};
use checks_script::mask_passwords;
use checks_values::wording::printable;
use miette::{LabeledSpan, MietteDiagnostic, Report, Severity};
use serde::Serialize;

use crate::diagnostic::{Excerpt, Location};
use crate::report::{handler, json_line};

/// How many bytes are taken on each side of a span's start. It is more than an excerpt shows.
const CONTEXT_BYTES: usize = 400;

pub(super) fn json(located: &LocatedFinding<'_>) -> String {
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
        code: FaultKind,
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
    let mut position = located.position;
    let violations = located.finding.faults.iter().map(|fault| {
        position.advance(located.text.as_bytes(), fault.span.start);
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
                    file: located.files.get(first.file)?,
                    line: first.line,
                })
            }),
        }
    });
    let table = located.table.map(|table| &table.name);
    json_line(&Record {
        record: located.record,
        violations: violations.collect(),
        undecided: &located.finding.undecided,
        file: located.file(),
        line: located.position.line,
        schema: table.map(|name| name.schema.as_str()),
        table: table.map(|name| name.name.as_str()),
        reason: located.finding.skip.as_ref().map(|skip| skip.reason.as_str()),
    })
}

/// Appends an excerpt for each fault or skip while `remaining` is above 0, and decrements it for
/// each.
pub(super) fn human(
    located: &LocatedFinding<'_>,
    is_colored: bool,
    remaining: &mut usize,
    output: &mut String,
) {
    let mut draw = |diagnostic: MietteDiagnostic, excerpt: Excerpt| {
        let label = LabeledSpan::new_with_span(excerpt.label.clone(), excerpt.mark.clone());
        let report = Report::new(diagnostic.with_label(label)).with_source_code(excerpt);
        if handler(is_colored).render_report(output, report.as_ref()).is_err() {
            let _ = writeln!(output, "{report}");
        }
        output.push('\n');
    };
    for fault in located.finding.faults.iter().take(*remaining) {
        *remaining -= 1;
        let heading = format!(
            "error[{}] {} {}",
            fault.kind.as_str(),
            fault.sqlstate,
            fault.constraint.unwrap_or_default()
        );
        let diagnostic = MietteDiagnostic::new(printable(&fault.message))
            .with_code(printable(heading.trim_end()));
        let label = match &fault.columns[..] {
            [] => format!("record {}", located.record),
            columns => format!("record {}, {}", located.record, columns.join(", ")),
        };
        draw(
            diagnostic,
            excerpt(located, fault.span, may_show_alone(located, fault)).labelled(&label),
        );
    }
    if let Some(skip) = located.finding.skip.as_ref().filter(|_| *remaining > 0) {
        *remaining -= 1;
        let (severity, heading, label) = match skip.kind {
            SkipKind::Unreadable => {
                (Severity::Error, "error[Unreadable]", "this statement could not be read")
            }
            SkipKind::Unchecked => {
                (Severity::Warning, "warning[Unchecked]", "this statement was not checked")
            }
        };
        let diagnostic = MietteDiagnostic::new(printable(&skip.reason))
            .with_code(heading)
            .with_severity(severity);
        draw(diagnostic, excerpt(located, skip.span, false).labelled(label));
    }
}

/// Whether the span is one cell, of a column that is not sensitive.
fn may_show_alone(located: &LocatedFinding<'_>, fault: &Fault) -> bool {
    let is_cell = fault.kind != FaultKind::Malformed && fault.span.start > located.finding.start;
    match (&fault.columns[..], located.table) {
        ([name], Some(table)) => {
            is_cell && table.column(name).is_some_and(|column| !column.sensitive)
        }
        _ => false,
    }
}

/// The line around `span`. If the text may hold sensitive values, only the cell is shown, or `***`
/// unless `may_show_alone`.
fn excerpt(located: &LocatedFinding<'_>, span: Span, may_show_alone: bool) -> Excerpt {
    let excerpt = if located.has_secrets {
        let cell = if may_show_alone { span.of(located.text) } else { "***" };
        Excerpt::of(cell, 0..cell.len())
    } else {
        let start = located.text.floor_char_boundary(span.start);
        let before = &located.text
            [located.text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES))..start];
        let after = &located.text[start..located.text.floor_char_boundary(start + CONTEXT_BYTES)];
        let newline = char::from(located.position.newline);
        let before = before.rsplit(newline).next().unwrap_or_default();
        let after = after.split(newline).next().unwrap_or_default().trim_end_matches('\r');
        let length = span.end.saturating_sub(start).min(after.len());
        // An empty cell at the end of its line needs a character for the mark to point at.
        let filler = if after.is_empty() { " " } else { "" };
        Excerpt::of(
            &mask_passwords(&format!("{before}{after}{filler}")),
            before.len()..before.len() + length,
        )
    };
    let Position { line, column, .. } = located.position_of(span);
    let location =
        Location { file: located.file().to_owned(), line: line as usize, column: column as usize };
    Excerpt { location: Some(location), ..excerpt }
}
