//! A package's rules: the recognizer's model under the config, and what there is to say of it.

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
    /// The errors among them are those that strictness makes.
    pub findings: Vec<Diagnostic>,
}

impl Rules {
    /// Fails if the config does not fit the schema, with the findings too.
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
        let is_unfit = selection.faults.iter().any(Diagnostic::is_error);
        let findings = selection.faults.into_iter().chain(findings).collect();
        if is_unfit {
            return Err(Failure(findings));
        }
        Ok(Self {
            model: Model::new(selection.tables, selection.domains).map_err(malformed)?,
            findings,
        })
    }
}

/// A stage could not take what the one before it made.
pub(crate) fn malformed(error: impl std::fmt::Display) -> Failure {
    InvalidSchema::Malformed { detail: error.to_string() }.into()
}
