//! Differential testing: compares a primitive's results with PostgreSQL's on many rows of operands.

#![allow(clippy::expect_used, reason = "a helper fails its test")]

use std::fmt::Write;

use checks_catalog::Database;
use checks_values::{
    Context, Function, NULL, PRESENT, Scalar, Type, UNKNOWN, Unsure, Value, cast, ge, input, le,
    output, write_key,
};
use fastrand::Rng;

/// A type, by its name in SQL and as the primitives know it.
#[derive(Clone, Copy)]
pub struct SqlType(pub &'static str, pub Type);

pub const TEXT: SqlType = SqlType("text", Type::Scalar(Scalar::Text));

/// Operands as text, or NULL.
pub type Operands = Vec<Option<String>>;

/// A SQL expression over `a`, `b` and `c`, and the primitive that should compute the same.
/// PostgreSQL assigns the expression to a variable of type `result`.
pub struct TestCase<'a> {
    pub expression: &'a str,
    pub operands: &'a [SqlType],
    pub result: SqlType,
    pub primitive: &'a dyn for<'v> Fn(&'v Context, &[Value<'v>]) -> Value<'v>,
}

/// Runs test cases on both PostgreSQL and the primitives, and collects the disagreements.
pub struct DiffTester {
    pub database: Database,
    pub random: Rng,
    /// How many random rows each test case gets: `CHECKS_VALUE_ROWS`, or 30.
    pub rows: usize,
    /// Whether another server version accepts this operand, so that an error here is ignored.
    pub is_accepted_elsewhere: fn(&str) -> bool,
    /// Whether an error on these operands must have the server's SQLSTATE.
    pub has_one_sqlstate: fn(&str) -> bool,
    asked: usize,
    undecided: usize,
    disagreements: String,
}

impl DiffTester {
    pub fn new(schema: &str, random: &Rng) -> Self {
        let rows = std::env::var("CHECKS_VALUE_ROWS").ok();

        Self {
            database: checks_tests::database_with(schema),
            random: random.clone(),
            rows: rows.map_or(30, |rows| rows.parse().expect("CHECKS_VALUE_ROWS is a number")),
            is_accepted_elsewhere: |_| false,
            has_one_sqlstate: |_| false,
            asked: 0,
            undecided: 0,
            disagreements: String::new(),
        }
    }

    /// Compares the primitive with the server on `rows`. Also replaces each operand in turn with
    /// unsure values; the primitive's result must still allow the server's answer.
    pub fn check_rows(&mut self, case: &TestCase<'_>, rows: &[Operands]) {
        let mut shown = 0;
        for (row, theirs) in rows.iter().zip(self.answers(case, rows)) {
            let cx = Context::new();
            let values: Vec<_> = (row.iter().zip(case.operands))
                .map(|(text, ty)| text.as_ref().map_or(NULL, |text| input(&cx, text, &ty.1)))
                .collect();
            let ours = (case.primitive)(&cx, &values);
            self.asked += 1;
            self.undecided += usize::from(matches!(ours, Value::Unsure(_)));
            if theirs.is_err()
                && row.iter().flatten().any(|text| (self.is_accepted_elsewhere)(text))
            {
                continue;
            }
            let mut operand_lists = vec![values.clone()];
            if theirs.is_ok() {
                for (index, value) in values.iter().enumerate() {
                    for unsure in
                        unsure_values(&cx, *value, self.random_operand(&cx, case, rows, index))
                    {
                        operand_lists.push(values.clone());
                        operand_lists.last_mut().expect("it was just pushed")[index] = unsure;
                    }
                }
            }
            for operands in operand_lists {
                let ours = (case.primitive)(&cx, &operands);
                let is_misnamed = matches!((ours, &theirs), (Value::Error(fault), Err(state)) if fault.sqlstate() != state)
                    && row.iter().flatten().all(|text| (self.has_one_sqlstate)(text));
                if (is_misnamed || !allows(&cx, ours, &theirs, &case.result.1)) && shown < 4 {
                    shown += 1;
                    let types: Vec<_> = case.operands.iter().map(|ty| ty.0).collect();
                    let ours = output(&cx, ours)
                        .map_or(format!("{ours:?} from {operands:?}"), str::to_owned);
                    let (expression, result) = (case.expression, case.result.0);
                    let line = format!(
                        "{expression} {types:?} to {result} on {row:?}: {theirs:?}, but {ours}"
                    );
                    _ = writeln!(self.disagreements, "{line:.600}");
                    break;
                }
            }
        }
    }

