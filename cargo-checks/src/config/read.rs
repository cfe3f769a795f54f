//! Reads a [`Config`] from TOML, collecting every error with its span.

use std::ops::Range;
use std::path::PathBuf;

use checks_model::rejection::{AuthorError, NameKind, Rejection};
use checks_script::hide_passwords;
use toml_edit::{Document, Item, Key, TableLike, Value};

use super::{Config, ConfiguredSource, Manifest, Selector, Spanned, conflicts, locale};
use crate::diagnostic::{Diagnostic, Failure};
use crate::paths::{ARTIFACTS, resolve};

pub(super) fn config(manifest: &Manifest) -> Result<Config, Failure> {
    let document = Document::parse(manifest.text.as_str()).map_err(|error| {
        Diagnostic::error(AuthorError::Manifest { detail: error.message().to_owned() })
            .at(manifest.excerpt(error.span()))
    })?;
    let section = ["package", "metadata", "checks"]
        .iter()
        .try_fold(document.as_item(), |item, key| item.get(key));
    let mut reader = ConfigReader { manifest, table: None, keys: Vec::new(), errors: Vec::new() };
    reader.table = section.and_then(|item| reader.table_of("package.metadata.checks", item));

    let mut config = Config { manifest: manifest.clone(), ..Config::default() };
    let sources = [
        (
            "schema",
            reader
                .strings("schema")
                .filter(|paths| !paths.is_empty())
                .map(ConfiguredSource::Schema),
        ),
        ("database-url-env", reader.variable("database-url-env").map(ConfiguredSource::Variable)),
        (
            "offline",
            reader
                .boolean("offline")
                .and_then(|is_set| is_set.then_some(ConfiguredSource::Offline)),
        ),
    ];
    config.image = reader.string("image").map(|image| image.text);
    config.output = reader
        .parsed("output", "a folder of its own, such as \"src/checks\"", |text| {
            output(manifest, text)
        })
        .unwrap_or(config.output);
    config.strict = reader.boolean("strict").unwrap_or(config.strict);
    config.locale =
        reader.parsed("locale", locale::EXPECTED, locale::parse).unwrap_or(config.locale);
    config.schemas.include = reader.selectors("include-schemas");
    config.schemas.exclude = reader.selectors("exclude-schemas");
    config.tables.include = reader.selectors("include-tables");
    config.tables.exclude = reader.selectors("exclude-tables");
    config.allow = reader.selectors("allow");
    config.sensitive = reader.selectors("sensitive");
    config.triggers = reader.entries("triggers", ConfigReader::strings_of);
    config.renames = reader.entries("renames", ConfigReader::rust_name_of);
    config.messages = reader.entries("messages", ConfigReader::string_of);
    reader.refuse_other_keys();

    let sources: Vec<_> =
        sources.into_iter().filter_map(|(key, source)| Some((key, source?))).collect();
    let keys: Vec<_> = sources.iter().map(|(key, _)| (*key, reader.key_span(key))).collect();
    config.source = sources.into_iter().next().map(|(_, source)| source);
    reader.errors.extend(conflicts::within(&config, &keys));
    if reader.errors.is_empty() { Ok(config) } else { Err(Failure(reader.errors)) }
}

struct ConfigReader<'a> {
    manifest: &'a Manifest,
    table: Option<&'a dyn TableLike>,
    /// The keys looked up so far. Once all settings are read, any other key is unknown.
    keys: Vec<&'static str>,
    errors: Vec<Diagnostic>,
}

impl<'a> ConfigReader<'a> {
    fn take(&mut self, key: &'static str) -> Option<&'a Item> {
        self.keys.push(key);
        self.table?.get(key)
    }

    fn key_span(&self, key: &str) -> Option<Range<usize>> {
        self.table?.key(key).and_then(Key::span)
    }

    fn boolean(&mut self, key: &'static str) -> Option<bool> {
        let item = self.take(key)?;
        item.as_bool()
            .or_else(|| self.type_conflict(key, "true or false", item.type_name(), item.span()))
    }

    fn string(&mut self, key: &'static str) -> Option<Spanned> {
        let item = self.take(key)?;
        self.string_of(key, item)
    }

    fn strings(&mut self, key: &'static str) -> Option<Vec<Spanned>> {
        let item = self.take(key)?;
        self.strings_of(key, item)
    }

    fn selectors(&mut self, key: &'static str) -> Vec<Selector> {
        self.strings(key).into_iter().flatten().map(Selector::new).collect()
    }

    fn parsed<T>(
        &mut self,
        key: &'static str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        let value = self.string(key)?;
        parse(&value.text).or_else(|| self.invalid(key, expected, &value))
    }

    fn variable(&mut self, key: &'static str) -> Option<Spanned> {
        let value = self.string(key)?;
        if !value.text.is_empty()
            && value.text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            return Some(value);
        }
        self.invalid(
            key,
            "the name of an environment variable, so that no password is committed",
            &value,
        )
    }

