//! Tests of statement splitting.

use super::*;

#[track_caller]
fn check(script: &str, expected: &[&str]) {
    let show = |item: Item| match item.kind {
        ItemKind::Statement | ItemKind::Command => script[item.span].to_owned(),
        ItemKind::Copy { data } => format!("{} <{}>", &script[item.span], &script[data]),
    };
    assert_eq!(split(script).map(show).collect::<Vec<_>>(), expected);
}

/// Each of these is one statement.
const WHOLE: &[&str] = &[
    "SELECT ';', \";\", 'it''s;', \"a\"\";\"",
    r"SELECT '\', E'\';', e'\\'",
    "SELECT E'a' -- ;\n '\\';'",
    r"SELECT date'\'",
    "SELECT $$;$$, $a$ $$; $b$ $a$, $é$;$é$",
    "SELECT a$$, $1, b$c$",
    "SELECT /* ; /* ; */ ' */ 1 -- ;'\n + 2",
    "CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)",
    "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN a THEN 1 END; SELECT t.end, 1 AS case; END",
    "CREATE FUNCTION begin() RETURNS int RETURN CASE WHEN a THEN 1 END",
    "BEGIN",
    "COPY (SELECT FROM stdin) TO stdout",
];

#[test]
fn fuzz_a_semicolon_ends_a_statement_only_outside_quotes_comments_and_bodies() {
    checks_fuzz::run(0..500, |random| {
        let statements: Vec<_> = (0..4).map(|_| *random.choice(WHOLE).unwrap()).collect();
        let gap = random.choice([";", ";\r\n", " ; ;", "; -- '\n", "/* $$ */;\u{feff}"]).unwrap();
        check(&statements.join(gap), &statements);
    });
}

#[test]
fn what_is_never_closed_runs_to_the_end() {
    for open in ["'", "\"", "$a$", "/*", "("] {
        let script = format!("SELECT {open} a; b");
        check(&script, &[&script]);
    }
}

#[test]
fn an_old_dump_turns_backslash_escapes_on() {
    let off = "SET standard_conforming_strings = off";
    let reset = "RESET standard_conforming_strings";
    check(&format!(r"{off}; a '\';'; {reset}; b '\'; c"), &[off, r"a '\';'", reset, r"b '\'", "c"]);
}

#[test]
fn a_command_takes_the_rest_of_its_line() {
    check("\\restrict a;'b\r\nSELECT 1 \\g\nx", &["\\restrict a;'b", "SELECT 1", "\\g", "x"]);
}

#[test]
fn copy_data_is_not_sql() {
    check("COPY t (a) FROM stdin;\n';\n\\N\n\\.\nx", &["COPY t (a) FROM stdin <';\n\\N\n>", "x"]);
    check("copy t from STDIN\n;\r\n1\r\n\\. \r\nx", &["copy t from STDIN <1\r\n>", "x"]);
    check("\\copy t from stdin\n;\n\\.\nx", &["\\copy t from stdin <;\n>", "x"]);
    check("COPY t FROM stdin;\n1", &["COPY t FROM stdin <1>"]);
    check(
        "COPY a FROM stdin; COPY b FROM stdin; x;\n1\n\\.\n2\n\\.\ny",
        &["COPY a FROM stdin <1\n>", "COPY b FROM stdin <2\n>", "x", "y"],
    );
}

const FRAGMENTS: &[&str] = &[
    "'",
    "\"",
    "E'",
    "\\",
    "$",
    "$$",
    "$a$",
    "$1",
    "/*",
    "*/",
    "--",
    "\n",
    "\r",
    " ",
    ";",
    "(",
    ")",
    "é",
    "😀",
    "\u{feff}",
    "\u{85}",
    "a",
    "create ",
    "begin atomic ",
    "case ",
    "end ",
    "copy t from stdin",
    "\\.\n",
    "set standard_conforming_strings=off;",
];

#[test]
fn fuzz_any_text_splits_into_ordered_slices_of_itself() {
    checks_fuzz::run(0..20_000, |random| {
        let script: String =
            (0..random.usize(..24)).map(|_| *random.choice(FRAGMENTS).unwrap()).collect();
        let mut end = 0;
        for Item { kind, span } in split(&script) {
            assert!(end <= span.start && !script[span.clone()].is_empty(), "{script:?}");
            if let ItemKind::Copy { data } = kind {
                assert!(span.end <= data.start && script.get(data).is_some(), "{script:?}");
            }
            end = span.end;
        }
        let mut bytes = script.into_bytes();
        bytes.insert(random.usize(..=bytes.len()), random.u8(..));
        #[cfg(feature = "encodings")]
        assert!(!crate::decode(&bytes).is_ok_and(|text| text.contains('\0')));
    });
}

/// A quadratic algorithm would take hours on any of these inputs.
#[test]
fn long_repetitions_are_linear() {
    const TIMES: usize = 100_000;
    for fragment in
        FRAGMENTS.iter().chain(&["copy t from stdin;", "''\n", "'' -- \n", "$a$b", "\\x\n"])
    {
        assert!(split(&fragment.repeat(TIMES)).count() <= TIMES, "{fragment:?}");
    }
    let near_misses = format!("${0}${1}", "a".repeat(TIMES), "$".repeat(TIMES * 2));
    assert_eq!(split(&near_misses).count(), 1);
}
