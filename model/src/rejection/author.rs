//! Errors in the command line, the config or the package's files.

use serde::{Deserialize, Serialize};

use super::{Code, NameKind, alternatives, candidates};

/// A mistake in the user's own input: the command line, the config or the package's files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum AuthorError {
    #[error("there is no {kind} named `{attempt}`")]
    UnknownName { kind: NameKind, attempt: String, candidates: Vec<String> },
    #[error("more than one {kind} is named `{attempt}`")]
    AmbiguousName { kind: NameKind, attempt: String, candidates: Vec<String> },
    #[error("{subject} must be {expected}, but it is {found}")]
    TypeConflict { subject: String, expected: String, found: String },
    #[error("{detail}")]
    Usage { detail: String },
    #[error("cannot read the Cargo workspace: {detail}")]
    Manifest { detail: String },
    #[error("this command needs one package, and the workspace does not show which")]
    WhichPackage { candidates: Vec<String> },
    #[error("`{value}` is not a valid value for `{key}`")]
    InvalidSetting { key: String, value: String, expected: String },
    #[error("`{entry}` is no longer needed in `{key}`")]
    UnusedSetting { key: String, entry: String },
    #[error("found no schema for the package `{package}`")]
    NoSource { package: String },
    #[error("{detail}")]
    UnreadableSource { detail: String },
    #[error("nothing shows which table {path} is for")]
    WhichTable { path: String, candidates: Vec<String> },
    #[error("cannot read {path}: {detail}")]
    UnreadableData { path: String, detail: String, advice: String },
    #[error("how {path} was read")]
    DataReading { path: String, readings: Vec<String>, load_command: Option<String> },
    #[error(
        "{path}:{line}: the key `{attempt}` is no column, so it is ignored, as `json_to_record` ignores it"
    )]
    IgnoredKey { path: String, line: u64, attempt: String, candidates: Vec<String> },
    #[error("{detail}")]
    InvalidRule { detail: String, advice: String },
    #[error("{reason}")]
    InvalidPattern { pattern: String, reason: String },
    #[error("the rule was not added: {reason}")]
    UnprovenRule { reason: String, advice: String },
    #[error("{path} does not exist yet")]
    NotBuilt { path: String },
    #[error("{path} is corrupt: {detail}")]
    CorruptArtifact { path: String, detail: String },
    #[error("{path} has format version {found}, and this release reads up to {supported}")]
    NewerArtifact { path: String, found: u32, supported: u32 },
    #[error("{path} is in the way of the generated code, and `cargo checks` did not write it")]
    ForeignFile { path: String },
    #[error("the rules of {subject} have changed since the last build")]
    Drift { subject: String, removed: Vec<String>, added: Vec<String> },
    #[error("{path} {problem}")]
    StaleFile { path: String, problem: String, removed: Vec<String>, added: Vec<String> },
    #[error("the generated code is not part of the crate yet")]
    MissingModule { path: String, declaration: String },
    #[error("the generated code needs `validator-runtime`{}", with_features(required))]
    MissingDependency { required: Vec<String>, useful: Vec<String> },
}

impl AuthorError {
    /// Builds an [`AuthorError::UnknownName`] that suggests the nearest of the `known` names.
    pub fn unknown<T: AsRef<str>>(
        kind: NameKind,
        attempt: &str,
        known: impl IntoIterator<Item = T>,
    ) -> Self {
        Self::UnknownName {
            kind,
            attempt: attempt.to_owned(),
            candidates: candidates(attempt, known),
        }
    }

    pub(super) fn code(&self) -> Code {
        match self {
            Self::UnknownName { .. } => Code::UnknownName,
            Self::AmbiguousName { .. } => Code::AmbiguousName,
            Self::TypeConflict { .. } => Code::TypeConflict,
            Self::Usage { .. } => Code::Usage,
            Self::Manifest { .. } => Code::Manifest,
            Self::WhichPackage { .. } => Code::WhichPackage,
            Self::InvalidSetting { .. } => Code::InvalidSetting,
            Self::UnusedSetting { .. } => Code::UnusedSetting,
            Self::NoSource { .. } => Code::NoSource,
            Self::UnreadableSource { .. } => Code::UnreadableSource,
            Self::WhichTable { .. } => Code::WhichTable,
            Self::UnreadableData { .. } => Code::UnreadableData,
            Self::DataReading { .. } => Code::DataReading,
            Self::IgnoredKey { .. } => Code::IgnoredKey,
            Self::InvalidRule { .. } => Code::InvalidRule,
            Self::InvalidPattern { .. } => Code::InvalidPattern,
            Self::UnprovenRule { .. } => Code::UnprovenRule,
            Self::NotBuilt { .. } => Code::NotBuilt,
            Self::CorruptArtifact { .. } => Code::CorruptArtifact,
            Self::NewerArtifact { .. } => Code::NewerArtifact,
            Self::ForeignFile { .. } => Code::ForeignFile,
            Self::Drift { .. } => Code::Drift,
            Self::StaleFile { .. } => Code::StaleFile,
            Self::MissingModule { .. } => Code::MissingModule,
            Self::MissingDependency { .. } => Code::MissingDependency,
        }
    }

