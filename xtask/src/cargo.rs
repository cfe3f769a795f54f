//! Running cargo and what it builds.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// A cargo command that runs in the repository's root.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments).current_dir(root());
    // Build scripts watch the variables that cargo sets for xtask itself, and would run again.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"]
            .iter()
            .any(|prefix| name.to_string_lossy().starts_with(prefix))
        {
            command.env_remove(name);
        }
    }
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("could not start {}", name(command)))?;
    ensure!(status.success(), "{} ended with {status}", name(command));
    Ok(())
}

/// The JSON object on each line of the command's output, and its exit code.
pub fn json_lines(command: &mut Command) -> Result<(Vec<Value>, Option<i32>)> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("could not start {}", name(command)))?;
    let lines =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().collect::<Result<_, _>>();
    Ok((
        lines.with_context(|| format!("{} did not print JSON", name(command)))?,
        output.status.code(),
    ))
}

/// Builds binaries and returns their paths.
///
/// With `--workspace` as the selection, the embedded database is compiled once, with the same
/// features as for the tests.
pub fn binaries<const N: usize>(names: [&str; N], selection: &[&str]) -> Result<[PathBuf; N]> {
    let mut build = command(&["build", "--message-format", "json-render-diagnostics"]);
    build.args(selection).args(names.iter().flat_map(|name| ["--bin", name]));
    let (messages, code) = json_lines(&mut build)?;
    ensure!(code == Some(0), "the build failed");
    let path = |name: &&str| {
        let built = messages.iter().filter(|message| message["target"]["name"] == *name);
        built.filter_map(|message| message["executable"].as_str()).map(PathBuf::from).next()
    };
    let paths: Vec<PathBuf> = names.iter().filter_map(path).collect();
    paths.try_into().ok().context("cargo did not say where it put the binaries")
}

pub fn metadata() -> Result<Value> {
    let (mut documents, _) =
        json_lines(&mut command(&["metadata", "--no-deps", "--format-version", "1"]))?;
    documents.pop().context("cargo metadata failed")
}

fn name(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    format!("`{}`", words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" "))
}