    /// Checks `self.rows` rows of operands made by `generate`.
    pub fn check_random(&mut self, case: &TestCase<'_>, generate: fn(&mut Rng, SqlType) -> String) {
        let mut row =
            || case.operands.iter().map(|ty| Some(generate(&mut self.random, *ty))).collect();
        let rows: Vec<_> = (0..self.rows).map(|_| row()).collect();
        self.check_rows(case, &rows);
    }

    /// Checks `<=` and `=` against the server, and that index keys are equal exactly when values
    /// are.
    pub fn check_order(&mut self, ty: SqlType, generate: fn(&mut Rng, SqlType) -> String) {
        let result = SqlType("bool", Type::Scalar(Scalar::Bool));
        let operands = &[ty, ty];
        self.check_random(
            &TestCase {
                expression: "a <= b",
                operands,
                result,
                primitive: &|_, all| le(all[0], all[1]).value(),
            },
            generate,
        );
        let primitive: &dyn for<'v> Fn(&'v Context, &[Value<'v>]) -> Value<'v> = &|_, all| {
            let (mut a, mut b) = (Vec::new(), Vec::new());
            let are_keys = write_key(all[0], &mut a) && write_key(all[1], &mut b);
            let by_order = checks_values::eq(all[0], all[1]).value();
            assert!(
                !are_keys || !matches!(by_order, Value::Bool(equal) if equal != (a == b)),
                "{all:?}"
            );
            by_order
        };
        self.check_random(&TestCase { expression: "a = b", operands, result, primitive }, generate);
    }

    /// Checks each `(expression, function)` with these types.
    pub fn check_functions(
        &mut self,
        operands: &[SqlType],
        result: SqlType,
        cases: &[(&str, Function)],
        generate: fn(&mut Rng, SqlType) -> String,
    ) {
        for (expression, function) in cases {
            self.check_random(
                &TestCase {
                    expression,
                    operands,
                    result,
                    primitive: &|cx, all| function.call(cx, all),
                },
                generate,
            );
        }
    }

    /// Checks the cast `a::to`.
    pub fn check_cast(
        &mut self,
        from: SqlType,
        to: SqlType,
        generate: fn(&mut Rng, SqlType) -> String,
    ) {
        assert!(checks_values::can_cast(&from.1, &to.1), "{} to {}", from.0, to.0);
        let expression = &format!("a::{}", to.0);
        self.check_random(
            &TestCase {
                expression,
                operands: &[from],
                result: to,
                primitive: &|cx, all| cast(cx, all[0], &to.1),
            },
            generate,
        );
    }

    /// Fails on any disagreement, or if more than this share of the answers was unsure.
    pub fn finish(self, most_undecided: f64) {
        let Self { asked, undecided, disagreements, .. } = self;
        println!("{asked} asked, {undecided} undecided");
        assert!(disagreements.is_empty(), "{disagreements}");
        assert!(
            (undecided as f64) < asked as f64 * most_undecided,
            "{undecided} of {asked} are undecided"
        );
    }

    /// The operand at `index` of a random row.
    fn random_operand<'a>(
        &mut self,
        cx: &'a Context,
        case: &TestCase<'_>,
        rows: &'a [Operands],
        index: usize,
    ) -> Value<'a> {
        let text = &rows[self.random.usize(..rows.len())][index];
        text.as_ref().map_or(NULL, |text| input(cx, text, &case.operands[index].1))
    }

    fn answers(&mut self, case: &TestCase<'_>, rows: &[Operands]) -> Vec<Answer> {
        let mut variables = format!("r {};", case.result.0);
        let mut reads = String::new();
        for (index, (name, SqlType(ty, _))) in ["a", "b", "c"].iter().zip(case.operands).enumerate()
        {
            _ = write!(variables, "{name} {ty};");
            _ = write!(reads, "{name} := (given ->> {index})::{ty};");
        }
        let expression = case.expression;
        let sql = format!(
            "CREATE OR REPLACE FUNCTION answer(given jsonb) RETURNS text LANGUAGE plpgsql AS $body$
             DECLARE {variables}
             BEGIN {reads} r := {expression};
                 RETURN CASE num_nulls(r) WHEN 0 THEN format('=%s', r) END;
             EXCEPTION WHEN OTHERS THEN RETURN SQLSTATE;
             END $body$;
             SELECT answer(given) FROM jsonb_array_elements($1) AS given"
        );
        let rows = serde_json::to_string(rows).expect("texts are JSON");
        let answers = self.database.query(&sql, &[Some(&rows)]).expect(expression);
        let read = |answer: &Option<String>| match answer.as_deref() {
            None => Ok(None),
            Some(text) => {
                text.strip_prefix('=').map(|text| Some(text.to_owned())).ok_or(text.to_owned())
            }
        };
        answers.iter().map(|row| read(&row[0])).collect()
    }
}

