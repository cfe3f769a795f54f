//! `cargo checks verify`, as a user runs it.

use checks_tests::{Project, conformance, database_with};
use serde_json::{Value, json};

fn total(lines: &[Value], count: &str) -> u64 {
    lines.iter().map(|line| line[count].as_u64().unwrap()).sum()
}

#[test]
fn the_conformance_schema_agrees_on_a_live_database() {
    let mut database = database_with(conformance::SCHEMA);
    let run =
        Project::new().run_json(&["verify", "--seed", "3", "--database-url", &database.url()]);
    let lines = run.exits(0).json();
    assert!(lines.iter().all(|line| line["agreed"].as_u64() > Some(1)), "{lines:#?}");
    assert!(total(&lines, "agreed") > 10 * total(&lines, "undecided"));
    assert!(lines.iter().any(|line| line["name"] == "doubled_twice_check"));
    assert!(lines.iter().any(|line| line["name"] == "percent_check"));
}

#[test]
fn a_broken_bound_is_found_with_its_smallest_row() {
    let sql = "CREATE TABLE film (length int CHECK (length <= 240), a int, b int, c int, CHECK (coalesce(a, b, c) > 70));";
    let project = Project::built(sql);
    let model = project.read(".checks/model.ron");
    project.write(
        ".checks/model.ron",
        model.replace("\"240\"", "\"239\"").replace("Int4(70)", "Int4(69)"),
    );
    project.write("schema.sql", sql);

    let lines = project.run_json(&["verify"]).exits(1).json();
    let smallest =
        |name: &str| &lines.iter().find(|line| line["name"] == name).unwrap()["smallest"];
    assert_eq!(smallest("film_length_check")["row"], json!({ "length": "240" }));
    assert_eq!(smallest("film_length_check")["postgres"], "ok");
    let given: Vec<&Value> = smallest("film_check")["row"]
        .as_object()
        .unwrap()
        .values()
        .filter(|value| !value.is_null())
        .collect();
    assert_eq!(given, ["70"]);
    assert_eq!(total(&lines, "falsely_refused"), 1);
    project
        .run(&["verify"])
        .exits(1)
        .says("falsely refused: film_length_check on film")
        .says("run `cargo checks build`");
}

#[test]
fn a_not_null_that_both_a_column_and_its_domain_state_is_no_miss() {
    let sql = "CREATE DOMAIN flag AS boolean NOT NULL; CREATE TABLE t (a flag NOT NULL, b flag, CHECK (a OR b));";
    Project::new().write("schema.sql", sql).run(&["verify"]).exits(0).says(" 0 missed");
}

#[test]
fn a_function_may_rely_on_its_callers_search_path() {
    let sql = "CREATE SCHEMA app; SET search_path = app;
        CREATE FUNCTION is_even(int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1 % 2 = 0';
        CREATE FUNCTION is_odd(int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT NOT is_even($1)';
        CREATE TABLE t (v int CHECK (is_odd(v))); RESET search_path;";
    let lines = Project::new().write("schema.sql", sql).run_json(&["verify"]).exits(0).json();
    assert!(
        lines.iter().any(|line| line["name"] == "t_v_check" && line["agreed"].as_u64() > Some(4))
    );
}

#[test]
fn a_snapshot_is_not_enough() {
    Project::new().run(&["verify", "--offline"]).exits(2).says("--database-url");
}
