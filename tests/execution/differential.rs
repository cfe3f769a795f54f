//! Holds a primitive to PostgreSQL's answer on many rows of operands.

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
pub struct Sql(pub &'static str, pub Type);

pub const TEXT: Sql = Sql("text", Type::Scalar(Scalar::Text));

/// Operands as text, or NULL.
pub type Operands = Vec<Option<String>>;

/// An expression over `a`, `b` and `c`, whose result is assigned to a variable of type `result`.
pub struct Question<'a> {
    pub expression: &'a str,
    pub operands: &'a [Sql],
    pub result: Sql,
    pub primitive: &'a dyn for<'v> Fn(&'v Context, &[Value<'v>]) -> Value<'v>,
}

pub struct Judge {
    pub database: Database,
    pub random: Rng,
    /// How many rows a question gets: `CHECKS_VALUE_ROWS`, or 30.
    pub rows: usize,
    /// Operands that we accept because some other version of the server does.
    pub is_accepted_elsewhere: fn(&str) -> bool,
    /// Whether an error on these operands must have the server's SQLSTATE.
    pub has_one_sqlstate: fn(&str) -> bool,
    asked: usize,
    undecided: usize,
    disagreements: String,
}

impl Judge {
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

    /// Also hides each operand in turn: what is still said must allow the server's answer.
    pub fn ask(&mut self, question: &Question<'_>, rows: &[Operands]) {
        let mut shown = 0;
        for (row, theirs) in rows.iter().zip(self.answers(question, rows)) {
            let cx = Context::new();
            let values: Vec<_> = (row.iter().zip(question.operands))
                .map(|(text, ty)| text.as_ref().map_or(NULL, |text| input(&cx, text, &ty.1)))
                .collect();
            let ours = (question.primitive)(&cx, &values);
            self.asked += 1;
            self.undecided += usize::from(matches!(ours, Value::Unsure(_)));
            if theirs.is_err()
                && row.iter().flatten().any(|text| (self.is_accepted_elsewhere)(text))
            {
                continue;
            }
            let mut trials = vec![values.clone()];
            if theirs.is_ok() {
                for (place, value) in values.iter().enumerate() {
                    for disguise in disguises(&cx, *value, self.other(&cx, question, rows, place)) {
                        trials.push(values.clone());
                        trials.last_mut().expect("it was just pushed")[place] = disguise;
                    }
                }
            }
            for operands in trials {
                let ours = (question.primitive)(&cx, &operands);
                let is_misnamed = matches!((ours, &theirs), (Value::Error(fault), Err(state)) if fault.sqlstate() != state)
                    && row.iter().flatten().all(|text| (self.has_one_sqlstate)(text));
                if (is_misnamed || !allows(&cx, ours, &theirs, &question.result.1)) && shown < 4 {
                    shown += 1;
                    let types: Vec<_> = question.operands.iter().map(|ty| ty.0).collect();
                    let ours = output(&cx, ours)
                        .map_or(format!("{ours:?} from {operands:?}"), str::to_owned);
                    let (expression, result) = (question.expression, question.result.0);
                    let line = format!(
                        "{expression} {types:?} to {result} on {row:?}: {theirs:?}, but {ours}"
                    );
                    _ = writeln!(self.disagreements, "{line:.600}");
                    break;
                }
            }
        }
    }

    /// Asks about `self.rows` rows whose operands `spell` writes.
    pub fn ask_about(&mut self, question: &Question<'_>, spell: fn(&mut Rng, Sql) -> String) {
        let mut row =
            || question.operands.iter().map(|ty| Some(spell(&mut self.random, *ty))).collect();
        let rows: Vec<_> = (0..self.rows).map(|_| row()).collect();
        self.ask(question, &rows);
    }

