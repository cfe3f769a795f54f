//! Tests of how the primitives handle unsure values.

use checks_values::*;

const RAISES: Value<'static> = Value::Error(SqlError::DivisionByZero);
const ONE_TO_THREE: Value<'static> = Value::Unsure(Unsure::Between(&[int4(1), int4(3)]));
const ONE_OR_THREE: Value<'static> = Value::Unsure(Unsure::OneOf(&[int4(1), int4(3)]));

#[track_caller]
fn check(value: Value<'_>, expected: &str) {
    assert_eq!(show(value), expected);
}

fn show(value: Value<'_>) -> String {
    let list = |values: &[Value<'_>], with| {
        values.iter().map(|one| show(*one)).collect::<Vec<_>>().join(with)
    };
    match value {
        Value::Null => "null".into(),
        Value::Error(error) => error.sqlstate().into(),
        Value::Unsure(Unsure::Anything) => "unknown".into(),
        Value::Unsure(Unsure::NotNull) => "present".into(),
        Value::Unsure(Unsure::Between(bounds)) => list(bounds, " to "),
        Value::Unsure(Unsure::OneOf(members)) => list(members, " or "),
        Value::Unsure(Unsure::Truth(truth)) => list(&outcomes(truth), " or "),
        _ => output(&Context::new(), value).unwrap_or("?").into(),
    }
}

fn outcomes(truth: Truth) -> Vec<Value<'static>> {
    let all = [
        truth.may_be_true().then_some(boolean(true)),
        truth.may_be_false().then_some(boolean(false)),
        truth.may_be_null().then_some(NULL),
        truth.may_raise().map(Value::Error),
    ];
    all.into_iter().flatten().collect()
}

#[test]
fn connectives_give_every_outcome_and_no_other() {
    let single = [Truth::TRUE, Truth::FALSE, Truth::NULL, RAISES.truth()];
    let [t, f, n, e] = single;
    let and = [[t, f, n, e], [f, f, f, f], [n, f, n, e], [e, e, e, e]];
    let members = |set: usize| (0..4).filter(move |index| set >> index & 1 == 1);
    let truth = |set| members(set).map(|index| single[index]).reduce(Truth::union);
    for (left, right) in (1..16).flat_map(|left| (1..16).map(move |right| (left, right))) {
        let each = members(left).flat_map(|a| members(right).map(move |b| and[a][b]));
        let (a, b) = (truth(left).unwrap(), truth(right).unwrap());
        assert_eq!(Some(a & b), each.reduce(Truth::union));
        assert_eq!(a | b, !(!a & !b));
        assert_eq!(a.value().truth(), a);
    }
}

#[test]
fn only_a_certain_refusal_refuses() {
    assert_eq!(Truth::TRUE.union(Truth::NULL).verdict(), Verdict::Passes);
    assert_eq!(Truth::NULL.union(RAISES.truth()).verdict(), Verdict::Undecided);
    assert_eq!((Truth::UNKNOWN & RAISES.truth()).verdict(), Verdict::Fails);
    assert_eq!(RAISES.truth().verdict(), Verdict::Raises(SqlError::DivisionByZero));
}

#[test]
fn strict_functions_pass_on_errors_then_nulls() {
    let cx = &Context::new();
    check(add(cx, NULL, RAISES), "22012");
    check(add(cx, Value::Error(SqlError::OutOfRange), RAISES), "22003");
    check(add(cx, UNKNOWN, NULL), "null");
    check(add(cx, UNKNOWN, int4(1)), "unknown");
    check(add(cx, PRESENT, int4(1)), "present");
    check(array_length(cx, PRESENT, int4(1)), "unknown");
}

#[test]
fn alternatives_and_spans_go_through_functions() {
    let cx = &Context::new();
    check(add(cx, ONE_OR_THREE, ONE_OR_THREE), "2 or 4 or 6");
    check(divide(cx, int4(6), subtract(cx, ONE_OR_THREE, int4(1))), "22012 or 3");
    check(subtract(cx, ONE_TO_THREE, ONE_TO_THREE), "-2 to 2");
    check(abs(cx, subtract(cx, ONE_TO_THREE, int4(2))), "0 to 1");
    check(divide(cx, ONE_TO_THREE, int4(4)), "0");
    check(remainder(cx, ONE_TO_THREE, int4(2)), "present");
    check(add(cx, ONE_TO_THREE, int4(i32::MAX - 2)), "present");
    let many = add(cx, multiply(cx, ONE_OR_THREE, int4(10)), ONE_OR_THREE);
    check(multiply(cx, many, many), "present");
}

#[test]
fn comparisons_decide_where_every_value_agrees() {
    let cx = &Context::new();
    check(le(ONE_TO_THREE, int4(3)).value(), "t");
    check(eq(ONE_TO_THREE, int4(2)).value(), "t or f");
    check(eq(ONE_OR_THREE, int4(2)).value(), "f");
    check(is_in(ONE_OR_THREE, &[int4(1), int4(3)]).value(), "t");
    check(distinct(PRESENT, NULL).value(), "t");
    check(num_nonnulls(cx, &[PRESENT, UNKNOWN, NULL, int4(1)]), "2 to 3");
    check(coalesce(cx, &[UNKNOWN, int4(1), RAISES]), "present or 1");
    check(choose(cx, Truth::UNKNOWN, int4(1), RAISES), "1 or 22012");
}

#[test]
fn a_composite_may_be_there_and_be_null() {
    let cx = &Context::new();
    let pair = assign(cx, PRESENT, &Type::Composite(&[("a", Type::Opaque)]));
    check(has_value(pair).value(), "t");
    check(is_null(pair).value(), "t or f");
}

