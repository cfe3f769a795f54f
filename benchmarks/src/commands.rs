//! Benchmarks of whole runs of `cargo checks`.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use checks_catalog::{Database, Snapshot, Sources};
use checks_model::Model;
use fastrand::Rng;
use tempfile::TempDir;

use crate::film::Film;
use crate::garde_source;
use crate::timing::{Entry, entry, race};

pub fn csv(server: &str) -> Result<()> {
    let mut database = Database::temporary(server)?;
    database.execute(include_str!("../migrations/0001_film.sql"))?;
    database.execute("ALTER TABLE film SET UNLOGGED")?;
    let url = database.url();
    let package = Package::with_runtime()?;
    package.checks(&["build", "--database-url", &url])?;

    let mut file = BufWriter::new(fs::File::create(package.path().join("film.csv"))?);
    writeln!(file, "title,description,slug,language,rating,length,year")?;
    let mut rng = Rng::with_seed(1);
    for _ in 0..1_000_000 {
        let Film { title, description, slug, language, rating, length, year } =
            Film::valid(&mut rng);
        writeln!(file, "{title},{description},{slug},{language},{rating},{length},{year}")?;
    }
    file.flush()?;

    let copy = [
        "-X",
        "-v",
        "ON_ERROR_STOP=1",
        &url,
        "-c",
        "TRUNCATE film",
        "-c",
        "\\copy film FROM film.csv CSV HEADER",
    ];
    let entries = vec![
        entry("cargo checks validate", || {
            package.checks(&["validate", "film.csv", "--table", "film"])
        }),
        entry("COPY into an unlogged table", || package.run("psql", &copy)),
    ];
    race("CSV of a million rows", 5, 1, entries)
}

pub fn build(server: &str, schema: &Path) -> Result<()> {
    let schema =
        schema.canonicalize().with_context(|| format!("cannot read {}", schema.display()))?;
    let mut database = Database::temporary(server)?;
    database.apply(&Sources::discover(std::slice::from_ref(&schema))?, |_| {})?;
    // Both contenders' queries need the statistics, which autovacuum would soon collect.
    database.execute("ANALYZE")?;
    let url = database.url();

    let package = Package::with_runtime()?;
    let live = ["build", "--no-strict", "--database-url", &url];
    let entries = vec![
        package.build_from_nothing("cargo checks build", &live, ".checks"),
        entry("pg_dump --schema-only", || package.run("pg_dump", &["--schema-only", &url])),
    ];
    race("live build, writing every file", 7, 1, entries)?;

    let schema = schema.to_string_lossy();
    let from_file = ["build", "--no-strict", "--scratch-url", server, "--schema", &schema];
    package.checks(&from_file)?;
    let entries = vec![
        entry("cargo metadata --no-deps", || {
            package.run(env!("CARGO"), &["metadata", "--no-deps", "--format-version", "1"])
        }),
        entry("cargo checks build", || package.checks(&from_file)),
    ];
    race("build with nothing changed", 31, 1, entries)?;

    compile(&package)?;
    scale(&package)
}

fn compile(built: &Package) -> Result<()> {
    let peer = Package::new("garde = { version = \"0.23\", features = [\"derive\"] }")?;
    let model = Model::from_ron(&fs::read_to_string(built.path().join(".checks/model.ron"))?)?;
    fs::write(peer.path().join("src/main.rs"), garde_source::of(&model))?;
    let check = |package: &Package| {
        let main = package.path().join("src/main.rs");
        fs::write(&main, fs::read(&main)?)?;
        package.run(env!("CARGO"), &["check", "--offline"])
    };
    // This compiles the dependencies.
    [built, &peer].into_iter().try_for_each(check)?;
    let entries =
        vec![entry("generated modules", || check(built)), entry("garde derives", || check(&peer))];
    race("cargo check, not incremental", 3, 1, entries)
}

fn scale(built: &Package) -> Result<()> {
    let mut snapshot =
        Snapshot::from_ron(&fs::read_to_string(built.path().join(".checks/catalog.ron"))?)?;
    let tables = snapshot.tables.clone();
    for copy in 1..10 {
        snapshot.tables.extend(tables.iter().cloned().map(|mut table| {
            table.name.schema += &format!("_{copy}");
            table.inherits.iter_mut().for_each(|parent| parent.schema += &format!("_{copy}"));
            table
        }));
    }
    snapshot.tables.sort_by(|a, b| a.name.cmp(&b.name));
    let larger = Package::with_runtime()?;
    fs::create_dir(larger.path().join(".checks"))?;
    fs::write(larger.path().join(".checks/catalog.ron"), snapshot.to_ron()?)?;
    let offline = ["build", "--no-strict", "--offline"];
    let entries = [("the schema", built), ("ten times the schema", &larger)];
    race(
        "offline build",
        5,
        1,
        entries
            .map(|(name, package)| package.build_from_nothing(name, &offline, ".checks/model.ron"))
            .into(),
    )
}

struct Package(TempDir);

impl Package {
    fn with_runtime() -> Result<Self> {
        let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("validator-runtime");
        Self::new(&format!("validator-runtime = {{ path = '{}' }}", runtime.display()))
    }

    fn new(dependency: &str) -> Result<Self> {
        let package = Self(tempfile::Builder::new().prefix("benchmark").tempdir()?);
        let manifest = format!(
            "[package]\nname = \"app\"\nedition = \"2024\"\n[workspace]\n[profile.dev]\nincremental = false\n[dependencies]\n{dependency}\n"
        );
        fs::write(package.path().join("Cargo.toml"), manifest)?;
        fs::copy(
            Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("Cargo.lock"),
            package.path().join("Cargo.lock"),
        )?;
        fs::create_dir(package.path().join("src"))?;
        fs::write(package.path().join("src/main.rs"), "mod checks;\nfn main() {}\n")?;
        Ok(package)
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    /// Times a build after `artifact`, the generated code and the cache are removed.
    fn build_from_nothing<'a>(
        &'a self,
        name: &str,
        arguments: &'a [&str],
        artifact: &'a str,
    ) -> Entry<'a> {
        let (name, mut build) = entry(name, || self.checks(arguments));
        let timed = move || {
            for old in [artifact, "src/checks", "target"]
                .map(|old| self.path().join(old))
                .iter()
                .filter(|old| old.exists())
            {
                if old.is_dir() { fs::remove_dir_all(old) } else { fs::remove_file(old) }?;
            }
            build()
        };
        (name, Box::new(timed))
    }

    fn checks(&self, arguments: &[&str]) -> Result<()> {
        self.run(
            &std::env::var("CHECKS_BINARY").context("run this through `cargo xtask bench`")?,
            arguments,
        )
    }

    fn run(&self, program: &str, arguments: &[&str]) -> Result<()> {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.path())
            .env_remove("CARGO_TARGET_DIR")
            .stdout(Stdio::null());
        let output = command.output().with_context(|| format!("could not start {program}"))?;
        ensure!(
            output.status.success(),
            "{program} failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(())
    }
}
