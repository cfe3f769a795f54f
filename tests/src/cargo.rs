//! Runs Cargo on a [`Project`], to compile the code that was generated in it.

#![expect(
    clippy::unwrap_used,
    clippy::missing_panics_doc,
    reason = "a test whose set-up fails has failed"
)]

use std::path::Path;
use std::process::Command;

use crate::{Project, Run};

impl Project {
    /// Makes the project a package called `name`, with these features of the runtime and these
    /// other dependencies. Tests share one target folder, so each needs a name of its own.
    pub fn package(&self, name: &str, features: &[&str], dependencies: &str) -> &Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let runtime = root.join("validator-runtime");
        self.write(
            "Cargo.toml",
            format!(
                "[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\n\n\
                 [profile.dev]\ndebug = false\nincremental = false\n\n\
                 [dependencies]\nvalidator-runtime = {{ path = '{}', features = {features:?} }}\n{dependencies}\n",
                runtime.display()
            ),
        )
        // The same versions as the workspace has, which are downloaded already.
        .write("Cargo.lock", std::fs::read(root.join("Cargo.lock")).unwrap())
    }

    /// Runs `cargo ARGS` in a project that [`Project::package`] has set up.
    pub fn cargo(&self, args: &[&str]) -> Run {
        let target = Self::program().parent().unwrap().with_file_name("generated");
        let mut command = Command::new(env!("CARGO"));
        command.args(args).current_dir(self.path("")).env("CARGO_TARGET_DIR", target);
        self.finish(command.env("CARGO_NET_OFFLINE", "true").env("CARGO_TERM_COLOR", "never"))
    }
}
