//! Errors in the schema, or in how the config applies to it.

use serde::{Deserialize, Serialize};

use super::{Code, Owner, toml_string};

/// The schema, or the config that is applied to it, contradicts itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum InvalidSchema {
    #[error("{first} conflicts with {second}")]
    ConflictingSettings { first: String, second: String },
    /// `given[i]` is the Rust name that `names[i]` received.
    #[error("several names would be `{wanted}` in Rust, so {}", renamed(names, given))]
    NameCollision { wanted: String, names: Vec<String>, given: Vec<String> },
    #[error("PostgreSQL refused a statement: {error}")]
    StatementFailed {
        error: String,
        sqlstate: String,
        detail: Option<String>,
        hint: Option<String>,
    },
    #[error("no value can satisfy CHECK `{constraint}` on {owner}")]
    Unsatisfiable {
        #[serde(flatten)]
        owner: Owner,
        constraint: String,
    },
    #[error("the schema has no tables")]
    Empty {},
    #[error("cannot make rules of this schema: {detail}")]
    Malformed { detail: String },
}

impl InvalidSchema {
    pub(super) fn code(&self) -> Code {
        match self {
            Self::ConflictingSettings { .. } => Code::ConflictingSettings,
            Self::NameCollision { .. } => Code::NameCollision,
            Self::StatementFailed { .. } => Code::StatementFailed,
            Self::Unsatisfiable { .. } => Code::UnsatisfiableCheck,
            Self::Empty {} => Code::EmptySchema,
            Self::Malformed { .. } => Code::MalformedSchema,
        }
    }

    pub(super) fn help(&self) -> Vec<String> {
        match self {
            Self::ConflictingSettings { .. } => vec!["change or remove one of them".into()],
            Self::NameCollision { .. } => vec!["choose the names yourself under [package.metadata.checks.renames]".into()],
            Self::StatementFailed { detail, hint, .. } => {
                let last = "mend the statement, or read a database that has the schema with --database-url";
                let from_server = detail.iter().chain(hint).flat_map(|text| text.lines());
                from_server.chain([last]).map(str::to_owned).collect()
            }
            Self::Unsatisfiable { owner, constraint } => vec![
                "PostgreSQL refuses every row that gives it a value".into(),
                format!(
                    "if that is meant, add {} to `allow` under [package.metadata.checks]",
                    toml_string(&owner.config_name(constraint))
                ),
            ],
            Self::Empty {} => {
                vec!["is this the right source, were its migrations run, and does the config leave any table in?".into()]
            }
            Self::Malformed { .. } => vec![
                "if .checks/catalog.ron was edited, build from the schema again; otherwise please report this".into(),
                "`exclude-tables` under [package.metadata.checks] leaves a table out".into(),
            ],
        }
    }
}

fn renamed(names: &[String], given: &[String]) -> String {
    let each = names.iter().zip(given).map(|(name, given)| format!("`{name}` is `{given}`"));
    each.collect::<Vec<_>>().join(", ")
}
