//! Applies migration folders, dumps and psql scripts to PostgreSQL.

use std::fs;
use std::sync::{LazyLock, Mutex, PoisonError};

use checks_catalog::{Database, Ignored, SourceError, Sources};
use tempfile::TempDir;

/// Applies the files in a folder of their own. The outcome is the tool and each table's columns and
/// CHECKs, or else the error.
#[track_caller]
fn check(files: &[(&str, &str)], expected: &str) {
    let folder = folder(files);
    let outcome = load(&folder).unwrap_or_else(|error| error.to_string());
    assert_eq!(outcome.replace(&format!("{}/", folder.path().display()), ""), expected);
}

#[track_caller]
fn check_script(sql: &str, expected: &str) {
    check(&[("a.sql", sql)], expected);
}

fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

fn load(folder: &TempDir) -> Result<String, SourceError> {
    let sources = Sources::discover(&[folder.path()])?;
    let snapshot = with_empty_database(|database| {
        database.apply(&sources, |progress| assert!(progress.done < progress.total))?;
        Ok::<_, SourceError>(database.snapshot()?)
    })?;
    let tables = snapshot.tables.iter().map(|table| {
        let columns = table.columns.iter().map(|column| &*column.name);
        let parts: Vec<_> =
            columns.chain(table.checks.iter().map(|check| &*check.expression)).collect();
        format!(" {}({})", table.name.to_string().trim_start_matches("public."), parts.join(" "))
    });
    Ok(format!("{}:{}", sources.inputs()[0].tool, tables.collect::<String>()))
}

/// Runs `work` in an empty database. On a server, each call gets a new one, which is cheap and must
/// be dropped. The embedded one is slow to start and ends with the process, so it is emptied and
/// reused.
fn with_empty_database<T>(work: impl FnOnce(&mut Database) -> T) -> T {
    static EMBEDDED: LazyLock<Mutex<Database>> =
        LazyLock::new(|| Mutex::new(checks_tests::database()));
    if !checks_tests::uses_embedded_database() {
        return work(&mut checks_tests::database());
    }
    let mut database = EMBEDDED.lock().unwrap_or_else(PoisonError::into_inner);
    database
        .execute("RESET ALL; DROP SCHEMA IF EXISTS public, app CASCADE; CREATE SCHEMA public")
        .unwrap();
    work(&mut database)
}

const CREATE: &str = "CREATE TABLE t (a int)";
const ADD_B: &str = "ALTER TABLE t ADD b int;";
const ADD_C: &str = "ALTER TABLE t ADD c int;";
const DROP: &str = "DROP TABLE t;";
/// Fails outside a transaction.
const LOCK: &str = "LOCK t;";
/// Fails inside a transaction.
const INDEX: &str = "CREATE INDEX CONCURRENTLY ON t (a);";
const NOT_IN_TRANSACTION: &str = "LOCK TABLE can only be used in transaction blocks";

#[test]
fn sqlx() {
    let ledger =
        "ALTER TABLE t ADD b int; SELECT 1 / count(*) FROM _sqlx_migrations WHERE version = 2";
    check(
        &[
            ("2_a.sql", CREATE),
            ("10_b.sql", ledger),
            ("20240101_scale_down.sql", ADD_C),
            ("20240102_d.sql", LOCK),
            ("seed.sql", DROP),
        ],
        "sqlx: t(a b c)",
    );
    check(
        &[("1_a.sql", CREATE), ("2_b.sql", &format!("-- no-transaction\n{INDEX}\n{LOCK}"))],
        &format!("2_b.sql:3:1: {NOT_IN_TRANSACTION}"),
    );
}

#[test]
fn reversible_sqlx_and_golang_migrate() {
    check(
        &[
            ("000001_a.up.sql", CREATE),
            ("000001_a.down.sql", DROP),
            ("000002_b.up.sql", INDEX),
            (
                "000003_c.up.sql",
                "BEGIN; ALTER TABLE t ADD b int; SELECT dirty FROM schema_migrations; COMMIT;",
            ),
        ],
        "sqlx or golang-migrate: t(a b)",
    );
}

