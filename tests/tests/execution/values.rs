//! The value primitives beside PostgreSQL. CHECKS_VALUE_ROWS=5000 makes a long run of it.

mod samples;

use samples::*;
use validator_runtime_sql::{
    self as sql, Comparison, Context, Function, Locale, Truth, Value, assign, can_cast, cast,
    compare, from_json, input,
};

use crate::differential::{Judge, Question, Sql, TEXT};

const NUMBERS: [Sql; 10] = [
    INT2, INT4, INT8, FLOAT4, FLOAT8, NUMERIC, MONEY, WIDE, HUNDREDS, TINY,
];
const OTHERS: [Sql; 15] = [
    BOOL, TEXT, VARCHAR, CHAR, BYTEA, UUID, MOOD, INTS, TEXTS, VARCHARS, NUMERICS, INT_RANGE,
    NUM_RANGE, PAIR, NEST,
];

#[test]
fn text_is_read_as_postgresql_reads_it() {
    let mut judge = judge();
    judge.is_accepted_elsewhere = |text| {
        let text = text.to_lowercase();
        let marks = ["_", "0x", "0o", "0b", "e ", "e\n", "e\u{b}", "inf"];
        marks.iter().any(|mark| text.contains(mark))
    };
    for ty in types(&mut judge) {
        let mut texts: Vec<_> = listed(ty).split('|').map(str::to_owned).collect();
        texts.extend((0..judge.rows).map(|_| spelling(&mut judge.random, ty)));
        let question = Question {
            expression: &member("to_json(a)", ty),
            operands: &[TEXT],
            result: ty,
            primitive: &|cx, operands| match operands[0] {
                Value::Text(text) => input(cx, text, &ty.1),
                other => assign(cx, other, &ty.1),
            },
        };
        judge.ask(
            &question,
            &texts
                .into_iter()
                .map(|text| vec![Some(text)])
                .collect::<Vec<_>>(),
        );
    }
    judge.conclude(0.03);
}

#[test]
fn json_is_read_as_json_to_record_reads_it() {
    let mut judge = judge();
    let rows: Vec<_> = JSONS
        .split('|')
        .map(|json| vec![Some(json.to_owned())])
        .collect();
    for ty in [
        BOOL, INT4, MONEY, TEXT, VARCHAR, INTS, TEXTS, INT_RANGE, PAIR, NEST,
    ] {
        let question = Question {
            expression: &member("a::json", ty),
            operands: &[TEXT],
            result: ty,
            primitive: &|cx, operands| match operands[0] {
                Value::Text(json) => from_json(cx, json, &ty.1),
                _ => sql::UNKNOWN,
            },
        };
        judge.ask(&question, &rows);
    }
    judge.conclude(0.01);
}

#[test]
fn casts_and_assignments_agree() {
    let mut judge = judge();
    let types = types(&mut judge);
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
    for from in types
        .iter()
        .filter(|from| ![CHAR.0, BYTEA.0].contains(&from.0))
    {
        pairs.extend([(*from, TEXT), (*from, VARCHAR)]);
    }
    for (from, to) in pairs {
        assert!(can_cast(&from.1, &to.1), "{} to {}", from.0, to.0);
        check(
            &mut judge,
            &format!("a::{}", to.0),
            &[from],
            to,
            &|cx, all| cast(cx, all[0], &to.1),
        );
        if ![from.0, to.0].contains(&BOOL.0) {
            check(&mut judge, "a", &[from], to, &|cx, all| {
                assign(cx, all[0], &to.1)
            });
        }
    }
    judge.conclude(0.01);
}

