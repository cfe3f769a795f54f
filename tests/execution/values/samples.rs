//! Types, and awkward texts for each.

use checks_values::{Context, Scalar, Type, input, output};
use fastrand::Rng;

use crate::differential::{Operands, SqlType, TEXT, pick_and_mutate};

pub const SCHEMA: &str = "
    CREATE TYPE mood AS ENUM ('sad', 'ok', 'a b', '', 'NULL');
    CREATE TYPE pair AS (n int, s varchar(3));
    CREATE TYPE nest AS (p pair, ns int[]);";

const fn scalar(name: &'static str, scalar: Scalar) -> SqlType {
    SqlType(name, Type::Scalar(scalar))
}

pub const BOOL: SqlType = scalar("bool", Scalar::Bool);
pub const INT2: SqlType = scalar("int2", Scalar::Int2);
pub const INT4: SqlType = scalar("int4", Scalar::Int4);
pub const INT8: SqlType = scalar("int8", Scalar::Int8);
pub const FLOAT4: SqlType = scalar("float4", Scalar::Float4);
pub const FLOAT8: SqlType = scalar("float8", Scalar::Float8);
pub const NUMERIC: SqlType = scalar("numeric", Scalar::Numeric);
pub const MONEY: SqlType = scalar("numeric(5,2)", Scalar::Decimal(5, 2));
pub const WIDE: SqlType = scalar("numeric(40,20)", Scalar::Decimal(40, 20));
pub const HUNDREDS: SqlType = scalar("numeric(3,-2)", Scalar::Decimal(3, -2));
pub const TINY: SqlType = scalar("numeric(2,4)", Scalar::Decimal(2, 4));
pub const VARCHAR: SqlType = scalar("varchar(3)", Scalar::Varchar(3));
pub const CHAR: SqlType = scalar("char(3)", Scalar::Char(3));
pub const BYTEA: SqlType = scalar("bytea", Scalar::Bytea);
pub const UUID: SqlType = scalar("uuid", Scalar::Uuid);
pub const MOOD: SqlType = SqlType("mood", Type::Enum(&["sad", "ok", "a b", "", "NULL"]));
pub const INTS: SqlType = SqlType("int4[]", Type::Array(&INT4.1));
pub const TEXTS: SqlType = SqlType("text[]", Type::Array(&TEXT.1));
pub const VARCHARS: SqlType = SqlType("varchar(3)[]", Type::Array(&VARCHAR.1));
pub const NUMERICS: SqlType = SqlType("numeric[]", Type::Array(&NUMERIC.1));
pub const INT_RANGE: SqlType = SqlType("int4range", Type::Range(&INT4.1));
pub const NUM_RANGE: SqlType = SqlType("numrange", Type::Range(&NUMERIC.1));
pub const PAIR: SqlType = SqlType("pair", Type::Composite(&[("n", INT4.1), ("s", VARCHAR.1)]));
pub const NEST: SqlType = SqlType("nest", Type::Composite(&[("p", PAIR.1), ("ns", INTS.1)]));

/// An `int4` that is small enough for a count or a subscript.
pub const SMALL: SqlType = scalar("integer", Scalar::Int4);
/// A `text` that is a range's bounds.
pub const BOUNDS: SqlType = scalar("varchar", Scalar::Text);

const INTEGERS: &str = "0|1|-1|2|7|-7|10|+5| 12 |007|-0|32767|-32768|32768|46341|2147483647|-2147483648|\
    2147483648|9223372036854775807|-9223372036854775808|9223372036854775808|16777217|1_000|0x1F|-0b11|0o_7|1.0|";
const DECIMALS: &str = "0|0.00|-0|1|-1|2|3|10|0.5|-0.5|1.5|2.5|1.10|.1|5.|0.005|999.995|999.994|9999|10000|0.0001|\
    0.00995|99950|-149.9|1e3|1E-3|1e23|1e15|123456.7|1e-20|0.1234567890123456789012|32767.5|2147483647.5|\
    -9223372036854775808|9223372036854775807.5|123456789012345678901234567890.123456789012345|3.4028236e38|\
    1e-45|1e-46|1.7976931348623157e308|5e-324|1e-400|1e400|1125899906842624.25|NaN|nan |Infinity|-inf|1_0.0_1|0x10";
const WORDS: &str = "|a|b|A|ab|abc|abcd|abc  | a |  |aa|aaa|a,b,,c|,|I|i|Istanbul|ijs|o'neil mc-x|é|xé|Éa|aé日本😀|ß|\
    \u{212a}|İ|%|a%|_b%|%a%a|\\%|a\\|NULL|\"|x\ty|12";
