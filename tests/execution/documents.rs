//! Compares the json, jsonb, hstore, inet and cidr primitives with PostgreSQL.

use checks_values::Function::*;
use checks_values::{self as sql, Context, Scalar, Type, Unsure, Value, input};
use fastrand::Rng;

use crate::differential::{DiffTester, SqlType, TEXT, TestCase, assert_no_panic, pick_and_mutate};

const JSON: SqlType = SqlType("json", Type::Scalar(Scalar::Json));
const JSONB: SqlType = SqlType("jsonb", Type::Scalar(Scalar::Jsonb));
const HSTORE: SqlType = SqlType("hstore", Type::Scalar(Scalar::Hstore));
const INET: SqlType = SqlType("inet", Type::Scalar(Scalar::Inet));
const CIDR: SqlType = SqlType("cidr", Type::Scalar(Scalar::Cidr));
const BOOL: SqlType = SqlType("bool", Type::Scalar(Scalar::Bool));
const INT: SqlType = SqlType("int4", Type::Scalar(Scalar::Int4));
const KEYS: SqlType = SqlType("text[]", Type::Array(&TEXT.1));

const SCALARS: &str = r#"null|true|false|0|-0.0|1|1.0|10e-1|1.50E+2|-2.5|1e-7|0e5|12345678901234567890.5|"a"|"b"|"\u0061"|""|"é\n\"\/\u001f"|"\ud83d\ude00"|[]|{}"#;
const FAULTY_SCALARS: &str = r#""\u0000"|"\ud83d"|"\ude00"|"\ud83d\u0000"|"\x"|1e131072|1e-16384|0e200000|1e99999999999|01|1.|-|nul|truex|NaN"#;
const HSTORES: &str = r#"|a=>1|a=>1,b=>NULL|"a"=>"NULL", bb => "x y",|a=>1,a=>1|a=>1,a=>2|\"=>\,|""=>""|b=>=|bb=>1,é=>2,a=>null"#;
const V4: &str = "10.1.2.3|10.0.0.0/8|10.1.2.3/8|10.1.0.0/16|10/8|10|128|192.168.1|224|224.1|240|0.0.0.0/0|255.255.255.255/32|1.2.3.4.|010.1.2.3|1.2.3.4/33|0x0a|0xC0A801/24|10.1/024";
const V6: &str = "::|::1|::/0|::2:3|::1.2.3.4|::ffff:1.2.3.4/120|ff04::/16|FF04::1|1:0:0:2:0:0:0:3|1:0:3:4:5:6:7:8/128|1:2:3:4:5:6:7::|2001:db8::/32|::1/08|::1.2.3|fe80::1%eth0";

#[test]
fn fuzz_text_is_read_as_postgresql_reads_it() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        tester.rows *= 4;
        for ty in [JSON, JSONB, INET, CIDR, HSTORE] {
            // Malformed hstore input was an internal error before PostgreSQL 16.
            tester.has_one_sqlstate =
                if ty.0 == HSTORE.0 { |_| false } else { |text| !text.contains("e9") };
            tester.check_random(
                &TestCase {
                    expression: "a",
                    operands: &[ty],
                    result: ty,
                    primitive: &|_, all| all[0],
                },
                awkward,
            );
        }
        tester.finish(0.08);
    });
}

#[test]
fn fuzz_json_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        for ty in [JSON, JSONB] {
            let name = ty.0;
            tester.check_functions(
                &[ty],
                TEXT,
                &[(&format!("{name}_typeof(a)"), JsonTypeof)],
                plain,
            );
            tester.check_functions(
                &[ty],
                INT,
                &[(&format!("{name}_array_length(a)"), JsonArrayLength)],
                awkward,
            );
            for key in [TEXT, INT] {
                tester.check_functions(&[ty, key], ty, &[("a -> b", JsonGet)], awkward);
                tester.check_functions(&[ty, key], TEXT, &[("a ->> b", JsonGetText)], plain);
            }
            tester.check_functions(&[ty, KEYS], ty, &[("a #> b", JsonPath)], plain);
            tester.check_functions(&[ty, KEYS], TEXT, &[("a #>> b", JsonPathText)], plain);
        }
        tester.check_functions(&[JSONB, TEXT], BOOL, &[("a ? b", JsonHas)], plain);
        tester.check_functions(
            &[JSONB, KEYS],
            BOOL,
            &[("a ?& b", JsonHasAll), ("a ?| b", JsonHasAny)],
            plain,
        );
        tester.check_functions(&[JSONB, JSONB], BOOL, &[("a @> b", JsonContains)], plain);
        for key in [TEXT, INT, KEYS] {
            tester.check_functions(&[JSONB, key], JSONB, &[("a - b", JsonRemove)], plain);
        }
        tester.check_order(JSONB, plain);
        let numbers = [
            SqlType("numeric", Type::Scalar(Scalar::Numeric)),
            SqlType("float8", Type::Scalar(Scalar::Float8)),
        ];
        for to in [JSON, TEXT, BOOL, INT].into_iter().chain(numbers) {
            tester.check_cast(JSONB, to, plain);
        }
        tester.check_cast(JSON, JSONB, awkward);
        tester.finish(0.03);
    });
}

