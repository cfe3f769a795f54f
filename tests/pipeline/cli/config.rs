//! What each setting does.

use serde_json::{Value, json};

use super::{awkward, films};

/// Checks which table modules a build with this config generates.
#[track_caller]
fn check_tables(config: &str, expected: &[&str]) {
    let project = films();
    assert_eq!(project.config(config).run_json(&["build"]).exits(0).stdout, "");
    let files = project.files("src/checks");
    let tables: Vec<&str> =
        files.keys().filter(|path| !path.ends_with("mod.rs")).map(String::as_str).collect();
    assert_eq!(tables, expected);
}

/// Checks the exit status and the diagnostic codes of a build of the awkward schema.
#[track_caller]
fn check_findings(config: &str, status: i32, expected: &[&str]) {
    assert_eq!(awkward().config(config).run_json(&["build"]).exits(status).codes(), expected);
}

/// Checks that the only diagnostic has the fields of `expected` and points at `line` of the config,
/// counted from 1.
#[track_caller]
fn check_fault(config: &str, line: u64, expected: &Value) {
    let found = films().config(config).run_json(&["build"]).exits(2).json();
    let [fault] = &found[..] else { panic!("{found:#?}") };
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&fault[key], value, "{fault:#}");
    }
    assert_eq!(
        (&fault["file"], &fault["line"]),
        (&json!("Cargo.toml"), &json!(line + 11)),
        "{fault:#}"
    );
}

#[test]
fn schemas_and_tables_are_included_and_excluded() {
    check_tables("exclude-schemas = ['audit']", &["actor.rs", "film.rs"]);
    check_tables("include-schemas = 'aud*'\nexclude-tables = ['old_*']", &["audit/event.rs"]);
    check_tables("include-tables = ['film', 'audit.event']", &["audit/event.rs", "film.rs"]);
}

#[test]
fn renames_name_modules_and_fields() {
    check_tables(
        "exclude-schemas = ['audit']\nrenames = { film = 'movie' }",
        &["actor.rs", "movie.rs"],
    );
    let project = films();
    project.config("renames.film.length = 'minutes'").run(&["build"]).exits(0);
    assert!(project.read("src/checks/film.rs").contains("minutes"));
}

#[test]
fn messages_and_sensitive_columns_reach_the_model() {
    let project = films();
    let config = "sensitive = ['password']\nmessages = { slug_form = 'bad slug', 'film.film_title_key' = 'taken' }";
    project.config(config).run(&["build"]).exits(0);
    let model = checks_model::Model::from_ron(&project.read(".checks/model.ron")).unwrap();
    let columns = model.tables().iter().flat_map(|table| &table.columns);
    let sensitive: Vec<&str> =
        columns.filter(|column| column.sensitive).map(|column| column.name.as_str()).collect();
    assert_eq!(sensitive, ["password"]);
    let code = project.read("src/checks/film.rs");
    assert!(code.contains("bad slug") && code.contains("taken"), "{code}");
}

#[test]
fn the_output_folder_moves() {
    let project = films();
    project.write("src/db.rs", "").config("output = './src/db/rules'");
    project.run(&["build"]).exits(0).says("add `mod rules;` to src/db.rs");
    assert!(project.path("src/db/rules/film.rs").exists() && !project.path("src/checks").exists());
}

#[test]
fn the_locale_reaches_the_recognizer() {
    let project = films();
    super::edit_catalog(&project, "(VALUE ~ '^[a-z-]+$'::text)", "(VALUE > 'a'::text)");
    project.config("locale = 'C.UTF-8'").run(&["build"]).exits(0);
    assert!(project.read(".checks/model.ron").contains("CodePoint"));
}

#[test]
fn strict_is_the_default_and_each_finding_comes_once() {
    let all = ["unrecognized_check", "unsatisfiable_check", "opaque_trigger"];
    check_findings("", 1, &all);
    check_findings("strict = false", 0, &all);
    assert_eq!(awkward().run_json(&["build", "--no-strict"]).exits(0).codes(), all);
}

