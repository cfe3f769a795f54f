//! Tests each limit at and just past its value, and SQL text that no server would print.

#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

use checks_catalog::{
    Argument, Attribute, Body, Check, Column, Composite, Event, Function, QualifiedName, Snapshot,
    Table, Trigger, TypeRef,
};
use checks_model::{Model, Opacity, Reason, Type, Writes};
use checks_recognizer::{
    MAX_EXPRESSION_DEPTH, MAX_INLINING_DEPTH, MAX_NODES, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, Options,
    recognize,
};

#[test]
fn expression_depth() {
    // The comparison and the column are a level each.
    let sum =
        |depth: usize| format!("({}n{} > 0)", "(".repeat(depth - 2), " + 1)".repeat(depth - 2));
    check(&sum(MAX_EXPRESSION_DEPTH), &[], None);
    check(&sum(MAX_EXPRESSION_DEPTH + 1), &[], Some(Reason::TooDeep));
}

#[test]
fn nodes() {
    let list = |nodes: usize| format!("(n = ANY (ARRAY[{}]))", vec!["1"; nodes - 2].join(", "));
    check(&list(MAX_NODES), &[], None);
    check(&list(MAX_NODES + 1), &[], Some(Reason::TooLarge));
}

#[test]
fn inlining_depth() {
    let chain = |depth: usize| {
        let body = |at: usize| {
            if at + 1 == depth { "SELECT x".to_owned() } else { format!("SELECT f{}(x)", at + 1) }
        };
        (0..depth).map(body).collect::<Vec<_>>()
    };
    check("(public.f0(n) > 0)", &chain(MAX_INLINING_DEPTH), None);
    check("(public.f0(n) > 0)", &chain(MAX_INLINING_DEPTH + 1), Some(Reason::TooDeep));
}

#[test]
fn type_depth_and_size() {
    assert!(is_known(MAX_TYPE_DEPTH, 1));
    assert!(!is_known(MAX_TYPE_DEPTH + 1, 1));
    assert!(is_known(1, MAX_TYPE_SIZE));
    assert!(!is_known(1, MAX_TYPE_SIZE + 1));
    assert!(!is_known(MAX_TYPE_DEPTH, 10));
}

#[test]
fn long_chains_are_not_deep() {
    for joint in [" AND ", " OR "] {
        let chain =
            |name| (0..10_000).map(|at| format!("({name} > {at})")).collect::<Vec<_>>().join(joint);
        check(&format!("({})", chain("n")), &[], None);
        check("(public.f0(n) > 0)", &[format!("SELECT ({})::integer", chain("x"))], None);
    }
}

#[test]
fn deep_text_does_not_overflow_the_stack() {
    let deep = [
        ("(", ")"),
        ("NOT ", ""),
        ("- ", ""),
        ("abs(", ")"),
        ("ARRAY[", "]"),
        ("CASE WHEN true THEN ", " END"),
        ("", " + 1"),
        ("", "::int4"),
        ("", " IS NULL"),
        ("", " ISNULL"),
        ("", " BETWEEN 1 AND 2"),
        ("", "[1]"),
    ];
    for (before, after) in deep {
        check(
            &format!("{}n{}", before.repeat(20_000), after.repeat(20_000)),
            &[],
            Some(Reason::TooDeep),
        );
    }
    let nested =
        |at: usize| format!("SELECT {}f{}(x){}", "abs(".repeat(100), at + 1, ")".repeat(100));
    check(
        "(public.f0(n) > 0)",
        &(0..MAX_INLINING_DEPTH).map(nested).collect::<Vec<_>>(),
        Some(Reason::TooDeep),
    );
    let blocks = format!("{} RETURN NEW; {}", "BEGIN ".repeat(20_000), "END; ".repeat(20_000));
    assert_eq!(
        model("true", &[], &blocks).tables()[0].triggers[0].writes,
        Writes::Opaque(Opacity::Unreadable)
    );
}

#[test]
fn doubling_stops_early() {
    let doubled = format!("({}n{} > 0)", "NULLIF(".repeat(40), ", 1)".repeat(40));
    check(&doubled, &[], Some(Reason::TooLarge));
    // The result is small, but the work is not.
    let body = |at: usize| {
        if at == 9 {
            "SELECT 1".to_owned()
        } else {
            format!("SELECT least({})", vec![format!("f{}(x)", at + 1); 10].join(", "))
        }
    };
    check("(public.f0(n) > 0)", &(0..10).map(body).collect::<Vec<_>>(), Some(Reason::TooLarge));
}

