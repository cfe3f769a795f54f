//! Settings that contradict each other whatever the schema.

use std::ops::Range;

use checks_model::rejection::InvalidSchema;

use super::{Config, ConfiguredSource};
use crate::diagnostic::Diagnostic;

/// Finds the conflicts within one config. `sources` are the keys in it that name a source, with
/// their spans.
pub(super) fn within(config: &Config, sources: &[(&str, Option<Range<usize>>)]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let mut conflict = |first: String, second: String, span: &Option<Range<usize>>| {
        let rejection = InvalidSchema::ConflictingSettings { first, second };
        found.push(Diagnostic::error(rejection).at(config.manifest.excerpt(span.clone())));
    };
    if let [(first, first_span), others @ ..] = sources {
        for (other, span) in others {
            conflict(format!("`{other}`"), format!("`{first}`"), span);
        }
        if config.image.is_some() && !matches!(config.source, Some(ConfiguredSource::Schema(_))) {
            conflict(
                format!("`{first}`"),
                "`image`, which is for applying a schema".into(),
                first_span,
            );
        }
    }
    for (noun, filter) in [("schemas", &config.schemas), ("tables", &config.tables)] {
        for excluded in filter.exclude.iter().map(|selector| &selector.written) {
            if filter.include.iter().any(|included| included.written.text == excluded.text) {
                let entry = |verb| format!("`{}` in `{verb}-{noun}`", excluded.text);
                conflict(entry("exclude"), entry("include"), &excluded.span);
            }
        }
    }
    found
}
