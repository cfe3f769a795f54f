//! Patterns together with their translations.

use std::sync::Arc;

use checks_pattern::Translation;
use serde::{Deserialize, Serialize};

use crate::{Source, Unsupported};

/// A regex, LIKE or SIMILAR TO pattern that is known to translate.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Source", into = "Source")]
pub struct Pattern(Arc<(Source, Translation)>);

impl Pattern {
    pub fn source(&self) -> &Source {
        &self.0.0
    }

    pub fn translation(&self) -> &Translation {
        &self.0.1
    }
}

impl TryFrom<Source> for Pattern {
    type Error = Unsupported;

    fn try_from(source: Source) -> Result<Self, Unsupported> {
        let translation = Translation::new(&source)?;
        Ok(Self(Arc::new((source, translation))))
    }
}

impl From<Pattern> for Source {
    fn from(pattern: Pattern) -> Self {
        pattern.source().clone()
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source() == other.source()
    }
}
