//! What `audit` and `add` share for counting stored rows: the timeout, the secrets and the display.

use checks_catalog::{Database, QualifiedName, Snapshot};
use checks_probe::audit::{Count, RowCounter, Sample, Secrets, Verdict};
use checks_values::wording::{printable, quote};
use clap::builder::styling::AnsiColor;

use crate::config::Selector;
use crate::report::Reporter;

#[derive(clap::Args)]
pub(super) struct Timeout {
    /// How long the count for one rule may take; 0 is for ever
    #[arg(long, visible_alias = "timeout", value_name = "SECONDS", default_value_t = 60)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=2_000_000))]
    statement_timeout: u32,
}

impl Timeout {
    pub fn counter<'d>(&self, database: &'d mut Database, secrets: Secrets) -> RowCounter<'d> {
        RowCounter::new(database, self.statement_timeout, secrets)
    }
}

/// The columns to hide in samples. A `sensitive` entry that matches nothing may be a typo for any
/// column, so it hides them all.
pub(super) fn secrets<'a>(
    snapshot: &Snapshot,
    sensitive: impl IntoIterator<Item = &'a Selector>,
    reporter: &Reporter,
) -> Secrets {
    let mut hidden = Vec::new();
    for selector in sensitive {
        let known = hidden.len();
        for table in &snapshot.tables {
            let QualifiedName { schema, name } = &table.name;
            let matching =
                table.columns.iter().filter(|it| selector.matches(&[schema, name, &it.name]));
            hidden.extend(matching.map(|column| (table, column.name.as_str())));
        }
        if hidden.len() == known {
            let entry = &selector.written.text;
            reporter.red_status(
                "Hiding",
                &format!("every value, since `{entry}` in `sensitive` names no column"),
            );
            return Secrets::EVERYTHING;
        }
    }
    Secrets::new(snapshot, hidden)
}

/// A heading, and under it the count and the samples.
pub(super) fn lines(verdict: &Verdict, heading: &str, reporter: &Reporter) -> String {
    let (color, summary) = match verdict.count().map(|count| count.rows) {
        Ok(0) => (AnsiColor::Green, "no stored row breaks it".to_owned()),
        Ok(1) => (AnsiColor::Red, "1 stored row breaks it".to_owned()),
        Ok(rows) => (AnsiColor::Red, format!("{rows} stored rows break it")),
        Err(why) => (AnsiColor::Yellow, format!("not counted: {why}")),
    };
    let mut lines =
        format!("{}\n  {}\n", printable(heading), reporter.paint(color.on_default(), &summary));
    let Ok(Count { rows, samples, hidden }) = verdict.count() else {
        return lines;
    };
    for Sample(cells) in samples {
        let shown = cells
            .iter()
            .map(|(column, value)| (column, value.as_deref().map_or("NULL".to_owned(), quote)));
        let hidden = hidden.iter().map(|column| (column, "(hidden)".to_owned()));
        let cells: Vec<_> = shown
            .chain(hidden)
            .map(|(column, value)| format!("{} = {value}", printable(column)))
            .collect();
        lines += &format!("    {}\n", cells.join(", "));
    }
    if let more @ 1.. = rows.saturating_sub(samples.len() as u64) {
        lines += &format!("    and {more} more\n");
    }
    lines
}
