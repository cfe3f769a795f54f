//! The config in `[package.metadata.checks]`.

mod conflicts;
mod locale;
mod read;
mod selector;

use std::ops::Range;
use std::path::{Path, PathBuf};

use checks_model::Locale;

pub(crate) use self::selector::Selector;
use crate::diagnostic::{Excerpt, Failure};

pub(crate) struct Config {
    pub source: Option<ConfiguredSource>,
    pub image: Option<String>,
    /// Relative to the package.
    pub output: PathBuf,
    pub strict: bool,
    pub locale: Locale,
    pub schemas: Filter,
    pub tables: Filter,
    pub allow: Vec<Selector>,
    pub sensitive: Vec<Selector>,
    /// For each entry that names a trigger or a trigger function, the columns that it writes.
    pub triggers: Vec<(Selector, Vec<Spanned>)>,
    pub renames: Vec<(Selector, Spanned)>,
    pub messages: Vec<(Selector, Spanned)>,
    manifest: Manifest,
}

pub(crate) enum ConfiguredSource {
    /// Paths relative to the package.
    Schema(Vec<Spanned>),
    /// The environment variable that holds a live database's URL.
    Variable(Spanned),
    Offline,
}

/// Include and exclude lists. An empty `include` includes everything.
#[derive(Default)]
pub(crate) struct Filter {
    pub include: Vec<Selector>,
    pub exclude: Vec<Selector>,
}

/// A string with its byte range in `Cargo.toml`.
#[derive(Clone)]
pub(crate) struct Spanned {
    pub text: String,
    span: Option<Range<usize>>,
}

#[derive(Clone, Default)]
struct Manifest {
    path: PathBuf,
    text: String,
}

impl Config {
    /// Cargo says whether there is a config; the file is read again because Cargo keeps no spans.
    pub fn load(package: &cargo_metadata::Package) -> Result<Self, Failure> {
        if package.metadata.get("checks").is_none() {
            return Ok(Self::default());
        }
        let path = package.manifest_path.clone().into_std_path_buf();
        let text =
            std::fs::read_to_string(&path).map_err(|error| Failure::io("read", &path, &error))?;
        read::config(&Manifest { path, text })
    }

    /// All of `Cargo.toml`, if it holds a config.
    pub fn text(&self) -> &str {
        &self.manifest.text
    }

    /// What `schema` lists, relative to the package.
    pub fn schema_paths(&self) -> impl Iterator<Item = &Path> {
        let paths =
            if let Some(ConfiguredSource::Schema(paths)) = &self.source { &paths[..] } else { &[] };
        paths.iter().map(|path| Path::new(&path.text))
    }

    /// The line of `Cargo.toml` that holds a value, with the value marked.
    pub fn excerpt(&self, value: &Spanned) -> Option<Excerpt> {
        self.manifest.excerpt(value.span.clone())
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            source: None,
            image: None,
            output: ["src", "checks"].iter().collect(),
            strict: true,
            locale: Locale::Unknown,
            schemas: Filter::default(),
            tables: Filter::default(),
            allow: Vec::new(),
            sensitive: Vec::new(),
            triggers: Vec::new(),
            renames: Vec::new(),
            messages: Vec::new(),
            manifest: Manifest::default(),
        }
    }
}

impl Manifest {
    fn excerpt(&self, span: Option<Range<usize>>) -> Option<Excerpt> {
        Some(Excerpt::in_file(&self.path, &self.text, span?))
    }
}
