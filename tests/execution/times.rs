//! Compares dates, times and intervals with PostgreSQL. A decided result must hold under every
//! `DateStyle` and `TimeZone`.

mod fields;
mod samples;

use checks_script::quote;
use checks_values::Function::*;
use checks_values::{self as sql, Context, Truth, Value, cast, input, output, text};

use self::samples::*;
use crate::differential::{DiffTester, SqlType, TEXT, TestCase, assert_no_panic};

const SETTINGS: [&str; 3] = [
    "SET DateStyle = 'ISO, MDY'; SET TimeZone = 'America/New_York'",
    "SET DateStyle = 'ISO, DMY'; SET TimeZone = 'Pacific/Apia'",
    "SET DateStyle = 'ISO, YMD'; SET TimeZone = 'Australia/Lord_Howe'",
];

/// More zones, most with unusual histories. They are used when a test case has over 100 rows.
const MORE_ZONES: [&str; 7] = [
    "UTC",
    "Pacific/Kiritimati",
    "Asia/Manila",
    "Africa/Monrovia",
    "Asia/Kathmandu",
    "America/Sao_Paulo",
    "Antarctica/Casey",
];

#[test]
fn fuzz_text_is_read_as_every_server_reads_it() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = DiffTester::new(
            "CREATE FUNCTION standard(t text) RETURNS interval LANGUAGE plpgsql
         SET IntervalStyle = sql_standard AS 'BEGIN RETURN t::interval; END'",
            random,
        );
        tester.rows *= 2;
        for (index, settings) in SETTINGS.iter().enumerate() {
            tester.database.execute(settings).unwrap();
            // Which error comes first depends on the date order, and on the zones that the server
            // knows.
            tester.has_one_sqlstate =
                if index == 0 { |text| !text.contains(char::is_alphabetic) } else { |_| false };
            for ty in [DATE, TIME, TIMETZ, STAMP0, INSTANT] {
                check_input(&mut tester, "a", ty);
            }
        }
        check_input(&mut tester, "standard(a::text)", INTERVAL);
        for ty in [INTERVAL].into_iter().chain(NARROW_INTERVALS) {
            check_input(&mut tester, "a", ty);
        }
        tester.finish(0.35);
    });
}

#[test]
fn fuzz_casts_and_comparisons_hold_in_every_zone() {
    in_every_zone(0.25, |tester| {
        for from in [DATE, STAMP, INSTANT] {
            for to in [DATE, STAMP0, INSTANT, INSTANT0] {
                tester.check_cast(from, to, plain);
            }
        }
        let others = [
            (STAMP, TIME),
            (INSTANT, TIME0),
            (TIMETZ, TIME),
            (INTERVAL, TIME),
            (TIME, INTERVAL),
            (TIME, TEXT),
            (TIMETZ, TEXT),
        ];
        for (from, to) in others.into_iter().chain(NARROW_INTERVALS.map(|to| (INTERVAL, to))) {
            tester.check_cast(from, to, plain);
        }
        for ty in [DATE, TIME, TIMETZ, STAMP, INSTANT, INSTANT0, INTERVAL] {
            tester.check_order(ty, plain);
        }
    });
}

