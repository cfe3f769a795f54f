//! Compares the value primitives with PostgreSQL.

#![allow(clippy::expect_used, reason = "a helper fails its test")]

mod functions;
mod samples;

use checks_values::{
    self as sql, Comparison, Context, Locale, Truth, Value, assign, can_cast, cast, compare,
    from_json,
};
use fastrand::Rng;

use self::samples::*;
use crate::differential::{DiffTester, SqlType, TEXT, TestCase};

const NUMBERS: [SqlType; 10] =
    [INT2, INT4, INT8, FLOAT4, FLOAT8, NUMERIC, MONEY, WIDE, HUNDREDS, TINY];
const OTHERS: [SqlType; 15] = [
    BOOL, TEXT, VARCHAR, CHAR, BYTEA, UUID, MOOD, INTS, TEXTS, VARCHARS, NUMERICS, INT_RANGE,
    NUM_RANGE, PAIR, NEST,
];

#[test]
fn fuzz_text_is_read_as_postgresql_reads_it() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        tester.is_accepted_elsewhere = |text| {
            let text = text.to_lowercase();
            let marks = ["_", "0x", "0o", "0b", "e ", "e\n", "e\u{b}", "inf"];
            marks.iter().any(|mark| text.contains(mark))
        };
        for ty in types(&mut tester) {
            let mut texts: Vec<_> = listed(ty).split('|').map(str::to_owned).collect();
            texts.extend((0..tester.rows).map(|_| random_text(&mut tester.random, ty)));
            check_input(&mut tester, ty, texts);
        }
        for (ty, open, close) in [(TEXTS, '{', '}'), (PAIR, '(', ')'), (NUM_RANGE, '[', ')')] {
            let marks = [open, close, ',', '"', '\\', ' ', '1'];
            let texts = (0..tester.rows * 4).map(|index| punctuation(index, &marks));
            check_input(
                &mut tester,
                ty,
                texts.map(|text| format!("{open}{text}{close}")).collect(),
            );
        }
        tester.finish(0.03);
    });
}

#[test]
fn fuzz_json_is_read_as_json_to_record_reads_it() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        let rows: Vec<_> = JSONS.split('|').map(|json| vec![Some(json.to_owned())]).collect();
        for ty in [BOOL, INT4, MONEY, TEXT, VARCHAR, INTS, TEXTS, INT_RANGE, PAIR, NEST] {
            let case = TestCase {
                expression: &via_json_to_record("a::json", ty),
                operands: &[TEXT],
                result: ty,
                primitive: &|cx, operands| match operands[0] {
                    Value::Text(json) => from_json(cx, json, &ty.1),
                    _ => sql::UNKNOWN,
                },
            };
            tester.check_rows(&case, &rows);
        }
        tester.finish(0.01);
    });
}

#[test]
fn fuzz_casts_and_assignments_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        let types = types(&mut tester);
        let mut pairs = vec![
            (BOOL, INT4),
            (INT4, BOOL),
            (NUMERICS, INTS),
            (TEXTS, VARCHARS),
            (INTS, TEXTS),
            (TEXT, CHAR),
        ];
        for from in [INT4, INT8, FLOAT4, FLOAT8, NUMERIC] {
            pairs.extend(
                types
                    .iter()
                    .filter(|to| NUMBERS.iter().any(|one| one.0 == to.0))
                    .map(|to| (from, *to)),
            );
        }
        for from in types.iter().filter(|from| ![CHAR.0, BYTEA.0].contains(&from.0)) {
            pairs.extend([(*from, TEXT), (*from, VARCHAR)]);
        }
        for (from, to) in pairs {
            assert!(can_cast(&from.1, &to.1), "{} to {}", from.0, to.0);
            check(&mut tester, &format!("a::{}", to.0), &[from], to, &|cx, all| {
                cast(cx, all[0], &to.1)
            });
            if ![from.0, to.0].contains(&BOOL.0) {
                check(&mut tester, "a", &[from], to, &|cx, all| assign(cx, all[0], &to.1));
            }
        }
        tester.finish(0.01);
    });
}