#[test]
fn diesel() {
    check(
        &[
            ("20170801000000_a/up.sql", CREATE),
            ("20170801000000_a/down.sql", DROP),
            ("2017-08-31-000000_b/up.sql", "LOCK t; SELECT run_on FROM __diesel_schema_migrations"),
            ("2017-09-01-000000_c/up.sql", &format!("COMMIT; {INDEX} BEGIN; {ADD_B}")),
            ("stray.sql", DROP),
        ],
        "Diesel: t(a b)",
    );
    let with_metadata =
        |toml| [("1_a/up.sql", CREATE), ("2_b/up.sql", LOCK), ("2_b/metadata.toml", toml)];
    check(
        &with_metadata("run_in_transaction = false"),
        &format!("2_b/up.sql:1:1: {NOT_IN_TRANSACTION}"),
    );
    let error = load(&folder(&with_metadata("\nrun_in"))).unwrap_err().to_string();
    assert!(error.contains("metadata.toml:2:") && error.contains("not valid"), "{error}");
}

#[test]
fn flyway_and_refinery() {
    check(
        &[
            ("beforeMigrate.sql", "CREATE TABLE u ()"),
            ("V1__old.sql", "nonsense"),
            (
                "B1.0__base.sql",
                "CREATE TABLE ${flyway:defaultSchema}.t (a int); GRANT ALL ON t TO ${reader}",
            ),
            ("later/V1_10__c.sql", ADD_C),
            ("V1.9__b.sql", ADD_B),
            ("U1.9__b.sql", DROP),
            ("V2__index.sql", INDEX),
            (
                "R__view.sql",
                "ALTER TABLE t ADD d text DEFAULT '${name}'; TABLE flyway_schema_history",
            ),
        ],
        "refinery or Flyway: t(a b c d) u()",
    );
    check(
        &[
            ("V1__a.sql", CREATE),
            ("U2__b.sql", ADD_B),
            ("V10__c.sql", "SELECT b FROM t, refinery_schema_history"),
        ],
        "refinery or Flyway: t(a b)",
    );
    check(
        &[("V1__a.sql", "CREATE TABLE t (a text CHECK (a = '${region}'))")],
        "V1__a.sql:1:36: the placeholder ${region} has its value only in the migration tool",
    );
}

#[test]
fn dbmate() {
    let twice = format!(
        "-- migrate:up\n{CREATE}\n-- migrate:down\n{DROP}\n--migrate:up\n{LOCK}\n-- migrate:down\n"
    );
    let second = format!(
        "-- migrate:up transaction:false\n{INDEX}{ADD_B}TABLE schema_migrations\n-- migrate:down\n{DROP}"
    );
    check(&[("10_a.sql", &twice), ("9_b.sql", &second)], "dbmate: t(a b)");
}

#[test]
fn goose() {
    let first = format!(
        "-- +goose Up\n-- +goose StatementBegin\n{CREATE}\n-- +goose StatementEnd\n{LOCK}\n-- +goose Down\n{DROP}"
    );
    let second = format!("-- +goose up\n{ADD_B} TABLE goose_db_version;");
    check(&[("9_a.sql", &first), ("10_b.sql", &second)], "goose: t(a b)");
    check(
        &[("1_a.sql", &first), ("2_b.sql", "-- +goose NO TRANSACTION\n-- +goose Up\nLOCK t;")],
        &format!("2_b.sql:3:1: {NOT_IN_TRANSACTION}"),
    );
    check(
        &[("1_a.sql", &first), ("2_b.sql", ADD_B)],
        "2_b.sql:1:1: the other migrations have a `-- +goose Up` line, and this one has none",
    );
}

#[test]
fn sql_migrate() {
    check(
        &[
            ("9-a.sql", &format!("-- +migrate Down\n{DROP}\n-- +migrate Up\n{CREATE}; {LOCK}")),
            ("10-b.sql", &format!("-- +migrate Up notransaction\n{INDEX}{ADD_B}")),
            ("last.sql", &format!("-- +migrate Up\n{ADD_C} TABLE gorp_migrations;")),
        ],
        "sql-migrate: t(a b c)",
    );
}

#[test]
fn prisma_and_plain_folders() {
    check(
        &[("migrations/0_a/migration.sql", CREATE), ("migrations/1_b/migration.sql", ADD_B)],
        "Prisma: t(a b)",
    );
    check(
        &[
            ("v2-up.sql", CREATE),
            ("v2-down.sql", DROP),
            ("v10/b.SQL", ADD_B),
            (".hidden.sql", DROP),
        ],
        "plain SQL: t(a b)",
    );
}

#[test]
fn no_sql_is_not_an_empty_schema() {
    let folder = folder(&[("README.md", "")]);
    for path in [folder.path(), &folder.path().join("README.md")] {
        let outcome = Sources::discover(&[path]);
        assert!(matches!(outcome, Err(SourceError::Empty { .. })), "{outcome:?}");
    }
}