/// Picks one of the `|`-separated texts. If `may_edit`, often changes a few of its characters.
pub fn pick_and_mutate(random: &mut Rng, listed: &str, may_edit: bool) -> String {
    let options: Vec<_> = listed.split('|').collect();
    let mut text: Vec<_> = options[random.usize(..options.len())].chars().collect();
    let alphabet: Vec<_> = listed.chars().chain(" \u{b}\n".chars()).filter(|c| *c != '|').collect();
    while may_edit && random.bool() {
        let start = random.usize(..=text.len());
        let end = random.usize(start..=text.len().min(start + 1));
        let new = (random.u8(..4) > 0).then(|| alphabet[random.usize(..alphabet.len())]);
        text.splice(start..end, new);
    }
    text.into_iter().collect()
}

/// Parses seeded random texts as `types`, and passes the values to `functions`, the casts and the
/// output functions. None may panic.
pub fn assert_no_panic(
    types: &[SqlType],
    functions: &[Function],
    generate: fn(&mut Rng, SqlType) -> String,
) {
    checks_fuzz::run(0..3_000, |random| {
        let pair = [(); 2]
            .map(|()| types[random.usize(..types.len())])
            .map(|ty| (generate(random, ty), ty.1));
        let outcome = std::panic::catch_unwind(|| {
            let cx = Context::new();
            let [a, b] = pair.each_ref().map(|(text, ty)| input(&cx, text, ty));
            let called = functions
                .iter()
                .flat_map(|function| [function.call(&cx, &[a]), function.call(&cx, &[a, b])]);
            let converted =
                types.iter().flat_map(|ty| [input(&cx, &pair[0].0, &ty.1), cast(&cx, a, &ty.1)]);
            for value in called.chain(converted) {
                _ = (output(&cx, value), write_key(value, &mut Vec::new()), le(value, a));
            }
        });
        assert!(outcome.is_ok(), "{pair:?}");
    });
}

/// A value as text, NULL, or the SQLSTATE of an error.
type Answer = Result<Option<String>, String>;

/// Unsure values whose possibilities include `value`. Some include `other` too.
fn unsure_values<'a>(cx: &'a Context, value: Value<'a>, other: Value<'a>) -> Vec<Value<'a>> {
    let mut all = vec![UNKNOWN];
    if !matches!(value, Value::Null | Value::Record(_)) {
        all.push(PRESENT);
    }
    if matches!(value, Value::Unsure(_)) || matches!(other, Value::Unsure(_) | Value::Error(_)) {
        return all;
    }
    all.push(Value::Unsure(Unsure::OneOf(cx.keep_all([other, value].into_iter()))));
    let has_bounds = |value| {
        matches!(
            value,
            Value::Int(..)
                | Value::Date(-2_000_000..2_000_000)
                | Value::Time(_)
                | Value::Timestamp(_)
                | Value::TimestampTz(_)
        )
    };
    if has_bounds(value) && has_bounds(other) {
        let bounds = if le(value, other).may_be_true() { [value, other] } else { [other, value] };
        all.push(Value::Unsure(Unsure::Between(&cx.keep_all([bounds].into_iter())[0])));
    }
    all
}

/// Whether the server's answer is among the possibilities of our value.
fn allows(cx: &Context, ours: Value<'_>, theirs: &Answer, ty: &Type) -> bool {
    match (ours, theirs) {
        // An error of class 42 means that the test's SQL is wrong. 42601 can also come from input.
        (_, Err(state)) if state.starts_with("42") && state != "42601" => false,
        (Value::Unsure(Unsure::OneOf(members)), _) => {
            members.iter().any(|one| allows(cx, *one, theirs, ty))
        }
        (Value::Error(_) | Value::Unsure(_), Err(_)) | (Value::Unsure(Unsure::Anything), _) => true,
        (Value::Error(_), Ok(_)) | (_, Err(_)) => false,
        (_, Ok(None)) => ours.truth().may_be_null(),
        (Value::Unsure(Unsure::NotNull), Ok(Some(_))) => true,
        (Value::Unsure(Unsure::Between([low, high])), Ok(Some(text))) => {
            let theirs = input(cx, text, ty);
            (ge(theirs, *low) & le(theirs, *high)).may_be_true()
        }
        (_, Ok(Some(text))) => match output(cx, ours) {
            // The server prints a timestamptz in the connection's zone.
            Some(printed) if !matches!(ty, Type::Scalar(Scalar::TimestampTz(_))) => printed == text,
            _ => checks_values::eq(ours, input(cx, text, ty)).may_be_true(),
        },
    }
}
