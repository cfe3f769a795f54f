//! Compares and counts the verdicts of generated code, the evaluator and PostgreSQL on each row.

use std::collections::BTreeMap;

use checks_model::{Model, QualifiedName, Recognition};
use validator_runtime::dynamic::Outcome;

use super::trial::{Refusal, Standard, Suite, TestedRow, Verdict, Write};

pub struct Tally<'m> {
    model: &'m Model,
    counts: BTreeMap<Suite, Counts>,
    /// A description of the first finding of each kind in each table.
    findings: BTreeMap<(Finding, QualifiedName), String>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    stored: usize,
    refused: usize,
    undecided: usize,
    parts_refused: usize,
    updates_refused: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    FalselyRefused,
    GeneratedCodeDiffers,
    Missed,
    /// Refused, but not with PostgreSQL's SQLSTATE and constraint.
    Misnamed,
    /// Refused by PostgreSQL and left undecided by the evaluator. This does not fail the test.
    Deferred,
    /// PostgreSQL raised an error and the evaluator did not: in an operand that the result does not
    /// need, or where server versions differ. A few of these are tolerated.
    Unraised,
}

impl<'m> Tally<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, counts: BTreeMap::new(), findings: BTreeMap::new() }
    }

    pub fn add(&mut self, tested: &TestedRow, outcome: &Outcome, generated: Option<&Vec<Refusal>>) {
        let evaluated: Vec<Refusal> = (outcome.violations.iter())
            .map(|violation| Refusal {
                sqlstate: violation.sqlstate().to_owned(),
                constraint: violation.constraint().map(str::to_owned),
            })
            .collect();
        let is_undecided = !outcome.undecided.is_empty();
        self.count(tested, !evaluated.is_empty(), is_undecided);
        let differs = generated.is_some_and(|generated| !are_alike(generated, &evaluated));
        let findings = compare(tested, &evaluated, is_undecided).into_iter();
        for finding in findings.chain(differs.then_some(Finding::GeneratedCodeDiffers)) {
            let (fixture, row) = (&tested.fixture, &tested.row);
            let key = (finding, fixture.table.clone());
            self.findings.entry(key).or_insert_with(|| {
                format!(
                    "{finding:?} in {}: {}\n    {:?} {row:?}\n    PostgreSQL {:?}\n    \
                     evaluator {evaluated:?}, undecided {:?}{}\n    generated {generated:?}",
                    fixture.table,
                    fixture.definition,
                    tested.write,
                    tested.postgres,
                    outcome.undecided,
                    obstacles(self.model, &fixture.table),
                )
            });
        }
    }

    /// Fails on any disagreement, or if a suite has too few stored, refused or decided rows to be
    /// meaningful.
    pub fn finish(self, seed: u64, suites: &[Suite]) {
        let mut failures = Vec::new();
        let kinds = self.findings.keys().map(|(finding, _)| *finding);
        let unraised = kinds.filter(|finding| *finding == Finding::Unraised).count();
        let are_few = unraised * 50 <= self.model.tables().len();
        for ((finding, _), text) in self.findings {
            if finding == Finding::Deferred || (finding == Finding::Unraised && are_few) {
                println!("{text}");
            } else {
                failures.push(text);
            }
        }
        println!("seed {seed}: {:?}", self.counts);
        assert!(failures.is_empty(), "seed {seed}\n{}", failures.join("\n"));
        for suite in suites {
            let counts = self.counts[suite];
            let inserts = counts.stored + counts.refused + counts.undecided;
            let shows_enough = counts.undecided * 3 < inserts
                && counts.stored * 10 > inserts
                && counts.refused * 10 > inserts
                && counts.parts_refused > 0
                && (counts.updates_refused > 0 || *suite != Suite::Traps);
            assert!(shows_enough, "seed {seed}, {suite:?}: {counts:?}");
        }
    }

    fn count(&mut self, tested: &TestedRow, is_refused: bool, is_undecided: bool) {
        let counts = self.counts.entry(tested.fixture.suite).or_default();
        match tested.write {
            Write::Insert if is_refused => counts.refused += 1,
            Write::Insert if is_undecided || tested.postgres != Verdict::Stored => {
                counts.undecided += 1;
            }
            Write::Insert => counts.stored += 1,
            Write::Partial => counts.parts_refused += usize::from(is_refused),
            Write::Update => {
                let is_confirmed = matches!(tested.postgres, Verdict::Refused(_));
                counts.updates_refused += usize::from(is_refused && is_confirmed);
            }
        }
    }
}

fn compare(tested: &TestedRow, ours: &[Refusal], is_undecided: bool) -> Option<Finding> {
    let theirs = match &tested.postgres {
        Verdict::Open => return None,
        Verdict::Stored => return (!ours.is_empty()).then_some(Finding::FalselyRefused),
        Verdict::Refused(fault) => fault,
    };
    let is_random = tested.fixture.suite == Suite::Expressions;
    match (tested.standard, ours.is_empty()) {
        (Standard::MayMiss, _) => None,
        (Standard::MayDefer, true) if is_undecided => Some(Finding::Deferred),
        (Standard::MayDefer, true) if is_random && may_be_raised(theirs) => Some(Finding::Unraised),
        (Standard::Exact | Standard::MayDefer, true) => Some(Finding::Missed),
        // PostgreSQL stops at its first fault, which may be in an undecided rule.
        (Standard::MayDefer, false) if is_undecided => None,
        // Which of several errors comes first is up to the planner.
        (Standard::MayDefer, false)
            if is_random && ours.iter().chain([theirs]).any(may_be_raised) =>
        {
            None
        }
        (Standard::Exact | Standard::MayDefer, false) => {
            let names_it = |ours: &Refusal| {
                ours.sqlstate == theirs.sqlstate
                    && (theirs.sqlstate != "23514" || ours.constraint == theirs.constraint)
            };
            (!ours.iter().any(names_it)).then_some(Finding::Misnamed)
        }
    }
}

/// Whether this error may have been raised while a random CHECK was evaluated, rather than by the
/// CHECK being false. A cast to one of the grammar's domains can raise a check violation.
fn may_be_raised(fault: &Refusal) -> bool {
    fault.sqlstate != "23514"
        || matches!(fault.constraint.as_deref(), Some("modest_check" | "word_check"))
}

fn are_alike(generated: &[Refusal], evaluated: &[Refusal]) -> bool {
    let sorted = |faults: &[Refusal]| {
        let mut faults = faults.to_vec();
        // A NUL has one code as an escape in JSON and another as a character in a field.
        for fault in faults.iter_mut().filter(|fault| fault.sqlstate == "22P05") {
            fault.sqlstate = "22021".to_owned();
        }
        faults.sort();
        faults
    };
    sorted(generated) == sorted(evaluated)
}

fn obstacles(model: &Model, table: &QualifiedName) -> String {
    let checks = &model.table(table).unwrap().checks;
    (checks.iter().flat_map(|check| &check.parts))
        .filter_map(|part| match part {
            Recognition::Recognized(_) => None,
            Recognition::Unrecognized(part) => Some(format!(", unrecognized {:?}", part.reason)),
        })
        .collect()
}