    /// Reads a table keyed by selectors. TOML reads an unquoted `film.title` as a nested table, so
    /// those are flattened.
    fn entries<T>(
        &mut self,
        key: &'static str,
        read: fn(&mut Self, &str, &Item) -> Option<T>,
    ) -> Vec<(Selector, T)> {
        let table = self.take(key).and_then(|item| self.table_of(key, item));
        let mut pending: Vec<_> = table.map(|table| (String::new(), table)).into_iter().collect();
        let mut entries = Vec::new();
        while let Some((prefix, table)) = pending.pop() {
            for (name, item) in table.iter() {
                let text = format!("{prefix}{name}");
                if let Some(inner) = item.as_table_like() {
                    pending.push((text + ".", inner));
                } else if let Some(value) = read(self, &format!("{key}.{text}"), item) {
                    let span = table.key(name).and_then(Key::span);
                    entries.push((Selector::new(Spanned { text, span }), value));
                }
            }
        }
        entries
    }

    fn refuse_other_keys(&mut self) {
        for (key, _) in self.table.into_iter().flat_map(TableLike::iter) {
            if !self.keys.contains(&key) {
                let unknown = AuthorError::unknown(NameKind::ConfigKey, key, &self.keys);
                self.error::<()>(unknown, self.key_span(key));
            }
        }
    }

    fn table_of(&mut self, key: &str, item: &'a Item) -> Option<&'a dyn TableLike> {
        item.as_table_like()
            .or_else(|| self.type_conflict(key, "a table", item.type_name(), item.span()))
    }

    fn string_of(&mut self, key: &str, item: &Item) -> Option<Spanned> {
        item.as_value()
            .and_then(spanned)
            .or_else(|| self.type_conflict(key, "a string", item.type_name(), item.span()))
    }

    /// One string stands for a list of one.
    fn strings_of(&mut self, key: &str, item: &Item) -> Option<Vec<Spanned>> {
        const EXPECTED: &str = "a list of strings";
        let Some(list) = item.as_array() else {
            let one = item.as_value().and_then(spanned).map(|one| vec![one]);
            return one
                .or_else(|| self.type_conflict(key, EXPECTED, item.type_name(), item.span()));
        };
        let read = |value: &Value| {
            spanned(value).or_else(|| {
                self.type_conflict(
                    &format!("{key}[..]"),
                    "a string",
                    value.type_name(),
                    value.span(),
                )
            })
        };
        Some(list.iter().filter_map(read).collect())
    }

    fn rust_name_of(&mut self, key: &str, item: &Item) -> Option<Spanned> {
        let name = self.string_of(key, item)?;
        if checks_names::exact(&name.text) == name.text {
            return Some(name);
        }
        self.invalid(
            key,
            "a Rust name in snake case, other than `self`, `super`, `crate` and `mod`",
            &name,
        )
    }

    fn type_conflict<T>(
        &mut self,
        key: &str,
        expected: &str,
        found: &str,
        span: Option<Range<usize>>,
    ) -> Option<T> {
        let article = if found.starts_with(['a', 'i']) { "an" } else { "a" };
        let (subject, found) = (format!("`{key}`"), format!("{article} {found}"));
        self.error(AuthorError::TypeConflict { subject, expected: expected.into(), found }, span)
    }

    fn invalid<T>(&mut self, key: &str, expected: &str, value: &Spanned) -> Option<T> {
        let invalid = AuthorError::InvalidSetting {
            key: key.into(),
            value: hide_passwords(&value.text),
            expected: expected.into(),
        };
        self.error(invalid, value.span.clone())
    }

    fn error<T>(
        &mut self,
        rejection: impl Into<Rejection>,
        span: Option<Range<usize>>,
    ) -> Option<T> {
        self.errors.push(Diagnostic::error(rejection).at(self.manifest.excerpt(span)));
        None
    }
}

fn spanned(value: &Value) -> Option<Spanned> {
    Some(Spanned { text: value.as_str()?.to_owned(), span: value.span() })
}

/// Validates the `output` setting. The folder is replaced as a whole, so it cannot contain the
/// package, be `src`, or be inside `.checks`.
fn output(manifest: &Manifest, text: &str) -> Option<PathBuf> {
    let root = manifest.path.parent()?;
    let path = resolve(root, text.as_ref());
    let is_taken = root.starts_with(&path)
        || path == root.join("src")
        || path.starts_with(root.join(ARTIFACTS));
    (!is_taken).then(|| text.into())
}
