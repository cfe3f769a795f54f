//! Each function and operator beside PostgreSQL's.

use checks_values::Function::{self, *};
use checks_values::{self as sql, Locale, cast, input};
use fastrand::Rng;

use super::samples::*;
use super::{check, judge, version};
use crate::differential::{Judge, Sql, TEXT};

#[test]
fn fuzz_arithmetic_agrees() {
    checks_fuzz::run(1..2, |random| {
        let mut judge = judge(random);
        let integers = [[INT2, INT2], [INT2, INT4], [INT4, INT4], [INT4, INT8], [INT8, INT8]];
        for pair in integers.into_iter().chain([
            [FLOAT4, FLOAT4],
            [FLOAT4, FLOAT8],
            [FLOAT8, FLOAT8],
            [NUMERIC, NUMERIC],
        ]) {
            functions(
                &mut judge,
                &pair,
                pair[1],
                &[("a + b", Add), ("a - b", Subtract), ("a * b", Multiply), ("a / b", Divide)],
            );
        }
        for ty in [INT2, INT4, INT8] {
            functions(
                &mut judge,
                &[ty, ty],
                ty,
                &[("a % b", Remainder), ("a & b", BitAnd), ("a | b", BitOr), ("a # b", BitXor)],
            );
            functions(
                &mut judge,
                &[ty, SMALL],
                ty,
                &[("a << b", ShiftLeft), ("a >> b", ShiftRight)],
            );
            functions(&mut judge, &[ty], ty, &[("~a", BitNot), ("-a", Negate), ("abs(a)", Abs)]);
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
            functions(&mut judge, &[ty], ty, &unary);
            check(&mut judge, "a ^ b", &[ty, SMALL], ty, &|cx, all| {
                sql::power(cx, all[0], cast(cx, all[1], &ty.1))
            });
            check(&mut judge, "a ^ b", &[ty, MONEY], ty, &|cx, all| {
                sql::power(cx, all[0], cast(cx, all[1], &ty.1))
            });
        }
        functions(&mut judge, &[NUMERIC, NUMERIC], NUMERIC, &[("a % b", Remainder)]);
        functions(
            &mut judge,
            &[NUMERIC, SMALL],
            NUMERIC,
            &[("round(a, b)", RoundTo), ("trunc(a, b)", TruncTo)],
        );
        functions(&mut judge, &[NUMERIC], NUMERIC, &[("trim_scale(a)", TrimScale)]);
        functions(&mut judge, &[NUMERIC], INT4, &[("scale(a)", Scale), ("min_scale(a)", MinScale)]);
        for ty in [SMALL, NUMERIC] {
            let picks = [
                ("coalesce(a, b, c)", Coalesce),
                ("greatest(a, b, c)", Greatest(Locale::C)),
                ("least(a, b, c)", Least(Locale::C)),
            ];
            functions(&mut judge, &[ty; 3], ty, &picks);
        }
        functions(
            &mut judge,
            &[INT4, PAIR, TEXT],
            INT4,
            &[("num_nulls(a, b, c)", NumNulls), ("num_nonnulls(a, b, c)", NumNonNulls)],
        );
        judge.conclude(0.08);
    });
}

