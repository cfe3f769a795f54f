//! A parsed pattern.

use crate::{Pattern, Source, Unsupported};

/// A pattern that has been understood.
#[derive(Debug)]
pub struct Translation(Pattern);

impl Translation {
    /// Parses `source`.
    ///
    /// # Errors
    ///
    /// When the pattern must be left to the database.
    pub fn new(_source: &Source) -> Result<Self, Unsupported> {
        Ok(Self(Pattern::undecided()))
    }

    /// The matcher.
    pub fn pattern(&self) -> &Pattern {
        &self.0
    }

    /// Whether generated code needs the runtime's `regex` feature.
    pub fn needs_regex_feature(&self) -> bool {
        false
    }

    /// Strings drawn from the pattern, and near misses.
    pub fn samples(&self, _seed: u64, _count: usize) -> Vec<String> {
        Vec::new()
    }

    /// A JSON Schema `pattern` that accepts at least what PostgreSQL may match.
    pub fn ecma(&self) -> Option<String> {
        None
    }

    /// A JSON Schema `pattern` that accepts only what PostgreSQL is sure to match.
    pub fn ecma_certain(&self) -> Option<String> {
        None
    }
}
