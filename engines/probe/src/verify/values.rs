//! Values to try in a column: edge cases of its type, and the neighbours of a rule's literals.

use std::collections::BTreeSet;

use checks_model::{Expr, Function, Literal, Scalar, Table, Type, TypeClass, evaluate};
use checks_values::{self as sql, Context};
use fastrand::Rng;
use serde_json::{Value, json};

pub(super) const NULL: &str = "null";

/// The largest length limit that is tested.
const MAX_LENGTH: usize = 1 << 21;
/// The most literals of each kind that are used, and the most strings drawn from each pattern.
const MAX_LITERALS: usize = 24;

const TEXTS: &[&str] = &[
    "", " ", "a", "A", "ab ", " ab", "a1_-", "0", "I", "i", "é", "É", "ß", "İ", "e\u{301}", "😀",
    "a\nb", "\t", "%_\\", "'\"",
];

/// The literals and pattern samples found in a table's rules, from which test values are derived.
#[derive(Default)]
pub(super) struct Hints {
    numbers: Vec<String>,
    texts: Vec<String>,
    /// Literals of other types as their text, each with its type.
    typed: Vec<(String, Type)>,
    samples: Vec<String>,
    /// Whether to add values that a type is likely to refuse.
    malformed: bool,
}

impl Hints {
    pub(super) fn of(table: &Table, malformed: bool, rng: &mut Rng) -> Self {
        let mut hints = Self { malformed, ..Self::default() };
        let requirements = table.requirements();
        let predicates =
            requirements.iter().filter_map(|requirement| requirement.predicate.as_ref());
        for node in predicates
            .chain(table.generated_columns().into_iter().map(|(_, generation)| generation))
            .flat_map(Expr::nodes)
        {
            if let Expr::Literal(literal) = node {
                hints.add_literal(literal);
            } else if let Expr::Matches { pattern, .. } = node {
                hints.samples.extend(pattern.translation().samples(rng.u64(..), MAX_LITERALS));
            }
        }
        for list in [&mut hints.numbers, &mut hints.texts] {
            *list = BTreeSet::from_iter(list.drain(..)).into_iter().collect();
            rng.shuffle(list);
            list.truncate(MAX_LITERALS);
        }
        hints
    }

