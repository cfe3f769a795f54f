//! Compares each function and operator with PostgreSQL's.

use checks_values::Function::{self, *};
use checks_values::{self as sql, Locale, cast, input};
use fastrand::Rng;

use super::samples::*;
use super::{check, new_tester, version};
use crate::differential::{DiffTester, SqlType, TEXT};

#[test]
fn fuzz_arithmetic_agrees() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        let integers = [[INT2, INT2], [INT2, INT4], [INT4, INT4], [INT4, INT8], [INT8, INT8]];
        for pair in integers.into_iter().chain([
            [FLOAT4, FLOAT4],
            [FLOAT4, FLOAT8],
            [FLOAT8, FLOAT8],
            [NUMERIC, NUMERIC],
        ]) {
            functions(
                &mut tester,
                &pair,
                pair[1],
                &[("a + b", Add), ("a - b", Subtract), ("a * b", Multiply), ("a / b", Divide)],
            );
        }
        for ty in [INT2, INT4, INT8] {
            functions(
                &mut tester,
                &[ty, ty],
                ty,
                &[("a % b", Remainder), ("a & b", BitAnd), ("a | b", BitOr), ("a # b", BitXor)],
            );
            functions(
                &mut tester,
                &[ty, SMALL],
                ty,
                &[("a << b", ShiftLeft), ("a >> b", ShiftRight)],
            );
            functions(&mut tester, &[ty], ty, &[("~a", BitNot), ("-a", Negate), ("abs(a)", Abs)]);
        }
        for ty in [FLOAT8, NUMERIC] {
            let unary = [
                ("-a", Negate),
                ("abs(a)", Abs),
                ("sign(a)", Sign),
                ("round(a)", Round),
                ("trunc(a)", Trunc),
                ("floor(a)", Floor),
                ("ceil(a)", Ceil),
                ("sqrt(a)", Sqrt),
            ];
            functions(&mut tester, &[ty], ty, &unary);
            check(&mut tester, "a ^ b", &[ty, SMALL], ty, &|cx, all| {
                sql::power(cx, all[0], cast(cx, all[1], &ty.1))
            });
            check(&mut tester, "a ^ b", &[ty, MONEY], ty, &|cx, all| {
                sql::power(cx, all[0], cast(cx, all[1], &ty.1))
            });
        }
        functions(&mut tester, &[NUMERIC, NUMERIC], NUMERIC, &[("a % b", Remainder)]);
        functions(
            &mut tester,
            &[NUMERIC, SMALL],
            NUMERIC,
            &[("round(a, b)", RoundTo), ("trunc(a, b)", TruncTo)],
        );
        functions(&mut tester, &[NUMERIC], NUMERIC, &[("trim_scale(a)", TrimScale)]);
        functions(
            &mut tester,
            &[NUMERIC],
            INT4,
            &[("scale(a)", Scale), ("min_scale(a)", MinScale)],
        );
        for ty in [SMALL, NUMERIC] {
            let picks = [
                ("coalesce(a, b, c)", Coalesce),
                ("greatest(a, b, c)", Greatest(Locale::C)),
                ("least(a, b, c)", Least(Locale::C)),
            ];
            functions(&mut tester, &[ty; 3], ty, &picks);
        }
        functions(
            &mut tester,
            &[INT4, PAIR, TEXT],
            INT4,
            &[("num_nulls(a, b, c)", NumNulls), ("num_nonnulls(a, b, c)", NumNonNulls)],
        );
        tester.finish(0.08);
    });
}

#[test]
fn fuzz_text_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        for ty in [TEXT, BYTEA] {
            functions(
                &mut tester,
                &[ty],
                INT4,
                &[
                    ("length(a)", CharLength),
                    ("octet_length(a)", OctetLength),
                    ("bit_length(a)", BitLength),
                ],
            );
            functions(&mut tester, &[ty, ty], ty, &[("btrim(a, b)", Btrim), ("a || b", Append)]);
            functions(&mut tester, &[ty, ty], INT4, &[("position(b IN a)", Position)]);
            functions(&mut tester, &[ty, ty], BOOL, &[("a LIKE b", Like)]);
            functions(&mut tester, &[ty, INT4], ty, &[("substr(a, b)", SubstringFrom)]);
            functions(&mut tester, &[ty, SMALL, INT4], ty, &[("substr(a, b, c)", Substring)]);
        }
        let unary = [
            ("reverse(a)", Reverse),
            ("lower(a)", Lower(Locale::Unknown)),
            ("upper(a)", Upper(Locale::Unknown)),
            ("initcap(a)", Initcap(Locale::Unknown)),
            ("lower(a COLLATE \"C\")", FoldCase(Locale::C)),
            ("upper(a COLLATE \"C\")", Upper(Locale::C)),
            ("initcap(a COLLATE \"C\")", Initcap(Locale::C)),
        ];
        functions(&mut tester, &[TEXT], TEXT, &unary);
        functions(&mut tester, &[CHAR], TEXT, &[("a::text", Unpad)]);
        functions(&mut tester, &[TEXT], INT4, &[("ascii(a)", Ascii)]);
        functions(&mut tester, &[INT4], TEXT, &[("chr(a)", Chr)]);
        functions(
            &mut tester,
            &[TEXT, TEXT],
            TEXT,
            &[("ltrim(a, b)", Ltrim), ("rtrim(a, b)", Rtrim)],
        );
        functions(&mut tester, &[TEXT, TEXT], BOOL, &[("starts_with(a, b)", StartsWith)]);
        functions(&mut tester, &[TEXT, TEXT], TEXTS, &[("string_to_array(a, b)", StringToArray)]);
        functions(
            &mut tester,
            &[TEXT, SMALL],
            TEXT,
            &[("left(a, b)", Left), ("right(a, b)", Right), ("repeat(a, b)", Repeat)],
        );
        functions(
            &mut tester,
            &[TEXT; 3],
            TEXT,
            &[("replace(a, b, c)", Replace), ("translate(a, b, c)", Translate)],
        );
        functions(&mut tester, &[TEXT, BOOL, NUMERIC], TEXT, &[("concat(a, b, c)", Concat)]);
        functions(
            &mut tester,
            &[TEXT, SMALL, TEXT],
            TEXT,
            &[("lpad(a, b, c)", Lpad), ("rpad(a, b, c)", Rpad)],
        );
        functions(&mut tester, &[BYTEA, SMALL], INT4, &[("get_byte(a, b)", GetByte)]);
        if version(&mut tester) >= 18 {
            functions(&mut tester, &[UUID], INT2, &[("uuid_extract_version(a)", UuidVersion)]);
            functions(&mut tester, &[BYTEA], BYTEA, &[("reverse(a)", Reverse)]);
        }
        tester.is_accepted_elsewhere = |position| position.starts_with('-');
        functions(&mut tester, &[TEXT, TEXT, SMALL], TEXT, &[("split_part(a, b, c)", SplitPart)]);
        tester.finish(0.08);
    });
}

