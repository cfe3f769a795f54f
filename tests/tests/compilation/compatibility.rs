//! What users committed with an earlier release keeps working.

use checks_catalog::Snapshot;
use checks_model::{Function, Locale, Model};
use checks_tests::Project;

/// Each release's folder, copied into a package.
fn releases() -> Vec<Project> {
    let all = Project::empty().files(concat!(env!("CARGO_MANIFEST_DIR"), "/compatibility"));
    let releases = all.keys().filter_map(|path| path.strip_suffix("main.rs"));
    let copy = |release: &str| {
        let project = Project::empty();
        for (path, text) in all
            .iter()
            .filter_map(|(path, text)| Some((path.strip_prefix(release)?, text)))
        {
            let folder = if path.ends_with(".ron") {
                ".checks"
            } else {
                "src"
            };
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
        let (catalog, model) = (
            project.read(".checks/catalog.ron"),
            project.read(".checks/model.ron"),
        );
        assert_eq!(
            Snapshot::from_ron(&catalog).unwrap().to_ron().unwrap(),
            catalog
        );
        assert_eq!(Model::from_ron(&model).unwrap().to_ron().unwrap(), model);
        project.run(&["build", "--offline", "--no-strict"]).exits(0);
    }
}

#[test]
fn every_function_keeps_its_names() {
    let today: Vec<String> = Function::all(Locale::C)
        .map(|function| format!("{function:?} {}", function.name()))
        .collect();
    for project in releases() {
        for names in project.read("src/functions.txt").lines() {
            assert!(today.iter().any(|kept| kept == names), "{names} is gone");
        }
    }
}
