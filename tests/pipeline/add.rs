//! `cargo checks add`, from a sentence to what `explain` says after a build.

use checks_catalog::Database;
use checks_script::quote;
use checks_tests::{Project, database_with};
use serde_json::{Value, json};

const SCHEMA: &str = r#"
CREATE TABLE users (id int PRIMARY KEY, code text UNIQUE);
CREATE TABLE items (
    id int PRIMARY KEY, user_id int, tenant_id int, price numeric(8, 2), tags text[], status text,
    slug varchar(40), email text, starts date, ends timestamptz
);
CREATE INDEX items_email_key ON items (email);
"#;

const TYPES: &str = r#"
CREATE SCHEMA ext;
CREATE EXTENSION citext SCHEMA ext;
CREATE TYPE mood AS ENUM ('sad', 'ok', 'it''s');
CREATE DOMAIN feeling AS mood;
CREATE DOMAIN label AS varchar(30);
CREATE DOMAIN amount AS numeric(12, 2);
CREATE TABLE "Other Table" (a int, b text, PRIMARY KEY (a, b));
CREATE TABLE t (
    i2 smallint, i8 bigint, num numeric, money amount, f4 real, f8 float8, txt text, vc varchar(30),
    ch char(8), ci ext.citext, ci2 ext.citext, dom label, mood mood, feeling feeling, arr int[], bin bytea,
    flag boolean, day date, day2 date, ts timestamp(0), tz timestamptz, at time, span interval, id uuid,
    "First ""Name""" text, "terms and conditions" int, "ünï" text
);
"#;

fn project(schema: &str) -> Project {
    let project = Project::new();
    project.write("migrations/0001_init.sql", schema);
    project
}

/// Adds each rule, builds once, and finds each in what `explain` prints.
#[track_caller]
fn check_round_trip(schema: &str, table: &str, rules: &[impl AsRef<str>]) {
    let project = project(schema);
    let mut refused = Vec::new();
    for rule in rules {
        let run = project.run_json(&["add", table, rule.as_ref()]);
        if run.status != Some(0) || run.json()[0]["status"] != "written" {
            refused.push(format!("{}: {}{}", rule.as_ref(), run.stdout, run.stderr));
        }
    }
    assert!(refused.is_empty(), "{}", refused.join("\n"));
    project.run(&["build"]).exits(0);
    let explained = project.run_json(&["explain", table]).exits(0).json();
    let said: Vec<&Value> =
        explained.iter().flat_map(|entry| entry["rules"].as_array().unwrap()).collect();
    for rule in rules {
        assert!(said.contains(&&json!(rule.as_ref())), "no {} in {said:#?}", rule.as_ref());
    }
}

#[test]
fn each_kind_of_rule_goes_round() {
    let rules = [
        "price must be present",
        "price must be at least 0",
        "tags must have length at most 5",
        r#"status must be one of ["draft", "live"]"#,
        r#"slug must match pattern "[a-z-]+""#,
        "email must be unique",
        "slug must be unique within tenant_id",
        "user_id references users",
        "starts must be before ends",
    ];
    check_round_trip(SCHEMA, "items", &rules);
}

