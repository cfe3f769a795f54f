//! What users committed with an earlier release keeps working.

use std::collections::BTreeMap;

use checks_catalog::Snapshot;
use checks_model::{Function, Locale, Model};
use checks_tests::Project;

fn fixtures() -> BTreeMap<String, String> {
    Project::empty().files(concat!(env!("CARGO_MANIFEST_DIR"), "/compatibility"))
}

/// Each folder that has a program, copied into a package.
fn releases() -> Vec<Project> {
    let all = fixtures();
    let releases = all.keys().filter_map(|path| path.strip_suffix("main.rs"));
    let copy = |release: &str| {
        let project = Project::empty();
        for (path, text) in
            all.iter().filter_map(|(path, text)| Some((path.strip_prefix(release)?, text)))
        {
            let folder = if path.ends_with(".ron") { ".checks" } else { "src" };
            project.write(&format!("{folder}/{path}"), text);
        }
        project.package("released", &[], "");
        project
    };
    let projects: Vec<Project> = releases.map(copy).collect();
    assert!(!projects.is_empty());
    projects
}

#[test]
fn generated_code_compiles_and_says_the_same() {
    for project in releases() {
        let run = project.cargo(&["run", "--quiet"]).exits(0).omits("warning");
        assert_eq!(run.stdout, project.read("src/output.txt"));
    }
}

#[test]
fn artifacts_open_whole() {
    for project in releases() {
        let (catalog, model) =
            (project.read(".checks/catalog.ron"), project.read(".checks/model.ron"));
        assert_eq!(Snapshot::from_ron(&catalog).unwrap().to_ron().unwrap(), catalog);
        assert_eq!(Model::from_ron(&model).unwrap().to_ron().unwrap(), model);
        project.run(&["build", "--offline", "--no-strict"]).exits(0);
    }
}

#[test]
fn every_function_keeps_its_names() {
    let today: Vec<String> = Function::all(Locale::C)
        .map(|function| format!("{function:?} {}", function.name()))
        .collect();
    let all = fixtures();
    let (released, calls) = (&all["0.1/functions.txt"], &all["0.1/every-function/checks/calls.rs"]);
    assert_eq!(released.lines().count(), 139);
    for names in released.lines() {
        assert!(today.iter().any(|kept| kept == names), "{names} is gone");
        let (_, function) = names.split_once(' ').unwrap();
        assert!(calls.contains(&format!("sql::{function}(")), "no fixture calls {function}");
    }
}
