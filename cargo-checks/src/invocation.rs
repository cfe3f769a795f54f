//! What every command is given: the global options, the reporter, and the packages to work on.

use std::path::PathBuf;

use cargo_metadata::{Metadata, MetadataCommand};
use checks_model::rejection::{AuthorError, Deferred, NameKind};
use checks_script::hide_passwords;

use crate::diagnostic::{Diagnostic, Failure};
use crate::package::{Package, uses_checks};
use crate::report::{Color, Format, Reporter};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Global {
    /// Path to Cargo.toml
    #[arg(long, global = true, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    /// Package to work on (repeatable)
    #[arg(short, long = "package", global = true, value_name = "NAME")]
    pub packages: Vec<String>,
    /// Work on every package that has a schema
    #[arg(long, global = true)]
    pub workspace: bool,
    /// `json` prints one object per line on standard output
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: Format,
    /// `auto` colours a terminal, unless `NO_COLOR` is set
    #[arg(long, global = true, value_enum, default_value_t, value_name = "WHEN")]
    pub color: Color,
    /// Print no status, progress or advice
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Invocation<'a> {
    pub global: &'a Global,
    pub reporter: &'a Reporter,
}

impl Global {
    pub fn reporter(&self) -> Reporter {
        Reporter::new(self.message_format, self.color, self.quiet)
    }
}

impl Invocation<'_> {
    /// The selected package, for a command that works on only one. Fails if several are selected.
    pub fn package(&self) -> Result<Package, Failure> {
        match <[Package; 1]>::try_from(self.packages()?) {
            Ok([package]) => Ok(package),
            Err(several) => {
                let candidates = several.into_iter().map(|package| package.name).collect();
                Err(AuthorError::WhichPackage { candidates }.into())
            }
        }
    }

    /// The selected packages with their configs, sorted by name. There is at least one.
    pub fn packages(&self) -> Result<Vec<Package>, Failure> {
        let metadata = self.metadata()?;
        let mut selected = self.select(&metadata)?;
        selected.sort_by(|a, b| a.name.cmp(&b.name));
        selected.dedup_by_key(|package| &package.id);
        let (mut packages, mut errors) = (Vec::new(), Vec::new());
        for package in selected {
            match Package::load(package, metadata.target_directory.as_std_path()) {
                Ok(package) => packages.push(package),
                Err(failure) => errors.extend(failure.0),
            }
        }
        if errors.is_empty() { Ok(packages) } else { Err(Failure(errors)) }
    }

    fn metadata(&self) -> Result<Metadata, Failure> {
        let mut command = MetadataCommand::new();
        command.no_deps().other_options(["--color=never".to_owned()]);
        if let Some(path) = &self.global.manifest_path {
            command.manifest_path(path);
        }
        let metadata = command.exec().map_err(|error| {
            let message = if let cargo_metadata::Error::CargoMetadata { stderr } = error {
                stderr
            } else {
                error.to_string()
            };
            AuthorError::Manifest { detail: hide_passwords(&one_line(&message)) }
        })?;
        if metadata.workspace_metadata.get("checks").is_some() {
            return Err(Deferred::Unsupported {
                feature: "[workspace.metadata.checks]".into(),
                instead: "put the settings under [package.metadata.checks] in each package that has a schema".into(),
            }
            .into());
        }
        Ok(metadata)
    }

    fn select<'m>(
        &self,
        metadata: &'m Metadata,
    ) -> Result<Vec<&'m cargo_metadata::Package>, Failure> {
        let members = metadata.workspace_packages();
        let names = || members.iter().map(|member| member.name.to_string());
        let (mut selected, mut unknown) = (Vec::new(), Vec::new());
        for name in &self.global.packages {
            match members.iter().find(|member| member.name.as_str() == name) {
                Some(member) => selected.push(*member),
                None => unknown.push(Diagnostic::error(AuthorError::unknown(
                    NameKind::Package,
                    &hide_passwords(name),
                    names(),
                ))),
            }
        }
        if !unknown.is_empty() {
            return Err(Failure(unknown));
        }
        if !selected.is_empty() && !self.global.workspace {
            return Ok(selected);
        }
        let by_default =
            !self.global.workspace && metadata.workspace_default_members.is_available();
        let pool = if by_default { metadata.workspace_default_packages() } else { members.clone() };
        let is_alone = pool.len() == 1;
        selected.extend(pool.into_iter().filter(|package| is_alone || uses_checks(package)));
        if members.is_empty() {
            return Err(AuthorError::Manifest { detail: "it has no packages".into() }.into());
        }
        if selected.is_empty() {
            return Err(AuthorError::WhichPackage { candidates: names().collect() }.into());
        }
        Ok(selected)
    }
}

/// Cargo's error without the source lines that it draws.
fn one_line(error: &str) -> String {
    let prose = error.lines().map(str::trim).filter(|line| {
        !line.is_empty()
            && !line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').starts_with('|')
    });
    prose.map(|line| line.trim_start_matches("error: ")).collect::<Vec<_>>().join(" ")
}