/// Each run of `add` on migrations starts a scratch database. To avoid that, this test runs `add`
/// on a snapshot and applies all the statements that it prints to one database.
#[test]
fn every_form_goes_round_on_every_type_that_it_fits() {
    let each = |columns: &str, predicates: &[&str]| -> Vec<String> {
        let rules = columns
            .split(", ")
            .flat_map(|column| predicates.iter().map(move |it| format!("{column} must {it}")));
        rules.collect()
    };
    let rules = [
        each(
            "i2, num, money, f4, f8",
            &[
                "be at least -0.1",
                "be less than 1000",
                "be one of [1, 2.5, -3]",
                "be 7",
                "not be 8",
            ],
        ),
        each(
            "i8, num",
            &["be at most 9007199254740993", "be greater than -99999999999999999999.10"],
        ),
        each("f4, f8", &["be at most 0.1", "be greater than 0", "be one of [0.1, 0.2]"]),
        each(
            "txt, vc, ch, ci, dom",
            &[
                "have length at most 7",
                "not be empty",
                "be at most 20 bytes long",
                r#"be one of ["a", "it's \"b\"\\\n"]"#,
                r#"match pattern "\d+|[a-z\"]\.x""#,
                r#"not match pattern "x", ignoring case"#,
            ],
        ),
        each(
            "txt",
            &[
                "have length at least 2",
                "have length exactly 3",
                r#"be one of ["${x} -- y"]"#,
                r#"not be one of ["a", "b"]"#,
                r#"not be "c""#,
                r#"contain a match of pattern "^a""#,
                r#"start with "a""#,
                r#"end with "b""#,
                r#"not contain " ""#,
                r#"have the form "a_%""#,
                "not be equal to vc",
                "be absent",
            ],
        ),
        each("ci", &[r#"be one of ["A", "b"], ignoring case"#, "be unique", "be equal to ci2"]),
        each(
            "mood, feeling",
            &[r#"be one of ["ok", "it's"]"#, r#"not be "sad""#, r#"be at least "ok""#],
        ),
        each("arr", &["have length at least 2", "have length exactly 3", "not be empty"]),
        each("bin", &["be at least 2 bytes long", "be exactly 1 byte long", "not be empty"]),
        each("flag", &["be true", "be false"]),
        each("day, ts, tz", &["be before day2", "be no later than today", "be after now"]),
        each(
            "day",
            &["be after 2020-01-31", "be no earlier than tz", "be one of [2020-01-01, 2021-01-01]"],
        ),
        each("ts", &["be no earlier than 2020-01-31 12:00:00.5"]),
        each("tz", &["be before 2100-01-01 00:00:00+00"]),
        each("at", &["be before 17:30:00"]),
        each("span", &["be at most 30 days", "be greater than 00:00:00"]),
        each("id", &["not be 00000000-0000-0000-0000-000000000000"]),
        each("i2", &["be at most num", "be greater than f8", "be less than terms and conditions"]),
        each(
            r#"First "Name", terms and conditions, ünï"#,
            &["be present", "be unique within i2, i8 and txt"],
        ),
        vec![
            "i2 and txt reference Other Table".to_owned(),
            "exactly one of i2, txt and day must be present".to_owned(),
            "at most one of i2 and txt must be present".to_owned(),
            "at least one of i2 and txt must be present".to_owned(),
        ],
    ]
    .concat();
    let mut database = database_with(TYPES);
    let project = Project::with_snapshot(&database.snapshot().unwrap());
    let mut faults = Vec::new();
    for (number, rule) in rules.iter().enumerate() {
        let run = project.run_json(&["add", "t", rule]);
        let report = &run.json()[0];
        let (Some(sql), Some(name)) = (report["sql"].as_str(), report["name"].as_str()) else {
            faults.push(format!("{rule}: {report}"));
            continue;
        };
        let renamed = sql.replace(
            &format!("CONSTRAINT {}", quote::identifier(name)),
            &format!("CONSTRAINT rule{number}"),
        );
        faults.extend(database.execute(&renamed).err().map(|error| format!("{sql}: {error}")));
    }
    let project = Project::with_snapshot(&database.snapshot().unwrap());
    project.run(&["build"]).exits(0);
    let explained = project.run_json(&["explain", "t"]).exits(0).json();
    for (number, rule) in rules.iter().enumerate() {
        let is_own = |entry: &&Value| {
            entry["name"] == format!("rule{number}")
                || entry["kind"] == "not_null" && entry["rules"] == json!([rule])
        };
        let said = explained.iter().find(is_own).map(|entry| &entry["rules"]);
        if said != Some(&json!([rule])) {
            faults.push(format!("{rule}: came back as {said:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_dry_run_prints_the_migration_under_a_free_name() {
    let project = project(SCHEMA);
    let run = project.run(&["add", "items", "email must be unique", "--dry-run"]).exits(0);
    assert_eq!(
        run.says("migrations/0002_add_items_email_key1.sql").stdout,
        "-- Rule: email must be unique\nALTER TABLE \"public\".\"items\"\n    ADD CONSTRAINT \"items_email_key1\" UNIQUE (\"email\");\n"
    );
    assert_eq!(project.files("migrations").len(), 1);
}

#[test]
fn a_long_name_is_cut_between_characters_and_a_folder_gets_both_halves() {
    let (project, name) = (Project::new(), "é".repeat(31));
    project
        .write("migrations/001_init/up.sql", format!("CREATE TABLE {name} (n int CHECK (n > 0));"));
    let report = project.run_json(&["add", &name, "n must be at most 9"]).exits(0).json().remove(0);
    assert_eq!(report["name"], format!("{}_check", "é".repeat(28)));
    let files: Vec<String> = project.files("migrations").into_keys().collect();
    assert_eq!(files, ["001_init/up.sql", "002_add_check/down.sql", "002_add_check/up.sql"]);
}

#[test]
fn nothing_is_written_for_a_single_file_or_over_another() {
    let project = Project::new();
    project.write("schema.sql", SCHEMA);
    let args = ["add", "items", "price must be present"];
    project.run(&args).exits(0).says("SET NOT NULL").says("nothing was written");
    assert_eq!(project.read("schema.sql"), SCHEMA);

    project.write("migrations/1_init.up.sql", SCHEMA);
    project.write("migrations/2_add_items_price_required.down.sql", "mine");
    let before = project.files("migrations");
    assert_eq!(project.run_json(&args).exits(2).codes(), ["io"]);
    assert_eq!(project.files("migrations"), before);
}

#[test]
fn what_the_scratch_database_does_not_bear_out_is_not_written() {
    let project = project(&format!("{SCHEMA} INSERT INTO items (id, price) VALUES (1, -1);"));
    let run = project.run_json(&["add", "items", "price must be at least 0"]).exits(2);
    assert_eq!(run.says("--not-valid").codes(), ["unproven_rule"]);
    let run = project.run_json(&["add", "items", "email references users"]).exits(2);
    assert_eq!(run.codes(), ["type_conflict"]);
    assert_eq!(project.files("migrations").len(), 1);
}

#[test]
fn a_key_may_be_of_any_type_and_a_target_may_be_left_out_by_the_config() {
    let project = project(&format!(
        "{SCHEMA} ALTER TABLE items ADD cost money; CREATE UNIQUE INDEX ON items (cost) WHERE md5(slug) > 'a';"
    ));
    project.config("exclude-tables = ['users']");
    for rule in ["cost must be unique", "user_id references users"] {
        project.run(&["add", "items", rule]).exits(0).says("Wrote");
    }
}

#[test]
fn a_wrong_rule_is_pointed_at_and_one_that_is_there_is_said_to_be() {
    let project = Project::with_snapshot(&database_with(&format!(
        "{SCHEMA} CREATE TYPE mood AS ENUM ('sad', 'happy');
        ALTER TABLE items ADD mood mood, ADD UNIQUE (slug, tenant_id), ADD CHECK (price BETWEEN 0 AND 9),
            ADD FOREIGN KEY (user_id) REFERENCES users;"
    )).snapshot().unwrap());
    let fault = |table, rule| project.run_json(&["add", table, rule]).exits(2).json().remove(0);
    assert_eq!(fault("itms", "price must be present")["candidates"], json!(["items"]));
    let column = fault("items", "prise must be present");
    assert_eq!(
        (&column["candidates"], &column["span"]),
        (&json!(["price"]), &json!({"start": 0, "end": 5}))
    );
    assert_eq!(fault("items", r#"mood must be one of ["hapy"]"#)["candidates"], json!(["happy"]));
    let run = project.run_json(&["add", "items", "email must be unique", "--not-valid"]);
    assert_eq!(run.exits(2).codes(), ["invalid_rule"]);

    for rule in [
        "id must be present",
        "id must be unique",
        "price must not be greater than 9",
        "slug must have length at most 40",
        "slug must be unique within tenant_id",
        "user_id references users (id)",
    ] {
        project.run(&["add", "items", rule]).exits(0).says("already has this rule");
    }
}

fn database_with_rows() -> Database {
    database_with(&format!(
        "{SCHEMA} INSERT INTO users VALUES (1);
        INSERT INTO items (id, user_id, price, email) VALUES
            (1, 1, -1, 'secret'), (2, 7, 5, 'secret'), (3, NULL, NULL, NULL), (4, 8, -2, NULL);"
    ))
}

#[test]
fn stored_rows_are_counted_for_each_kind_of_rule() {
    let mut database = database_with_rows();
    let (project, url) = (Project::new(), database.url());
    project.config("sensitive = ['items.email']");
    let check = |rule, ids: &[&str]| {
        let run = project.run_json(&["add", "items", rule, "--database-url", &url]);
        let stored =
            run.exits(i32::from(!ids.is_empty())).omits("secret").json().remove(0)["stored"].take();
        let sampled: Vec<&Value> =
            stored["samples"].as_array().unwrap().iter().map(|row| &row["id"]).collect();
        assert_eq!((&stored["rows"], json!(sampled)), (&json!(ids.len()), json!(ids)), "{rule}");
    };
    check("price must be at least 0", &["1", "4"]);
    check("price must be at most 5", &[]);
    check("price must be present", &["3"]);
    check("email must be unique", &["1", "2"]);
    check("email must be unique within user_id", &[]);
    check("user_id references users", &["2", "4"]);
}

#[test]
fn stored_rows_stop_a_rule_unless_it_is_not_valid() {
    let mut database = database_with_rows();
    let (project, url) = (project(SCHEMA), database.url());
    let args = ["add", "items", "price must be present", "--database-url", &url, "--not-valid"];
    project
        .run(&args[..5])
        .exits(1)
        .says("1 stored row breaks it")
        .says(r#"id = "3", price = NULL"#);
    assert_eq!(project.files("migrations").len(), 1);

    project.run(&args).exits(0);
    database.execute(&project.read("migrations/0002_add_items_price_check.sql")).unwrap();
    assert!(database.execute("INSERT INTO items (id) VALUES (5)").is_err());
}