#[test]
fn an_unknown_locale_still_knows_something_of_order() {
    let less = |a, b, locale| compare(text(a), Comparison::Lt, text(b), locale).value();
    check(less("a", "B", Locale::Unknown), "t or f");
    check(less("a", "a", Locale::Nondeterministic), "f");
    check(less("", "B", Locale::Unknown), "t");
    check(less("", "\u{200b}", Locale::Nondeterministic), "t or f");
    check(less("a", "B", Locale::CodePoint), "f");
}

#[test]
fn an_unknown_locale_still_knows_something_of_case() {
    let cx = &Context::new();
    let lowered = |source| lower(cx, text(source), Locale::Unknown);
    check(lowered("IT"), "it or ıt");
    check(lower(cx, text("IT"), Locale::NotTurkish), "it");
    check(lower(cx, text("ÉA"), Locale::C), "Éa");
    check(eq(lowered("éA"), text("éA")).value(), "f");
    check(eq(lowered("éa"), text("éa")).value(), "t or f");
    check(eq(lowered("É"), lowered("É")).value(), "t");
    check(eq(lowered("é@a"), lowered("é.a")).value(), "f");
    check(text_in(lowered("xé"), &["", "a", "xe"]).value(), "f");
    check(text_in(lowered("\u{212a}"), &["k"]).value(), "t or f");
    check(text_in(lowered("I\u{307}"), &["i"]).value(), "t or f");
    check(eq(upper(cx, text("ß"), Locale::Unknown), text("SS")).value(), "t or f");
    check(eq(btrim(cx, lowered(" é"), text(" ")), text(" é")).value(), "f");
}

#[test]
fn fields_are_assigned_and_odd_pairings_are_left_to_the_database() {
    const INT2: Type = Type::Scalar(Scalar::Int2);
    let cx = &Context::new();
    let row = [int8(1), text("2")];
    check(assign(cx, array_of(&[array_of(&row); 2]), &Type::Array(&INT2)), "{{1,2},{1,2}}");
    check(assign(cx, wide_numeric(cx, u64::MAX.into(), 0), &INT2), "22003");
    check(assign(cx, boolean(true), &INT2), "present");
    check(assign(cx, text("\0"), &Type::Opaque), "present");
    check(assign(cx, text("{1:2}"), &Type::Array(&Type::Opaque)), "present");
}

#[test]
fn nul_is_found_at_every_index() {
    let cx = &Context::new();
    for length in 0..300 {
        let clean = "\u{1}".repeat(length);
        check(assign(cx, text(&clean), &Type::Scalar(Scalar::Text)), &clean);
        for index in 0..length {
            let dirty = [&clean[..index], "\0", &clean[index + 1..]].concat();
            check(assign(cx, text(&dirty), &Type::Scalar(Scalar::Text)), "22021");
        }
    }
}

#[test]
fn each_limit_has_two_sides() {
    const NUMERIC: Type = Type::Scalar(Scalar::Numeric);
    let cx = &Context::new();
    let repeated = |times: usize| octet_length(cx, repeat(cx, text("a"), int8(times as i64)));
    check(repeated(TEXT_GROWTH_LIMIT + 1), &(TEXT_GROWTH_LIMIT + 1).to_string());
    check(repeated(TEXT_GROWTH_LIMIT + 2), "present");

    let split =
        |items| cardinality(cx, string_to_array(cx, text(cx.keep_text(&"a".repeat(items))), NULL));
    check(split(ARRAY_ITEM_LIMIT), &ARRAY_ITEM_LIMIT.to_string());
    check(split(ARRAY_ITEM_LIMIT + 1), "present");

    let padded = |items: usize| {
        let (cx, literal) = (&Context::new(), format!("{{{}}}", vec!["a"; items].join(",")));
        show(cardinality(
            cx,
            input(cx, &literal, &Type::Array(&Type::Scalar(Scalar::Char(1 << 23)))),
        ))
    };
    assert_eq!(padded(4), "4");
    assert_eq!(padded(ARRAY_BYTE_LIMIT >> 22), "present");

    check(has_value(input(cx, "9e131071", &NUMERIC)).value(), "t");
    check(input(cx, "1e131072", &NUMERIC), "22003");
    check(scale(cx, input(cx, "1e-16383", &NUMERIC)), "16383");
    check(input(cx, "1e-16384", &NUMERIC), "22003");
    check(input(cx, "1e-16384", &Type::Scalar(Scalar::Decimal(3, 1))), "0.0");

    let searched = |length: usize| {
        let (long, pattern) = ("a".repeat(2 * length), format!("%{}b", "a".repeat(length)));
        show(like(cx, text(&long), text(&pattern)))
    };
    assert_eq!(searched(500), "f");
    assert_eq!(searched(2000), "t or f");
}

#[test]
fn long_arrays_are_searched_by_key() {
    let cx = &Context::new();
    let numbers = |range: std::ops::Range<i32>| array_of(cx.keep_all(range.map(int4)));
    check(array_contains(cx, numbers(0..200), numbers(50..150)), "t");
    check(array_contains(cx, numbers(0..200), numbers(150..201)), "f");
    check(array_overlaps(cx, numbers(0..200), numbers(200..400)), "f");
    let with_unknown = array_cat(cx, numbers(0..200), array_of(&[UNKNOWN]));
    check(array_overlaps(cx, with_unknown, numbers(200..400)), "t or f");
}
