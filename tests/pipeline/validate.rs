//! `cargo checks validate`, as a user runs it.

#![cfg(test)]

mod formats;
mod hostile;
mod saved;

use std::sync::LazyLock;

use checks_tests::{Project, Run};
use serde_json::json;

const SCHEMA: &str = "
    CREATE TABLE film (
        id int PRIMARY KEY,
        title varchar(12) NOT NULL CHECK (title <> ''),
        price numeric(6,2) CHECK (price >= 0),
        running_time smallint CHECK (running_time BETWEEN 1 AND 240),
        released date
    );
    CREATE TABLE note (body text, details jsonb, n bigint CHECK (n <> 9007199254740993));
    CREATE TABLE account (name text CHECK (name <> 'root'), password text UNIQUE CHECK (length(password) > 8));
    CREATE TABLE tag (name text NOT NULL);
";

const FILMS: &str = "\
id,title,price,running_time,released
1,Amélie,9.50,122,2001-04-25
2,\"Heat, again\",4,999,1995-12-15
3,\"\",,90,01/02/2025
1,Brazil – €5,-1,132,
4,\"Say \"\"hi\"\"\",,,2020-01-13
";

/// A package with the artifacts of one build, which all tests share.
fn project() -> Project {
    static ARTIFACTS: LazyLock<[String; 2]> = LazyLock::new(|| {
        let built = Project::built(SCHEMA);
        [built.read(".checks/catalog.ron"), built.read(".checks/model.ron")]
    });
    let project = Project::new();
    project.write(".checks/catalog.ron", &ARTIFACTS[0]).write(".checks/model.ron", &ARTIFACTS[1]);
    project
}

fn validate(file: &str, contents: impl AsRef<[u8]>, options: &[&str]) -> Run {
    project().write(file, contents).run_json(&[&["validate", file], options].concat())
}

/// Summarizes each output line as its record number, its SQLSTATEs and what is undecided:
/// `2 23514 ?released`.
fn outline(run: &Run) -> String {
    let lines = run.json().into_iter().map(|line| {
        let states = line["violations"]
            .as_array()
            .unwrap()
            .iter()
            .map(|violation| format!(" {}", violation["sqlstate"].as_str().unwrap()));
        let undecided = line["undecided"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| format!(" ?{}", name.as_str().unwrap()));
        format!("{}{}", line["record"], states.chain(undecided).collect::<String>())
    });
    lines.collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn check(file: &str, contents: impl AsRef<[u8]>, options: &[&str], expected: &str) -> Run {
    let run = validate(file, contents, options);
    assert_eq!(outline(&run), expected, "{run:?}");
    run
}

#[test]
fn people_see_each_fault_in_its_line_and_a_summary() {
    let run = project().write("film.csv", FILMS).run(&["validate", "film.csv"]).exits(1);
    insta::assert_snapshot!(run.stdout + "--- stderr\n" + &run.stderr);
}

#[test]
fn json_has_a_line_for_each_record_with_something_to_say() {
    insta::assert_snapshot!(validate("film.csv", FILMS, &[]).exits(1).stdout);
}

#[test]
fn undecided_rows_alone_are_no_failure() {
    check("film.csv", "id,title,released\n1,a,01/02/2025\n", &[], "1 ?released")
        .exits(0)
        .says("DateStyle");
}

#[test]
fn a_partial_row_leaves_absent_columns_unknown() {
    check("film.jsonl", r#"{"price": 1, "running_time": 1}"#, &[], "1 23502 23502").exits(1);
    check(
        "film.jsonl",
        r#"{"price": 1, "running_time": 1}"#,
        &["--partial"],
        "1 ?film_title_check",
    )
    .exits(0);
}

#[test]
fn only_human_output_is_capped_and_order_holds_across_threads() {
    let rows: String = (1..=30_000)
        .map(|id| format!("{},a,{}\n", id % 29_999, if id % 500 == 0 { -1 } else { 1 }))
        .collect();
    let project = project();
    project.write("film.csv", format!("id,title,price\n{rows}"));
    let capped = project
        .run(&["validate", "film.csv"])
        .exits(1)
        .says("Showed 50 of 61 faults")
        .says("60  film: price must be at least 0");
    assert_eq!(capped.stdout.matches("error[").count(), 50);
    assert_eq!(
        project
            .run(&["validate", "film.csv", "--all"])
            .omits("Showed")
            .stdout
            .matches("error[")
            .count(),
        61
    );
    let lines = project.run_json(&["validate", "film.csv"]).json();
    assert!(
        lines
            .iter()
            .map(|line| (line["record"].as_u64(), line["line"].as_u64()))
            .eq((1..=60).map(|n| (Some(n * 500), Some(n * 500 + 1))))
    );
    assert_eq!(
        lines[59]["violations"][0]["first"],
        json!({"record": 1, "file": "film.csv", "line": 2})
    );
}

#[test]
fn keys_are_compared_as_stored_and_across_files_and_formats() {
    let project = project();
    project
        .write("film.csv", "id,title\n01,a\n")
        .write("more.sql", "\nINSERT INTO film VALUES (2, 'b'), (1.0, 'c');");
    let run = project
        .run_json(&["validate", "film.csv", "more.sql"])
        .exits(1)
        .says("record 1 at film.csv:2 has the same key");
    assert_eq!(outline(&run), "2 23505");
}

#[test]
fn the_table_is_named_or_evident() {
    validate("Film.csv", "id,title\n1,a\n", &[]).exits(0).says("for film, the table of that name");
    let unclear = validate("films.csv", "id,title\n", &[]).exits(2).says("perhaps with `film`");
    assert_eq!(unclear.codes(), ["which_table"]);
    assert_eq!(
        validate("a.csv", "", &["--table", "flim"]).exits(2).json()[0]["candidates"],
        json!(["film"])
    );
    let project = project();
    project.config("include-tables = [\"tag\"]").run(&["build", "--offline"]).exits(0);
    project
        .run_with_input(&["validate", "-"], b"name\na\n")
        .exits(0)
        .says("<stdin> as CSV for tag, the only table");
    project
        .run_with_input(&["validate", "-"], b"INSERT INTO film VALUES (1);")
        .exits(0)
        .says("the config leaves the table out");
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let run = project().write("film.csv", FILMS).run(&["validate", "note.csv", "film.csv"]);
    run.exits(2).says("cannot read note.csv").says("must be at most 240").says("Incomplete");
    validate("film.xlsx", b"PK\x03\x04", &[]).exits(2).says("save it as CSV");
    Project::new().run(&["validate", "film.csv"]).exits(2).says("cargo checks build");
}

#[test]
fn sensitive_values_are_never_shown() {
    let project = project();
    project.config("sensitive = [\"account.password\"]").run(&["build", "--offline"]).exits(0);
    project
        .write("account.csv", "name,password\nroot,hunter2\nb,hunter2\nc,d,hunter2\n\"e,hunter2")
        .write("account.jsonl", "{\"name\":\"root\",\"password\":\"hunter2\"}\n{\"password\":hunter2}\n\"hunter2\"")
        .write("a.sql", "INSERT INTO account VALUES ('root', 'hunter2'::int), ('hunter2'); INSERT INTO tag VALUES (NULL);\nUPDATE account SET password = 'it's hunter2");
    for format in ["human", "json"] {
        let arguments =
            ["validate", "account.csv", "account.jsonl", "a.sql", "--message-format", format];
        project.run(&arguments).exits(1).says("root").omits("hunter");
    }
}
