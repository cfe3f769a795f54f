//! Where the schema comes from, and when it is not read again.

use std::fs;

use checks_tests::{Project, database_with};
use insta::assert_snapshot;

use super::{FILMS, built_films, films};

/// Checks which source the run says it is reading. The SQL files do not decode, so no database
/// starts.
#[track_caller]
fn check_choice(project: &Project, args: &[&str], expected: &str) {
    project.run(args).says(&format!("Reading {expected} for app"));
}

#[test]
fn the_source_is_chosen_in_order() {
    let (project, unreadable) = (films(), b"\0\xff\0\0");
    check_choice(project.write("migrations/.keep", ""), &["build"], ".checks/catalog.ron");
    check_choice(
        project.write(".env", "DATABASE_URL=none\nOTHER=none"),
        &["build"],
        "the database named by DATABASE_URL",
    );
    check_choice(project.write("schema.sql", unreadable), &["build"], "schema.sql");
    check_choice(project.write("migrations/1_a.sql", unreadable), &["build"], "migrations");
    check_choice(
        project.config("database-url-env = 'OTHER'"),
        &["build"],
        "the database named by OTHER",
    );
    check_choice(project.config("offline = true"), &["build"], ".checks/catalog.ron");
    check_choice(
        project.config("schema = ['schema.sql', 'migrations']"),
        &["build"],
        "schema.sql, migrations",
    );
    check_choice(&project, &["build", "--schema", "schema.sql"], "schema.sql");
    check_choice(&project, &["build", "--offline"], ".checks/catalog.ron");
}

#[test]
fn a_database_starts_only_when_the_files_have_changed() {
    let project = Project::new();
    project
        .write("migrations/1_films.sql", "\\ir ../shared/films.sql")
        .write("shared/films.sql", FILMS);
    // Use the default scratch database, whichever server the other tests run on.
    project
        .finish(project.command(&["build"]).env_remove("CHECKS_SCRATCH_URL"))
        .exits(0)
        .says("embedded PostgreSQL");
    assert_eq!(project.files("src"), built_films().files("src"));
    let build =
        |args: &[&str]| project.finish(project.command(args).env_remove("CHECKS_SCRATCH_URL"));

    project.write("shared/films.sql", FILMS);
    build(&["build"]).exits(0).says("Fresh").omits("Applying");
    build(&["build", "--check"]).exits(0).omits("Applying");
    project.config("exclude-schemas = ['audit']");
    fs::remove_dir_all(project.path(".checks")).unwrap();
    build(&["build"]).exits(0).says("Generated").omits("Applying");

    project.write("shared/films.sql", FILMS.replace("240", "300"));
    build(&["build"]).exits(0).says("Applying");
    assert!(project.read("src/checks/film.rs").contains("300"));
    project.write("migrations/3_new.sql", b"\0\xff\0\0");
    build(&["build"]).exits(2).says("3_new.sql");
}

#[test]
fn later_commands_need_no_source() {
    let project = Project::new();
    project.write("db/dump.sql", FILMS).run(&["build", "--schema", "db/dump.sql"]).exits(0);
    let code = project.files("src");
    for folder in ["db", "target", "src/checks"] {
        fs::remove_dir_all(project.path(folder)).unwrap();
    }
    project.run(&["explain", "film"]).exits(0).says("length must be at most 240");
    project.run(&["build", "--offline"]).exits(0);
    assert_eq!(project.files("src"), code);
}

#[test]
fn a_live_database_is_read_and_its_url_is_kept_nowhere() {
    let project = Project::new();
    let mut database = database_with(FILMS);
    let url = database.url();
    let separator = if url.contains('?') { '&' } else { '?' };
    let url = format!("{url}{separator}application_name=hunter2");
    let build = || {
        project
            .finish(project.command(&["build"]).env("DATABASE_URL", &url))
            .exits(0)
            .omits("hunter2")
    };
    build().says("Generated");
    build().says("Fresh");
    assert!(project.files(".").values().all(|text| !text.contains("hunter2")));
    assert_eq!(project.files("src"), built_films().files("src"));
}

#[test]
fn failing_statements() {
    let project = built_films();
    let before = (project.files("src"), project.files(".checks"));
    project.write("migrations/1_a.sql", "CREATE TABLE a (n integer);\n");
    let mut screens = String::new();
    for sql in [
        "-- é\nALTER TABLE a\n  ADD CHECK (lenght(n) > 0);",
        "CREATE EXTENSION no_such_thing;",
        "\\! ls",
    ] {
        screens += &project.write("migrations/2_b.sql", sql).run(&["build", "-q"]).exits(2).stderr;
    }
    assert_snapshot!(screens);
    assert_eq!((project.files("src"), project.files(".checks")), before);
}

#[test]
fn a_migration_that_cannot_run_is_warned_of_every_time() {
    let project = Project::new();
    project
        .write("migrations/V1__a.sql", "CREATE TABLE a (n integer);")
        .write("migrations/V2__b.rs", "");
    for _ in 0..2 {
        assert_eq!(project.run_json(&["build"]).exits(0).codes(), ["skipped_migration"]);
    }
}

#[test]
fn the_live_url_is_never_a_scratch_server() {
    let project = Project::new();
    project
        .write("schema.sql", "CREATE TABLE a (n integer);")
        .write(".env", "DATABASE_URL=not-a-url");
    project.run(&["build"]).exits(0);
    assert_eq!(
        project.run_json(&["build", "--scratch-url", "not-a-url"]).exits(2).codes(),
        ["connection"]
    );
}
