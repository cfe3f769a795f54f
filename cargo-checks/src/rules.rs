//! A package's rules: the recognizer's model with the config applied, and the diagnostics about it.

mod findings;
mod selection;
mod settings;

use checks_catalog::Snapshot;
use checks_model::Model;
use checks_model::rejection::InvalidSchema;

use crate::config::Config;
use crate::diagnostic::{Diagnostic, Failure, Severity};

pub(crate) struct Rules {
    pub model: Model,
    /// Diagnostics about the rules and the config. They include errors only in strict mode.
    pub findings: Vec<Diagnostic>,
}

impl Rules {
    /// Fails if the config does not fit the schema. The failure then holds the other findings too.
    pub fn new(snapshot: &Snapshot, config: &Config, strict: bool) -> Result<Self, Failure> {
        let options = checks_recognizer::Options { locale: config.locale };
        let (tables, domains) =
            checks_recognizer::recognize(snapshot, &options).map_err(malformed)?.into_parts();
        let mut selection = selection::Selection::new(tables, domains, config);
        settings::apply(&mut selection, config);
        let findings = findings::of(
            &mut selection,
            config,
            if strict { Severity::Error } else { Severity::Warning },
        );
        let has_config_error = selection.diagnostics.iter().any(Diagnostic::is_error);
        let findings = selection.diagnostics.into_iter().chain(findings).collect();
        if has_config_error {
            return Err(Failure(findings));
        }
        Ok(Self {
            model: Model::new(selection.tables, selection.domains).map_err(malformed)?,
            findings,
        })
    }
}

/// The failure for a stage that rejects the output of the stage before it.
pub(crate) fn malformed(error: impl std::fmt::Display) -> Failure {
    InvalidSchema::Malformed { detail: error.to_string() }.into()
}
