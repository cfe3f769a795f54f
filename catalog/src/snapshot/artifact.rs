//! The snapshot as `catalog.ron`.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use super::Snapshot;

/// The version of `catalog.ron` that this crate writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

const HEADER: &str = "// Written by `cargo checks build`. Do not edit.\n";

impl Snapshot {
    /// The text of `catalog.ron`.
    ///
    /// # Errors
    /// Only if RON cannot represent the data.
    pub fn to_ron(&self) -> Result<String, ArtifactError> {
        // One line for each column and constraint keeps a reviewer's diff short.
        let layout =
            PrettyConfig::new().depth_limit(5).indentor("  ").new_line("\n").extensions(EXTENSIONS);
        let artifact = Artifact { version: FORMAT_VERSION, catalog: self };
        let text = ron::ser::to_string_pretty(&artifact, layout)
            .map_err(|error| ArtifactError::Unwritable { message: error.to_string() })?;
        Ok(format!("{HEADER}{text}\n"))
    }

    /// Reads the text of `catalog.ron`.
    ///
    /// # Errors
    /// If the text is damaged, or was written by a newer release.
    pub fn from_ron(text: &str) -> Result<Self, ArtifactError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        if let Some(found) = stated_version(text).filter(|&found| found > FORMAT_VERSION) {
            return Err(ArtifactError::Newer { found });
        }
        let artifact: Artifact<Self> = ron::Options::default()
            .with_default_extension(EXTENSIONS)
            .from_str(text)
            .map_err(|error| ArtifactError::Corrupt {
                line: error.span.start.line,
                column: error.span.start.col,
                message: error.code.to_string(),
            })?;
        match artifact.version {
            found if found > FORMAT_VERSION => Err(ArtifactError::Newer { found }),
            _ => Ok(artifact.catalog),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArtifactError {
    #[error("the snapshot is damaged at line {line}, column {column}: {message}")]
    Corrupt { line: usize, column: usize, message: String },
    #[error("the snapshot has format {found}, and this release reads up to {FORMAT_VERSION}")]
    Newer { found: u32 },
    #[error("the snapshot cannot be written as RON: {message}")]
    Unwritable { message: String },
}

const EXTENSIONS: Extensions = Extensions::IMPLICIT_SOME;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Artifact<T> {
    version: u32,
    catalog: T,
}

/// Reads the version without parsing the rest, whose structure a newer release may have changed.
fn stated_version(text: &str) -> Option<u32> {
    let (_, rest) = text.split_once("version:")?;
    rest.split_once(',')?.0.trim().parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Column, QualifiedName, Table};

    fn sample() -> Snapshot {
        let column = Column {
            name: "a \"b\"\r\n\u{202e}".into(),
            default: Some("'\\'::text".into()),
            ..Column::default()
        };
        let name = QualifiedName::new("public", "version: 9,");
        let table = Table { name, columns: vec![column], ..Table::default() };
        Snapshot { tables: vec![table], ..Snapshot::default() }
    }

    #[test]
    fn survives_a_round_trip_and_a_windows_checkout() {
        let text = sample().to_ron().unwrap();
        assert_eq!(Snapshot::from_ron(&text), Ok(sample()));
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(Snapshot::from_ron(&windows), Ok(sample()));
    }

    #[test]
    fn a_newer_format_is_named_whatever_its_shape() {
        let read = Snapshot::from_ron("(version: 2, other: [])");
        assert_eq!(read, Err(ArtifactError::Newer { found: 2 }));
    }

    #[test]
    fn every_truncation_is_corrupt() {
        let text = sample().to_ron().unwrap();
        for (end, _) in text.trim_end().char_indices() {
            let read = Snapshot::from_ron(&text[..end]);
            assert!(matches!(read, Err(ArtifactError::Corrupt { .. })), "{end}: {read:?}");
        }
    }
}
