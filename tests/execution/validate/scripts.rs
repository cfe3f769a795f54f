//! Checks `validate` on SQL literals and whole scripts against running them in PostgreSQL.

use std::fmt::Write;

use super::{Harness, agrees, assert_no_disagreements, verdict};

const COLUMNS: &[&str] = &[
    "smallint CHECK (v <> 3)",
    "bigint",
    "numeric(3,1) CHECK (v >= 0)",
    "real",
    "boolean CHECK (v)",
    "text CHECK (v NOT IN ('ab', 'true', '1000', '2.50', 'é', '😀', 'a''b', E'a\\n', 'a\\n'))",
    "varchar(2)",
    "date CHECK (v > '2000-01-01')",
    "time",
    "jsonb",
    "uuid",
    "mood",
    "int[]",
];

const LITERALS: &[&str] = &[
    "NULL",
    "NULL::text",
    "NULL::int",
    "TRUE",
    "false",
    "3",
    "-3",
    "- 3",
    "-(-3)",
    "+3",
    "2.50",
    "2.49",
    ".5",
    "5.",
    "1e3",
    "1E+40",
    "-1.5e-1",
    "-32768",
    "32768",
    "-32768::smallint",
    "2147483648",
    "-9223372036854775808",
    "9223372036854775808",
    "'3'",
    "' 3 '",
    "'2.5'",
    "''",
    "'ab'",
    "'abc'",
    "'ab '",
    "'t'",
    "'ok'",
    "'{1,2}'",
    "'1999-12-31'",
    "'12:00'",
    "'a''b'",
    "E'a\\'b'",
    "E'a\\n'",
    "'a\\n'",
    "e'\\x61\\142'",
    "E'\\u00e9'",
    "E'\\ud83d\\ude00'",
    "E'\\ud83d'",
    "E'\\u00'",
    "E'\\351'",
    "E'\\0'",
    "U&'\\00e9'",
    "u&'\\+01F600'",
    "U&'!0061b' UESCAPE '!'",
    "U&'\\00'",
    "$$ab$$",
    "$q$a'b$q$",
    "'a' -- '\n'b'",
    "N'ab '",
    "'3'::text",
    "'abc'::varchar(2)",
    "'abc'::char",
    "char 'abc'",
    "'ab'::char(5)",
    "CAST('3' AS integer)",
    "'x'::int",
    "2.5::int",
    "2.5::float8",
    "'2.55'::numeric(2,1)",
    "3::text::int",
    "true::int",
    "1::boolean",
    "(('3'))::pg_catalog.int4",
    "'3'::double precision",
    "DATE '1999-12-31'",
    "'2020-02-30'::date",
    "timestamp '1999-12-31 12:00'",
    "'1999-06-01 12:00Z'::timestamp(0) with time zone",
    "time '12:00'",
    "interval '1 hour'",
    "'{}'::json",
    "'{'::jsonb",
    "'ok'::mood",
    "'no'::public.mood",
    "'{1}'::bigint[]",
    "'{1}'::text[]",
    "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid",
    "\"ab\"",
];

#[test]
fn literals_follow_the_assignment_casts() {
    let mut schema = "CREATE TYPE mood AS ENUM ('ok', 'sad');".to_owned();
    for (number, column) in COLUMNS.iter().enumerate() {
        write!(schema, "CREATE TABLE t{number} (v {column});").unwrap();
    }
    let mut harness = Harness::new(&schema);
    // `validate` knows an enum's name only in a column of that type. Elsewhere a cast to it is an
    // unchecked expression, so those pairs are skipped.
    let is_known =
        |(column, literal): &(usize, &str)| !literal.contains("mood") || COLUMNS[*column] == "mood";
    let pairs = (0..COLUMNS.len())
        .flat_map(|column| LITERALS.iter().map(move |literal| (column, *literal)));
    let statements: Vec<String> = pairs
        .filter(is_known)
        .map(|(column, literal)| format!("INSERT INTO t{column} VALUES ({literal});\n"))
        .collect();
    harness.project.write("all.sql", statements.concat());
    let lines = harness.validate(&["all.sql".to_owned()]).remove("all.sql").unwrap();
    let mut wrong = Vec::new();
    for (record, statement) in (1..).zip(&statements) {
        let own: Vec<_> = lines.iter().filter(|line| line["record"] == record).cloned().collect();
        let found = verdict(harness.database.execute(statement));
        // Where both the cast and the assignment fail, either may be named.
        let is_refused_twice = found.as_ref().is_some_and(|(sqlstate, _)| sqlstate == "42804")
            && statement.contains("-32768::")
            && !own.is_empty();
        if !agrees(&found, &own, true) && !is_refused_twice {
            wrong.push(format!("{statement:?} gets {found:?}, not {own:?}"));
        }
    }
    assert_no_disagreements(&wrong);
}