const BYTES: &str = r"|a|ab|abab|\x|\x00|\x61 62|\xDEADbeef|\x6|\\|\000\377|\400|é|%|\x0061ff00";
const UUIDS: &str = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11|{A0EEBC999C0B7EF8BB6D6BB9BD380A11}|\
    a0ee-bc99-9c0b-4ef8-3b6d-6bb9-bd38-0a11|00000000000000000000000000000000";
const ARRAYS: &str = r#"{}|{1}|{2}|{1,2}|{2,1,2}|{ 1 , NULL }|{null}|{"1",\2}|{{1,2},{3,4}}|{{1},{2}}|{{1,2}}|{{{1}},{{2}}}|[0:1]={1,2}|[2]={1,2}|[-1:0][2:2]={{1},{2}}|{{},{}}|{{1},{2,3}}|{1,{2}}|{"NULL",N\ULL,""}|{a b,"c,\"d",abc  ,"abc  ",\ é\ }|{1.0,1.50}"#;
const RANGES: &str = r#"empty| EMPTY |[1,5)|[1,5]|(1,5)|(0,1)|[5,9)|(5,9]|[6,7]|[1,1]|[1,1)|(1,1]|[2,1]|(,)|[,5]|(,1)|[5,)|("1", 2)|[1.0,5.00]|[1,2147483647]|(2147483647,2147483647]|[1,NaN]"#;
const PAIRS: &str = r#"(1,a)|(1,b)|(2,)|(,)|(,"")| (1,"a""b") |(1,a\,b)|( 1 , a )|(1,"abc  ")|(1,abcd)|(1)|(1,a,b)"#;
const NESTS: &str = r#"("(1,a)",{1})|("(,)","{1,2}")|(,)|("(1,""a b"")",{})"#;

pub const JSONS: &str = r#"null|true|1|-1.50|1e2|"1"|"a"|"abc  "|"\u00e9\n"|"\u0000"|"{1,2}"|"(1,a)"|"[1,2)"|[]|[[]]|[[],[]]|[[],1]|[1,2]|[1, null,"3"]|[[1,2],[3,4]]|[[1],[2,3]]|[[1],null]|[1,[2]]|[null,[1]]|[{"n": 1}]|[[[[[[[1]]]]]]]|{}|{"n":1,"s":"a"}|{"n":"x","n":2,"z":[]}|{"s":[1]}|{"p":{"n":1},"ns":[1]}|{"p":"(1,a)","ns":"{1}"}|{"p":1}"#;

pub fn listed(ty: SqlType) -> &'static str {
    match ty.1 {
        _ if ty.0 == SMALL.0 => "0|1|1|2|2|3|5|-1|-2|-4|15|31|97|233",
        _ if ty.0 == BOUNDS.0 => "[)|[]|()|(]|[)|[]|x",
        Type::Scalar(Scalar::Bool) => "t|TRUE| yes |n|f|on|of|o|1|0|tru|10|",
        Type::Scalar(Scalar::Int2 | Scalar::Int4 | Scalar::Int8) => INTEGERS,
        Type::Scalar(Scalar::Float4 | Scalar::Float8 | Scalar::Numeric | Scalar::Decimal(..)) => {
            DECIMALS
        }
        Type::Scalar(Scalar::Bytea) => BYTES,
        Type::Scalar(Scalar::Uuid) => UUIDS,
        Type::Enum(_) => "sad|ok|a b||NULL|Sad| ok",
        Type::Array(_) => ARRAYS,
        Type::Range(_) => RANGES,
        Type::Composite([("n", _), ..]) => PAIRS,
        Type::Composite(_) => NESTS,
        Type::Scalar(_) | Type::Opaque => WORDS,
    }
}

/// One of the type's sample texts, mutated about half of the time (never for `SMALL`).
pub fn random_text(random: &mut Rng, ty: SqlType) -> String {
    pick_and_mutate(random, listed(ty), ty.0 != SMALL.0)
}

/// Rows of valid operands in their canonical text form, some of them NULL.
pub fn rows(random: &mut Rng, types: &[SqlType], count: usize) -> Vec<Operands> {
    let mut valid = |ty: &SqlType| {
        let cx = Context::new();
        let is_null = random.u8(..16) == 0;
        let plain = |text: String| output(&cx, input(&cx, &text, &ty.1)).map(str::to_owned);
        std::iter::repeat_with(|| random_text(random, *ty))
            .filter_map(plain)
            .find(|text| text.len() < 500)
            .filter(|_| !is_null)
    };
    (0..count).map(|_| types.iter().map(&mut valid).collect()).collect()
}

/// The string at `index` among all strings made of `marks`, shortest first.
pub fn punctuation(index: usize, marks: &[char]) -> String {
    std::iter::successors(index.checked_sub(1), |rest| (rest / marks.len()).checked_sub(1))
        .map(|rest| marks[rest % marks.len()])
        .collect()
}