#[test]
fn fuzz_arithmetic_holds_in_every_zone() {
    in_every_zone(0.4, |tester| {
        let both = [("a + b", TimeAdd), ("a - b", TimeSubtract)];
        for ty in [TIME, TIMETZ, STAMP, INSTANT, INTERVAL] {
            tester.check_functions(&[ty, INTERVAL], ty, &both, plain);
        }
        tester.check_functions(&[DATE, INTERVAL], STAMP, &both, plain);
        tester.check_functions(&[DATE, DAYS], DATE, &both, plain);
        tester.check_functions(&[DATE, TIME], STAMP, &both[..1], plain);
        tester.check_functions(&[DATE, TIMETZ], INSTANT, &both[..1], plain);
        tester.check_functions(&[DATE, DATE], DAYS, &both[1..], plain);
        tester.check_functions(&[TIME, TIME], INTERVAL, &both[1..], plain);
        tester.check_functions(&[INTERVAL], INTERVAL, &[("-a", IntervalNegate)], plain);
        tester.check_functions(
            &[INTERVAL, FLOAT],
            INTERVAL,
            &[("a * b", IntervalMultiply), ("a / b", IntervalDivide)],
            plain,
        );
        for (ty, other) in [(STAMP, INSTANT), (INSTANT, STAMP)] {
            tester.check_functions(
                &[ty, ty],
                INTERVAL,
                &[("a - b", TimeSubtract), ("age(a, b)", Age)],
                plain,
            );
            tester.check_functions(&[ty], BOOL, &[("isfinite(a)", IsFinite)], plain);
            tester.check_functions(&[ty, ZONE], other, &[("a AT TIME ZONE b", AtTimeZone)], plain);
            tester.check_functions(
                &[ty, INTERVAL],
                other,
                &[("a AT TIME ZONE b", AtTimeZone)],
                plain,
            );
        }
        tester.check_functions(&[TIMETZ, ZONE], TIMETZ, &[("a AT TIME ZONE b", AtTimeZone)], plain);
    });
}

#[test]
fn fuzz_fields_hold_in_every_zone() {
    in_every_zone(0.5, |tester| {
        let has_numeric_extract = tester.database.major_version().unwrap() >= 14;
        for ty in [TIME, TIMETZ, STAMP, INSTANT, INTERVAL] {
            tester.check_functions(&[FIELD, ty], FLOAT, &[("date_part(a, b)", DatePart)], plain);
        }
        for ty in [DATE, TIME, STAMP, INSTANT, INTERVAL].into_iter().filter(|_| has_numeric_extract)
        {
            tester.check_functions(
                &[FIELD, ty],
                NUMERIC,
                &[("pg_catalog.extract(a, b)", Extract)],
                plain,
            );
        }
        for ty in [STAMP, INSTANT, INTERVAL] {
            tester.check_functions(&[FIELD, ty], ty, &[("date_trunc(a, b)", DateTrunc)], plain);
        }
        let is_truncated = TestCase {
            expression: "b = date_trunc(a, b)",
            operands: &[FIELD, INSTANT],
            result: BOOL,
            primitive: &|cx, all| sql::eq(all[1], sql::date_trunc(cx, all[0], all[1])).value(),
        };
        tester.check_random(&is_truncated, plain);
        let of_age = TestCase {
            expression: "date_part(a, age(b, c))",
            operands: &[FIELD, INSTANT, INSTANT],
            result: FLOAT,
            primitive: &|cx, all| sql::date_part(cx, all[0], sql::age(cx, all[1], all[2])),
        };
        tester.check_random(&of_age, plain);
    });
}

#[test]
fn usual_text_is_decided() {
    let check = |ty: SqlType, text, expected: &str| {
        let cx = Context::new();
        let read = match input(&cx, text, &ty.1) {
            Value::Error(fault) => fault.sqlstate(),
            value => output(&cx, value).unwrap_or("undecided"),
        };
        assert_eq!(read, expected, "{text}");
    };
    for text in [
        "2025-01-15",
        " 2025/1/15 ",
        "20250115",
        "January 15, 2025",
        "15-Jan-2025",
        "2025-015",
        "2025-01-15T23:00:00-08:00",
    ] {
        check(DATE, text, "2025-01-15");
    }
    check(DATE, "01/02/2025", "undecided");
    check(DATE, "2025-02-29", "22008");
    check(DATE, "2025-13-45", "22008");
    check(DATE, "", "22007");
    check(DATE, "not a date", "22007");
    check(STAMP, "0044-03-15 24:00 BC", "0044-03-16 00:00:00 BC");
    check(STAMP0, "2016-12-31T23:59:60Z", "2017-01-01 00:00:00");
    check(INSTANT, "Wed, 15 Jan 2025 10:00:00 +0530", "2025-01-15 04:30:00+00");
    check(INSTANT, "2025-01-15 10:00+16", "22009");
    check(TIME, "1:05 pm", "13:05:00");
    check(TIME, "25:00", "22008");
    check(INTERVAL, "P1Y2M3DT4H", "1 year 2 mons 3 days 04:00:00");
    check(INTERVAL, "1.5 weeks ago", "-10 days -12:00:00");
    check(INTERVAL, "-1 2:00", "undecided");
    check(INTERVAL, "soon", "22007");
}

