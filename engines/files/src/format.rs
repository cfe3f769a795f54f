//! The file formats, and how a file's format is detected.

use std::fmt;
use std::path::Path;

use checks_script::Lexer;

use super::input::{Input, WINDOW};
use super::sql;
use crate::Error;

/// The format of an input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `COPY`'s CSV.
    Csv,
    /// `COPY`'s CSV with tabs as the delimiter.
    Tsv,
    /// `COPY`'s text format.
    Text,
    /// JSON Lines: one object on each line.
    Jsonl,
    /// An array of objects, or objects one after another.
    Json,
    Sql,
}

impl Format {
    pub(crate) fn of(path: &Path, named: Option<Self>, input: &mut Input) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let by_extension = match extension.as_str() {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "jsonl" | "ndjson" => Some(Self::Jsonl),
            "json" => Some(Self::Json),
            "sql" | "psql" | "pgsql" => Some(Self::Sql),
            _ => None,
        };
        match named.or(by_extension) {
            Some(format) => Ok(format),
            None => Ok(Self::sniff(&String::from_utf8_lossy(input.peek(WINDOW)?.bytes))),
        }
    }

    fn sniff(head: &str) -> Self {
        let is_object = |line: &str| line.trim_start().starts_with("{\"");
        match head.trim_start().as_bytes() {
            [b'[' | b'{', ..] => Self::Json,
            _ if sql::starts_like_a_script(Lexer::new(head)) => Self::Sql,
            // JSON Lines whose first line is damaged.
            _ if head.lines().nth(1).is_some_and(is_object) => Self::Jsonl,
            _ => Self::Csv,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Text => "COPY text",
            Self::Jsonl => "JSON Lines",
            Self::Json => "JSON",
            Self::Sql => "SQL",
        })
    }
}
