//! Advice on what a package still needs to use the generated code: a `mod` line and a dependency.

use std::path::{Path, PathBuf};

use cargo_metadata::DependencyKind;
use checks_model::Model;
use checks_model::rejection::AuthorError;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Severity};
use crate::package::Package;
use crate::paths::display_path;

/// The features of `validator-runtime` that a model calls for.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Needs {
    regex: bool,
    useful: Vec<String>,
}

impl Needs {
    pub fn new(model: &Model, regex: bool) -> Self {
        Self {
            regex,
            useful: checks_emitter::field_features(model).into_iter().map(Into::into).collect(),
        }
    }

    pub fn advice(&self, package: &Package) -> Vec<Diagnostic> {
        let missing = [missing_module(package), self.missing_dependency(package)];
        missing
            .into_iter()
            .flatten()
            .map(|advice| Diagnostic::new(Severity::Note, advice))
            .collect()
    }

    fn missing_dependency(&self, package: &Package) -> Option<AuthorError> {
        let mut all = package.cargo.dependencies.iter();
        let runtime =
            all.find(|one| one.name == "validator-runtime" && one.kind == DependencyKind::Normal);
        let Some(runtime) = runtime else {
            return Some(AuthorError::MissingDependency {
                required: Vec::new(),
                useful: self.useful.clone(),
            });
        };
        let has_regex = runtime.uses_default_features
            || runtime
                .features
                .iter()
                .any(|feature| ["default", "dynamic", "regex"].contains(&feature.as_str()));
        (self.regex && !has_regex).then(|| AuthorError::MissingDependency {
            required: vec!["regex".into()],
            useful: Vec::new(),
        })
    }
}

fn missing_module(package: &Package) -> Option<AuthorError> {
    let output = package.output();
    let (name, parent) = (output.file_name()?.to_str()?, output.parent()?);
    let roots: Vec<PathBuf> =
        package.cargo.targets.iter().map(|target| target.src_path.clone().into()).collect();
    let beside = roots.iter().filter(|root| root.parent() == Some(parent)).cloned();
    let owners: Vec<PathBuf> = beside
        .chain([parent.with_extension("rs"), parent.join("mod.rs")])
        .filter(|file| file.is_file())
        .collect();
    if owners.iter().chain(&roots).any(|file| declares(file, name)) {
        return None;
    }
    let (file, declaration) = if let Some(owner) = owners.first() {
        (owner, format!("mod {name};"))
    } else {
        let root = roots.first()?;
        let shared =
            root.ancestors().skip(1).enumerate().find(|(_, folder)| output.starts_with(folder));
        let (climb, shared) = shared?;
        let rest = output.strip_prefix(shared).ok()?.to_string_lossy().replace('\\', "/");
        (root, format!("#[path = \"{}{rest}/mod.rs\"] mod checks;", "../".repeat(climb)))
    };
    Some(AuthorError::MissingModule { path: display_path(file), declaration })
}

fn declares(file: &Path, name: &str) -> bool {
    let text = std::fs::read_to_string(file).unwrap_or_default();
    let forms = [format!("mod {name};"), format!("mod r#{name};"), format!("{name}/mod.rs")];
    let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    code.any(|line| forms.iter().any(|form| line.contains(form)))
}