#[test]
fn fuzz_text_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut judge = judge(random);
        for ty in [TEXT, BYTEA] {
            functions(
                &mut judge,
                &[ty],
                INT4,
                &[
                    ("length(a)", CharLength),
                    ("octet_length(a)", OctetLength),
                    ("bit_length(a)", BitLength),
                ],
            );
            functions(&mut judge, &[ty, ty], ty, &[("btrim(a, b)", Btrim), ("a || b", Append)]);
            functions(&mut judge, &[ty, ty], INT4, &[("position(b IN a)", Position)]);
            functions(&mut judge, &[ty, ty], BOOL, &[("a LIKE b", Like)]);
            functions(&mut judge, &[ty, INT4], ty, &[("substr(a, b)", SubstringFrom)]);
            functions(&mut judge, &[ty, SMALL, INT4], ty, &[("substr(a, b, c)", Substring)]);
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
        functions(&mut judge, &[TEXT], TEXT, &unary);
        functions(&mut judge, &[CHAR], TEXT, &[("a::text", Unpad)]);
        functions(&mut judge, &[TEXT], INT4, &[("ascii(a)", Ascii)]);
        functions(&mut judge, &[INT4], TEXT, &[("chr(a)", Chr)]);
        functions(
            &mut judge,
            &[TEXT, TEXT],
            TEXT,
            &[("ltrim(a, b)", Ltrim), ("rtrim(a, b)", Rtrim)],
        );
        functions(&mut judge, &[TEXT, TEXT], BOOL, &[("starts_with(a, b)", StartsWith)]);
        functions(&mut judge, &[TEXT, TEXT], TEXTS, &[("string_to_array(a, b)", StringToArray)]);
        functions(
            &mut judge,
            &[TEXT, SMALL],
            TEXT,
            &[("left(a, b)", Left), ("right(a, b)", Right), ("repeat(a, b)", Repeat)],
        );
        functions(
            &mut judge,
            &[TEXT; 3],
            TEXT,
            &[("replace(a, b, c)", Replace), ("translate(a, b, c)", Translate)],
        );
        functions(&mut judge, &[TEXT, BOOL, NUMERIC], TEXT, &[("concat(a, b, c)", Concat)]);
        functions(
            &mut judge,
            &[TEXT, SMALL, TEXT],
            TEXT,
            &[("lpad(a, b, c)", Lpad), ("rpad(a, b, c)", Rpad)],
        );
        functions(&mut judge, &[BYTEA, SMALL], INT4, &[("get_byte(a, b)", GetByte)]);
        if version(&mut judge) >= 18 {
            functions(&mut judge, &[UUID], INT2, &[("uuid_extract_version(a)", UuidVersion)]);
            functions(&mut judge, &[BYTEA], BYTEA, &[("reverse(a)", Reverse)]);
        }
        judge.is_accepted_elsewhere = |place| place.starts_with('-');
        functions(&mut judge, &[TEXT, TEXT, SMALL], TEXT, &[("split_part(a, b, c)", SplitPart)]);
        judge.conclude(0.08);
    });
}

#[test]
fn fuzz_array_and_range_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut judge = judge(random);
        functions(
            &mut judge,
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
        functions(&mut judge, &[INTS, SMALL], INT4, &measures);
        functions(&mut judge, &[INTS, SMALL, SMALL], INT4, &[("a[b][c]", Subscript)]);
        functions(&mut judge, &[INTS, SMALL], INTS, &[("array_remove(a, b)", ArrayRemove)]);
        functions(&mut judge, &[INTS, INTS], INTS, &[("a || b", ArrayConcat)]);
        functions(&mut judge, &[SMALL, SMALL], INTS, &[("ARRAY[a, b]", Array)]);
        functions(&mut judge, &[SMALL, VARCHAR], PAIR, &[("ROW(a, b)", Record)]);
        functions(&mut judge, &[TEXTS, TEXT], TEXT, &[("array_to_string(a, b)", ArrayToString)]);
        functions(
            &mut judge,
            &[NUMERICS, NUMERICS],
            BOOL,
            &[("a @> b", ArrayContains), ("a && b", ArrayOverlaps)],
        );
        check(&mut judge, "ARRAY[a, '{1,2}']", &[INTS], INTS, &|cx, all| {
            sql::array(cx, &[all[0], input(cx, "{1,2}", &INTS.1)])
        });
        for (ty, bound) in [(INT_RANGE, SMALL), (NUM_RANGE, NUMERIC)] {
            functions(
                &mut judge,
                &[bound, bound, BOUNDS],
                ty,
                &[(&format!("{}(a, b, c)", ty.0), Range)],
            );
            functions(
                &mut judge,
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
            functions(&mut judge, &[ty], BOOL, &properties);
            functions(&mut judge, &[ty, bound], BOOL, &[("a @> b", RangeContains)]);
            functions(
                &mut judge,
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
        judge.conclude(0.01);
    });
}

#[test]
#[should_panic(expected = "round(a)")]
fn a_wrong_primitive_is_noticed() {
    let mut judge = judge(&Rng::with_seed(1));
    functions(&mut judge, &[NUMERIC], NUMERIC, &[("round(a)", Trunc)]);
    judge.conclude(1.0);
}

fn functions(judge: &mut Judge, operands: &[Sql], result: Sql, cases: &[(&str, Function)]) {
    for (expression, function) in cases {
        check(judge, expression, operands, result, &|cx, all| function.call(cx, all));
    }
}
