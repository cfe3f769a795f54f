//! The repository has the shape that docs/architecture.md gives it.

#![cfg(test)]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

#[test]
fn imports_point_down_the_code_map() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let map = page.split("\n## ").find(|section| section.starts_with("Code map")).unwrap();
    let cells = map.lines().filter_map(|line| line.strip_prefix("| `")?.split(" | ").next());
    let rows: Vec<Vec<&str>> = cells
        .map(|cell| cell.split(['`', ',', ' ']).filter(|name| !name.is_empty()).collect())
        .collect();
    let row = |folder: &Path| {
        let folder = folder.strip_prefix(root()).unwrap();
        let found = rows.iter().position(|row| row.iter().any(|name| folder == Path::new(name)));
        found.unwrap_or_else(|| panic!("the code map lacks {}", folder.display()))
    };
    for package in packages() {
        let own = row(&folder(&package));
        for dependency in package["dependencies"].as_array().unwrap() {
            if let Some(path) = dependency["path"].as_str() {
                assert!(row(path.as_ref()) >= own, "{} imports {path}", package["name"]);
            }
        }
    }
}

#[test]
fn the_recognizer_and_the_emitter_do_not_depend_on_the_runtime() {
    let stages = ["checks-recognizer", "checks-emitter"];
    let packages = packages();
    for stage in stages {
        let package = packages.iter().find(|package| package["name"] == stage).unwrap();
        let mut dependencies = package["dependencies"].as_array().unwrap().iter();
        assert!(dependencies.all(|it| it["name"] != "validator-runtime"), "{stage}");
    }
}

#[test]
fn the_modules_of_the_command_line_form_no_circle() {
    let source = root().join("cargo-checks/src");
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for file in rust_files(&source) {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        let own = top.to_str().unwrap().trim_end_matches(".rs");
        let text = fs::read_to_string(&file).unwrap();
        let named = text.split("crate::").skip(1).map(|rest| {
            assert!(!rest.starts_with('{'), "{} must import each module by itself", file.display());
            rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap().to_owned()
        });
        imports.entry(own.to_owned()).or_default().extend(named.filter(|name| name != own));
    }
    assert!(imports["commands"].contains("report"));
    // Repeatedly remove a module that imports none of the remaining ones. Only a cycle stops this.
    while let Some(leaf) =
        imports.keys().find(|name| imports[*name].iter().all(|it| !imports.contains_key(it)))
    {
        imports.remove(&leaf.clone());
    }
    assert!(imports.is_empty(), "there is a circle among {imports:#?}");
}

#[test]
fn only_generated_code_has_files_named_mod_rs() {
    for file in packages().iter().flat_map(|package| rust_files(&folder(package))) {
        let is_generated = || fs::read_to_string(&file).unwrap().starts_with("// @generated");
        assert!(!file.ends_with("mod.rs") || is_generated(), "{}", file.display());
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn packages() -> Vec<Value> {
    let arguments = ["metadata", "--no-deps", "--format-version", "1"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(root()).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    metadata["packages"].as_array().unwrap().clone()
}

fn folder(package: &Value) -> PathBuf {
    Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap().to_owned()
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources = paths.filter(|path| !path.ends_with("target"));
    let files = sources.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}