#[test]
fn fuzz_hstore_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        tester.check_functions(&[HSTORE, TEXT], TEXT, &[("a -> b", HstoreGet)], plain);
        tester.check_functions(
            &[HSTORE, TEXT],
            BOOL,
            &[("a ? b", HstoreHas), ("defined(a, b)", HstoreDefined)],
            plain,
        );
        tester.check_functions(
            &[HSTORE, KEYS],
            BOOL,
            &[("a ?& b", HstoreHasAll), ("a ?| b", HstoreHasAny)],
            plain,
        );
        tester.check_functions(&[HSTORE, HSTORE], BOOL, &[("a @> b", HstoreContains)], plain);
        tester.check_functions(
            &[HSTORE],
            KEYS,
            &[("akeys(a)", HstoreKeys), ("avals(a)", HstoreValues)],
            plain,
        );
        tester.check_cast(HSTORE, TEXT, plain);
        let equality = TestCase {
            expression: "a = b",
            operands: &[HSTORE, HSTORE],
            result: BOOL,
            primitive: &|_, all| sql::eq(all[0], all[1]).value(),
        };
        tester.check_random(&equality, plain);
        tester.finish(0.3);
    });
}

#[test]
fn fuzz_network_functions_agree() {
    checks_fuzz::run(1..2, |random| {
        let mut tester = new_tester(random);
        tester.check_functions(
            &[INET],
            INT,
            &[("family(a)", Family), ("masklen(a)", Masklen)],
            plain,
        );
        tester.check_functions(&[INET], TEXT, &[("host(a)", Host)], plain);
        tester.check_functions(&[INET], CIDR, &[("network(a)", Network)], plain);
        tester.check_functions(&[CIDR], INET, &[("broadcast(a)", Broadcast)], plain);
        tester.check_functions(
            &[INET, CIDR],
            BOOL,
            &[("a << b", SubnetOf), ("a <<= b", SubnetOrEqual), ("a && b", NetworksOverlap)],
            plain,
        );
        tester.check_order(INET, plain);
        for (from, to) in [(INET, CIDR), (CIDR, INET), (INET, TEXT), (CIDR, TEXT)] {
            tester.check_cast(from, to, plain);
        }
        tester.finish(0.08);
    });
}

#[test]
fn a_document_past_the_depth_limit_is_undecided() {
    let cx = Context::new();
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let deepest = nested(sql::JSON_DEPTH_LIMIT);
    assert_eq!(sql::output(&cx, input(&cx, &deepest, &JSONB.1)), Some(&*deepest));
    for depth in [sql::JSON_DEPTH_LIMIT + 1, 1_000_000] {
        assert!(matches!(input(&cx, &nested(depth), &JSONB.1), Value::Unsure(Unsure::NotNull)));
    }
}

#[test]
fn fuzz_any_text_is_survived() {
    let functions = [
        JsonArrayLength,
        JsonGetText,
        JsonPathText,
        JsonHasAll,
        JsonContains,
        JsonRemove,
        HstoreGet,
        HstoreContains,
        Host,
        Broadcast,
        SubnetOf,
    ];
    assert_no_panic(&[JSON, JSONB, HSTORE, INET, CIDR, TEXT, INT, KEYS], &functions, awkward);
}

fn new_tester(random: &Rng) -> DiffTester {
    DiffTester::new("CREATE EXTENSION hstore", random)
}

fn awkward(random: &mut Rng, ty: SqlType) -> String {
    random_text(random, ty, true)
}

fn plain(random: &mut Rng, ty: SqlType) -> String {
    random_text(random, ty, false)
}

fn random_text(random: &mut Rng, ty: SqlType, may_edit: bool) -> String {
    let listed = match ty.1 {
        Type::Scalar(Scalar::Json | Scalar::Jsonb) => &document(random, 2, may_edit),
        Type::Scalar(Scalar::Hstore) => HSTORES,
        Type::Scalar(Scalar::Inet | Scalar::Cidr) => [V4, V6][random.usize(..2)],
        Type::Scalar(Scalar::Int4) => "0|1|-1|-2|5|-2147483648",
        Type::Array(_) => r#"{}|{a}|{a,b}|{a,0}|{0}|{-1,a}|{" 1"}|{+0}|{a,NULL}|{{a},{bb}}|{""}"#,
        _ => "a|b|bb||0",
    };
    pick_and_mutate(random, listed, may_edit)
}

fn document(random: &mut Rng, depth: u8, may_be_faulty: bool) -> String {
    let shape = if depth == 0 { 0 } else { random.u8(..3) };
    if shape == 0 {
        let is_faulty = may_be_faulty && random.u8(..8) == 0;
        return pick_and_mutate(random, if is_faulty { FAULTY_SCALARS } else { SCALARS }, false);
    }
    let parts = (0..random.u8(1..4)).map(|_| {
        let key = pick_and_mutate(random, r#""a":|"b" : |"bb":|"\u0061":|"":"#, false);
        let value = document(random, depth - 1, may_be_faulty);
        if shape == 1 { value } else { key + &value }
    });
    let parts = parts.collect::<Vec<_>>().join(", ");
    if shape == 1 { format!(" [{parts}]") } else { format!("{{{parts} }}\n") }
}