    fn add_literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Null | Literal::Bool(_) | Literal::Label(..) => {}
            Literal::Int2(number) => self.numbers.push(number.to_string()),
            Literal::Int4(number) => self.numbers.push(number.to_string()),
            Literal::Int8(number) => self.numbers.push(number.to_string()),
            Literal::Numeric(number) => self.numbers.push(number.to_string()),
            Literal::Text(text) => self.texts.push(text.clone()),
            Literal::Typed(text, ty) => {
                if matches!(ty, Type::Scalar(scalar) if scalar.class() == TypeClass::Number) {
                    self.numbers.push(text.clone());
                }
                let cx = Context::new();
                if let sql::Value::Array(array) =
                    evaluate::constant(&cx, &Expr::Literal(literal.clone()))
                {
                    let items = array
                        .items()
                        .iter()
                        .filter_map(|item| sql::output(&cx, *item))
                        .map(str::to_owned);
                    let (numbers, texts): (Vec<_>, Vec<_>) =
                        items.partition(|item| item.parse::<i64>().is_ok());
                    self.numbers.extend(numbers);
                    self.texts.extend(texts);
                }
                self.typed.push((text.clone(), ty.clone()));
            }
        }
    }

    /// The values to try in a column of type `ty`, as JSON text. NULL is first.
    pub(super) fn values(&self, ty: &Type, rng: &mut Rng) -> Vec<String> {
        let mut seen = BTreeSet::new();
        let values = std::iter::once(Value::Null)
            .chain(self.non_null_values(ty, rng))
            .map(|value| value.to_string());
        values.filter(|json| seen.insert(json.clone())).collect()
    }

    fn non_null_values(&self, ty: &Type, rng: &mut Rng) -> Vec<Value> {
        let mut values: Vec<Value> = match ty {
            Type::Scalar(Scalar::Json | Scalar::Jsonb) => return self.documents(),
            Type::Scalar(scalar) => {
                self.scalars(*scalar, rng).into_iter().map(Value::from).collect()
            }
            Type::Enum { labels, .. } => labels.iter().map(|label| label.as_str().into()).collect(),
            Type::Array(item) => {
                let mut items = self.non_null_values(item, rng);
                items.retain(|item| item.to_string().len() < 100 && !item.is_array());
                let first = items.first().cloned().unwrap_or_default();
                let mut arrays =
                    vec![json!([]), json!([null]), json!([first, null]), json!([[first], [first]])];
                arrays.extend(
                    self.lengths(MAX_LENGTH / 100)
                        .map(|length| Value::from(vec![first.clone(); length])),
                );
                arrays.extend(items.iter().map(|item| json!([item])));
                arrays.extend((0..8).map(|_| json!([rng.choice(&items), rng.choice(&items)])));
                arrays
            }
            Type::Range(item) => {
                let ends = self.non_null_values(item, rng);
                let mut range = || {
                    let [lower, upper] = [(); 2].map(|()| {
                        rng.choice(&ends)
                            .filter(|_| rng.u8(..6) > 0)
                            .map(Value::to_string)
                            .unwrap_or_default()
                    });
                    Value::from(format!(
                        "{}{lower},{upper}{}",
                        if rng.bool() { '[' } else { '(' },
                        if rng.bool() { ']' } else { ')' }
                    ))
                };
                (0..30).map(|_| range()).chain(["empty".into()]).collect()
            }
            Type::Composite { fields, .. } => {
                let pools: Vec<_> =
                    fields.iter().map(|(name, ty)| (name, self.non_null_values(ty, rng))).collect();
                let mut record = || {
                    pools
                        .iter()
                        .map(|(name, pool)| {
                            (name.as_str(), json!(rng.choice(pool).filter(|_| rng.u8(..6) > 0)))
                        })
                        .collect()
                };
                (0..40).map(|_| record()).collect()
            }
            // Text that most opaque types accept, so that a rule about NULL can be tested.
            Type::Opaque(_) => vec!["1".into(), "(1,1)".into(), "[1]".into()],
        };
        values.extend(
            self.typed.iter().filter(|(_, own)| own == ty).map(|(text, _)| text.as_str().into()),
        );
        if self.malformed {
            values.extend(["", " 1 ", "nonsense", "1,5", "a\0"].map(Value::from));
        }
        values
    }

    fn scalars(&self, scalar: Scalar, rng: &mut Rng) -> Vec<String> {
        let listed =
            |values: &str| -> Vec<String> { values.split('|').map(str::to_owned).collect() };
        match scalar {
            Scalar::Bool => listed("true|false"),
            Scalar::Int2 | Scalar::Int4 | Scalar::Int8 => {
                let (min, max) = scalar.integer_bounds().unwrap_or_default();
                let near = self.integers().chain([0, 2, rng.i64(-1000..1000), min, max]).map(i128::from).flat_map(|n| [n - 1, n, n + 1]);
                near.filter(|n| self.malformed || (min.into()..=max.into()).contains(n)).map(|n| n.to_string()).collect()
            }
            Scalar::Float4 | Scalar::Float8 | Scalar::Numeric | Scalar::Decimal(..) => self.fractions(scalar, rng),
            Scalar::Varchar(limit) | Scalar::Char(limit) => self.texts(Some(limit as usize)),
            Scalar::Text | Scalar::Citext | Scalar::Bpchar => self.texts(None),
            Scalar::Bytea => self.lengths(MAX_LENGTH).chain([0, 1]).map(|length| format!("\\x{}", "00".repeat(length))).collect(),
            Scalar::Uuid => listed("00000000-0000-0000-0000-000000000000|a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11|A0EEBC999C0B7EF8BB6D6BB9BD380A11"),
            Scalar::Date | Scalar::Timestamp(_) | Scalar::TimestampTz(_) => self.near_times(
                scalar,
                listed("1900-01-01 00:00+00|2020-02-29 23:59:59.9999996+00|2020-03-01 00:00+00|2020-03-01 01:00+02|2999-12-31 12:00:30+00|infinity|-infinity"),
            ),
            Scalar::Time(_) | Scalar::TimeTz(_) => self.near_times(scalar, listed("00:00+00|09:30:00.5+02|23:59:59.9999996+00|24:00+00")),
            Scalar::Interval(_) => self.near_times(scalar, listed("0|1 second|-1 day|24 hours|30 days|1 month|1 year 1.5 seconds")),
            Scalar::Inet | Scalar::Cidr => {
                let mut addresses = listed("0.0.0.0|10.0.0.0/8|10.1.2.3|192.168.1.1/24|224.0.0.1|::|::1|fd00::/64|ff02::1|ff0e::1");
                let networks = self.typed.iter().filter(|(_, ty)| matches!(ty, Type::Scalar(Scalar::Inet | Scalar::Cidr)));
                addresses.extend(networks.filter_map(|(text, _)| Some(text.split_once('/')?.0.to_owned())));
                addresses
            }
            Scalar::Hstore => {
                let pairs = self.texts.iter().flat_map(|key| [format!("{}=>1", json!(key)), format!("{}=>NULL", json!(key))]);
                pairs.chain(listed("|a=>1|a=>NULL, b=>2")).collect()
            }
            Scalar::Json | Scalar::Jsonb => Vec::new(),
        }
    }

    fn texts(&self, limit: Option<usize>) -> Vec<String> {
        let mut texts: Vec<String> =
            TEXTS.iter().copied().map(str::to_owned).chain(self.samples.iter().cloned()).collect();
        for text in &self.texts {
            texts.extend([
                text.clone(),
                text.to_uppercase(),
                text.to_lowercase(),
                format!("{text} "),
                format!("{text}x"),
                format!("x{text}"),
            ]);
        }
        let own = limit
            .filter(|limit| self.malformed && *limit < MAX_LENGTH)
            .into_iter()
            .flat_map(|limit| [limit, limit + 1]);
        for length in self.lengths(MAX_LENGTH).chain(own) {
            let shorter = length.saturating_sub(1);
            texts.extend([
                "a".repeat(length),
                "é".repeat(length.min(1)) + &"a".repeat(shorter),
                "a".repeat(shorter) + " ",
            ]);
        }
        // A value too long for its column does not test a CHECK, and its error is slow to catch.
        texts.retain(|text| {
            self.malformed || limit.is_none_or(|limit| text.trim_end().chars().count() <= limit)
        });
        texts
    }

    fn fractions(&self, scalar: Scalar, rng: &mut Rng) -> Vec<String> {
        let mut bounds = Vec::new();
        let mut scale = 8;
        if let Scalar::Decimal(precision, own) = scalar {
            scale = own;
            bounds.extend(
                self.malformed.then(|| format!("1e{}", i32::from(precision) - i32::from(own))),
            );
        }
        bounds.extend(self.numbers.iter().cloned().chain(["0".to_owned()]));
        let numeric = Type::Scalar(Scalar::Numeric);
        // Offsets on both sides of the point at which a value rounds to the bound.
        let steps = ["0", "1", "-1"]
            .map(str::to_owned)
            .into_iter()
            .chain([4, 5, -4, -5, -6].map(|tenths| format!("{tenths}e{}", -i32::from(scale) - 1)));
        let near = steps.flat_map(|step| {
            bounds
                .iter()
                .filter_map(|bound| sum(Function::Add, (bound, &numeric), (&step, &numeric)))
                .collect::<Vec<_>>()
        });
        near.chain(["NaN", "-0", "0.5", "1.50"].map(str::to_owned))
            .chain([format!("{:.3}", rng.f64() * 200.0 - 100.0)])
            .collect()
    }

    fn near_times(&self, scalar: Scalar, mut times: Vec<String>) -> Vec<String> {
        let interval = Type::Scalar(Scalar::Interval(-1));
        let is_moment = |scalar: Scalar| {
            matches!(scalar, Scalar::Date | Scalar::Timestamp(_) | Scalar::TimestampTz(_))
        };
        for (text, ty) in &self.typed {
            let Type::Scalar(own) = *ty else { continue };
            if own.family() == scalar.family() || (is_moment(own) && is_moment(scalar)) {
                let ty = if own == Scalar::Date { &Type::Scalar(Scalar::Timestamp(6)) } else { ty };
                let steps = ["0", "1 microsecond", "-1 microsecond", "48 hours", "-48 hours"];
                times.extend(
                    steps
                        .into_iter()
                        .filter_map(|step| sum(Function::TimeAdd, (text, ty), (step, &interval))),
                );
            }
        }
        times
    }

    fn documents(&self) -> Vec<Value> {
        let mut documents = vec![
            json!({}),
            json!([]),
            json!(""),
            json!("a"),
            json!(1.5),
            json!(true),
            json!([null]),
            json!({ "a": { "b": [1] } }),
        ];
        let leaves: Vec<Value> = (self
            .texts
            .iter()
            .map(|text| json!(text))
            .chain(self.integers().flat_map(|n| [json!(n), json!(n.saturating_add(1))])))
        .chain([json!(null), json!({}), json!([])])
        .collect();
        for key in &self.texts {
            documents.push(json!([key]));
            documents.extend(
                leaves.iter().take(8).chain(leaves.last()).map(|leaf| json!({ key: leaf })),
            );
        }
        documents.extend(leaves.iter().map(|leaf| {
            self.texts.iter().map(|key| (key.as_str(), leaf.clone())).collect::<Value>()
        }));
        documents.extend(self.lengths(MAX_LENGTH / 100).map(|length| json!(vec![0; length])));
        documents.extend(
            self.lengths(MAX_LENGTH).map(|length| json!("a".repeat(length.saturating_sub(2)))),
        );
        let literals = self
            .typed
            .iter()
            .filter(|(_, ty)| matches!(ty, Type::Scalar(Scalar::Json | Scalar::Jsonb)));
        documents.extend(literals.filter_map(|(text, _)| serde_json::from_str::<Value>(text).ok()));
        documents.extend(self.malformed.then(|| json!(["\0"])));
        documents
    }

    fn integers(&self) -> impl Iterator<Item = i64> {
        self.numbers.iter().filter_map(|number| number.split('.').next()?.parse().ok())
    }

    /// Each number in the rule as a length, with that length minus one and plus one.
    fn lengths(&self, longest: usize) -> impl Iterator<Item = usize> {
        let lengths = self
            .integers()
            .filter_map(|whole| usize::try_from(whole).ok())
            .filter(move |length| *length <= longest);
        lengths.flat_map(|length| [length.saturating_sub(1), length, length + 1])
    }
}

/// Applies the function `add` to two literals, and returns the result as text.
fn sum(add: Function, left: (&str, &Type), right: (&str, &Type)) -> Option<String> {
    let operands =
        [left, right].map(|(text, ty)| Expr::Literal(Literal::Typed(text.to_owned(), ty.clone())));
    let cx = Context::new();
    sql::output(&cx, evaluate::constant(&cx, &Expr::Call(add, operands.into()))).map(str::to_owned)
}
