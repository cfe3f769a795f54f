//! What came of looking for one rule's stored rows.

use checks_values::wording::quote;
use clap::builder::styling::AnsiColor;
use serde::{Serialize, Serializer};

use crate::report::{Reporter, safe};

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum Verdict {
    Clean(Count),
    Broken(Count),
    TimedOut {
        reason: String,
    },
    /// The role lacks a right, or row-level security would hide rows from it.
    Denied {
        reason: String,
    },
    Failed {
        reason: String,
    },
}

#[derive(Serialize)]
pub(crate) struct Count {
    pub(super) rows: u64,
    pub(super) samples: Vec<Sample>,
    /// The sensitive columns that the samples leave out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) hidden: Vec<String>,
}

/// Columns with their values as text, the row's key first.
pub(super) struct Sample(pub Vec<(String, Option<String>)>);

impl Verdict {
    /// How many rows are known to break the rule.
    pub fn rows(&self) -> u64 {
        self.count().map_or(0, |count| count.rows)
    }

    /// Why there is no count.
    pub fn obstacle(&self) -> Option<&str> {
        self.count().err()
    }

    /// A heading, and under it the count and the samples.
    pub fn lines(&self, heading: &str, reporter: &Reporter) -> String {
        let (color, summary) = match self.count().map(|count| count.rows) {
            Ok(0) => (AnsiColor::Green, "no stored row breaks it".to_owned()),
            Ok(1) => (AnsiColor::Red, "1 stored row breaks it".to_owned()),
            Ok(rows) => (AnsiColor::Red, format!("{rows} stored rows break it")),
            Err(why) => (AnsiColor::Yellow, format!("not counted: {why}")),
        };
        let mut lines =
            format!("{}\n  {}\n", safe(heading), reporter.paint(color.on_default(), &summary));
        let Ok(Count { rows, samples, hidden }) = self.count() else {
            return lines;
        };
        for Sample(cells) in samples {
            let shown = cells
                .iter()
                .map(|(column, value)| (column, value.as_deref().map_or("NULL".to_owned(), quote)));
            let hidden = hidden.iter().map(|column| (column, "(hidden)".to_owned()));
            let cells: Vec<_> = shown
                .chain(hidden)
                .map(|(column, value)| format!("{} = {value}", safe(column)))
                .collect();
            lines += &format!("    {}\n", cells.join(", "));
        }
        if let more @ 1.. = rows.saturating_sub(samples.len() as u64) {
            lines += &format!("    and {more} more\n");
        }
        lines
    }

    fn count(&self) -> Result<&Count, &str> {
        match self {
            Self::Clean(count) | Self::Broken(count) => Ok(count),
            Self::TimedOut { reason } | Self::Denied { reason } | Self::Failed { reason } => {
                Err(reason)
            }
        }
    }
}

impl Serialize for Sample {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(column, value)| (column, value)))
    }
}