#[test]
fn comparisons_and_keys_agree() {
    let mut judge = judge();
    let same = [
        BOOL, NUMERIC, FLOAT8, BYTEA, UUID, MOOD, INTS, NUMERICS, INT_RANGE, NUM_RANGE, TEXT,
    ];
    for pair in same
        .map(|ty| [ty, ty])
        .into_iter()
        .chain([[INT2, INT8], [FLOAT4, FLOAT8]])
    {
        let collation = if pair[0].0 == TEXT.0 {
            "COLLATE \"C\""
        } else {
            ""
        };
        for (operator, how) in [
            ("=", Comparison::Eq),
            ("<", Comparison::Lt),
            (">=", Comparison::Ge),
            ("IS DISTINCT FROM", Comparison::Distinct),
        ] {
            let expression = format!("a {collation} {operator} b");
            condition(&mut judge, &expression, &pair, &|all| {
                compare(all[0], how, all[1], Locale::C)
            });
        }
    }
    for ty in same.into_iter().chain([TEXTS, PAIR, NEST]) {
        condition(
            &mut judge,
            "ARRAY[ROW(a)] = ARRAY[ROW(b)]",
            &[ty, ty],
            &|all| {
                let (mut a, mut b) = (Vec::new(), Vec::new());
                let is_decided = sql::write_key(all[0], &mut a) && sql::write_key(all[1], &mut b);
                if is_decided {
                    Truth::known(a == b)
                } else {
                    Truth::EITHER
                }
            },
        );
    }
    for ty in [INT4, PAIR, NEST] {
        condition(&mut judge, "a IS NULL", &[ty], &|all| sql::is_null(all[0]));
        condition(&mut judge, "a IS NOT NULL", &[ty], &|all| {
            sql::is_not_null(all[0])
        });
    }
    condition(&mut judge, "a < b", &[TEXT, TEXT], &|all| {
        compare(all[0], Comparison::Lt, all[1], Locale::Unknown)
    });
    condition(&mut judge, "a IN (b, c)", &[SMALL; 3], &|all| {
        sql::is_in(all[0], &all[1..])
    });
    condition(&mut judge, "a IN ('a', '')", &[TEXT], &|all| {
        sql::text_in(all[0], &["a", ""])
    });
    condition(&mut judge, "length(a) <= 2", &[TEXT], &|all| {
        sql::chars_at_most(all[0], 2)
    });
    condition(&mut judge, "length(a) >= 2", &[TEXT], &|all| {
        sql::chars_at_least(all[0], 2)
    });
    condition(&mut judge, "a = ANY (b)", &[SMALL, INTS], &|all| {
        sql::any(all[1], |item| sql::eq(all[0], item))
    });
    condition(&mut judge, "a > ALL (b)", &[SMALL, INTS], &|all| {
        sql::all(all[1], |item| sql::gt(all[0], item))
    });
    check(
        &mut judge,
        "CASE WHEN a THEN b ELSE 1 / c END",
        &[BOOL, SMALL, SMALL],
        INT4,
        &|cx, all| {
            sql::choose(
                cx,
                all[0].truth(),
                all[1],
                sql::divide(cx, sql::int4(1), all[2]),
            )
        },
    );
    judge.conclude(0.03);
}

#[test]
fn arithmetic_agrees() {
    use Function::*;
    let mut judge = judge();
    let integers = [
        [INT2, INT2],
        [INT2, INT4],
        [INT4, INT4],
        [INT4, INT8],
        [INT8, INT8],
    ];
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
            &[
                ("a + b", Add),
                ("a - b", Subtract),
                ("a * b", Multiply),
                ("a / b", Divide),
            ],
        );
    }
    for ty in [INT2, INT4, INT8] {
        functions(
            &mut judge,
            &[ty, ty],
            ty,
            &[
                ("a % b", Remainder),
                ("a & b", BitAnd),
                ("a | b", BitOr),
                ("a # b", BitXor),
            ],
        );
        functions(
            &mut judge,
            &[ty, SMALL],
            ty,
            &[("a << b", ShiftLeft), ("a >> b", ShiftRight)],
        );
        functions(
            &mut judge,
            &[ty],
            ty,
            &[("~a", BitNot), ("-a", Negate), ("abs(a)", Abs)],
        );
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
    functions(
        &mut judge,
        &[NUMERIC, NUMERIC],
        NUMERIC,
        &[("a % b", Remainder)],
    );
    functions(
        &mut judge,
        &[NUMERIC, SMALL],
        NUMERIC,
        &[("round(a, b)", RoundTo), ("trunc(a, b)", TruncTo)],
    );
    functions(
        &mut judge,
        &[NUMERIC],
        NUMERIC,
        &[("trim_scale(a)", TrimScale)],
    );
    functions(
        &mut judge,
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
        functions(&mut judge, &[ty; 3], ty, &picks);
    }
    functions(
        &mut judge,
        &[INT4, PAIR, TEXT],
        INT4,
        &[
            ("num_nulls(a, b, c)", NumNulls),
            ("num_nonnulls(a, b, c)", NumNonNulls),
        ],
    );
    judge.conclude(0.08);
}

#[test]
fn text_functions_agree() {
    use Function::*;
    let mut judge = judge();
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
        functions(
            &mut judge,
            &[ty, ty],
            ty,
            &[("btrim(a, b)", Btrim), ("a || b", Append)],
        );
        functions(
            &mut judge,
            &[ty, ty],
            INT4,
            &[("position(b IN a)", Position)],
        );
        functions(&mut judge, &[ty, ty], BOOL, &[("a LIKE b", Like)]);
        functions(
            &mut judge,
            &[ty, INT4],
            ty,
            &[("substr(a, b)", SubstringFrom)],
        );
        functions(
            &mut judge,
            &[ty, SMALL, INT4],
            ty,
            &[("substr(a, b, c)", Substring)],
        );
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
    functions(
        &mut judge,
        &[TEXT, TEXT],
        BOOL,
        &[("starts_with(a, b)", StartsWith)],
    );
    functions(
        &mut judge,
        &[TEXT, TEXT],
        TEXTS,
        &[("string_to_array(a, b)", StringToArray)],
    );
    functions(
        &mut judge,
        &[TEXT, SMALL],
        TEXT,
        &[
            ("left(a, b)", Left),
            ("right(a, b)", Right),
            ("repeat(a, b)", Repeat),
        ],
    );
    functions(
        &mut judge,
        &[TEXT; 3],
        TEXT,
        &[
            ("replace(a, b, c)", Replace),
            ("translate(a, b, c)", Translate),
        ],
    );
    functions(
        &mut judge,
        &[TEXT, BOOL, NUMERIC],
        TEXT,
        &[("concat(a, b, c)", Concat)],
    );
    functions(
        &mut judge,
        &[TEXT, SMALL, TEXT],
        TEXT,
        &[("lpad(a, b, c)", Lpad), ("rpad(a, b, c)", Rpad)],
    );
    functions(
        &mut judge,
        &[BYTEA, SMALL],
        INT4,
        &[("get_byte(a, b)", GetByte)],
    );
    if version(&mut judge) >= 18 {
        functions(
            &mut judge,
            &[UUID],
            INT2,
            &[("uuid_extract_version(a)", UuidVersion)],
        );
        functions(&mut judge, &[BYTEA], BYTEA, &[("reverse(a)", Reverse)]);
    }
    judge.is_accepted_elsewhere = |place| place.starts_with('-');
    functions(
        &mut judge,
        &[TEXT, TEXT, SMALL],
        TEXT,
        &[("split_part(a, b, c)", SplitPart)],
    );
    judge.conclude(0.08);
}

