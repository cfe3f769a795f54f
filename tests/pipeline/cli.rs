//! The command line, driven as a user would drive it.

#![allow(clippy::panic, clippy::unwrap_used, reason = "helpers of tests")]

mod config;
mod diagnostics;
mod drift;
mod explain;
mod faults;
mod output;
mod sources;
mod watch;
mod workspace;

use std::sync::LazyLock;

use checks_catalog::Snapshot;
use checks_tests::{Project, Run, database_with};

/// Every rule is enforced, so a strict build passes.
const FILMS: &str = "
    CREATE DOMAIN slug AS text CONSTRAINT slug_form CHECK (VALUE ~ '^[a-z-]+$');
    CREATE TABLE actor (id uuid PRIMARY KEY, password text NOT NULL);
    CREATE TABLE film (
        id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        title varchar(20) NOT NULL UNIQUE,
        length smallint CHECK (length BETWEEN 1 AND 240),
        slug slug,
        star uuid REFERENCES actor
    );
    CREATE SCHEMA audit;
    CREATE TABLE audit.event (n integer CHECK (n > 0));
    CREATE TABLE audit.old_event () INHERITS (audit.event);";

/// One unrecognized CHECK, one opaque trigger and one CHECK that nothing satisfies.
const AWKWARD: &str = "
    CREATE FUNCTION is_known(code text) RETURNS boolean LANGUAGE plpgsql
        AS $$ BEGIN FOR i IN 1..2 LOOP PERFORM 1; END LOOP; RETURN true; END $$;
    CREATE FUNCTION refill() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN NEW := jsonb_populate_record(NEW, current_setting('app.row')::jsonb); RETURN NEW; END $$;
    CREATE TABLE film (code text CHECK (code IS NULL OR is_known(code)), n integer CHECK (n > 5 AND n < 2));
    CREATE TABLE film_copy () INHERITS (film);
    CREATE TABLE stock (amount integer CHECK (amount >= 0), note text);
    CREATE TRIGGER stock_refill BEFORE INSERT OR UPDATE ON stock FOR EACH ROW EXECUTE FUNCTION refill();";

fn snapshot_of(sql: &str) -> Snapshot {
    database_with(sql).snapshot().unwrap()
}

fn films_snapshot() -> &'static Snapshot {
    static SNAPSHOT: LazyLock<Snapshot> = LazyLock::new(|| snapshot_of(FILMS));
    &SNAPSHOT
}

/// A package whose source is the snapshot of [`FILMS`], not built yet.
fn films() -> Project {
    Project::with_snapshot(films_snapshot())
}

fn built_films() -> Project {
    let project = films();
    project.run(&["build"]).exits(0);
    project
}

fn awkward() -> Project {
    static SNAPSHOT: LazyLock<Snapshot> = LazyLock::new(|| snapshot_of(AWKWARD));
    Project::with_snapshot(&SNAPSHOT)
}

/// Changes the snapshot as a migration would change the schema.
fn edit_catalog(project: &Project, from: &str, to: &str) {
    let text = project.read(".checks/catalog.ron");
    let [from, to] = [from, to].map(|sql| sql.replace('\'', "\\'"));
    assert!(text.contains(&from), "no {from:?} in\n{text}");
    project.write(".checks/catalog.ron", text.replace(&from, &to));
}

/// Everything that a run printed: standard error, then standard output.
fn screen(run: &Run) -> String {
    format!("{}{}", run.stderr, run.stdout)
}
