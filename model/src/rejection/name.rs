//! Names in rejections: suggestions for typos, kinds of name, and the owners of constraints.

use std::fmt;

use checks_script::quote;
use serde::{Deserialize, Serialize};

use crate::QualifiedName;

const MAX_CANDIDATES: usize = 5;

/// No real name is even half this long, and computing an edit distance takes quadratic time.
const MAX_ATTEMPT_LENGTH: usize = 512;

/// Up to five of the `known` names that `attempt` may have meant, nearest first.
///
/// Case is ignored, and a dotted name is also compared without its leading parts.
pub fn candidates<T: AsRef<str>>(attempt: &str, known: impl IntoIterator<Item = T>) -> Vec<String> {
    if attempt.len() > MAX_ATTEMPT_LENGTH {
        return Vec::new();
    }
    let attempt = attempt.to_lowercase();
    let mut near: Vec<(usize, String)> = known
        .into_iter()
        .filter_map(|name| {
            let distance = distance(&attempt, &name.as_ref().to_lowercase())?;
            Some((distance, name.as_ref().to_owned()))
        })
        .collect();
    near.sort();
    near.dedup();
    near.truncate(MAX_CANDIDATES);
    near.into_iter().map(|(_, name)| name).collect()
}

/// The edit distance, or `None` if `attempt` is too far from `name` to be a typo for it.
fn distance(attempt: &str, name: &str) -> Option<usize> {
    let (own, other) = (last_part(attempt), last_part(name));
    let length = own.chars().count();
    let edits = strsim::osa_distance(own, other);
    let near = edits <= (length / 3).max(2).min(length.saturating_sub(1).max(1))
        || (length >= 3 && other.contains(own))
        || (other.len() >= 4 && own.contains(other));
    near.then(|| {
        if attempt.contains('.') { edits + strsim::osa_distance(attempt, name) } else { edits }
    })
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// The kind of object that a name was meant to refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NameKind {
    Package,
    ConfigKey,
    Schema,
    Table,
    Column,
    TableOrColumn,
    Constraint,
    Trigger,
    ConstraintOrTrigger,
    Label,
}

impl fmt::Display for NameKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Package => "package",
            Self::ConfigKey => "config key",
            Self::Schema => "schema",
            Self::Table => "table",
            Self::Column => "column",
            Self::TableOrColumn => "table or column",
            Self::Constraint => "constraint",
            Self::Trigger => "BEFORE trigger or trigger function",
            Self::ConstraintOrTrigger => "constraint or trigger",
            Self::Label => "label",
        })
    }
}

/// The table or domain that declares a constraint. It serializes as `schema` plus `table` or
/// `domain`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Owner {
    Table { schema: String, table: String },
    Domain { schema: String, domain: String },
}

impl Owner {
    pub fn table(name: &QualifiedName) -> Self {
        Self::Table { schema: name.schema.clone(), table: name.name.clone() }
    }

    pub fn domain(name: &QualifiedName) -> Self {
        Self::Domain { schema: name.schema.clone(), domain: name.name.clone() }
    }

    pub fn name(&self) -> QualifiedName {
        let (Self::Table { schema, table: name } | Self::Domain { schema, domain: name }) = self;
        QualifiedName::new(schema, name)
    }

    /// The name by which the config refers to the owner's constraint or trigger `member`.
    pub fn config_name(&self, member: &str) -> String {
        let QualifiedName { schema, name } = self.name();
        let parts = [&schema, &name, member].map(|part| {
            if part.contains(['.', '"', '*', '?']) {
                quote::identifier(part)
            } else {
                part.to_owned()
            }
        });
        parts[usize::from(schema == "public")..].join(".")
    }
}

impl fmt::Display for Owner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Table { .. } => write!(f, "table `{}`", self.name()),
            Self::Domain { .. } => write!(f, "domain `{}`", self.name()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(attempt: &str, known: &str, expected: &str) {
        assert_eq!(candidates(attempt, known.split(' ')).join(" "), expected);
    }

    #[test]
    fn near_names_come_nearest_first() {
        check("flim", "actor film films", "film films");
        check("FILM", "actor film", "film");
        check("user", "users app_users actor", "users app_users");
        check("pubic.film", "audit.film public.film", "public.film audit.film");
        check("lenght", "film.length film.title", "film.length");
    }

    #[test]
    fn far_names_are_left_out_and_five_is_the_most() {
        check("payment", "actor film", "");
        check("", "actor film", "");
        check("t0", "t1 t2 t3 t4 t5 t6", "t1 t2 t3 t4 t5");
    }
}
