//! Checks that `cargo checks validate` gives the verdict that PostgreSQL gives on loading a file.

#![cfg(test)]

mod conformance;
mod copy;
mod scripts;

use std::collections::BTreeMap;

use checks_catalog::{Database, DatabaseError};
use checks_tests::{Project, database_with};
use serde_json::Value;

/// One schema, in PostgreSQL and in a built package.
struct Harness {
    database: Database,
    project: Project,
}

/// The SQLSTATE and the constraint with which PostgreSQL refuses a file, if it does.
type Verdict = Option<(String, Option<String>)>;

impl Harness {
    fn new(schema: &str) -> Self {
        let mut database = database_with(schema);
        let project = Project::with_snapshot(&database.snapshot().unwrap());
        project.run(&["build", "--no-strict"]).exits(0);
        Self { database, project }
    }

    /// Validates all the files in one run, and returns the JSON output lines for each. Keys are
    /// compared across files.
    fn validate(&self, files: &[String]) -> BTreeMap<String, Vec<Value>> {
        let arguments: Vec<&str> =
            ["validate"].into_iter().chain(files.iter().map(String::as_str)).collect();
        let run = self.project.run_json(&arguments);
        assert!(matches!(run.status, Some(0 | 1)), "{run:?}");
        let mut lines: BTreeMap<_, _> =
            files.iter().map(|file| (file.clone(), Vec::new())).collect();
        for line in run.json() {
            lines.get_mut(line["file"].as_str().unwrap()).unwrap().push(line);
        }
        lines
    }
}

fn verdict<T>(result: Result<T, DatabaseError>) -> Verdict {
    match result {
        Ok(_) => None,
        Err(DatabaseError::Server(error)) => Some((error.sqlstate, error.constraint)),
        Err(other) => panic!("{other}"),
    }
}

/// Whether the output matches PostgreSQL's verdict: no violation for a stored file, and the one
/// that PostgreSQL names for a refused file. With `may_defer`, a refused file may be undecided.
fn agrees(verdict: &Verdict, lines: &[Value], may_defer: bool) -> bool {
    let mut violations = lines.iter().flat_map(|line| line["violations"].as_array().unwrap());
    let Some((sqlstate, constraint)) = verdict else {
        return violations.next().is_none()
            && lines.iter().all(|line| line["undecided"][0] != "unreadable statement");
    };
    let is_deferred = may_defer && lines.iter().any(|line| line["undecided"][0].is_string());
    is_deferred
        || violations.any(|found| {
            found["sqlstate"] == *sqlstate
                && (sqlstate != "23514" || found["constraint"].as_str() == constraint.as_deref())
        })
}

#[track_caller]
fn assert_no_disagreements(disagreements: &[String]) {
    assert!(
        disagreements.is_empty(),
        "{} disagree:\n{}",
        disagreements.len(),
        disagreements[..disagreements.len().min(30)].join("\n")
    );
}