const SCHEMA: &str = r#"
    CREATE SCHEMA shop;
    CREATE TYPE mood AS ENUM ('ok');
    CREATE TABLE t (id int PRIMARY KEY, n int DEFAULT 1 NOT NULL CONSTRAINT positive CHECK (n > 0), tags int[], m mood);
    CREATE TABLE shop.t (id int CHECK (id < 0));
    CREATE TABLE "T" ("Id" int CHECK ("Id" = 7));
    CREATE TABLE made (id int GENERATED ALWAYS AS IDENTITY, v int, twice int GENERATED ALWAYS AS (v * 2) STORED CHECK (twice < 10));
    CREATE TABLE child (id int UNIQUE REFERENCES t ON DELETE CASCADE ON UPDATE CASCADE);
    CREATE TABLE late (id int UNIQUE DEFERRABLE INITIALLY DEFERRED, v int);
    CREATE TABLE mail (address text, gone bool);
    CREATE UNIQUE INDEX mail_once ON mail (lower(address)) WHERE NOT gone;
    CREATE TABLE old (v int);
    ALTER TABLE old ADD CONSTRAINT since CHECK (v > 0) NOT VALID;
"#;

/// Each runs in a transaction that is rolled back.
const SCRIPTS: &[&str] = &[
    "INSERT INTO t VALUES (1), (2)",
    "INSERT INTO t VALUES (1), (1.2)",
    "INSERT INTO t VALUES (1, 1), (2)",
    "INSERT INTO t VALUES (1, 1, NULL, NULL, 1)",
    "INSERT INTO t (id, n) VALUES (1)",
    "INSERT INTO t (id, id) VALUES (1, 1)",
    "INSERT INTO t (id, nn) VALUES (1, 1)",
    "INSERT INTO t (n) VALUES (1)",
    "INSERT INTO t DEFAULT VALUES",
    "INSERT INTO t AS x (n, id) VALUES (DEFAULT, 1) RETURNING x.id, 'insert into'",
    "INSERT INTO t (id, n) VALUES (1, NULL)",
    "INSERT INTO t (id, n, tags[1], tags[2]) VALUES (1, 0 + 1, 5, 6)",
    "INSERT INTO t VALUES ((SELECT 1), CASE WHEN 'a' IS DISTINCT FROM 'b' THEN 1 ELSE 0 END, ARRAY[1, 2])",
    "INSERT INTO t VALUES (-1 OPERATOR(pg_catalog.+) 2, extract(day FROM now() AT TIME ZONE 'utc' - interval '1' day), (ARRAY[1])[1:1])",
    "INSERT INTO t VALUES (1), (1) ON CONFLICT DO NOTHING",
    "INSERT INTO t VALUES (1, 0) ON CONFLICT (id) WHERE true DO NOTHING",
    "INSERT INTO t VALUES (1) ON CONFLICT ON CONSTRAINT t_pkey DO UPDATE SET n = 0 WHERE t.n > 0",
    "INSERT INTO t VALUES (1); INSERT INTO t VALUES (1) ON CONFLICT (id) DO UPDATE SET id = 2; INSERT INTO t VALUES (1)",
    "INSERT INTO t VALUES (1), (1) LIMIT 1",
    "INSERT INTO t VALUES (1); SELECT setval('made_id_seq', 5); UPDATE t SET n = 2; INSERT INTO t VALUES (1)",
    "INSERT INTO t VALUES (1); UPDATE t SET id = 2; INSERT INTO t VALUES (1)",
    "INSERT INTO t VALUES (1); DELETE FROM t; INSERT INTO t VALUES (1)",
    "INSERT INTO t VALUES (1); TRUNCATE t CASCADE; INSERT INTO t VALUES (1)",
    "SAVEPOINT s; INSERT INTO t VALUES (1); ROLLBACK TO s; INSERT INTO t VALUES (1)",
    "INSERT INTO t VALUES (1); DO $$ BEGIN DELETE FROM t; END $$; INSERT INTO t VALUES (1)",
    "INSERT INTO t VALUES (1); INSERT INTO child VALUES (1); UPDATE t SET id = 2; INSERT INTO t VALUES (1); INSERT INTO child VALUES (1)",
    "INSERT INTO t VALUES (1); WITH gone AS (DELETE FROM t RETURNING id) SELECT 1; INSERT INTO t VALUES (1)",
    "WITH new (id) AS MATERIALIZED (INSERT INTO t VALUES (1, 0) RETURNING id) INSERT INTO child SELECT id FROM new",
    "INSERT INTO child VALUES (NULL), (NULL)",
    "INSERT INTO late VALUES (1, 1), (1, 2); DELETE FROM late WHERE v = 2; SET CONSTRAINTS ALL IMMEDIATE",
    "INSERT INTO mail VALUES ('a@b', false), ('A@B', true)",
    "INSERT INTO mail VALUES ('a@b', false), ('A@B', false)",
    "INSERT INTO made VALUES (1, 1)",
    "INSERT INTO made VALUES (DEFAULT, 1, DEFAULT)",
    "INSERT INTO made (v) VALUES (5)",
    "INSERT INTO made (twice) VALUES (2)",
    "INSERT INTO made OVERRIDING SYSTEM VALUE VALUES (1, 1)",
    "INSERT INTO made OVERRIDING USER VALUE VALUES (NULL, 1)",
    "UPDATE made SET id = 1",
    "UPDATE made SET twice = DEFAULT, id = DEFAULT",
    "INSERT INTO made (v) VALUES (1); UPDATE made SET v = 5",
    "INSERT INTO t VALUES (1); UPDATE ONLY t AS x SET n = -1 WHERE x.id = 1",
    "INSERT INTO t VALUES (1); UPDATE t x SET (tags, n) = ROW('{}', 0) FROM old RIGHT JOIN (SELECT) s ON true",
    "INSERT INTO t VALUES (1); UPDATE t SET (id, n) = (SELECT 1, 2), tags[1] = 0 WHERE n <> -1 RETURNING *",
    "INSERT INTO t VALUES (1); UPDATE t SET n = -1 + n + 1, m = 'ok'",
    "UPDATE t SET n = 1, n = 2",
    "UPDATE t SET (id, n) = (1, 2, 3)",
    "UPDATE t SET n = true",
    "INSERT INTO T (ID) VALUES (1); INSERT INTO \"T\" (\"Id\") VALUES (7)",
    "INSERT INTO \"T\" (Id) VALUES (7)",
    "INSERT INTO Shop.\"t\" VALUES (1)",
    "SET search_path = nowhere, 'shop', public; INSERT INTO t VALUES (1)",
    "SET search_path TO shop; INSERT INTO t VALUES (-1), (-1); RESET search_path; INSERT INTO t VALUES (1)",
    "SELECT pg_catalog.set_config('search_path', 'shop, public', false); INSERT INTO t VALUES (1)",
    "CREATE TEMP TABLE t (id text); INSERT INTO t VALUES ('x')",
    "CREATE TABLE fresh (id text); INSERT INTO fresh VALUES ('x')",
    "ALTER TABLE t DROP CONSTRAINT positive; INSERT INTO t VALUES (1, 0)",
    "ALTER TABLE t DROP CONSTRAINT positive; INSERT INTO t VALUES (NULL, 0)",
    "DO $$ BEGIN ALTER TABLE t DROP CONSTRAINT IF EXISTS positive; END $$; INSERT INTO t VALUES (1, 0)",
    "ALTER TABLE t ALTER n DROP NOT NULL; INSERT INTO t VALUES (1, NULL)",
    "ALTER TABLE t ALTER id SET DEFAULT 1; INSERT INTO t (n) VALUES (1)",
    "ALTER TABLE t ADD extra int; INSERT INTO t (id, extra) VALUES (1, 1); INSERT INTO t VALUES (2, 1, NULL, NULL, 1)",
    "ALTER TABLE t ADD extra int; INSERT INTO t (id, n) VALUES (1, 0)",
    "ALTER TYPE mood RENAME VALUE 'ok' TO 'fine'; INSERT INTO t (id, m) VALUES (1, 'fine')",
    "DROP INDEX mail_once; INSERT INTO mail VALUES ('a', false), ('a', false)",
    "INSERT INTO old VALUES (0)",
    "DROP TABLE old; CREATE TABLE old (v int); INSERT INTO old VALUES (0); ALTER TABLE old ADD CONSTRAINT since CHECK (v > 0) NOT VALID",
    "DROP TABLE old; CREATE TABLE old (w text); INSERT INTO old VALUES ('x')",
    "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.n := 1; RETURN NEW; END';
     CREATE TRIGGER mend BEFORE INSERT OR UPDATE ON t FOR EACH ROW EXECUTE FUNCTION f(); INSERT INTO t VALUES (1, 0)",
    "CREATE RULE r AS ON DELETE TO old DO ALSO INSERT INTO t VALUES (1, 0); GRANT INSERT, UPDATE ON t TO PUBLIC; SELECT 1 FROM t FOR UPDATE",
];

#[test]
fn a_script_is_refused_exactly_when_it_fails() {
    let mut harness = Harness::new(SCHEMA);
    let files: Vec<String> = (0..SCRIPTS.len()).map(|number| format!("{number}.sql")).collect();
    for (file, script) in files.iter().zip(SCRIPTS) {
        harness.project.write(file, format!("BEGIN;\n{script};\nROLLBACK;\n"));
    }
    let lines = harness.validate(&files);
    let mut wrong = Vec::new();
    for (file, script) in files.iter().zip(SCRIPTS) {
        let found = verdict(harness.database.execute(&format!("BEGIN; {script}")));
        harness.database.execute("ROLLBACK").unwrap();
        if !agrees(&found, &lines[file], false) {
            wrong.push(format!("{script:?} gets {found:?}, not {:?}", lines[file]));
        }
    }
    assert_no_disagreements(&wrong);
}
