//! `cargo checks audit`.

use checks_tests::{Project, database_with, uses_embedded_database};
use serde_json::{Value, json};

const ROWS: &str = r#"
CREATE TABLE plain (id int PRIMARY KEY, n int, note text);
INSERT INTO plain SELECT n, n - 8, 'x' FROM generate_series(1, 10) n;
INSERT INTO plain VALUES (11, NULL, '5');
ALTER TABLE plain ADD CONSTRAINT positive CHECK (n > 0) NOT VALID,
    ADD CONSTRAINT clean CHECK (n < 100) NOT VALID,
    ADD CONSTRAINT validated CHECK (n < 200),
    ADD CONSTRAINT unrecognized CHECK (md5(note) <> md5('5')) NOT VALID,
    ADD CONSTRAINT divides CHECK (10 / n < 10) NOT VALID,
    ADD CONSTRAINT whole_row CHECK (plain IS NOT NULL) NOT VALID;

CREATE TABLE pair (a int, b text COLLATE "C", PRIMARY KEY (a, b));
CREATE TABLE pair_heir () INHERITS (pair);
INSERT INTO pair VALUES (1, 'a');
INSERT INTO pair_heir VALUES (2, 'b');
CREATE TABLE child (a int, b text COLLATE "POSIX");
INSERT INTO child VALUES (1, 'a'), (2, 'b'), (1, NULL), (NULL, NULL);
ALTER TABLE child ADD CONSTRAINT simple FOREIGN KEY (a, b) REFERENCES pair NOT VALID,
    ADD CONSTRAINT "full" FOREIGN KEY (a, b) REFERENCES pair MATCH FULL NOT VALID;

CREATE TABLE elder (n int);
CREATE TABLE heir () INHERITS (elder);
INSERT INTO elder VALUES (0);
INSERT INTO heir VALUES (0), (0);
ALTER TABLE heir ADD CONSTRAINT shared CHECK (n > 0) NOT VALID;
ALTER TABLE elder ADD CONSTRAINT shared CHECK (n > 0) NOT VALID, ADD CONSTRAINT own CHECK (n > 0) NO INHERIT NOT VALID;

CREATE DOMAIN small AS int;
CREATE DOMAIN smaller AS small;
CREATE TYPE boxed AS (n small);
CREATE TABLE parts (k int, a small) PARTITION BY LIST (k);
CREATE TABLE part1 PARTITION OF parts FOR VALUES IN (1);
CREATE TABLE part2 PARTITION OF parts DEFAULT;
INSERT INTO parts VALUES (1, 50), (2, 50), (2, 1);
CREATE TABLE nested (value smaller, b small[], c boxed[]);
INSERT INTO nested VALUES (50, NULL, NULL), (1, '{1,50}', NULL), (1, '{1}', '{(50)}'), (1, '{1}', '{(1),NULL}');
ALTER TABLE parts ADD CONSTRAINT split CHECK (k > 5) NOT VALID;
ALTER DOMAIN small ADD CONSTRAINT tiny CHECK (VALUE < 10) NOT VALID;
"#;

/// Runs `audit`, and returns each constraint as `table.name` with its count of violating rows, or
/// with its status if it has no count.
fn audit(project: &Project, url: &str, more: &[&str], status: i32) -> Vec<String> {
    let args = [&["audit", "--database-url", url], more].concat();
    let line = |it: &Value| {
        let text = |key: &str| it[key].as_str().unwrap().to_owned();
        let count = it["rows"].as_u64().map_or_else(|| text("status"), |rows| rows.to_string());
        format!("{}.{} {count}", text("table"), text("name"))
    };
    project.run_json(&args).exits(status).json().iter().map(line).collect()
}

#[test]
fn every_kind_of_constraint_is_counted_once() {
    let mut database = database_with(ROWS);
    let expected = [
        "child.full 2",
        "child.simple 1",
        "elder.own 1",
        "elder.shared 3",
        "nested.tiny 3",
        "parts.split 3",
        "parts.tiny 2",
        "plain.clean 0",
        "plain.divides 2",
        "plain.positive 8",
        "plain.unrecognized 1",
        "plain.whole_row 1",
    ];
    let (project, url) = (Project::empty(), database.url());
    assert_eq!(audit(&project, &url, &[], 1), expected);
    project
        .run(&["audit", "--database-url", &url])
        .says("plain: n must be greater than 0  [positive]\n  8 stored rows break it\n    id = \"1\", n = \"-7\"\n")
        .says("    and 3 more\n")
        .says("  2 stored rows break it\n    id = \"8\", n = \"0\"\n    id = \"9\", n = \"1\"\n")
        .says("12 NOT VALID constraints: 11 broken, 1 ready to validate, 0 not counted");
}

