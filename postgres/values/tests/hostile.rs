//! Fuzz tests: no input makes a primitive panic, and output parses back to the same value.

use checks_fuzz::Rng;
use checks_values::*;

const INT4: Type = Type::Scalar(Scalar::Int4);
const TEXT: Type = Type::Scalar(Scalar::Text);
const NUMERIC: Type = Type::Scalar(Scalar::Numeric);
const PAIR: Type = Type::Composite(&[("a", INT4), ("b", Type::Array(&TEXT))]);

const NUMBERS: &str =
    "0|1|2|-1|-32768|2147483647|-2147483648|-9223372036854775808|9223372036854775807|0x_fF|1_0";
const DECIMALS: &str =
    "0.0|-.5|2|99.995|1e-45|1e308|5e-324|-9223372036854775808|1e-1200|NaN|-inf|0b1|1e 5";
const WORDS: &str = "|a|I é |%_\\|[)|year|epoch|UTC|+03|İß😀";
const ARRAYS: &str = r#"{}|{1,NULL}|{{"1"},{\2}}|[-2147483648:-2147483647]={1,2}|[2147483646:2147483646]={1}|{"(1,{é})"}|[[1],[null]]"#;
const RANGES: &str = r#"empty|(,)|[1,2]|("1",2147483647)|(2020-01-01,infinity]"#;
const MOMENTS: &str = "2020-02-29 23:59:60.5+05:30|4714-11-24 BC|294276-12-31T23:59:59Z|Jan 8 99 4:05 pm|24:00|J2451187|-infinity|now";
const DOCUMENTS: &str = r#"null|-1.5e3|"\ud83d\ude00\n"|[1,[{}]]|{"a":1,"b":["é"]}"#;

