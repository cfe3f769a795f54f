//! A package in a temporary folder, and `cargo checks` run in it as a user would.

#![expect(
    clippy::unwrap_used,
    clippy::missing_panics_doc,
    reason = "a test whose set-up fails has failed"
)]

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use checks_catalog::Snapshot;
use serde_json::Value;
use tempfile::TempDir;

/// A package named `app` that declares `mod checks;` and depends on the runtime.
pub struct Project {
    folder: TempDir,
}

/// A command's exit status and output, with the project's path replaced by `[ROOT]`.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    /// A package with no schema yet.
    #[expect(clippy::new_without_default, reason = "it creates files")]
    pub fn new() -> Self {
        let project = Self::empty();
        project.config("").write("src/main.rs", "mod checks;\n\nfn main() {}\n");
        project
    }

    /// A folder with nothing in it.
    pub fn empty() -> Self {
        Self { folder: tempfile::Builder::new().prefix("project").tempdir().unwrap() }
    }

    /// A package whose source is this snapshot, so that its builds start no database.
    pub fn with_snapshot(snapshot: &Snapshot) -> Self {
        let project = Self::new();
        project.write(".checks/catalog.ron", snapshot.to_ron().unwrap());
        project
    }

    /// A package built from `sql` with `--no-strict`. It starts one database.
    pub fn built(sql: &str) -> Self {
        let project = Self::with_snapshot(&crate::database_with(sql).snapshot().unwrap());
        project.run(&["build", "--no-strict"]).exits(0);
        project
    }

    /// Writes `Cargo.toml` with these lines under `[package.metadata.checks]`.
    pub fn config(&self, lines: &str) -> &Self {
        let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("validator-runtime");
        let section = if lines.is_empty() { "" } else { "\n[package.metadata.checks]\n" };
        self.write(
            "Cargo.toml",
            format!(
                "[package]\nname = \"app\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\n\n\
                 [dependencies]\nvalidator-runtime = {{ path = '{}' }}\n{section}{lines}\n",
                runtime.display()
            ),
        )
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.path().join(relative)
    }

    pub fn write(&self, relative: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    /// Every file under a folder, hidden ones too, by its path within it.
    pub fn files(&self, relative: &str) -> BTreeMap<String, String> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(relative)).into_iter().flatten().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                let within = self.files(&format!("{relative}/{name}"));
                files.extend(
                    within.into_iter().map(|(path, text)| (format!("{name}/{path}"), text)),
                );
            } else {
                files.insert(
                    name,
                    String::from_utf8_lossy(&fs::read(entry.path()).unwrap()).into_owned(),
                );
            }
        }
        files
    }

    /// `cargo checks ARGS`, not yet started. Its scratch database is on the server that
    /// `CHECKS_TEST_DATABASE_URL` names, if any.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(Self::program());
        command.arg("checks").args(args).current_dir(self.folder.path()).stdin(Stdio::null());
        for name in ["DATABASE_URL", "CHECKS_SCRATCH_URL", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"]
        {
            command.env_remove(name);
        }
        command.env("CARGO_TARGET_DIR", self.path("target"));
        command
            .envs(std::env::var("CHECKS_TEST_DATABASE_URL").map(|url| ("CHECKS_SCRATCH_URL", url)));
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.finish(&mut self.command(args))
    }

    /// [`Project::run`] with `--message-format json`.
    pub fn run_json(&self, args: &[&str]) -> Run {
        self.finish(self.command(args).args(["--message-format", "json"]))
    }

    pub fn run_with_input(&self, args: &[&str], input: &[u8]) -> Run {
        let mut command = self.command(args);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // The command may stop reading early.
            scope.spawn(move || stdin.write_all(input));
            self.ended(&child.wait_with_output().unwrap())
        })
    }

    /// Runs a [`Project::command`] to its end.
    pub fn finish(&self, command: &mut Command) -> Run {
        self.ended(&command.output().unwrap())
    }

    /// The path of this crate's copy of the binary, which Cargo puts beside `deps/`.
    pub fn program() -> PathBuf {
        let test = std::env::current_exe().unwrap();
        let name = format!("checks-under-test{}", std::env::consts::EXE_SUFFIX);
        test.parent().unwrap().with_file_name(name)
    }

    fn ended(&self, output: &Output) -> Run {
        let root = fs::canonicalize(self.folder.path()).unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).replace(root.to_str().unwrap(), "[ROOT]");
        Run {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    #[expect(clippy::return_self_not_must_use, reason = "the assertion is the point")]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output or standard error holds the text.
    #[track_caller]
    #[expect(clippy::return_self_not_must_use, reason = "the assertion is the point")]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    #[expect(clippy::return_self_not_must_use, reason = "the assertion is the point")]
    pub fn omits(self, text: &str) -> Self {
        assert!(
            !self.stdout.contains(text) && !self.stderr.contains(text),
            "{text:?} in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// Parses standard output, in which every line must be a JSON object.
    #[track_caller]
    pub fn json(&self) -> Vec<Value> {
        let objects: Vec<Value> =
            self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(objects.iter().all(Value::is_object), "{}", self.stdout);
        objects
    }

    /// The `code` of each JSON diagnostic, without `checks::`.
    #[track_caller]
    pub fn codes(&self) -> Vec<String> {
        let code =
            |line: &Value| line["code"].as_str().unwrap().trim_start_matches("checks::").to_owned();
        self.json().iter().map(code).collect()
    }
}
