//! JSON and SQL files.

use super::{check, outline, project, validate};

const OBJECTS: [&str; 3] =
    [r#"{"id": 1, "title": "a,]\"}"}"#, r#"{"id": 2, "title": ""}"#, r#"{"id": 1, "title": "c"}"#];

#[test]
fn objects_may_be_lines_an_array_or_spread() {
    let spread = |text: String| text.replace(", ", ",\n  ").replace('{', "{\n  ");
    let array = format!("[{}]", OBJECTS.join(","));
    for text in [
        OBJECTS.join("\n"),
        OBJECTS.join("\r\n\r\n"),
        format!("\u{feff}\n{array}\n"),
        spread(array),
        spread(OBJECTS.join("\n")),
    ] {
        for file in ["film.json", "film.jsonl", "film"] {
            check(file, &text, &[], "2 23514, 3 23505").says("Checked 3 records");
        }
    }
    check("film.json", " [ ] ", &[], "").exits(0);
}

#[test]
fn a_record_means_what_json_to_record_makes_of_it() {
    let lines = [
        r#"{"n": "x", "n": 1, "body": {"a": [1]}, "details": 1e400}"#,
        r#"{"n": 9007199254740992}"#,
        r#"{"\u006e": 9007199254740993}"#,
        r#"{"n": 1.0}"#,
        r#"{"N": "x", "bdy": 1}"#,
        r#"{"bdy": "\u0000"}"#,
    ];
    let run = check("note.jsonl", lines.join("\n"), &[], "3 23514, 4 22P02, 6 22P05")
        .says("did you mean `body`?");
    assert_eq!(run.stderr.matches("note.jsonl:5: the key").count(), 2, "{run:?}");
    assert_eq!(run.stderr.matches("ignored_key").count(), 2);
}

#[test]
fn reading_goes_on_after_malformed_json() {
    check(
        "note.jsonl",
        "{\"n\":\n[1]\n{\"n\": \"x\"}\n{} {}\nnull\n{}",
        &[],
        "1 22P02, 2 22023, 3 22P02, 4 22P02, 5 22023",
    );
    check("note.jsonl", "[{}]\n{}", &[], "1 22023");
    check("note.json", "[{}, 5, {\"n\": }, {},]", &[], "2 22023, 3 22P02, 5 22P02");
    check("note.json", "[{}, {}", &[], "3 22P02").says("must be closed");
    check("note.json", "[{}] {}", &[], "2 22P02").says("nothing may follow");
}

#[test]
fn a_script_points_at_each_literal_and_shows_what_it_could_not_check() {
    let script = "\
INSERT INTO film (id, title, price) VALUES
  (1, 'Alien', -1),
  (2, upper('x'), true),
  (3, 'Heat');
UPDATE film SET running_time = 999, titel = 'x' WHERE id = 1;
INSERT INTO film (id, title) VALUES (4, 'Up'
;
INSERT INTO flim VALUES (5);
INSERT INTO film SELECT * FROM film;
";
    let run = project().write("seed.sql", script).run(&["validate", "seed.sql"]).exits(1);
    insta::assert_snapshot!(run.stdout + "--- stderr\n" + &run.stderr);
}

#[test]
fn a_slip_is_never_passed_as_valid() {
    let typos = [
        "INSRT INTO tag VALUES ('a')",
        "INSERT tag VALUES ('a')",
        "INSERT INTO tag VALUE ('a')",
        "INSERT INTO tag VALUES ('a') ('b')",
        "INSERT INTO tag VALUES ('a'),",
        "INSERT INTO tag VALUES ('a',)",
        "INSERT INTO tag VALUES ('a' 'b')",
        "INSERT INTO tag VALUES ('a' ||)",
        "INSERT INTO tag VALUES ('a') INSERT INTO tag VALUES (NULL)",
        "INSERT INTO `tag` VALUES ('a')",
        "UPDATE film SET id = 1 title = 'a'",
        "UPDATE tag SET name = 'a' WHERE true UPDATE tag SET name = NULL",
        "BEGIN INSERT INTO tag VALUES (NULL)",
        "INSERT INTO tag VALUES ('it's')",
    ];
    let expected: Vec<String> =
        (1..=typos.len()).map(|record| format!("{record} ?unreadable statement")).collect();
    check("a.sql", typos.join(";\n"), &[], &expected.join(", "))
        .exits(1)
        .says("14 statements could not be read");
}

#[test]
fn what_only_the_database_can_run_is_shown_and_fails_nothing() {
    let script = "\\i more.sql\nDO $$ BEGIN INSERT INTO tag VALUES (NULL); END $$; COPY tag FROM '/a'; COPY tag TO STDOUT;";
    check(
        "a.sql",
        script,
        &[],
        "1 ?unchecked statement, 2 ?unchecked statement, 3 ?unchecked statement",
    )
    .exits(0)
    .says("3 statements not checked");
}

#[test]
fn a_dump_is_checked_in_both_its_forms() {
    let head = "--\n-- PostgreSQL database dump\n--\n\\restrict abc\nSET client_encoding = 'UTF8';\nSET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.tag (name text NOT NULL);\nALTER TABLE public.tag OWNER TO me;\n";
    let copies = "COPY public.film (id, title) FROM stdin;\n1\tit's; \\\\\n1\t\\N\n\\.\n\nCOPY public.tag (name) FROM stdin;\n\n\\N\n\\.\n";
    let inserts = "INSERT INTO public.film VALUES (1, 'it''s; \\');\nINSERT INTO public.film VALUES\n\t(1, NULL);\nINSERT INTO public.tag VALUES (''), (NULL);";
    for data in [copies, inserts] {
        let dump = format!(
            "{head}{data}\nSELECT pg_catalog.setval('public.s', 1, true);\n\\unrestrict abc\n"
        );
        check("dump.sql", &dump, &[], "2 23505 23502, 4 23502");
        check("dump", dump.replace('\n', "\r\n"), &[], "2 23505 23502, 4 23502");
    }
}

#[test]
fn a_script_is_streamed_with_its_settings() {
    let inserts: String = (0..3000)
        .map(|id| {
            format!(
                "INSERT INTO film (id, title) VALUES ({id}, 'a\\';é'); -- a comment; with 'quotes\n"
            )
        })
        .collect();
    let rows = "a line that is long enough to fill several windows\n".repeat(6000);
    let script = format!(
        "SET standard_conforming_strings = off;\n{inserts}COPY tag FROM stdin CSV HEADER;\n\n{rows}\n\\.\nINSERT INTO film VALUES (0, 'b');\nCOPY nowhere FROM stdin;\n{rows}\\.\nINSERT INTO tag VALUES (NULL);"
    );
    let run = check(
        "a.sql",
        script,
        &[],
        "9001 23502, 9002 23505, 9003 ?unreadable statement, 9004 23502",
    );
    assert_eq!(run.json()[3]["line"], 15_009);
}

#[test]
fn standard_input_is_known_by_its_content_unless_the_format_is_named() {
    let (project, arguments) =
        (project(), ["validate", "-", "--table", "tag", "--message-format", "json"]);
    for input in [
        "name\n\n",
        "{}",
        "[{}]",
        "/* seed */ insert into tag values (null)",
        "BEGIN;\nUPDATE tag SET name = NULL;",
    ] {
        assert_eq!(
            outline(&project.run_with_input(&arguments, input.as_bytes())),
            "1 23502",
            "{input}"
        );
    }
    check("tag.csv", "a\n\\N\n", &["--format", "text"], "2 23502");
    validate("tag.csv", "", &["--format", "xml"]).exits(2);
}
