//! The result of counting the stored rows that break one rule.

use serde::{Serialize, Serializer};

/// The count for one rule, or why there is none.
#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum Verdict {
    Clean(Count),
    Broken(Count),
    TimedOut {
        reason: String,
    },
    /// The role lacks a privilege, or row-level security would hide rows from it.
    Denied {
        reason: String,
    },
    Failed {
        reason: String,
    },
}

/// How many rows break a rule, with the first few as samples.
#[derive(Serialize)]
pub struct Count {
    pub rows: u64,
    pub samples: Vec<Sample>,
    /// The sensitive columns that the samples leave out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hidden: Vec<String>,
}

/// One row that breaks a rule, as column names and text values. The primary key (or `ctid`) is
/// first.
pub struct Sample(pub Vec<(String, Option<String>)>);

impl Verdict {
    /// How many rows are known to break the rule.
    pub fn rows(&self) -> u64 {
        self.count().map_or(0, |count| count.rows)
    }

    /// Why there is no count.
    pub fn why_uncounted(&self) -> Option<&str> {
        self.count().err()
    }

    /// The count, or why there is none.
    pub fn count(&self) -> Result<&Count, &str> {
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