#[test]
fn array_and_range_functions_agree() {
    use Function::*;
    let mut judge = judge();
    functions(
        &mut judge,
        &[INTS],
        INT4,
        &[
            ("cardinality(a)", Cardinality),
            ("array_ndims(a)", ArrayDimensions),
        ],
    );
    let measures = [
        ("array_length(a, b)", ArrayLength),
        ("array_lower(a, b)", ArrayLower),
        ("array_upper(a, b)", ArrayUpper),
        ("array_position(a, b)", ArrayPosition),
        ("a[b]", Subscript),
    ];
    functions(&mut judge, &[INTS, SMALL], INT4, &measures);
    functions(
        &mut judge,
        &[INTS, SMALL, SMALL],
        INT4,
        &[("a[b][c]", Subscript)],
    );
    functions(
        &mut judge,
        &[INTS, SMALL],
        INTS,
        &[("array_remove(a, b)", ArrayRemove)],
    );
    functions(&mut judge, &[INTS, INTS], INTS, &[("a || b", ArrayConcat)]);
    functions(&mut judge, &[SMALL, SMALL], INTS, &[("ARRAY[a, b]", Array)]);
    functions(
        &mut judge,
        &[SMALL, VARCHAR],
        PAIR,
        &[("ROW(a, b)", Record)],
    );
    functions(
        &mut judge,
        &[TEXTS, TEXT],
        TEXT,
        &[("array_to_string(a, b)", ArrayToString)],
    );
    functions(
        &mut judge,
        &[NUMERICS, NUMERICS],
        BOOL,
        &[("a @> b", ArrayContains), ("a && b", ArrayOverlaps)],
    );
    check(
        &mut judge,
        "ARRAY[a, '{1,2}']",
        &[INTS],
        INTS,
        &|cx, all| sql::array(cx, &[all[0], input(cx, "{1,2}", &INTS.1)]),
    );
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
}

fn judge() -> Judge {
    let mut judge = Judge::new(SCHEMA);
    if version(&mut judge) < 14 {
        judge.is_accepted_elsewhere = |text| text.contains("Infinity") || text == "NaN";
    }
    judge
}

fn version(judge: &mut Judge) -> u32 {
    let rows = judge
        .database
        .query("SHOW server_version_num", &[])
        .expect("the server answers");
    rows[0][0]
        .as_deref()
        .and_then(|number| number.parse::<u32>().ok())
        .expect("it is a number")
        / 10_000
}

/// Every type that the server has: a scale outside the precision came with PostgreSQL 15.
fn types(judge: &mut Judge) -> Vec<Sql> {
    let has_any_scale = version(judge) >= 15;
    let exists = |ty: &Sql| has_any_scale || ![HUNDREDS.0, TINY.0].contains(&ty.0);
    NUMBERS.into_iter().chain(OTHERS).filter(exists).collect()
}

/// Unlike a cast, this hands the type's modifier to its input function.
fn member(json: &str, Sql(ty, _): Sql) -> String {
    format!("(SELECT v FROM json_to_record(json_build_object('v', {json})) AS given (v {ty}))")
}

fn check(
    judge: &mut Judge,
    expression: &str,
    operands: &[Sql],
    result: Sql,
    primitive: &dyn for<'v> Fn(&'v Context, &[Value<'v>]) -> Value<'v>,
) {
    let rows = rows(&mut judge.random, operands, judge.rows);
    judge.ask(
        &Question {
            expression,
            operands,
            result,
            primitive,
        },
        &rows,
    );
}

fn condition(
    judge: &mut Judge,
    expression: &str,
    operands: &[Sql],
    test: &dyn Fn(&[Value<'_>]) -> Truth,
) {
    check(judge, expression, operands, BOOL, &|_, all| {
        test(all).value()
    });
}

fn functions(judge: &mut Judge, operands: &[Sql], result: Sql, cases: &[(&str, Function)]) {
    for (expression, function) in cases {
        check(judge, expression, operands, result, &|cx, all| {
            function.call(cx, all)
        });
    }
}
