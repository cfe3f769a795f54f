//! The conformance cases, inserted afresh.

use std::rc::Rc;

use checks_tests::conformance::{Case, SCHEMA, cases};

use super::postgres::Postgres;
use super::trial::{Attempt, Cell, Standard, Subject, Suite, Trial, Verdict};

pub fn inserts(postgres: &mut Postgres) -> Vec<Trial> {
    postgres.load(&SCHEMA.replace("CREATE EXTENSION", "CREATE EXTENSION IF NOT EXISTS"));
    let cases = cases();
    let trials = postgres.insert(cases.iter().map(attempt).collect());
    for (case, trial) in cases.iter().zip(&trials) {
        let is_as_recorded = match &trial.postgres {
            Verdict::Stored => case.postgres == "ok",
            Verdict::Refused(fault) => {
                fault.sqlstate == case.postgres && fault.constraint == case.constraint
            }
            Verdict::Open => false,
        };
        // This server's locale may not be the recorded one.
        assert!(is_as_recorded || case.may_defer, "{case:?}: {trial:?}");
    }
    trials
}

fn attempt(case: &Case) -> Attempt {
    let cells = (case.row.iter()).map(|(name, json)| (name.clone(), Cell::Json(json.to_string())));
    Attempt {
        subject: Rc::new(Subject {
            suite: Suite::Conformance,
            table: case.table_name(),
            definition: String::new(),
        }),
        row: cells.collect(),
        standard: if case.may_defer { Standard::MayDefer } else { Standard::Exact },
    }
}
