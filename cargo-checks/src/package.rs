//! One package: its config, its folders and its artifacts.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use checks_catalog::Snapshot;
use checks_model::Model;
use checks_model::rejection::AuthorError;

use crate::config::Config;
use crate::diagnostic::Failure;
use crate::paths::{ARTIFACTS, CATALOG, MODEL, display_path, resolve};

/// Where a schema is looked for, in this order.
pub(crate) const USUAL_SCHEMAS: [&str; 2] = ["migrations", "schema.sql"];

pub(crate) struct Package {
    pub name: String,
    /// The folder of its `Cargo.toml`.
    pub root: PathBuf,
    pub config: Config,
    /// The workspace's target directory.
    pub target: PathBuf,
    pub cargo: cargo_metadata::Package,
}

impl Package {
    pub fn load(cargo: &cargo_metadata::Package, target: &Path) -> Result<Self, Failure> {
        Ok(Self {
            name: cargo.name.to_string(),
            root: root(cargo).to_owned(),
            config: Config::load(cargo)?,
            target: target.to_owned(),
            cargo: cargo.clone(),
        })
    }

    /// The folder of the generated code.
    pub fn output(&self) -> PathBuf {
        self.resolve(&self.config.output)
    }

    /// Resolves a path from the config against the package's root.
    pub fn resolve(&self, relative: &Path) -> PathBuf {
        resolve(&self.root, relative)
    }

    /// The path of [`CATALOG`] or [`MODEL`].
    pub fn artifact(&self, name: &str) -> PathBuf {
        self.root.join(ARTIFACTS).join(name)
    }

    /// This package's cache folder. Its name has a hash of the package's path, since several
    /// workspaces may share a target directory.
    pub fn cache(&self) -> PathBuf {
        let root_hash = blake3::hash(self.root.as_os_str().as_encoded_bytes()).to_hex();
        self.target.join("checks").join(format!("{}-{}", self.name, &root_hash[..16]))
    }

    /// The rules as last built, with the config applied.
    pub fn model(&self) -> Result<Model, Failure> {
        let path = self.artifact(MODEL);
        Model::from_ron(read(&path)?.trim_start_matches('\u{feff}')).map_err(|error| match error {
            checks_model::ArtifactError::Newer { found } => {
                newer(&path, found, checks_model::FORMAT_VERSION)
            }
            checks_model::ArtifactError::Corrupt(error) => {
                corrupt(&path, format!("at line {}: {}", error.span.start.line, error.code))
            }
            checks_model::ArtifactError::Unwritable(error) => corrupt(&path, error.to_string()),
        })
    }

    /// The catalog as last built.
    pub fn snapshot(&self) -> Result<Snapshot, Failure> {
        let path = self.artifact(CATALOG);
        Snapshot::from_ron(&read(&path)?).map_err(|error| match error {
            checks_catalog::ArtifactError::Newer { found } => {
                newer(&path, found, checks_catalog::FORMAT_VERSION)
            }
            checks_catalog::ArtifactError::Corrupt { line, message, .. } => {
                corrupt(&path, format!("at line {line}: {message}"))
            }
            checks_catalog::ArtifactError::Unwritable { message } => corrupt(&path, message),
        })
    }
}

/// Whether a member of a workspace has a config, a schema or an earlier build.
pub(crate) fn uses_checks(cargo: &cargo_metadata::Package) -> bool {
    cargo.metadata.get("checks").is_some()
        || USUAL_SCHEMAS.iter().chain([&ARTIFACTS]).any(|name| root(cargo).join(name).exists())
}

fn root(cargo: &cargo_metadata::Package) -> &Path {
    let manifest = cargo.manifest_path.as_std_path();
    manifest.parent().unwrap_or(manifest)
}

fn read(path: &Path) -> Result<String, Failure> {
    std::fs::read_to_string(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => AuthorError::NotBuilt { path: display_path(path) }.into(),
        ErrorKind::InvalidData => corrupt(path, "it is not UTF-8".into()),
        _ => Failure::io("read", path, &error),
    })
}

fn corrupt(path: &Path, detail: String) -> Failure {
    AuthorError::CorruptArtifact { path: display_path(path), detail }.into()
}

fn newer(path: &Path, found: u32, supported: u32) -> Failure {
    AuthorError::NewerArtifact { path: display_path(path), found, supported }.into()
}