#[test]
fn the_config_settles_findings() {
    check_findings(
        "allow = ['film_code_check', 'public.film.film_n_check', 'stock.stock_refill']",
        0,
        &[],
    );
    check_findings("allow = ['film.*']\ntriggers = { 'stock.stock_refill' = ['note'] }", 0, &[]);
    check_findings("exclude-tables = ['film*']\ntriggers = { refill = [] }", 0, &[]);
    check_findings(
        "exclude-tables = ['film', 'stock']",
        1,
        &["unrecognized_check", "unsatisfiable_check"],
    );
}

#[test]
fn a_listed_trigger_leaves_other_columns_enforced() {
    let status = |columns: &str| {
        let project = awkward();
        project.config(&format!("strict = false\ntriggers.refill = {columns}"));
        let lines = project.run_json(&["explain", "stock"]).exits(0).json();
        lines.iter().find(|line| line["kind"] == "check").unwrap()["status"].clone()
    };
    assert_eq!([status("['note']"), status("['amount']")], ["enforced", "database"]);
}

#[test]
fn needless_entries_are_reported() {
    check_findings("allow = ['*', 'stock_amount_check']", 0, &["unused_setting"]);
    check_findings("allow = ['*', 'dropped_check']", 0, &["unknown_name"]);
    check_findings("allow = ['*']\nexclude-tables = ['only_in_production']", 0, &["unknown_name"]);
    check_findings("allow = ['film.*', 'refill']\ntriggers.refill = []", 0, &["unused_setting"]);
}

#[test]
fn mistyped_names_get_candidates() {
    let unknown = |kind, candidate| json!({ "code": "checks::unknown_name", "kind": kind, "candidates": [candidate] });
    check_fault("strict = true\nalow = []", 2, &unknown("config_key", "allow"));
    check_fault("include-schemas = ['public', 'adit']", 1, &unknown("schema", "audit"));
    check_fault("include-tables = [\n'actor',\n'flim']", 3, &unknown("table", "film"));
    check_fault("sensitive = ['actor.pasword']", 1, &unknown("column", "actor.password"));
    check_fault("renames.flim = 'movie'", 1, &unknown("table", "film"));
    check_fault("renames.film.lenght = 'minutes'", 1, &unknown("table_or_column", "film.length"));
    check_fault(
        "messages.film_lenght_check = 'no'",
        1,
        &unknown("constraint", "film_length_check"),
    );
    let run = awkward()
        .config("allow = ['film.*']\ntriggers = { refil = [], stock_refill = ['ntoe'] }")
        .run_json(&["build"]);
    let candidates: Vec<Value> =
        run.exits(2).json().iter().map(|line| line["candidates"][0].clone()).collect();
    assert_eq!(candidates, ["refill", "note"]);
}

#[test]
fn bad_values_are_refused() {
    let code = |code: &str| json!({ "code": format!("checks::{code}") });
    check_fault("strict = 'no'", 1, &code("type_conflict"));
    check_fault("allow = ['a', 1]", 1, &code("type_conflict"));
    check_fault("triggers = []", 1, &code("type_conflict"));
    check_fault("locale = 'english'", 1, &code("invalid_setting"));
    check_fault("output = 'src/'", 1, &code("invalid_setting"));
    check_fault("output = 'src/checks/../..'", 1, &code("invalid_setting"));
    check_fault("output = 'src/../.checks'", 1, &code("invalid_setting"));
    check_fault("renames.film = 'a b'", 1, &code("invalid_setting"));
    check_fault("database-url-env = 'NOT_SET_ANYWHERE'", 1, &code("invalid_setting"));
    check_fault("schema = 'nowhere'", 1, &code("unreadable_source"));
}

#[test]
fn settings_that_conflict_are_refused() {
    let conflict = json!({ "code": "checks::conflicting_settings" });
    check_fault("schema = 'a.sql'\noffline = true", 2, &conflict);
    check_fault("offline = true\nimage = 'postgres:17'", 1, &conflict);
    check_fault("include-tables = ['film']\nexclude-tables = ['film']", 2, &conflict);
    check_fault("exclude-schemas = ['audit']\ninclude-tables = ['film', 'event']", 2, &conflict);
    check_fault("exclude-tables = ['film']\nrenames.film = 'movie'", 2, &conflict);
    check_fault("renames.film = 'thing'\nrenames.actor = 'thing'", 2, &conflict);
    check_fault("messages.'film_l*' = 'a'\nmessages.film_length_check = 'b'", 2, &conflict);
}