/// Each type with the texts that its mutations start from.
const SAMPLES: &[(Type, &str)] = &[
    (Type::Scalar(Scalar::Bool), "t| OFF "),
    (Type::Scalar(Scalar::Int2), NUMBERS),
    (INT4, NUMBERS),
    (Type::Scalar(Scalar::Int8), NUMBERS),
    (Type::Scalar(Scalar::Float4), DECIMALS),
    (Type::Scalar(Scalar::Float8), DECIMALS),
    (NUMERIC, DECIMALS),
    (Type::Scalar(Scalar::Decimal(4, 2)), DECIMALS),
    (Type::Scalar(Scalar::Decimal(1000, -1000)), DECIMALS),
    (TEXT, WORDS),
    (Type::Scalar(Scalar::Varchar(2)), WORDS),
    (Type::Scalar(Scalar::Char(3)), WORDS),
    (Type::Scalar(Scalar::Bytea), r"\x00 ff|é\\\377"),
    (Type::Scalar(Scalar::Uuid), "{a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11}"),
    (Type::Scalar(Scalar::Date), MOMENTS),
    (Type::Scalar(Scalar::Time(6)), MOMENTS),
    (Type::Scalar(Scalar::TimeTz(0)), MOMENTS),
    (Type::Scalar(Scalar::Timestamp(3)), MOMENTS),
    (Type::Scalar(Scalar::TimestampTz(6)), MOMENTS),
    (
        Type::Scalar(Scalar::Interval(-1)),
        "1-2 3 4:05:06.7|@ 1.5 years ago|P1Y2M3DT4H|-2147483648 days",
    ),
    (Type::Scalar(Scalar::Inet), "10.0.0.1/8|::ffff:1.2.3.4/128"),
    (Type::Scalar(Scalar::Cidr), "10/8|0xa|2001:db8::/32"),
    (Type::Scalar(Scalar::Json), DOCUMENTS),
    (Type::Scalar(Scalar::Jsonb), DOCUMENTS),
    (Type::Scalar(Scalar::Hstore), r#"a=>1, "b\""=>NULL"#),
    (Type::Enum(&["a", ""]), WORDS),
    (Type::Array(&INT4), ARRAYS),
    (Type::Array(&TEXT), ARRAYS),
    (Type::Array(&PAIR), ARRAYS),
    (Type::Range(&INT4), RANGES),
    (Type::Range(&NUMERIC), RANGES),
    (Type::Range(&Type::Scalar(Scalar::Date)), RANGES),
    (PAIR, r#"(1,"{a,""é""}")|(,)|{"a":1,"b":["é"]}"#),
    (Type::Opaque, WORDS),
];

#[test]
fn fuzz_parsers_with_any_text() {
    fuzz(20_000, |cx, random| {
        let (ty, listed) = &SAMPLES[random.usize(..SAMPLES.len())];
        let text = mutate(cx, random, listed);
        for value in [input(cx, text, ty), from_json(cx, text, ty)] {
            let Some(written) = output(cx, value) else {
                continue;
            };
            let again = input(cx, written, ty);
            assert_eq!(output(cx, again), Some(written), "{text:?} as {ty:?}");
            assert_eq!(key(again), key(value), "{text:?} as {ty:?}");
        }
    });
}

#[test]
fn fuzz_primitives_with_any_operands() {
    let functions = Function::all(Locale::Unknown);
    fuzz(1_000, |cx, random| {
        let first = random.usize(..SAMPLES.len());
        let all: [_; 3] = std::array::from_fn(|_| operand(cx, random, first));
        for function in functions.clone() {
            let count = match function.arity() {
                Arity::Fixed(count) => count,
                Arity::Variadic => random.usize(..=all.len()),
            };
            key(function.call(cx, &all[..count.min(all.len())]));
        }
        let ty = &SAMPLES[random.usize(..SAMPLES.len())].0;
        output(cx, cast(cx, all[0], ty));
        output(cx, assign(cx, all[0], ty));
        if all[..2].iter().all(|value| value.truth().may_raise().is_none()) {
            assert_eq!(lt(all[0], all[1]), gt(all[1], all[0]), "{all:?}");
        }
    });
}

fn fuzz(rounds: u64, round: impl Fn(&Context, &mut Rng)) {
    checks_fuzz::run(0..rounds, |random| round(&Context::new(), random));
}

/// A random operand: most often of the type at index `usual`, and otherwise often an integer or a
/// text, as real operands are.
fn operand<'a>(cx: &'a Context, random: &mut Rng, usual: usize) -> Value<'a> {
    let (ty, listed) = match random.u8(..16) {
        0 => return [NULL, UNKNOWN, PRESENT, now(cx)][random.usize(..4)],
        1 => {
            return choose(
                cx,
                Truth::EITHER,
                operand(cx, random, usual),
                operand(cx, random, usual),
            );
        }
        2 | 3 => (INT4, NUMBERS),
        4 | 5 => (TEXT, WORDS),
        6 => SAMPLES[random.usize(..SAMPLES.len())],
        _ => SAMPLES[usual],
    };
    let mut attempts = (0..4).map(|_| input(cx, mutate(cx, random, listed), &ty));
    attempts
        .find(|value| !matches!(value, Value::Error(_)))
        .unwrap_or(Value::Error(SqlError::InvalidText))
}

fn mutate<'a>(cx: &'a Context, random: &mut Rng, listed: &str) -> &'a str {
    let options: Vec<_> = listed.split('|').collect();
    let alphabet: Vec<_> = listed.chars().chain("\0\"\\ é😀9".chars()).collect();
    let mut text: Vec<_> = options[random.usize(..options.len())].chars().collect();
    while random.u8(..5) < 3 {
        let start = random.usize(..=text.len());
        let end = random.usize(start..=text.len().min(start + 2));
        let new = match random.u8(..8) {
            0 => options[random.usize(..options.len())].chars().collect(),
            1 => text[start..end].repeat(random.usize(..12)),
            2 => Vec::new(),
            _ => vec![alphabet[random.usize(..alphabet.len())]],
        };
        text.splice(start..end, new);
    }
    cx.keep_text(&text.into_iter().collect::<String>())
}

fn key(value: Value<'_>) -> Option<Vec<u8>> {
    let mut key = Vec::new();
    write_key(value, &mut key).then_some(key)
}
