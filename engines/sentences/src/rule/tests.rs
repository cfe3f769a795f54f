//! Tests of turning sentences into rules.

use checks_model::{Scalar, Type};
use checks_script::split;

use super::*;

const COLUMNS: [(&str, Scalar); 7] = [
    ("n", Scalar::Int4),
    ("r", Scalar::Float4),
    ("t", Scalar::Text),
    ("d", Scalar::Date),
    ("terms and conditions", Scalar::Text),
    ("must", Scalar::Int8),
    ("É\"x", Scalar::Numeric),
];

fn read(text: &str) -> Result<Rule, Error> {
    let columns = COLUMNS.map(|(name, scalar)| Column::new(name, Type::Scalar(scalar)));
    let table = Table::new(QualifiedName::new("public", "things"), columns.to_vec());
    let model = Model::new(vec![table], Vec::new()).unwrap();
    let snapshot = Snapshot::default();
    TargetTable { snapshot: &snapshot, model: &model, table: &model.tables()[0] }.read(text)
}

/// `expected` is the CHECK's condition, another constraint with its columns, or an error's code and
/// the words that it points at.
#[track_caller]
fn check(text: &str, expected: &str) {
    let found = match read(text) {
        Ok(Rule { constraint: Constraint::Check(condition), .. }) => condition,
        Ok(rule) => format!("{:?} {:?}", rule.constraint, rule.columns),
        Err(Error::Sentence { error, span }) => {
            format!(
                "{} at {}",
                checks_model::rejection::Rejection::from(*error).code(),
                &text[span.unwrap()]
            )
        }
        Err(other) => panic!("{other:?}"),
    };
    assert_eq!(found, expected, "{text}");
}

#[test]
fn names_need_quotes_only_where_they_are_ambiguous() {
    check("terms and conditions must be present", r#"NotNull ["terms and conditions"]"#);
    check("must must be unique within t, n and d", r#"Unique ["t", "n", "d", "must"]"#);
    check("  N  MUST be at least must. ", r#""n" >= "must""#);
    for name in [r#"É"x"#, r#""É\"x""#, r#""É""x""#, r#"`É"x`"#] {
        check(&format!("{name} must be less than 1e3"), r#""É""x" < 1000"#);
    }
}

#[test]
fn values_stay_exact_and_stay_text() {
    check("n must be at most 9007199254740993.10", r#""n" <= 9007199254740993.10"#);
    check("r must be at most 0.1", r#"("r" > '0.1'::real) IS NOT TRUE"#);
    check(
        r#"t must be one of ["'; --", "a\n\\", "\ud83e\udd80${x}"]"#,
        r#""t" IN (E'''; \u002d-', E'a\u000a\\', E'🦀\u0024{x}')"#,
    );
    check(r#"t must match pattern "\d\"""#, r#""t" ~ E'^(?:\\d\\")$'"#);
}

#[test]
fn each_fault_is_pointed_at() {
    check("must be at least 0", "checks::invalid_rule at must");
    check("n should be present", "checks::invalid_rule at should");
    check("n must be positive", "checks::invalid_rule at positive");
    check("n must be at least 0 and at most 5", "checks::invalid_rule at and at most 5");
    check("t must have length at most -1", "checks::invalid_rule at -1");
    check("t must be one of []", "checks::invalid_rule at ]");
    check(r#"t must be "a\q""#, r"checks::invalid_rule at \q");
    check(r#"t must be "\u0000""#, r#"checks::invalid_rule at "\u0000""#);
    check("n must be unique within n", "checks::invalid_rule at n");
    check("nn must be present", "checks::unknown_name at nn");
    check("d must be before dd", "checks::unknown_name at dd");
    check("n references thing", "checks::unknown_name at thing");
    check("t must be at least 0", "checks::type_conflict at be at least 0");
    check("n must have length at most 5", "checks::type_conflict at have length at most 5");
    check("n must be before d", "checks::type_conflict at be before d");
    check("d must be before n", "checks::type_conflict at n");
    check("d must be after 01/02/2025", "checks::type_conflict at 01/02/2025");
    check("n must be one of [1, NaN]", "checks::type_conflict at NaN");
    check(
        "r must be at most 0.12345678901234567891",
        "checks::type_conflict at 0.12345678901234567891",
    );
    check(r#"t must match pattern "[a""#, r#"checks::invalid_pattern at "[a""#);
    check(r#"t must match pattern "a)|(b""#, r#"checks::invalid_pattern at "a)|(b""#);
}

#[test]
fn fuzz_any_sentence_gives_one_statement_or_a_span() {
    const STARTS: &str = "|n must be |n must be at least |r must be one of [|t must be one of [\"|t must match pattern \"|\
        t must contain \"|d must be before |t must have length at most |n references |exactly one of ";
    const PIECES: &str = " | | |\"|\"|\"]|'|`|\\|\\u|d83e|00|[|]|(|)|,|.|;|--|$$|${|%|-|0|1|9e99|2020-01-01|é|\u{a0}|🦀|\n|\0|\
        n|t|d|É|must|not|be|and|unique|within|things|present|bytes long|ignoring case|today";
    let [starts, pieces] = [STARTS, PIECES].map(|all| all.split('|').collect::<Vec<_>>());
    let mut accepted = 0;
    checks_fuzz::run(0..20_000, |random| {
        let mut text = starts[random.usize(..starts.len())].to_owned();
        for _ in 0..random.usize(..8) {
            text += pieces[random.usize(..pieces.len())];
        }
        match read(&text) {
            Ok(Rule { constraint: Constraint::Check(condition), .. }) => {
                accepted += 1;
                assert_eq!(split(&format!("SELECT {condition}; SELECT;")).count(), 2, "{text:?}");
                assert!(!condition.contains(['\n', '\0']), "{text:?}");
            }
            Ok(_) => {}
            Err(Error::Sentence { span, .. }) => {
                assert!(text.get(span.unwrap()).is_some(), "{text:?}")
            }
            Err(other) => panic!("{other:?}"),
        }
    });
    assert!(accepted > 0);
}
