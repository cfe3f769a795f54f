//! Tests of the text of generated code.

use std::path::Path;

use checks_model::{Function, Locale};
use checks_tests::{assert_committed, generate};

#[test]
fn the_module_in_the_runtimes_documentation_is_current() {
    let files = generate(include_str!("../../validator-runtime/doc/schema.sql"));
    let (header, film) = files[Path::new("film.rs")].split_once('\n').unwrap();
    // `include!` takes no inner attributes at its top, so the module is wrapped.
    let text = format!(
        "{header}\n// The examples in this crate's documentation use it. It is made from schema.sql.\n\
         #[allow(dead_code, non_camel_case_types)]\npub mod film {{\n{film}}}\n"
    );
    assert_committed("validator-runtime/doc", [("checks.rs".into(), text)].into());
}

#[test]
fn generated_code_can_call_every_function() {
    let listed = include_str!("../../validator-runtime/src/generated/sql.rs");
    let listed: Vec<&str> = listed.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    for function in Function::all(Locale::C) {
        assert!(listed.contains(&function.name()), "add {} to generated/sql.rs", function.name());
    }
}

#[test]
fn adding_a_column_or_a_rule_changes_no_other_line() {
    // Each optional line sorts before some of `ALWAYS`, by position or by name, and the optional
    // rules read the same columns.
    const OPTIONAL: [&str; 7] = [
        "first_column int,",
        "other_email email,",
        "CONSTRAINT a_range CHECK (length BETWEEN 1 AND 9),",
        "CONSTRAINT a_pattern CHECK (slug !~ 'x+y' OR length > 2),",
        "CONSTRAINT a_left_to_the_database CHECK (md5(slug) <> ''),",
        "CONSTRAINT a_key UNIQUE (slug, length),",
        "CONSTRAINT a_reference FOREIGN KEY (length) REFERENCES target,",
    ];
    const ALWAYS: &str = "slug text, length int, email email, nick citext UNIQUE,
        CONSTRAINT m CHECK (length <> 5), CONSTRAINT n CHECK (slug !~ 'x+y' AND slug = lower(slug))";
    let mut sql = "CREATE EXTENSION citext; CREATE DOMAIN email AS text CHECK (VALUE LIKE '%@%');
        CREATE TABLE target (id int PRIMARY KEY);"
        .to_owned();
    let pairs =
        OPTIONAL.map(|line| (ALWAYS, line)).into_iter().chain([("a int", "CHECK (a > 0),")]);
    for (number, (always, line)) in pairs.enumerate() {
        sql += &format!(
            "CREATE SCHEMA before{number} CREATE TABLE t ({always}); CREATE SCHEMA after{number} CREATE TABLE t ({line} {always});"
        );
    }
    let files = generate(&sql);
    for number in 0..=OPTIONAL.len() {
        let [before, after] = ["before", "after"].map(|schema| {
            files[Path::new(&format!("{schema}{number}/t.rs"))]
                .replace(&format!("{schema}{number}"), "s")
        });
        assert_ne!(before, after);
        let mut rest = after.lines();
        for line in before.lines() {
            assert!(rest.any(|kept| kept == line), "{line:?} changed in\n{after}");
        }
    }
}