#[test]
fn fuzz_any_tokens_give_a_model() {
    let words: Vec<_> = "n n x ( ( ) ) [ ] , . :: ; := => 1 1.5 '' 'é' \"é\" $1 + - * = < || ~ AND OR NOT IS NULL IN ANY ARRAY ROW CASE WHEN THEN \
        ELSE END BETWEEN SYMMETRIC LIKE ESCAPE COLLATE integer text varchar(0) numeric(1,-5000) interval public.f0 coalesce nullif greatest OVERLAPS \
        SELECT BEGIN DECLARE IF LOOP FOR INTO RETURN NEW TG_OP ALIAS VARIADIC OPERATOR trim extract FROM concat_ws -- /* $$"
        .split(' ')
        .collect();
    checks_fuzz::run(0..2_000, |random| {
        let text = (0..random.usize(1..9))
            .map(|_| words[random.usize(..words.len())])
            .collect::<Vec<_>>()
            .join(" ");
        let model = model(
            &format!("((public.f0(n) > 0) AND ({text}))"),
            &[format!("SELECT {text}")],
            &format!("BEGIN {text}; END"),
        );
        for part in model.tables()[0].checks[0].unrecognized() {
            assert!(
                part.obstacle.is_none_or(|(start, end)| part.rendered.get(start..end).is_some()),
                "{text}"
            );
        }
    });
}

#[track_caller]
fn check(expression: &str, bodies: &[String], expected: Option<Reason>) {
    let model = model(expression, bodies, "BEGIN RETURN NEW; END");
    let found = model.tables()[0].checks[0].unrecognized().next().map(|part| part.reason.clone());
    assert_eq!(found, expected, "{expression:.60}");
}

/// A table with one CHECK and one trigger. The functions are `f0(x)`, `f1(x)` and so on.
fn model(expression: &str, bodies: &[String], trigger: &str) -> Model {
    let function = |name: &str, language: &str, body: &str| Function {
        name: public(name),
        returns: integer(),
        language: language.to_owned(),
        body: Some(Body::Source(body.to_owned())),
        ..Function::default()
    };
    let x = Argument { name: Some("x".to_owned()), ty: integer(), ..Argument::default() };
    let functions = bodies.iter().enumerate().map(|(at, body)| Function {
        arguments: vec![x.clone()],
        ..function(&format!("f{at}"), "sql", body)
    });
    let table = Table {
        checks: vec![Check { expression: expression.to_owned(), ..Check::default() }],
        triggers: vec![Trigger {
            events: vec![Event::Insert],
            function: public("fire"),
            ..Trigger::default()
        }],
        ..table_of(integer())
    };
    let functions = functions.chain([function("fire", "plpgsql", trigger)]).collect();
    recognize(
        &Snapshot { tables: vec![table], functions, ..Snapshot::default() },
        &Options::default(),
    )
    .unwrap()
}

/// Whether the recognizer fully resolves a type of `depth` nested composites, each with `width`
/// fields of the next.
fn is_known(depth: usize, width: usize) -> bool {
    let level = |at: usize| {
        if at == depth {
            integer()
        } else {
            TypeRef { name: public(&format!("c{at}")), ..TypeRef::default() }
        }
    };
    let field = |at: usize| Attribute { ty: level(at + 1), ..Attribute::default() };
    let composites = (0..depth)
        .map(|at| Composite { name: level(at).name, attributes: vec![field(at); width] })
        .collect();
    let snapshot = Snapshot { tables: vec![table_of(level(0))], composites, ..Snapshot::default() };
    let model = recognize(&snapshot, &Options::default()).unwrap();
    let mut ty = &model.tables()[0].columns[0].ty;
    while let Type::Composite { fields, .. } = ty {
        ty = &fields[0].1;
    }
    matches!(ty, Type::Scalar(_))
}

fn table_of(ty: TypeRef) -> Table {
    Table {
        columns: vec![Column { name: "n".to_owned(), ty, ..Column::default() }],
        ..Table::default()
    }
}

fn integer() -> TypeRef {
    TypeRef { name: QualifiedName::new("pg_catalog", "int4"), ..TypeRef::default() }
}

fn public(name: &str) -> QualifiedName {
    QualifiedName::new("public", name)
}