#[test]
fn usual_rules_are_decided_whatever_the_clock_and_zone() {
    let cx = &Context::new();
    let of = |ty: SqlType, text| input(cx, text, &ty.1);
    let today = cast(cx, sql::now(cx), &DATE.1);
    assert_eq!(sql::le(of(DATE, "2999-01-01"), today), Truth::FALSE);
    assert_eq!(sql::le(of(DATE, "1990-05-01"), today), Truth::TRUE);
    assert_eq!(sql::le(of(DATE, "tomorrow"), today), Truth::EITHER);

    let is_start = |field, time| sql::eq(time, sql::date_trunc(cx, text(field), time));
    assert_eq!(is_start("minute", of(INSTANT, "2025-01-15 10:00:30Z")), Truth::FALSE);
    assert_eq!(is_start("hour", of(INSTANT, "2025-01-15 10:07Z")), Truth::FALSE);
    assert_eq!(is_start("hour", of(INSTANT, "2025-01-15 10:30Z")), Truth::EITHER);
    for (date, expected) in [("2025-03-01", true), ("2025-03-02", false), ("2025-03-31", false)] {
        assert_eq!(is_start("month", cast(cx, of(DATE, date), &INSTANT.1)), Truth::known(expected));
    }

    let age =
        sql::age(cx, cast(cx, today, &INSTANT.1), cast(cx, of(DATE, "1990-05-01"), &INSTANT.1));
    assert_eq!(sql::ge(age, of(INTERVAL, "18 years")), Truth::TRUE);
    assert_eq!(sql::lt(sql::extract(cx, text("year"), age), sql::numeric(18, 0)), Truth::FALSE);
}

#[test]
fn fuzz_any_text_is_survived() {
    let types = [
        DATE,
        TIME0,
        TIMETZ,
        STAMP,
        STAMP0,
        INSTANT,
        INSTANT0,
        INTERVAL,
        NARROW_INTERVALS[4],
        DAYS,
        FLOAT,
        FIELD,
        ZONE,
    ];
    let functions = [
        TimeAdd,
        TimeSubtract,
        IntervalNegate,
        IntervalMultiply,
        IntervalDivide,
        Extract,
        DatePart,
        DateTrunc,
        AtTimeZone,
        IsFinite,
        Age,
    ];
    assert_no_panic(&types, &functions, |random, ty| {
        if random.bool() { awkward(random, ty) } else { plain(random, ty) }
    });
}

fn check_input(tester: &mut DiffTester, expression: &str, ty: SqlType) {
    // `standard` must receive the original text, so the server's operand is declared as `text`.
    let operand = if expression == "a" { ty } else { SqlType("text", ty.1) };
    tester.check_random(
        &TestCase { expression, operands: &[operand], result: ty, primitive: &|_, all| all[0] },
        awkward,
    );
}

fn in_every_zone(most_undecided: f64, run_checks: impl Fn(&mut DiffTester)) {
    checks_fuzz::run(1..2, |random| {
        let mut tester = DiffTester::new("", random);
        let more =
            MORE_ZONES.map(|zone| format!("SET TimeZone = {}", quote::standard_literal(zone)));
        let more = if tester.rows > 100 { &more[..] } else { &[] };
        for settings in SETTINGS.into_iter().chain(more.iter().map(String::as_str)) {
            assert!(tester.database.execute(settings).is_ok(), "{settings}");
            run_checks(&mut tester);
        }
        tester.finish(most_undecided);
    });
}