    pub(super) fn help(&self) -> Vec<String> {
        let line = match self {
            Self::UnknownName { kind, candidates, .. } if candidates.is_empty() => where_listed(*kind).into(),
            Self::UnknownName { candidates, .. } => format!("did you mean {}?", alternatives(candidates)),
            Self::AmbiguousName { candidates, .. } => format!("write {}", alternatives(candidates)),
            Self::TypeConflict { expected, .. } | Self::InvalidSetting { expected, .. } => format!("it takes {expected}"),
            Self::Usage { .. } => "`cargo checks --help` lists the commands and their options".into(),
            Self::Manifest { .. } => "run this inside a package that Cargo can read, or pass --manifest-path".into(),
            Self::WhichPackage { candidates } => format!("pass -p with {}", alternatives(candidates)),
            Self::UnusedSetting { .. } => "remove it: nothing that it names would be reported without it".into(),
            Self::NoSource { .. } => {
                return vec![
                    "put `migrations/` or `schema.sql` next to its Cargo.toml,".into(),
                    "or pass --schema PATH or --database-url URL, or set DATABASE_URL".into(),
                ];
            }
            Self::UnreadableSource { .. } => {
                "give --schema an SQL file or a folder of migrations, or read a migrated database with --database-url".into()
            }
            Self::WhichTable { candidates, .. } if candidates.is_empty() => "pass --table TABLE; `cargo checks explain` lists the tables".into(),
            Self::WhichTable { candidates, .. } => format!("pass --table, perhaps with {}", alternatives(candidates)),
            Self::UnreadableData { advice, .. } => advice.clone(),
            Self::DataReading { readings, load_command, .. } => {
                let command = load_command.iter().map(|command| format!("in psql: {command}"));
                return readings.iter().cloned().chain(command).collect();
            }
            Self::IgnoredKey { candidates, .. } if candidates.is_empty() => where_listed(NameKind::Column).into(),
            Self::IgnoredKey { candidates, .. } => format!("did you mean {}?", alternatives(candidates)),
            Self::InvalidRule { advice, .. } | Self::UnprovenRule { advice, .. } => advice.clone(),
            Self::InvalidPattern { .. } => {
                "write a PostgreSQL regular expression, and `, ignoring case` after it in place of `(?i)`".into()
            }
            Self::NotBuilt { .. } => "run `cargo checks build` with a schema or a database first".into(),
            Self::CorruptArtifact { .. } => {
                "restore it from version control, or run `cargo checks build` with a schema or a database".into()
            }
            Self::NewerArtifact { .. } => "upgrade with `cargo install cargo-checks --locked`".into(),
            Self::ForeignFile { .. } => {
                "move it, or set `output` under [package.metadata.checks] to another folder".into()
            }
            Self::Drift { .. } | Self::StaleFile { .. } => "run `cargo checks build` and commit the result".into(),
            Self::MissingModule { path, declaration } => format!("add `{declaration}` to {path}"),
            Self::MissingDependency { required, useful } => return dependency_help(required, useful),
        };
        vec![line]
    }
}

fn where_listed(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Package => "`cargo tree --workspace --depth 0` lists the packages",
        NameKind::ConfigKey => "docs/config.md lists the keys",
        NameKind::Schema
        | NameKind::Table
        | NameKind::Column
        | NameKind::TableOrColumn
        | NameKind::Constraint
        | NameKind::Trigger
        | NameKind::Label
        | NameKind::ConstraintOrTrigger => {
            "`cargo checks explain` lists the tables and their rules"
        }
    }
}

fn with_features(features: &[String]) -> String {
    if features.is_empty() {
        String::new()
    } else {
        format!(" with the feature {}", features.join(", "))
    }
}

fn dependency_help(required: &[String], useful: &[String]) -> Vec<String> {
    let flag = if required.is_empty() {
        String::new()
    } else {
        format!(" --features {}", required.join(","))
    };
    let mut help = vec![format!("run `cargo add validator-runtime{flag}`")];
    if !useful.is_empty() {
        help.push(format!(
            "for this schema's column types, add the features of the crates that your fields use: {}",
            useful.join(", ")
        ));
    }
    help
}
