//! Diagnostics for people, drawn by miette.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

use checks_model::rejection::{AuthorError, Code, Rejection};
use checks_values::wording::printable;
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

use crate::diagnostic::{Diagnostic, Excerpt, Severity};

/// Past this many findings, each reason is shown in full only once.
const LONG_LIST: usize = 8;

pub(super) fn render(all: &[&Diagnostic], colored: bool) -> String {
    let handler = handler(colored);
    let mut text = String::new();
    for report in grouped(all) {
        if handler.render_report(&mut text, &report).is_err() {
            let _ = writeln!(text, "{report}");
        }
        text.push('\n');
    }
    text
}

pub(crate) fn handler(colored: bool) -> GraphicalReportHandler {
    let theme = if colored { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    // Help is made to be pasted and searched for, so its lines stay whole.
    GraphicalReportHandler::new_themed(theme).with_links(false).with_wrap_lines(false)
}

fn grouped<'a>(all: &[&'a Diagnostic]) -> Vec<DiagnosticGroup<'a>> {
    let finding = |diagnostic: &Diagnostic| match &diagnostic.rejection {
        Rejection::Deferred(deferred) => deferred.reason_and_name(),
        Rejection::Author(_) | Rejection::InvalidSchema(_) | Rejection::Environment(_) => None,
    };
    let is_long = all.iter().filter_map(|diagnostic| finding(diagnostic)).count() > LONG_LIST;
    let mut reports: Vec<DiagnosticGroup<'a>> = Vec::new();
    let mut indexes: BTreeMap<(Code, String), usize> = BTreeMap::new();
    for diagnostic in all {
        if let Some((reason, name)) = finding(diagnostic).filter(|_| is_long) {
            let index =
                *indexes.entry((diagnostic.rejection.code(), reason)).or_insert(reports.len());
            if let Some(first) = reports.get_mut(index) {
                first.alike.push(name);
                continue;
            }
        }
        reports.push(DiagnosticGroup { diagnostic, alike: Vec::new() });
    }
    reports
}

#[derive(Debug)]
struct DiagnosticGroup<'a> {
    diagnostic: &'a Diagnostic,
    /// The names of the other findings that have the same reason.
    alike: Vec<String>,
}

impl Display for DiagnosticGroup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rejection = &self.diagnostic.rejection;
        f.write_str(&printable(&rejection.to_string()))?;
        if let Rejection::Author(
            AuthorError::Drift { removed, added, .. }
            | AuthorError::StaleFile { removed, added, .. },
        ) = rejection
        {
            removed.iter().try_for_each(|line| write!(f, "\n- {}", printable(line)))?;
            added.iter().try_for_each(|line| write!(f, "\n+ {}", printable(line)))?;
        }
        Ok(())
    }
}

impl std::error::Error for DiagnosticGroup<'_> {}

impl miette::Diagnostic for DiagnosticGroup<'_> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        let severity = match self.diagnostic.severity {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        };
        Some(Box::new(format!("{severity}[{}]", self.diagnostic.rejection.code())))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.severity {
            Severity::Note => miette::Severity::Advice,
            Severity::Warning => miette::Severity::Warning,
            Severity::Error => miette::Severity::Error,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let mut lines = self.diagnostic.rejection.help();
        if !self.alike.is_empty() {
            lines.push(format!("the same goes for {} more:", self.alike.len()));
            lines.extend(self.alike.iter().map(|name| format!("  {name}")));
        }
        Some(Box::new(lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.diagnostic.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let excerpt = self.diagnostic.excerpt.as_ref()?;
        Some(Box::new(std::iter::once(LabeledSpan::new_with_span(
            excerpt.label.clone(),
            excerpt.mark.clone(),
        ))))
    }
}

/// Always returns the excerpt's one line, whatever span is requested, with its real line and
/// column.
impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (data, span) = (self.text.as_bytes(), (0, self.text.len()).into());
        Ok(Box::new(match &self.location {
            Some(at) => {
                let (line, column) = (at.line.saturating_sub(1), at.column.saturating_sub(1));
                MietteSpanContents::new_named(printable(&at.file), data, span, line, column, 1)
            }
            None => MietteSpanContents::new(data, span, 0, 0, 1),
        }))
    }
}
