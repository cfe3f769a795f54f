//! `cargo checks explain`.

use insta::assert_snapshot;

use super::{awkward, built_films, edit_catalog, films};

#[test]
fn every_table() {
    assert_snapshot!(built_films().run(&["explain"]).exits(0).stdout);
}

#[test]
fn what_is_not_enforced() {
    assert_snapshot!(awkward().run(&["explain"]).exits(0).stdout);
}

#[test]
fn one_table_as_json() {
    assert_snapshot!(built_films().run_json(&["explain", "film"]).exits(0).stdout);
}

#[test]
fn each_check_is_listed_once_where_it_is_declared() {
    let check = |project: checks_tests::Project, expected: &[&str]| {
        let lines = project.run_json(&["explain"]).exits(0).json();
        assert!(
            lines.iter().all(|line| line["reason"].is_string() == (line["status"] != "enforced"))
        );
        let keys = ["schema", "table", "domain", "name", "status"];
        let brief =
            |line: &serde_json::Value| keys.map(|key| line[key].as_str().unwrap_or("-")).join(" ");
        assert_eq!(
            lines.iter().filter(|line| line["kind"] == "check").map(brief).collect::<Vec<_>>(),
            expected
        );
    };
    check(
        films(),
        &[
            "public - slug slug_form enforced",
            "audit event - event_n_check enforced",
            "public film - film_length_check enforced",
        ],
    );
    check(
        awkward(),
        &[
            "public film - film_code_check unrecognized",
            "public film - film_n_check enforced",
            "public stock - stock_amount_check database",
        ],
    );
}

#[test]
fn before_the_first_build_it_writes_nothing() {
    let project = films();
    let before = project.files(".");
    project.run(&["explain", "film"]).exits(0).says("length must be at most 240");
    assert_eq!(project.files("."), before);
}

#[test]
fn a_table_is_found_as_people_spell_it() {
    let project = films();
    edit_catalog(&project, "\"old_event\"", "\"film\"");
    let found = |name| {
        let first = project.run_json(&["explain", name]).exits(0).json().remove(0);
        format!("{} {}", first["schema"], first["table"]).replace('"', "")
    };
    assert_eq!(["film", "FILM", "\"public\".\"film\""].map(found), ["public film"; 3]);
    assert_eq!(
        ["event", "audit.film", "slug"].map(found),
        ["audit event", "audit film", "public null"]
    );

    edit_catalog(&project, "(\"public\", \"film\")", "(\"shop\", \"film\")");
    project.run(&["explain", "film"]).exits(2).says("write `audit.film` or `shop.film`");
}
