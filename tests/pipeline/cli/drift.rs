//! `build --check`.

use checks_tests::{Project, database_with};
use insta::assert_snapshot;

use super::{FILMS, awkward, built_films, edit_catalog, screen};

/// Checks which drift codes `--check` reports after `change`, and that it writes nothing.
#[track_caller]
fn check(project: &Project, change: impl FnOnce(&Project), expected: &[&str]) {
    project.run(&["build", "--no-strict"]).exits(0);
    change(project);
    let before = project.files(".");
    let run = project
        .run_json(&["build", "--check", "--no-strict"])
        .exits(i32::from(!expected.is_empty()));
    let codes =
        run.codes().into_iter().filter(|code| ["drift", "stale_file"].contains(&code.as_str()));
    assert_eq!(codes.collect::<Vec<_>>(), expected);
    assert_eq!(project.files("."), before);
}

#[test]
fn changed_rules() {
    let project = built_films();
    edit_catalog(&project, "<= 240", "<= 300");
    edit_catalog(&project, "\"old_event\"", "\"new_event\"");
    assert_snapshot!(screen(&project.run(&["build", "--check"]).exits(1)));
}

#[test]
fn edited_code() {
    let project = built_films();
    project
        .write("src/checks/actor.rs", project.read("src/checks/actor.rs") + "pub fn mine() {}\n");
    assert_snapshot!(screen(&project.run(&["build", "--check"]).exits(1)));
}

#[test]
fn stale_and_missing_files_are_drift() {
    let project = super::films();
    let remove = |path| move |project: &Project| std::fs::remove_file(project.path(path)).unwrap();
    check(&project, |_| {}, &[]);
    check(&project, remove("src/checks/film.rs"), &["stale_file"]);
    check(&project, remove(".checks/model.ron"), &["stale_file"]);
    check(
        &project,
        |project| _ = project.write("src/checks/gone.rs", project.read("src/checks/film.rs")),
        &["stale_file"],
    );
    check(&project, |project| _ = project.config("sensitive = ['password']"), &["drift"]);
}

#[test]
fn a_windows_checkout_and_the_users_own_files_are_not() {
    let change = |project: &Project| {
        for path in [".checks/model.ron", ".checks/catalog.ron", "src/checks/film.rs"] {
            project.write(path, format!("\u{feff}{}", project.read(path).replace('\n', "\r\n")));
        }
        project.write("src/checks/notes.md", "mine");
    };
    check(&super::films(), change, &[]);
}

#[test]
fn an_unrecognized_check_drifts_when_it_changes_but_not_when_its_printing_does() {
    let project = awkward();
    let list = |cast| format!("public.is_known((ARRAY['a'::character varying]){cast}::text)");
    edit_catalog(&project, "public.is_known(code)", &list("::text[]"));
    let reloaded = "public.is_known(ARRAY[('a'::character varying)::text]::text)";
    check(&project, |project| edit_catalog(project, &list("::text[]"), reloaded), &[]);
    check(&project, |project| edit_catalog(project, "'a'", "'b'"), &["drift", "drift"]);
}

#[test]
fn a_live_database_is_compared_with_the_build() {
    let project = built_films();
    let mut database = database_with(FILMS);
    project.run(&["build", "--check", "--database-url", &database.url()]).exits(0);
    database.execute("ALTER TABLE film ALTER length SET NOT NULL").unwrap();
    project
        .run(&["build", "--check", "--database-url", &database.url()])
        .exits(1)
        .says("+ length must be present");
}

#[test]
fn a_dump_and_reload_is_no_drift() {
    let mut database = database_with(
        "CREATE TABLE a (kind varchar(9), n integer,
            CHECK (kind IN ('x', 'y') AND n > 0),
            CHECK (kind IN ('x', 'y') OR (n BETWEEN 1 AND 5 AND n > random())))",
    );
    let project = Project::with_snapshot(&database.snapshot().unwrap());
    let reload = |project: &Project| {
        let dump =
            "SELECT format('ALTER TABLE a DROP CONSTRAINT %1$I, ADD CONSTRAINT %1$I %s', conname,
            pg_get_constraintdef(oid)) FROM pg_constraint WHERE conrelid = 'a'::regclass";
        for statement in database.query(dump, &[]).unwrap().concat().into_iter().flatten() {
            database.execute(&statement).unwrap();
        }
        let reloaded = database.snapshot().unwrap().to_ron().unwrap();
        assert_ne!(reloaded, project.read(".checks/catalog.ron"));
        project.write(".checks/catalog.ron", reloaded);
    };
    check(&project, reload, &[]);
}