#[test]
fn fuzz_comparisons_and_keys_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        let same =
            [BOOL, NUMERIC, FLOAT8, BYTEA, UUID, MOOD, INTS, NUMERICS, INT_RANGE, NUM_RANGE, TEXT];
        for pair in same.map(|ty| [ty, ty]).into_iter().chain([[INT2, INT8], [FLOAT4, FLOAT8]]) {
            let collation = if pair[0].0 == TEXT.0 { "COLLATE \"C\"" } else { "" };
            for (operator, how) in [
                ("=", Comparison::Eq),
                ("<", Comparison::Lt),
                (">=", Comparison::Ge),
                ("IS DISTINCT FROM", Comparison::Distinct),
            ] {
                let expression = format!("a {collation} {operator} b");
                check_condition(&mut tester, &expression, &pair, &|all| {
                    compare(all[0], how, all[1], Locale::C)
                });
            }
        }
        for ty in same.into_iter().chain([TEXTS, PAIR, NEST]) {
            check_condition(&mut tester, "ARRAY[ROW(a)] = ARRAY[ROW(b)]", &[ty, ty], &|all| {
                let (mut a, mut b) = (Vec::new(), Vec::new());
                let is_decided = sql::write_key(all[0], &mut a) && sql::write_key(all[1], &mut b);
                if is_decided { Truth::known(a == b) } else { Truth::EITHER }
            });
        }
        for ty in [INT4, PAIR, NEST] {
            check_condition(&mut tester, "a IS NULL", &[ty], &|all| sql::is_null(all[0]));
            check_condition(&mut tester, "a IS NOT NULL", &[ty], &|all| sql::is_not_null(all[0]));
        }
        check_condition(&mut tester, "a < b", &[TEXT, TEXT], &|all| {
            compare(all[0], Comparison::Lt, all[1], Locale::Unknown)
        });
        check_condition(&mut tester, "a IN (b, c)", &[SMALL; 3], &|all| {
            sql::is_in(all[0], &all[1..])
        });
        check_condition(&mut tester, "a IN ('a', '')", &[TEXT], &|all| {
            sql::text_in(all[0], &["a", ""])
        });
        check_condition(&mut tester, "length(a) <= 2", &[TEXT], &|all| {
            sql::chars_at_most(all[0], 2)
        });
        check_condition(&mut tester, "length(a) >= 2", &[TEXT], &|all| {
            sql::chars_at_least(all[0], 2)
        });
        check_condition(&mut tester, "a = ANY (b)", &[SMALL, INTS], &|all| {
            sql::any(all[1], |item| sql::eq(all[0], item))
        });
        check_condition(&mut tester, "a > ALL (b)", &[SMALL, INTS], &|all| {
            sql::all(all[1], |item| sql::gt(all[0], item))
        });
        check(
            &mut tester,
            "CASE WHEN a THEN b ELSE 1 / c END",
            &[BOOL, SMALL, SMALL],
            INT4,
            &|cx, all| {
                sql::choose(cx, all[0].truth(), all[1], sql::divide(cx, sql::int4(1), all[2]))
            },
        );
        tester.finish(0.03);
    });
}

fn new_tester(random: &Rng) -> DiffTester {
    let mut tester = DiffTester::new(SCHEMA, random);
    if version(&mut tester) < 14 {
        tester.is_accepted_elsewhere = |text| text.contains("Infinity") || text == "NaN";
    }
    tester
}

fn version(tester: &mut DiffTester) -> u32 {
    let rows = tester.database.query("SHOW server_version_num", &[]).expect("the server answers");
    rows[0][0].as_deref().and_then(|number| number.parse::<u32>().ok()).expect("it is a number")
        / 10_000
}

/// Every type that the server has: a scale outside the precision came with PostgreSQL 15.
fn types(tester: &mut DiffTester) -> Vec<SqlType> {
    let has_any_scale = version(tester) >= 15;
    let exists = |ty: &SqlType| has_any_scale || ![HUNDREDS.0, TINY.0].contains(&ty.0);
    NUMBERS.into_iter().chain(OTHERS).filter(exists).collect()
}

fn check_input(tester: &mut DiffTester, ty: SqlType, texts: Vec<String>) {
    let case = TestCase {
        expression: &via_json_to_record("to_json(a)", ty),
        operands: &[TEXT],
        result: ty,
        primitive: &|cx, operands| assign(cx, operands[0], &ty.1),
    };
    let rows: Vec<_> = texts.into_iter().map(|text| vec![Some(text)]).collect();
    tester.check_rows(&case, &rows);
}

/// SQL that converts `json` with `json_to_record`. Unlike a cast, that passes the type's modifier
/// to its input function.
fn via_json_to_record(json: &str, SqlType(ty, _): SqlType) -> String {
    format!("(SELECT v FROM json_to_record(json_build_object('v', {json})) AS given (v {ty}))")
}

fn check(
    tester: &mut DiffTester,
    expression: &str,
    operands: &[SqlType],
    result: SqlType,
    primitive: &dyn for<'v> Fn(&'v Context, &[Value<'v>]) -> Value<'v>,
) {
    let rows = rows(&mut tester.random, operands, tester.rows);
    tester.check_rows(&TestCase { expression, operands, result, primitive }, &rows);
}

fn check_condition(
    tester: &mut DiffTester,
    expression: &str,
    operands: &[SqlType],
    test: &dyn Fn(&[Value<'_>]) -> Truth,
) {
    check(tester, expression, operands, BOOL, &|_, all| test(all).value());
}