#[test]
fn fuzz_array_and_range_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        functions(
            &mut tester,
            &[INTS],
            INT4,
            &[("cardinality(a)", Cardinality), ("array_ndims(a)", ArrayDimensions)],
        );
        let measures = [
            ("array_length(a, b)", ArrayLength),
            ("array_lower(a, b)", ArrayLower),
            ("array_upper(a, b)", ArrayUpper),
            ("array_position(a, b)", ArrayPosition),
            ("a[b]", Subscript),
        ];
        functions(&mut tester, &[INTS, SMALL], INT4, &measures);
        functions(&mut tester, &[INTS, SMALL, SMALL], INT4, &[("a[b][c]", Subscript)]);
        functions(&mut tester, &[INTS, SMALL], INTS, &[("array_remove(a, b)", ArrayRemove)]);
        functions(&mut tester, &[INTS, INTS], INTS, &[("a || b", ArrayConcat)]);
        functions(&mut tester, &[SMALL, SMALL], INTS, &[("ARRAY[a, b]", Array)]);
        functions(&mut tester, &[SMALL, VARCHAR], PAIR, &[("ROW(a, b)", Record)]);
        functions(&mut tester, &[TEXTS, TEXT], TEXT, &[("array_to_string(a, b)", ArrayToString)]);
        functions(
            &mut tester,
            &[NUMERICS, NUMERICS],
            BOOL,
            &[("a @> b", ArrayContains), ("a && b", ArrayOverlaps)],
        );
        check(&mut tester, "ARRAY[a, '{1,2}']", &[INTS], INTS, &|cx, all| {
            sql::array(cx, &[all[0], input(cx, "{1,2}", &INTS.1)])
        });
        for (ty, bound) in [(INT_RANGE, SMALL), (NUM_RANGE, NUMERIC)] {
            functions(
                &mut tester,
                &[bound, bound, BOUNDS],
                ty,
                &[(&format!("{}(a, b, c)", ty.0), Range)],
            );
            functions(
                &mut tester,
                &[ty],
                bound,
                &[("lower(a)", RangeLower), ("upper(a)", RangeUpper)],
            );
            let properties = [
                ("isempty(a)", RangeIsEmpty),
                ("lower_inc(a)", RangeLowerInclusive),
                ("upper_inc(a)", RangeUpperInclusive),
                ("lower_inf(a)", RangeLowerInfinite),
                ("upper_inf(a)", RangeUpperInfinite),
            ];
            functions(&mut tester, &[ty], BOOL, &properties);
            functions(&mut tester, &[ty, bound], BOOL, &[("a @> b", RangeContains)]);
            functions(
                &mut tester,
                &[ty, ty],
                BOOL,
                &[
                    ("a @> b", RangeContains),
                    ("a && b", RangeOverlaps),
                    ("a << b", RangeBefore),
                    ("a -|- b", RangeAdjacent),
                ],
            );
        }
        tester.finish(0.01);
    });
}

#[test]
#[should_panic(expected = "round(a)")]
fn a_wrong_primitive_is_noticed() {
    let mut tester = new_tester(&Rng::with_seed(1));
    functions(&mut tester, &[NUMERIC], NUMERIC, &[("round(a)", Trunc)]);
    tester.finish(1.0);
}

fn functions(
    tester: &mut DiffTester,
    operands: &[SqlType],
    result: SqlType,
    cases: &[(&str, Function)],
) {
    for (expression, function) in cases {
        check(tester, expression, operands, result, &|cx, all| function.call(cx, all));
    }
}
