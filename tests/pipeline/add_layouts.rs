//! How the next migration is named and laid out for each migration tool.

use std::time::{Duration, UNIX_EPOCH};

use checks_catalog::{Change, Sources};
use checks_tests::Project;

/// 2026-03-04 05:06:07 UTC.
const NOW: u64 = 1_772_600_767;

/// Creates `files` with `text`, and checks that the next migration's files are `expected` and that
/// it runs last. Returns the text of the first new file.
#[track_caller]
fn check_with(text: &str, files: &str, expected: &str) -> String {
    let project = Project::empty();
    for file in files.split(' ') {
        project.write(&format!("m/{file}"), text);
    }
    let root = project.path("m");
    let discover = || Sources::discover(&[&root]).unwrap().inputs()[0].clone();
    let change = Change { title: "Add é x", up: "UP;\n", down: "DOWN;\n" };
    let before = discover();
    let draft = before.next_migration(change, UNIX_EPOCH + Duration::from_secs(NOW));
    let drafted = draft.map(|draft| draft.files).unwrap_or_default();
    let mut names = Vec::new();
    for (path, text) in &drafted {
        names.push(path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/"));
        project.write(path.to_str().unwrap(), text);
    }
    assert_eq!(names.join(" "), expected);
    let Some((up, text)) = drafted.first() else {
        return String::new();
    };
    let after = discover();
    assert_eq!((after.tool, after.migrations.len()), (before.tool, before.migrations.len() + 1));
    let mut versioned = after.migrations.iter().filter(|it| !it.path.ends_with("R__view.sql"));
    assert_eq!(&versioned.next_back().unwrap().path, up);
    text.clone()
}

#[track_caller]
fn check(files: &str, expected: &str) {
    check_with("SELECT;", files, expected);
}

#[test]
fn counts_keep_their_width() {
    check("0009_a.sql", "0010_add_x.sql");
    check("2_a.sql 99_b.sql", "100_add_x.sql");
    check("000001_a.up.sql 000001_a.down.sql", "000002_add_x.up.sql 000002_add_x.down.sql");
}

#[test]
fn times_are_now_unless_that_is_too_early() {
    check("20240131120000_a.sql", "20260304050607_add_x.sql");
    check("20991231235959_a.sql", "21000101000000_add_x.sql");
    check("20260304_a.sql", "20260305_add_x.sql");
    check("1706702400_a.sql", "1772600767_add_x.sql");
    check("1706702400000_a.sql", "1772600767000_add_x.sql");
}

#[test]
fn diesel_and_prisma_get_a_folder() {
    let halves = |folder| format!("{folder}_add_x/up.sql {folder}_add_x/down.sql");
    check("2024-01-31-120000_a/up.sql", &halves("2026-03-04-050607"));
    check("2024-01-31-120000-0000_a/up.sql", &halves("2026-03-04-050607-0000"));
    check("00000000000000_diesel_initial_setup/up.sql", &halves("2026-03-04-050607"));
    check("0_init/migration.sql", "20260304050607_add_x/migration.sql");
    check("9_a/migration.sql", "");
}

#[test]
fn flyway_and_refinery_count_every_version() {
    check("V1__a.sql U2__b.sql V3__c.rs", "V4__add_x.sql");
    check("V1.2__a.sql next/V1.9__b.sql R__view.sql", "next/V1.10__add_x.sql");
    check("V1__a.sql U1__a.sql", "V2__add_x.sql U2__add_x.sql");
}

#[test]
fn marked_files_hold_both_halves() {
    for (up, down) in [
        ("-- migrate:up", "-- migrate:down"),
        ("-- +goose Up", "-- +goose Down"),
        ("-- +migrate Up", "-- +migrate Down"),
    ] {
        let text = check_with(up, "001_a.sql", "002_add_x.sql");
        assert_eq!(text, format!("{up}\nUP;\n\n{down}\nDOWN;\n"));
    }
    check_with("-- +goose Up", "001_a.sql 002_b.go", "003_add_x.sql");
    check_with("-- +migrate Up", "20240131120000-a.sql", "20260304050607-add_x.sql");
}

#[test]
fn a_plain_folder_is_followed_as_far_as_it_has_a_habit() {
    check("01-a.sql", "02-add_x.sql");
    check("patch_7.sql", "patch_8_add_x.sql");
    check("2024-01-31-a.sql", "2026-03-04-add_x.sql");
    check("1-a-up.sql 1-a-down.sql", "2-add_x-up.sql 2-add_x-down.sql");
    check("up/1-a.sql down/1-a.sql", "up/2-add_x.sql down/2-add_x.sql");
    check("tables.sql", "tables_001_add_x.sql");
    check("tables.sql tables_001_add_x.sql", "tables_002_add_x.sql");
}
