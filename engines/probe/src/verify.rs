//! Holds each enforced rule to PostgreSQL's verdict on rows that are made to probe it.

mod judge;
mod rows;
mod subject;
mod values;

use std::ops::Add;

use checks_catalog::DatabaseError;
use fastrand::Rng;
use serde::Serialize;
use serde_json::value::RawValue;

pub use self::judge::Judge;
use self::rows::{Ours, Row};
pub use self::subject::{Kind, Subject, subjects};

/// What became of one rule.
#[derive(Serialize)]
pub struct Verified {
    pub schema: String,
    pub table: String,
    /// The constraint, or the column whose type it is.
    pub name: String,
    pub kind: Kind,
    #[serde(flatten)]
    pub tally: Tally,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smallest: Option<Disagreement>,
    /// Why PostgreSQL could not be asked, as when the role may not call a function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip)]
    pub is_stale: bool,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub agreed: usize,
    pub undecided: usize,
    /// PostgreSQL refuses a row that we were sure it would store.
    pub missed: usize,
    pub falsely_refused: usize,
}

#[derive(Serialize)]
pub struct Disagreement {
    pub row: Box<RawValue>,
    /// `ok`, or the SQLSTATE.
    pub postgres: String,
    /// Why we refuse the row, if we do.
    pub ours: Option<String>,
}

pub fn verify(
    subject: &Subject,
    judge: &mut Judge<'_>,
    seed: u64,
) -> Result<Verified, DatabaseError> {
    // Seeded by name, so that a rule gets the same rows whatever else is in the schema.
    let named = blake3::hash(format!("{seed} {} {}", subject.table.name, subject.name).as_bytes());
    let mut rng = Rng::with_seed(u64::from_le_bytes(
        named.as_bytes().first_chunk().copied().unwrap_or_default(),
    ));
    let prober = rows::Prober::new(subject);
    let rows = prober.rows(&mut rng);
    let (theirs, error) = match judge.verdicts(subject, &rows) {
        Err(DatabaseError::Server(refusal)) => (Vec::new(), Some(refusal.message)),
        verdicts => (verdicts?, None),
    };

    let mut tally = Tally::default();
    for (row, theirs) in rows.iter().zip(&theirs) {
        *match (&row.ours, theirs) {
            (Ours::Undecided, _) => &mut tally.undecided,
            (Ours::Stores, None) | (Ours::Refuses { .. }, Some(_)) => &mut tally.agreed,
            (Ours::Stores, Some(_)) => &mut tally.missed,
            (Ours::Refuses { .. }, None) => &mut tally.falsely_refused,
        } += 1;
    }
    let mut smallest = worst(rows, theirs);
    // Each round makes one more column NULL, while the disagreement lasts.
    while let Some((row, theirs)) = &smallest {
        let simpler = prober.simpler(row);
        let verdicts = judge.verdicts(subject, &simpler)?;
        match worst(simpler, verdicts) {
            Some(next) if next.1.is_some() == theirs.is_some() => smallest = Some(next),
            Some(_) | None => break,
        }
    }
    Ok(Verified {
        schema: subject.table.name.schema.clone(),
        table: subject.table.name.name.clone(),
        name: subject.name.clone(),
        kind: subject.kind,
        tally,
        smallest: smallest.and_then(|(row, theirs)| {
            let ours = match row.ours {
                Ours::Refuses { message, .. } => Some(message),
                Ours::Stores | Ours::Undecided => None,
            };
            let postgres = theirs.unwrap_or_else(|| "ok".to_owned());
            Some(Disagreement { row: RawValue::from_string(row.json).ok()?, postgres, ours })
        }),
        error,
        is_stale: subject.is_stale,
    })
}

/// The shortest row that is falsely refused, else the shortest that is missed.
fn worst(rows: Vec<Row>, theirs: Vec<Option<String>>) -> Option<(Row, Option<String>)> {
    let disagrees = |(row, theirs): &(Row, Option<String>)| match row.ours {
        Ours::Undecided => false,
        Ours::Stores => theirs.is_some(),
        Ours::Refuses { .. } => theirs.is_none(),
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