#[test]
fn files_that_do_not_run_are_listed() {
    let folder =
        folder(&[("1_a.sql", "-- +goose Up"), ("2_b.go", ""), ("main.go", ""), ("seed.sql", "")]);
    let sources = Sources::discover(&[folder.path()]).unwrap();
    let expected = [
        Ignored::Stray(folder.path().join("seed.sql")),
        Ignored::Program(folder.path().join("2_b.go")),
    ];
    assert_eq!(sources.inputs()[0].ignored, expected);
}

#[test]
fn a_migration_that_cannot_run_in_a_transaction_runs_without() {
    let enums = "ALTER TYPE e ADD VALUE 'y'; ALTER TABLE t ADD b e DEFAULT 'y'";
    check(
        &[
            ("1_a.sql", &format!("{CREATE}; CREATE TYPE e AS ENUM ('x'); {INDEX}")),
            ("2_b.sql", enums),
        ],
        "sqlx: t(a b)",
    );
    check_script(
        &format!("{CREATE}; BEGIN;\n{INDEX}"),
        "a.sql:2:1: CREATE INDEX CONCURRENTLY cannot run inside a transaction block",
    );
}

const DUMP: &str = r"--
-- PostgreSQL database dump
--
\restrict abc
SET transaction_timeout = 0;
SET setting_of_the_future = 1;
SET default_with_oids = true;
SET client_encoding = 'LATIN1';
SELECT pg_catalog.set_config('search_path', '', false);
DROP DATABASE shop;
CREATE DATABASE shop WITH LOCALE = 'xx_XX';
\connect shop
ALTER TABLE ONLY public.t DROP CONSTRAINT t_pkey;
DROP TABLE public.t;
CREATE SCHEMA public;
CREATE EXTENSION IF NOT EXISTS pgaudit;
COMMENT ON EXTENSION pgaudit IS 'audit';
SET SESSION AUTHORIZATION 'absent';
SET default_tablespace = fast;
CREATE TABLE public.t (owner int, UNIQUE (owner) USING INDEX TABLESPACE fast) TABLESPACE slow;
ALTER TABLE public.t OWNER TO absent;
ALTER TABLE public.t RENAME COLUMN owner TO a;
COPY public.t (a) FROM stdin;
1
\.
CREATE POLICY p ON public.t TO checks_absent_reader USING (true);
GRANT ALL ON public.t TO absent;
ALTER DEFAULT PRIVILEGES FOR ROLE absent GRANT ALL ON TABLES TO absent;
\unrestrict abc
";

#[test]
fn a_dump_as_it_comes() {
    check_script(DUMP, "plain SQL: t(a)");
    check(
        &[("1_dump.sql", DUMP), ("2_b.sql", &format!("{ADD_B} SELECT 1 / count(*) FROM t"))],
        "sqlx: t(a b)",
    );
    check_script(
        "\\c one\nCREATE TABLE t ();\n\\c two\nCREATE TABLE u ();",
        "a.sql:4:1: this starts on a second database; dump each one by itself",
    );
}

#[test]
fn a_search_path_lasts_as_long_as_it_would() {
    let set = "CREATE SCHEMA app; SET search_path = app";
    check(&[("a.sql", set), ("b.sql", CREATE)], "plain SQL: t(a)");
    check(&[("1_a.sql", set), ("2_b.sql", CREATE)], "sqlx: app.t(a)");
    check(
        &[
            ("a.sql", "CREATE SCHEMA app; ALTER DATABASE shop SET search_path = app"),
            ("b.sql", CREATE),
        ],
        "plain SQL: app.t(a)",
    );
}

#[test]
fn includes_and_variables() {
    let files = [
        (
            "main.sql",
            "\\set ON_ERROR_STOP on\n\\set name 'it''s'\n\\i 'db/my t.sql'\n\\q\nnonsense",
        ),
        (
            "db/my t.sql",
            "CREATE TABLE t (a text CHECK (a::name <> :'name'));\n\\ir more/b.sql\n\\i db/c.inc",
        ),
        ("db/more/b.sql", ADD_B),
        ("db/c.inc", ADD_C),
    ];
    check(&files, "plain SQL: t(a b c ((a)::name <> 'it''s'::name))");
    assert_eq!(
        Sources::discover(&[folder(&files).path().join("main.sql")]).unwrap().files().len(),
        4
    );

    check_script("\n\\i absent.sql", "a.sql:2:1: there is no file absent.sql to include");
    check(
        &[("a.sql", "\\ir b.sql"), ("b.sql", "\\ir a.sql")],
        "b.sql:1:1: this file ends up including itself",
    );
    check(
        &[("a.sql", "\\ir b.inc"), ("b.inc", "\nTABLE u")],
        "b.inc:2:7: relation \"u\" does not exist",
    );
    check_script(
        "SELECT 'DROP TABLE t' \\gexec",
        "a.sql:1:23: the psql command \\gexec is not supported",
    );
}