    /// Holds comparisons, and the equality of index keys, to the server's.
    pub fn ask_order(&mut self, ty: Sql, spell: fn(&mut Rng, Sql) -> String) {
        let result = Sql("bool", Type::Scalar(Scalar::Bool));
        let operands = &[ty, ty];
        self.ask_about(
            &Question {
                expression: "a <= b",
                operands,
                result,
                primitive: &|_, all| le(all[0], all[1]).value(),
            },
            spell,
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
        self.ask_about(&Question { expression: "a = b", operands, result, primitive }, spell);
    }

    /// Asks about each `(expression, function)` with these types.
    pub fn ask_functions(
        &mut self,
        operands: &[Sql],
        result: Sql,
        cases: &[(&str, Function)],
        spell: fn(&mut Rng, Sql) -> String,
    ) {
        for (expression, function) in cases {
            self.ask_about(
                &Question {
                    expression,
                    operands,
                    result,
                    primitive: &|cx, all| function.call(cx, all),
                },
                spell,
            );
        }
    }

    /// Asks about `a::to`.
    pub fn ask_cast(&mut self, from: Sql, to: Sql, spell: fn(&mut Rng, Sql) -> String) {
        assert!(checks_values::can_cast(&from.1, &to.1), "{} to {}", from.0, to.0);
        let expression = &format!("a::{}", to.0);
        self.ask_about(
            &Question {
                expression,
                operands: &[from],
                result: to,
                primitive: &|cx, all| cast(cx, all[0], &to.1),
            },
            spell,
        );
    }

    /// Fails on any disagreement, or if more than this share of the answers was unsure.
    pub fn conclude(self, most_undecided: f64) {
        let Self { asked, undecided, disagreements, .. } = self;
        println!("{asked} asked, {undecided} undecided");
        assert!(disagreements.is_empty(), "{disagreements}");
        assert!(
            (undecided as f64) < asked as f64 * most_undecided,
            "{undecided} of {asked} are undecided"
        );
    }

    /// The same operand from another row.
    fn other<'a>(
        &mut self,
        cx: &'a Context,
        question: &Question<'_>,
        rows: &'a [Operands],
        place: usize,
    ) -> Value<'a> {
        let text = &rows[self.random.usize(..rows.len())][place];
        text.as_ref().map_or(NULL, |text| input(cx, text, &question.operands[place].1))
    }

    fn answers(&mut self, question: &Question<'_>, rows: &[Operands]) -> Vec<Answer> {
        let mut variables = format!("r {};", question.result.0);
        let mut reads = String::new();
        for (place, (name, Sql(ty, _))) in ["a", "b", "c"].iter().zip(question.operands).enumerate()
        {
            _ = write!(variables, "{name} {ty};");
            _ = write!(reads, "{name} := (given ->> {place})::{ty};");
        }
        let expression = question.expression;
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

/// One of the texts that `|` separates, often with a few characters changed.
pub fn misspelt(random: &mut Rng, listed: &str, may_edit: bool) -> String {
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

/// Reads seeded texts as each type and hands the values to every primitive, none of which may panic.
pub fn survive(types: &[Sql], functions: &[Function], spell: fn(&mut Rng, Sql) -> String) {
    checks_fuzz::run(0..3_000, |random| {
        let pair = [(); 2]
            .map(|()| types[random.usize(..types.len())])
            .map(|ty| (spell(random, ty), ty.1));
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

/// Unsure values that `value` may stand behind.
fn disguises<'a>(cx: &'a Context, value: Value<'a>, other: Value<'a>) -> Vec<Value<'a>> {
    let mut all = vec![UNKNOWN];
    if !matches!(value, Value::Null | Value::Record(_)) {
        all.push(PRESENT);
    }
    if matches!(value, Value::Unsure(_)) || matches!(other, Value::Unsure(_) | Value::Error(_)) {
        return all;
    }
    all.push(Value::Unsure(Unsure::OneOf(cx.keep_all([other, value].into_iter()))));
    let has_spans = |value| {
        matches!(
            value,
            Value::Int(..)
                | Value::Date(-2_000_000..2_000_000)
                | Value::Time(_)
                | Value::Timestamp(_)
                | Value::TimestampTz(_)
        )
    };
    if has_spans(value) && has_spans(other) {
        let bounds = if le(value, other).may_be_true() { [value, other] } else { [other, value] };
        all.push(Value::Unsure(Unsure::Between(&cx.keep_all([bounds].into_iter())[0])));
    }
    all
}

fn allows(cx: &Context, ours: Value<'_>, theirs: &Answer, ty: &Type) -> bool {
    match (ours, theirs) {
        // A mistake in the question itself is no answer.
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
