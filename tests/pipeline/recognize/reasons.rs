//! What is left to the database, why, and which part of it is underlined.

use std::fmt::Write;

use checks_model::{Locale, QualifiedName};
use checks_recognizer::{Options, recognize};
use checks_tests::database_with;

const SCHEMA: &str = "
    CREATE EXTENSION citext;
    CREATE FUNCTION queries(integer) RETURNS boolean LANGUAGE sql AS 'SELECT count(*) > $1 FROM pg_class';
    CREATE FUNCTION nests(integer) RETURNS boolean LANGUAGE sql AS 'SELECT $1 > 0 AND queries($1)';
    CREATE FUNCTION loops(n integer) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN LOOP RETURN true; END LOOP; END';
    CREATE FUNCTION recurses(n integer) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RETURN n < 1 OR recurses(n - 1); END';
    CREATE FUNCTION compiled(integer) RETURNS integer LANGUAGE internal STRICT AS 'int4abs';
    CREATE FUNCTION md5(text) RETURNS text LANGUAGE sql AS 'SELECT $1';
    CREATE FUNCTION hashes(text) RETURNS boolean LANGUAGE sql AS 'SELECT md5($1) = $1';
    CREATE SCHEMA aside;
    CREATE FUNCTION aside.length(varchar) RETURNS integer LANGUAGE sql AS 'SELECT 1';
    CREATE FUNCTION measures(varchar) RETURNS boolean LANGUAGE sql AS 'SELECT length($1) = 1';
    CREATE TABLE t (n integer, s text, v varchar, ci citext, d date, ns integer[], doc tsvector);
";

#[test]
fn each_obstacle_is_named_and_placed() {
    check(&[
        ("to_hex(n) <> 'é'", "to_hex", "the function to_hex is not supported"),
        ("'é' <> to_hex(n)", "to_hex", "the function to_hex is not supported"),
        ("s ~<~ 'a'", "~<~", "the operator text ~<~ text is not supported"),
        ("doc <> ''", "tsvector", "the type tsvector is not supported"),
        ("d::text <> s", "text", "the cast from date to text is not supported"),
        ("s ~ v", "~", "its pattern is not a constant"),
        ("random() < n", "random", "the result of random changes from call to call"),
        (
            "current_setting('a.b') = s",
            "current_setting",
            "current_setting depends on the connection or on stored data",
        ),
        (
            "s = CURRENT_USER",
            "CURRENT_USER",
            "current_user depends on the connection or on stored data",
        ),
        ("t IS NOT NULL", "*", "it reads the whole row, which is not a column's value"),
        ("tableoid IS NOT NULL", "tableoid", "it reads tableoid, which is not a column's value"),
        ("n > 1 / 0", "/", "a constant part of it raises an error: a division by zero"),
        ("nests(n)", "public.nests", "in the function queries, it runs a query"),
        ("loops(n)", "public.loops", "the function loops does more than return an expression"),
        ("recurses(n)", "public.recurses", "the function recurses calls itself"),
        ("compiled(n) > 0", "public.compiled", "the function compiled is written in internal"),
        ("hashes(s)", "public.hashes", "in the function hashes, the function md5 is not supported"),
        (
            "measures(v)",
            "public.measures",
            "in the function measures, what length names depends on the caller's search_path",
        ),
    ]);
}

#[test]
fn another_encoding_takes_away_only_what_depends_on_it() {
    let sql = "CREATE TABLE t (s text, b bytea, CONSTRAINT bytes CHECK (octet_length(s) > 1),
        CONSTRAINT binary_bytes CHECK (length(b) > 1), CONSTRAINT characters CHECK (length(s) > 1), CONSTRAINT list CHECK (s = 'a'))";
    let mut snapshot = database_with(sql).snapshot().unwrap();
    for (encoding, expected) in
        [("UTF8", &[][..]), ("LATIN1", &["bytes"]), ("SQL_ASCII", &["bytes", "characters"])]
    {
        snapshot.encoding = encoding.to_owned();
        let model = recognize(&snapshot, &Options { locale: Locale::C }).unwrap();
        let lost: Vec<_> = model.tables()[0]
            .checks
            .iter()
            .flat_map(|check| check.unrecognized())
            .map(|part| &part.constraint)
            .collect();
        assert_eq!(lost, expected, "{encoding}");
    }
}

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    let mut sql = SCHEMA.to_owned();
    for (at, (expression, ..)) in cases.iter().enumerate() {
        writeln!(sql, "ALTER TABLE t ADD CONSTRAINT c{at:03} CHECK ({expression}) NOT VALID;")
            .unwrap();
    }
    let model = super::model(&sql);
    let checks = &model.table(&QualifiedName::new("public", "t")).unwrap().checks;
    assert_eq!(checks.len(), cases.len());
    let faults =
        checks.iter().zip(cases).filter_map(|(check, (expression, underlined, reason))| {
            let found = check.unrecognized().next().map(|part| {
                (
                    part.obstacle.map(|(start, end)| &part.rendered[start..end]),
                    part.reason.to_string(),
                )
            });
            (found != Some((Some(underlined), (*reason).to_owned())))
                .then(|| format!("{expression}: {found:?}"))
        });
    assert_eq!(faults.collect::<Vec<_>>(), [""; 0]);
}