#[test]
fn includes_have_limits() {
    let chain = |depth: usize, times: usize, expected: &str| {
        let name = |level| {
            if level == 0 { "a.sql".to_owned() } else { format!("{level}.inc") }
        };
        let text = |level| {
            format!("\\ir {}\n", name(level + 1)).repeat(if level < depth { times } else { 0 })
        };
        let files: Vec<_> = (0..=depth).map(|level| (name(level), text(level))).collect();
        let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text)).collect();
        let outcome = load(&folder(&files)).unwrap_or_else(|error| error.to_string());
        assert!(outcome.ends_with(expected), "{outcome}");
    };
    chain(64, 1, "plain SQL:");
    chain(65, 1, "includes go more than 64 deep");
    chain(15, 2, "plain SQL:");
    chain(60, 2, "includes are run more than 100000 times");
}

#[test]
fn no_program_is_ever_run() {
    for line in [
        "\\! true",
        "\\!true",
        "\\set x `true`",
        "\\i `true`",
        "\\o | true",
        "\\copy t from program 'true'",
        "COPY t (a) FROM PROGRAM 'true'",
        "copy (SELECT 1) to /**/ program 'true'",
    ] {
        check_script(
            &format!("{CREATE};\n{line}"),
            "a.sql:2:1: this would run a program, which is never done",
        );
    }
    check_script(
        "\\set x '1; SELECT 2'\nSELECT :x",
        "a.sql:2:1: a psql variable here holds a statement of its own",
    );
}

#[test]
fn every_encoding_gives_the_same_schema() {
    let clean = "-- café\nCREATE TABLE t (\n  é text CHECK (é <> 'a\nb')\n)";
    let latin1 = |text: &str| text.chars().map(|it| u8::try_from(it).unwrap()).collect::<Vec<_>>();
    for bytes in [
        clean.into(),
        format!("\u{feff}{clean};\n\x1a").into(),
        clean.replace('\n', "\r\n").into(),
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        latin1(&format!("SET client_encoding = 'LATIN1';\n{clean}")),
    ] {
        assert_eq!(
            load(&folder(&[("a.sql", bytes)])).unwrap(),
            "plain SQL: t(é (\"é\" <> 'a\nb'::text))"
        );
    }
    let error = load(&folder(&[("a.sql", latin1(clean))])).unwrap_err().to_string();
    assert!(error.contains("a.sql: line 3 is not UTF-8"), "{error}");
}

#[test]
fn a_failure_is_placed() {
    check_script(
        "SELECT 1;\nCREATE TABLE \"é😀\" (a nothing);",
        "a.sql:2:22: type \"nothing\" does not exist",
    );
    check_script("SELECT 1;\n  DROP TABLE t;", "a.sql:2:3: table \"t\" does not exist");
    check_script("CREATE TABLE t (a int;\nSELECT 1;", "a.sql:1:22: syntax error at or near \";\"");
    check_script("SELECT 1 +", "a.sql:1:11: syntax error at end of input");
    check_script(
        &format!("{CREATE};\nCOPY t FROM stdin;\n1\nx\n\\.\n"),
        "a.sql:4:1: invalid input syntax for type integer: \"x\"",
    );
    check_script(
        "\nCREATE EXTENSION IF NOT EXISTS no_such;",
        "a.sql:2:1: the scratch database does not have the extension \"no_such\"",
    );
}

#[test]
fn the_embedded_database_is_fitted_to_large_files_and_their_extensions() {
    let sql = format!(
        "CREATE EXTENSION EarthDistance CASCADE; CREATE TABLE t (a earth);{}",
        " ".repeat(1 << 20)
    );
    let sources = Sources::discover(&[folder(&[("a.sql", sql)]).path()]).unwrap();
    let mut database = Database::embedded_for(&sources).unwrap();
    database.apply(&sources, |_| {}).unwrap();
    assert_eq!(database.snapshot().unwrap().domains[0].name.name, "earth");
}
