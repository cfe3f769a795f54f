//! Inserts the conformance cases, and checks that the server gives the recorded verdicts.

use std::rc::Rc;

use checks_tests::conformance::{Case, SCHEMA, cases};

use super::postgres::Postgres;
use super::trial::{Cell, Fixture, PendingRow, Standard, Suite, TestedRow, Verdict};

pub fn inserts(postgres: &mut Postgres) -> Vec<TestedRow> {
    postgres.load(&SCHEMA.replace("CREATE EXTENSION", "CREATE EXTENSION IF NOT EXISTS"));
    let cases = cases();
    let tested_rows = postgres.insert(cases.iter().map(pending_row).collect());
    for (case, tested) in cases.iter().zip(&tested_rows) {
        let is_as_recorded = match &tested.postgres {
            Verdict::Stored => case.postgres == "ok",
            Verdict::Refused(fault) => {
                fault.sqlstate == case.postgres && fault.constraint == case.constraint
            }
            Verdict::Open => false,
        };
        // This server's locale may not be the recorded one.
        assert!(is_as_recorded || case.may_defer, "{case:?}: {tested:?}");
    }
    tested_rows
}

fn pending_row(case: &Case) -> PendingRow {
    let cells = (case.row.iter()).map(|(name, json)| (name.clone(), Cell::Json(json.to_string())));
    PendingRow {
        fixture: Rc::new(Fixture {
            suite: Suite::Conformance,
            table: case.table_name(),
            definition: String::new(),
        }),
        row: cells.collect(),
        standard: if case.may_defer { Standard::MayDefer } else { Standard::Exact },
    }
}