#[test]
fn a_clean_database_passes_and_what_18_adds_is_counted() {
    let mut database = database_with(
        "CREATE TABLE t (n int, k int4range, during int4range); INSERT INTO t VALUES (NULL, '[1,2)', '[1,9)'), (1, '[1,2)', '[1,20)');",
    );
    let project = Project::new();
    assert!(audit(&project, &database.url(), &[], 0).is_empty());
    if database.major_version().unwrap() >= 18 {
        let sql = "CREATE TABLE heir () INHERITS (t); INSERT INTO heir VALUES (NULL);
            CREATE TABLE spans (k int4range, during int4range, PRIMARY KEY (k, during WITHOUT OVERLAPS));
            INSERT INTO spans VALUES ('[1,2)', '[1,5)'), ('[1,2)', '[5,10)');
            ALTER TABLE t ADD CONSTRAINT needed NOT NULL n NOT VALID, ADD CHECK (n > 5) NOT ENFORCED,
                ADD CONSTRAINT covered FOREIGN KEY (k, PERIOD during) REFERENCES spans NOT VALID";
        database.execute(sql).unwrap();
        assert_eq!(audit(&project, &database.url(), &[], 1), ["t.needed 2", "t.covered 1"]);
    }
}

#[test]
fn samples_hide_what_is_sensitive_and_escape_the_rest() {
    let mut database = database_with(
        r"CREATE TABLE users (token text PRIMARY KEY, name text);
        INSERT INTO users VALUES ('secret', E'\x1b[2J\u202e' || repeat('x', 200));
        ALTER TABLE users ADD CHECK (token::int > length(name)) NOT VALID;",
    );
    let (project, url) = (Project::new(), database.url());
    let args = ["audit", "--database-url", &url];
    project.config("sensitive = ['users.token']");
    let run = project.run(&args).exits(1).omits("secret").omits("\u{1b}").omits("\u{202e}");
    run.says(r#"name = "\u001b[2J\u202exxx"#).says("x…\", token = (hidden)");
    let record = project.run_json(&args).omits("secret").omits("\u{202e}").json().remove(0);
    assert_eq!(record["hidden"], json!(["token"]));

    project.config("sensitive = ['users.tokn']");
    project.run(&args).exits(1).omits("secret").says("`users.tokn`");
}

#[test]
fn a_constraint_that_cannot_be_counted_does_not_stop_the_others() {
    // The embedded server has no timers, so there the function raises what a timeout would.
    let wait =
        if uses_embedded_database() { "RAISE query_canceled" } else { "PERFORM pg_sleep(600)" };
    let mut database = database_with(&format!(
        "CREATE FUNCTION slow() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN {wait}; RETURN true; END $$;
        CREATE SEQUENCE counter;
        CREATE TABLE t (n int);
        INSERT INTO t VALUES (1);
        ALTER TABLE t ADD CONSTRAINT a CHECK (slow()) NOT VALID, ADD CONSTRAINT b CHECK (nextval('counter') > 0) NOT VALID,
            ADD CONSTRAINT c CHECK (n > 0) NOT VALID;"
    ));
    let found = audit(&Project::new(), &database.url(), &["--statement-timeout", "5"], 2);
    assert_eq!(found, ["t.a timed_out", "t.b failed", "t.c 0"]);
}

#[test]
fn rows_that_the_role_may_not_see_are_not_passed_as_clean() {
    // The embedded server has one login, so a function takes on a role that every server has.
    let mut database = database_with(
        "CREATE TABLE closed (); CREATE TABLE guarded (); CREATE TABLE open ();
        ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
        GRANT SELECT ON guarded, open TO pg_monitor;
        CREATE FUNCTION reads(name text) RETURNS boolean LANGUAGE plpgsql SET role = pg_monitor
            AS $$ BEGIN EXECUTE 'TABLE public.' || name; RETURN false; END $$;
        CREATE TABLE t (n int);
        INSERT INTO t VALUES (1);
        ALTER TABLE t ADD CONSTRAINT closed CHECK (reads('closed')) NOT VALID,
            ADD CONSTRAINT guarded CHECK (reads('guarded')) NOT VALID,
            ADD CONSTRAINT open CHECK (reads('open')) NOT VALID;",
    );
    assert_eq!(
        audit(&Project::new(), &database.url(), &[], 1),
        ["t.closed denied", "t.guarded denied", "t.open 1"]
    );
}
