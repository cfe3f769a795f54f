//! What a build does to the files around it.

use std::fs;
use std::process::Stdio;
use std::time::SystemTime;

use checks_tests::Project;

use super::{awkward, built_films, edit_catalog, films};

fn modified(project: &Project, path: &str) -> SystemTime {
    fs::metadata(project.path(path)).unwrap().modified().unwrap()
}

#[test]
fn two_builds_of_one_schema_are_the_same() {
    let [one, other] = [built_films(), built_films()];
    assert_eq!(
        (one.files("src"), one.files(".checks")),
        (other.files("src"), other.files(".checks"))
    );
}

#[test]
fn only_what_changed_is_touched() {
    let project = built_films();
    let times = || {
        ["src/checks/actor.rs", "src/checks/mod.rs", ".checks/catalog.ron"]
            .map(|path| modified(&project, path))
    };
    edit_catalog(&project, "<= 240", "<= 300");
    let before = times();
    project.run(&["build"]).exits(0).says("Generated");
    assert!(project.read("src/checks/film.rs").contains("300"));
    assert_eq!(times(), before);

    let folder = modified(&project, "src");
    fs::remove_dir_all(project.path("target")).unwrap();
    project.run(&["build"]).exits(0).says("Fresh");
    assert_eq!((times(), modified(&project, "src")), (before, folder));
}

#[test]
fn stale_files_go_and_the_users_own_stay() {
    let project = built_films();
    let mine = ["src/checks/extra.rs", "src/checks/notes/a.md", ".checks/README"];
    for path in mine {
        project.write(path, "mine");
    }
    project.write("src/checks/film.rs.orig", project.read("src/checks/film.rs"));
    project.config("exclude-schemas = ['audit']").run(&["build"]).exits(0);
    assert!(
        !project.path("src/checks/audit").exists()
            && project.path("src/checks/film.rs.orig").exists()
    );
    assert_eq!(mine.map(|path| project.read(path)), ["mine"; 3]);
}

#[test]
fn a_file_in_the_way_stops_the_build() {
    for path in ["src/checks/film.rs", "src/checks/audit", "src/checks/mod.rs/a", "src/checks"] {
        let project = films();
        let before = project.write(path, "mine").files(".");
        assert_eq!(project.run_json(&["build"]).exits(2).codes(), ["foreign_file"]);
        assert_eq!(project.files("."), before);
    }
}

#[test]
fn edited_or_deleted_output_is_mended() {
    let project = built_films();
    let before = project.files("src");
    project.write("src/checks/film.rs", project.read("src/checks/film.rs").replace("240", "999"));
    project.run(&["build"]).exits(0);
    assert_eq!(project.files("src"), before);
    fs::remove_dir_all(project.path("src/checks/audit")).unwrap();
    project.run(&["build"]).exits(0);
    assert_eq!(project.files("src"), before);
}

#[test]
fn a_strict_failure_leaves_the_previous_output() {
    let project = built_films();
    project.write(".checks/catalog.ron", awkward().read(".checks/catalog.ron"));
    let before = (project.files("src"), project.files(".checks"));
    project.run(&["build"]).exits(1);
    assert_eq!((project.files("src"), project.files(".checks")), before);
}

#[test]
fn an_unchanged_build_warns_again_and_is_still_strict() {
    let project = awkward();
    let first = project.run_json(&["build", "--no-strict"]).exits(0);
    assert_eq!(
        project.run_json(&["build", "--no-strict"]).exits(0).says("Fresh").stdout,
        first.stdout
    );
    project.run(&["build"]).exits(1);
}

#[test]
fn concurrent_builds_leave_one_whole_output() {
    let project = films();
    let start = |_| project.command(&["build"]).stderr(Stdio::null()).spawn().unwrap();
    for mut child in [(); 6].map(start) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(project.files("src"), built_films().files("src"));
}

#[test]
fn the_next_build_clears_up_after_a_killed_one() {
    let project = built_films();
    let before = project.files("src");
    project.write("src/.checks.cargo-checks-tmp/film.rs", "// half");
    // As if the build died after replacing one of its two output folders.
    project.write(".checks/model.ron", project.read(".checks/model.ron").replace("240", "300"));
    project.run(&["build"]).exits(0);
    assert_eq!(project.files("src"), before);
    assert!(!project.read(".checks/model.ron").contains("300"));
}

/// A limit on file size fails a write as a full disk does, and its signal kills as Ctrl-C does.
#[test]
#[cfg(unix)]
fn a_full_disk_or_a_kill_leaves_the_old_output() {
    for (on_signal, status) in [("trap '' XFSZ", Some(2)), ("ulimit -c 0", None)] {
        let project = built_films();
        edit_catalog(&project, "<= 240", "<= 300");
        let before = (project.files("src/checks"), project.files(".checks"));
        let mut limited = std::process::Command::new("sh");
        limited
            .args(["-c", &format!("{on_signal}; ulimit -f 1; exec \"$0\" build --offline")])
            .arg(Project::program());
        let run = project.finish(
            limited.current_dir(project.path(".")).env("CARGO_TARGET_DIR", project.path("target")),
        );
        assert_eq!(run.status, status, "{run:?}");
        assert_eq!((project.files("src/checks"), project.files(".checks")), before);
        project.run(&["build"]).exits(0);
        assert!(project.files(".").keys().all(|path| !path.contains("cargo-checks-tmp")));
    }
}

#[test]
#[cfg(unix)]
fn links_stay_links() {
    let project = films();
    project.write("elsewhere/keep", "mine");
    std::os::unix::fs::symlink("../elsewhere", project.path("src/checks")).unwrap();
    std::os::unix::fs::symlink("keep", project.path("elsewhere/link.rs")).unwrap();
    project.run(&["build"]).exits(0);
    assert!(
        project.path("src/checks").is_symlink() && project.path("elsewhere/link.rs").is_symlink()
    );
    assert!(project.path("elsewhere/film.rs").is_file());
}
