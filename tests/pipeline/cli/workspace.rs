//! Which packages are built.

use checks_tests::Project;

use super::{awkward, films};

/// `api` and `shop` have a schema, and `util` has none.
fn workspace() -> Project {
    let project = Project::empty();
    project.write(
        "Cargo.toml",
        "[workspace]\nresolver = \"3\"\nmembers = [\"api\", \"shop\", \"util\"]\n",
    );
    for name in ["api", "shop", "util"] {
        project.write(
            &format!("{name}/Cargo.toml"),
            format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n"),
        );
        project.write(&format!("{name}/src/lib.rs"), "pub mod checks;\n");
    }
    let catalog = films().read(".checks/catalog.ron");
    project.write("api/.checks/catalog.ron", &catalog).write("shop/.checks/catalog.ron", &catalog);
    project
}

#[track_caller]
fn check(within: &str, args: &[&str], expected: &[&str]) {
    let project = workspace();
    project
        .finish(project.command(&["build"]).args(args).current_dir(project.path(within)))
        .exits(0);
    let built = ["api", "shop", "util"]
        .into_iter()
        .filter(|name| project.path(name).join("src/checks/mod.rs").exists());
    assert_eq!(built.collect::<Vec<_>>(), expected);
}

#[test]
fn packages_are_selected_as_cargo_selects_them() {
    check(".", &[], &["api", "shop"]);
    check(".", &["-p", "shop"], &["shop"]);
    check(".", &["--manifest-path", "api/Cargo.toml"], &["api"]);
    check("api/src", &[], &["api"]);
    check("util", &["--workspace"], &["api", "shop"]);
}

#[test]
fn a_mistyped_package_gets_candidates() {
    let lines = workspace().run_json(&["build", "-p", "shpo"]).exits(2).json();
    assert_eq!(lines[0]["candidates"], serde_json::json!(["shop"]));
}

#[test]
fn one_package_failing_does_not_stop_the_others() {
    let project = workspace();
    project.write("api/.checks/catalog.ron", awkward().read(".checks/catalog.ron"));
    let lines = project.run_json(&["build", "-q"]).exits(1).json();
    assert!(lines.len() == 3 && lines.iter().all(|line| line["package"] == "api"), "{lines:?}");
    assert!(project.path("shop/src/checks").exists() && !project.path("api/src/checks").exists());
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let project = workspace();
    let shared = "[package.metadata.checks]\noutput = '../shop/src/checks'";
    project.write("api/Cargo.toml", project.read("api/Cargo.toml") + shared);
    assert_eq!(project.run_json(&["build"]).exits(2).codes(), ["conflicting_settings"]);
    for name in ["api", "shop"] {
        std::fs::remove_dir_all(project.path(name).join(".checks")).unwrap();
    }
    project.write("Cargo.toml", "[workspace]\nmembers = ['shop', 'util']\n");
    assert_eq!(project.run_json(&["build"]).exits(2).codes(), ["which_package"]);
    project.write("Cargo.toml", project.read("Cargo.toml") + "[workspace.metadata.checks]");
    assert_eq!(project.run_json(&["build"]).exits(2).codes(), ["unsupported"]);
}
