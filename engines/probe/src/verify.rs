//! Compares the validator's verdicts with PostgreSQL's, on rows generated to test each enforced
//! rule.

mod oracle;
mod rows;
mod rule;
mod values;

use std::ops::Add;

use checks_catalog::DatabaseError;
use fastrand::Rng;
use serde::Serialize;
use serde_json::value::RawValue;

pub use self::oracle::Oracle;
use self::rows::{OurVerdict, TestRow};
pub use self::rule::{Kind, RuleUnderTest, rules_under_test};

/// The result of verifying one rule.
#[derive(Serialize)]
pub struct Verified {
    pub schema: String,
    pub table: String,
    /// The constraint's name or, for a type, the name of a column of that type.
    pub name: String,
    pub kind: Kind,
    #[serde(flatten)]
    pub tally: Tally,
    /// The simplest row on which the verdicts differ, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smallest: Option<Disagreement>,
    /// Why PostgreSQL gave no verdicts, as when the role may not call a function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// See [`RuleUnderTest::is_stale`].
    #[serde(skip)]
    pub is_stale: bool,
}

/// Counts of test rows, by how the validator's verdict compares with PostgreSQL's.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub agreed: usize,
    pub undecided: usize,
    /// Rows that the validator accepts and PostgreSQL refuses.
    pub missed: usize,
    /// Rows that the validator refuses and PostgreSQL stores.
    pub falsely_refused: usize,
}

/// A row on which the validator and PostgreSQL disagree.
#[derive(Serialize)]
pub struct Disagreement {
    pub row: Box<RawValue>,
    /// `ok`, or the SQLSTATE.
    pub postgres: String,
    /// The validator's message, if it refuses the row.
    pub ours: Option<String>,
}

/// Generates rows for one rule, compares the verdicts, and shrinks a row on which they differ.
pub fn verify(
    rule: &RuleUnderTest,
    oracle: &mut Oracle<'_>,
    seed: u64,
) -> Result<Verified, DatabaseError> {
    // Seeded by name, so that a rule gets the same rows whatever else is in the schema.
    let named = blake3::hash(format!("{seed} {} {}", rule.table.name, rule.name).as_bytes());
    let mut rng = Rng::with_seed(u64::from_le_bytes(
        named.as_bytes().first_chunk().copied().unwrap_or_default(),
    ));
    let generator = rows::RowGenerator::new(rule);
    let rows = generator.rows(&mut rng);
    let (theirs, error) = match oracle.verdicts(rule, &rows) {
        Err(DatabaseError::Server(refusal)) => (Vec::new(), Some(refusal.message)),
        verdicts => (verdicts?, None),
    };

    let mut tally = Tally::default();
    for (row, theirs) in rows.iter().zip(&theirs) {
        *match (&row.ours, theirs) {
            (OurVerdict::Undecided, _) => &mut tally.undecided,
            (OurVerdict::Stores, None) | (OurVerdict::Refuses { .. }, Some(_)) => &mut tally.agreed,
            (OurVerdict::Stores, Some(_)) => &mut tally.missed,
            (OurVerdict::Refuses { .. }, None) => &mut tally.falsely_refused,
        } += 1;
    }
    let mut smallest = worst_disagreement(rows, theirs);
    // Shrink the row: set one more column to NULL each round, while the disagreement remains.
    while let Some((row, theirs)) = &smallest {
        let simpler = generator.simpler(row);
        let verdicts = oracle.verdicts(rule, &simpler)?;
        match worst_disagreement(simpler, verdicts) {
            Some(next) if next.1.is_some() == theirs.is_some() => smallest = Some(next),
            Some(_) | None => break,
        }
    }
    Ok(Verified {
        schema: rule.table.name.schema.clone(),
        table: rule.table.name.name.clone(),
        name: rule.name.clone(),
        kind: rule.kind,
        tally,
        smallest: smallest.and_then(|(row, theirs)| {
            let ours = match row.ours {
                OurVerdict::Refuses { message, .. } => Some(message),
                OurVerdict::Stores | OurVerdict::Undecided => None,
            };
            let postgres = theirs.unwrap_or_else(|| "ok".to_owned());
            Some(Disagreement { row: RawValue::from_string(row.json).ok()?, postgres, ours })
        }),
        error,
        is_stale: rule.is_stale,
    })
}

/// The shortest row that is falsely refused, else the shortest that is missed.
fn worst_disagreement(
    rows: Vec<TestRow>,
    theirs: Vec<Option<String>>,
) -> Option<(TestRow, Option<String>)> {
    let disagrees = |(row, theirs): &(TestRow, Option<String>)| match row.ours {
        OurVerdict::Undecided => false,
        OurVerdict::Stores => theirs.is_some(),
        OurVerdict::Refuses { .. } => theirs.is_none(),
    };
    rows.into_iter()
        .zip(theirs)
        .filter(disagrees)
        .min_by_key(|(row, theirs)| (theirs.is_some(), row.json.len()))
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            agreed: self.agreed + other.agreed,
            undecided: self.undecided + other.undecided,
            missed: self.missed + other.missed,
            falsely_refused: self.falsely_refused + other.falsely_refused,
        }
    }
}
