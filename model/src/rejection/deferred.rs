//! Rejections for things that the tool does not support.

use serde::{Deserialize, Serialize};

use super::{Code, Owner, toml_string};
use crate::{Opacity, Reason};

/// Input that is valid, but that the tool does not support.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Deferred {
    #[error(
        "cannot enforce CHECK `{constraint}` on {owner}{}: {obstacle}",
        columns_suffix(columns)
    )]
    UnrecognizedCheck {
        #[serde(flatten)]
        owner: Owner,
        constraint: String,
        columns: Vec<String>,
        expression: String,
        obstacle: Reason,
    },
    #[error("cannot tell which columns the trigger `{trigger}` on {owner} writes: {}", obstacle.clause())]
    OpaqueTrigger {
        #[serde(flatten)]
        owner: Owner,
        trigger: String,
        function: Option<String>,
        obstacle: Opacity,
    },
    #[error("{path} was not run: {reason}")]
    SkippedMigration { path: String, reason: String },
    #[error("the scratch database does not have the extension `{extension}`")]
    MissingExtension { extension: String },
    #[error("this `cargo checks` was installed without its `{feature}` feature")]
    NoScratchDatabase { feature: String },
    #[error("{feature} is not supported yet")]
    Unsupported { feature: String, instead: String },
}

impl Deferred {
    /// For an unrecognized CHECK or an opaque trigger, returns the obstacle in English and the name
    /// by which the config refers to the CHECK or trigger.
    pub fn reason_and_name(&self) -> Option<(String, String)> {
        match self {
            Self::UnrecognizedCheck { owner, constraint, obstacle, .. } => {
                Some((obstacle.to_string(), owner.config_name(constraint)))
            }
            Self::OpaqueTrigger { owner, trigger, obstacle, .. } => {
                Some((obstacle.clause(), owner.config_name(trigger)))
            }
            Self::SkippedMigration { .. }
            | Self::MissingExtension { .. }
            | Self::NoScratchDatabase { .. }
            | Self::Unsupported { .. } => None,
        }
    }

    pub(super) fn code(&self) -> Code {
        match self {
            Self::UnrecognizedCheck { .. } => Code::UnrecognizedCheck,
            Self::OpaqueTrigger { .. } => Code::OpaqueTrigger,
            Self::SkippedMigration { .. } => Code::SkippedMigration,
            Self::MissingExtension { .. } => Code::MissingExtension,
            Self::NoScratchDatabase { .. } => Code::NoScratchDatabase,
            Self::Unsupported { .. } => Code::Unsupported,
        }
    }

    pub(super) fn help(&self) -> Vec<String> {
        match self {
            Self::UnrecognizedCheck { owner, constraint, .. } => vec![
                "PostgreSQL still checks it. To leave it to the database, add to Cargo.toml:".into(),
                "  [package.metadata.checks]".into(),
                format!("  allow = [{}]", toml_string(&owner.config_name(constraint))),
            ],
            Self::OpaqueTrigger { owner, trigger, .. } => vec![
                "the table's CHECKs and NOT NULLs are left to the database until Cargo.toml lists them:".into(),
                "  [package.metadata.checks.triggers]".into(),
                format!("  {} = [\"each\", \"column\"]", toml_string(&owner.config_name(trigger))),
                "if it may write any column, or drop a row that breaks a rule, add its name to `allow` instead".into(),
            ],
            Self::SkippedMigration { .. } => {
                vec!["if it changes the schema, read a migrated database with --database-url instead".into()]
            }
            Self::MissingExtension { .. } => vec![
                "read a database that has it with --database-url URL,".into(),
                "or apply the schema in a Docker image that has it with --image, as in --image postgis/postgis:17-3.5".into(),
            ],
            Self::NoScratchDatabase { feature } => vec![
                "name a server on which it may create a temporary database with --scratch-url or CHECKS_SCRATCH_URL,".into(),
                format!("read a database with --database-url, or run `cargo install cargo-checks --features {feature}`"),
            ],
            Self::Unsupported { instead, .. } => vec![instead.clone()],
        }
    }
}

fn columns_suffix(columns: &[String]) -> String {
    match columns {
        [] => String::new(),
        [column] => format!(" (column {column})"),
        [..] => format!(" (columns {})", columns.join(", ")),
    }
}

impl Opacity {
    /// The obstacle in English, with the trigger as "it".
    pub fn clause(&self) -> String {
        match self {
            Self::Language(language) => format!("it is written in {language}"),
            Self::ReplacesRow => "it replaces the row as a whole".into(),
            Self::SkipsRow => "it may drop the row by returning NULL".into(),
            Self::Rewrites => "it is an INSTEAD rule".into(),
            Self::Unreadable => "its body could not be read".into(),
        }
    }
}
