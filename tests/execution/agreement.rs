//! Checks that generated code, the evaluator and PostgreSQL give the same verdict on every row.
//!
//! `CHECKS_FUZZ_SEED` applies to both of the random tests. `--nocapture` shows what was left
//! undecided.

mod conformance;
mod evaluator;
mod expressions;
mod generated;
mod grammar;
mod postgres;
mod regexes;
mod tally;
mod traps;
mod trial;

use checks_model::Model;
use checks_recognizer::{Options, recognize};
use checks_tests::Project;
use fastrand::Rng;
use validator_runtime::dynamic::{Cell, Operation, Validator};

use self::evaluator::Evaluator;
use self::postgres::Postgres;
use self::tally::Tally;
use self::trial::{Suite, TestedRow};

/// All the suites are in one test, so that one database starts and one program is compiled.
#[test]
fn generated_code_the_evaluator_and_postgresql_agree() {
    let seed = checks_fuzz::replayed_seed().unwrap_or(1);
    let (mut postgres, mut rng) = (Postgres::start(), Rng::with_seed(seed));
    let mut tested_rows = conformance::inserts(&mut postgres);
    tested_rows.extend(traps::inserts(&mut postgres));
    tested_rows.extend(expressions::inserts(&mut postgres, &mut rng, 160));
    tested_rows.extend(regexes::inserts(&mut postgres, &mut rng, 50));

    let project = Project::with_snapshot(&postgres.snapshot());
    project.run(&["build", "--no-strict"]).exits(0);
    let model = Model::from_ron(&project.read(".checks/model.ron")).unwrap();
    let evaluator = Evaluator::new(&model);
    let tested_rows = with_partial_rows(tested_rows, &mut postgres, &evaluator);

    let mut tally = Tally::new(&model);
    let generated = generated::violations(&project, &model, &tested_rows);
    for (tested, generated) in tested_rows.iter().zip(&generated) {
        tally.add(tested, &evaluator.judge(tested), Some(generated));
    }
    let suites = [Suite::Conformance, Suite::Traps, Suite::Expressions, Suite::Regexes];
    tally.finish(seed, &suites);
}

/// This test compiles no generated code, so it can cover far more rules.
#[test]
fn fuzz_the_evaluator_with_random_rules() {
    checks_fuzz::run(2..3, |rng| {
        let (seed, mut postgres) = (rng.get_seed(), Postgres::start());
        let tables = if checks_tests::uses_embedded_database() { 100 } else { 1000 };
        let mut tested_rows = expressions::inserts(&mut postgres, rng, tables);
        tested_rows.extend(regexes::inserts(&mut postgres, rng, tables / 5));
        let model = recognize(&postgres.snapshot(), &Options::default()).unwrap();
        let evaluator = Evaluator::new(&model);
        let mut tally = Tally::new(&model);
        for tested in with_partial_rows(tested_rows, &mut postgres, &evaluator) {
            tally.add(&tested, &evaluator.judge(&tested), None);
        }
        tally.finish(seed, &[Suite::Expressions, Suite::Regexes]);
    });
}

#[test]
fn copy_does_not_ask_the_domain_of_a_column_that_it_leaves_out() {
    let mut database = checks_tests::database_with(
        "CREATE DOMAIN needed AS int NOT NULL CHECK (VALUE IS NOT NULL);
         CREATE TABLE t (a int, b needed);",
    );
    let model = recognize(&database.snapshot().unwrap(), &Options::default()).unwrap();
    let validator = Validator::new(&model.tables()[0]);
    for (column, is_stored) in [("a", true), ("b", false)] {
        let copied = database.copy_in(&format!("COPY t ({column}) FROM STDIN"), b"\\N\n");
        let outcome = validator.validate(Operation::Copy, [(column, Cell::Null)]);
        assert_eq!(copied.is_ok(), is_stored);
        assert_eq!(outcome.unwrap().violations.is_empty(), is_stored);
    }
}

fn with_partial_rows(
    mut inserts: Vec<TestedRow>,
    postgres: &mut Postgres,
    evaluator: &Evaluator,
) -> Vec<TestedRow> {
    let parts = trial::partial_rows(&inserts);
    let updates = traps::updates(&inserts, postgres, evaluator);
    inserts.extend(parts.into_iter().chain(updates));
    inserts
}
