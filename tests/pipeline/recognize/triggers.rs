//! Which columns a trigger may write, as read from its body.

use std::fmt::Write;

use checks_model::{Operations, Table, Writes};

#[test]
fn assignments() {
    check(&[
        ("BEGIN NEW.a := 1; new.B = 2; RETURN NEW; END", "a b"),
        (
            "BEGIN NEW.\"Odd\":=1; NEW.list[1] = 2; NEW.pair.x := 3; RETURN NEW; END",
            "Odd list pair",
        ),
        ("BEGIN IF NEW.a = 1 THEN NEW.b = NEW.a; END IF; RETURN NEW; END", "b"),
        (
            "BEGIN PERFORM 1 WHERE NEW.a = 1; RAISE NOTICE 'NEW.a := %', NEW; /* NEW.b := 1; */ RETURN NEW; END",
            "",
        ),
        ("BEGIN NEW.missing := 1; RETURN NEW; END", ""),
        (
            "DECLARE x int; BEGIN SELECT 1, NEW.b, 3 INTO STRICT x, NEW.a, NEW.\"Odd\"; RETURN NEW; END",
            "Odd a",
        ),
        ("BEGIN SELECT INTO NEW.a NEW.b; RETURN NEW; END", "a"),
        ("BEGIN INSERT INTO log VALUES (NEW.b) RETURNING 1 INTO NEW.a; RETURN NEW; END", "a"),
        ("BEGIN EXECUTE 'SELECT $1' INTO NEW.a USING NEW.b; RETURN NEW; END", "a"),
        ("DECLARE c CURSOR FOR SELECT 1; BEGIN OPEN c; FETCH c INTO NEW.a; RETURN NEW; END", "a"),
        ("BEGIN FOR NEW.a, NEW.b IN SELECT 1, 2 LOOP END LOOP; RETURN NEW; END", "a b"),
        (
            "BEGIN <<each>> FOREACH NEW.a IN ARRAY NEW.list LOOP EXIT each; END LOOP each; RETURN NEW; END",
            "a",
        ),
        (
            "BEGIN FOR i IN 1..3 LOOP NEW.a := i; END LOOP; WHILE NEW.b > 0 LOOP NULL; END LOOP; RETURN NEW; END",
            "a",
        ),
        ("BEGIN GET DIAGNOSTICS NEW.a = ROW_COUNT, NEW.b = ROW_COUNT; RETURN NEW; END", "a b"),
        ("DECLARE r ALIAS FOR new; BEGIN r.a := 1; RETURN r; END", "a"),
        ("<<top>> DECLARE r ALIAS FOR new; BEGIN top.r.a := 1; RETURN NEW; END top", "a"),
        ("BEGIN CALL bump(NEW.a); RETURN NEW; END", "a"),
        ("BEGIN CALL note(NEW.a); RETURN NEW; END", ""),
        (
            "#variable_conflict use_column\nBEGIN BEGIN NULL; EXCEPTION WHEN others THEN NEW.a := 1; END; RETURN NEW; END;",
            "a",
        ),
        (
            "DECLARE exception int; BEGIN exception := CASE WHEN true THEN 1 END; NEW.a := 1; RETURN NEW; END",
            "a",
        ),
    ]);
}

#[test]
fn whole_rows() {
    check(&[
        ("BEGIN NEW := OLD; RETURN NEW; END", "ReplacesRow"),
        ("BEGIN SELECT * INTO NEW FROM log; RETURN NEW; END", "ReplacesRow"),
        ("DECLARE r record := NEW; BEGIN r.a := 1; RETURN r; END", "ReplacesRow"),
        ("DECLARE new record; BEGIN RETURN new; END", "ReplacesRow"),
        ("BEGIN RETURN jsonb_populate_record(NEW, '{}'); END", "ReplacesRow"),
        ("BEGIN IF NEW.a > 0 THEN RETURN NULL; END IF; RETURN NEW; END", "SkipsRow"),
        ("BEGIN RETURN OLD; END", "SkipsRow / ReplacesRow"),
        ("BEGIN RETURN COALESCE(NEW, OLD); END", ""),
        (
            "BEGIN TG_OP := 'DELETE'; IF TG_OP = 'DELETE' THEN NEW.a := 1; END IF; RETURN NEW; END",
            "Unreadable",
        ),
    ]);
}

#[test]
fn branches_that_never_run() {
    check(&[
        ("BEGIN IF TG_OP = 'DELETE' THEN RETURN OLD; END IF; RETURN NEW; END", ""),
        (
            "BEGIN IF TG_OP = 'DELETE' OR NEW.a > 0 THEN RETURN NULL; END IF; RETURN NEW; END",
            "SkipsRow",
        ),
        (
            "BEGIN IF (TG_OP = 'INSERT') THEN NEW.a := 1; RETURN NEW; ELSIF TG_OP IN ('UPDATE') THEN RETURN NEW; END IF; RETURN NULL; END",
            "a / ",
        ),
        (
            "BEGIN IF TG_OP <> 'INSERT' AND NEW.a > 0 THEN NEW.a := 1; ELSE NEW.b := 1; END IF; RETURN NEW; END",
            "b / a b",
        ),
        (
            "BEGIN CASE TG_OP WHEN 'INSERT', 'UPDATE' THEN RETURN NEW; ELSE RETURN OLD; END CASE; END",
            "",
        ),
        ("BEGIN RETURN CASE WHEN TG_OP = 'DELETE' THEN OLD ELSE NEW END; END", ""),
        ("BEGIN IF NEW.a > 0 THEN RAISE EXCEPTION 'no'; RETURN NULL; END IF; RETURN NEW; END", ""),
        ("BEGIN RAISE 'no'; EXCEPTION WHEN others THEN RETURN NULL; END", "SkipsRow"),
        (
            "BEGIN <<early>> BEGIN EXIT early WHEN NEW.a > 0; RETURN NEW; END; NEW.b := 1; RETURN NEW; END",
            "b",
        ),
    ]);
}

#[test]
fn compiled_functions() {
    let model = super::model(
        "CREATE TABLE t (words tsvector, body text);
         CREATE TRIGGER a BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(words, 'pg_catalog.simple', body);
         CREATE TRIGGER b BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
         CREATE FUNCTION hidden() RETURNS trigger LANGUAGE internal AS 'suppress_redundant_updates_trigger';
         CREATE TABLE u (body text);
         CREATE TRIGGER a BEFORE INSERT OR UPDATE ON u FOR EACH ROW EXECUTE FUNCTION hidden();",
    );
    assert_eq!(
        model.tables().iter().map(summary).collect::<Vec<_>>(),
        ["words / ", "Language(\"internal\")"]
    );
}

/// Each case is a trigger body and what it may write: one summary for both operations, or
/// `insert / update` if they differ.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let mut sql = "CREATE TYPE pair AS (x int);
        CREATE PROCEDURE bump(INOUT n int) LANGUAGE sql AS 'SELECT n + 1';
        CREATE PROCEDURE note(n int) LANGUAGE sql AS 'SELECT n';"
        .to_owned();
    for (at, (body, _)) in cases.iter().enumerate() {
        writeln!(
            sql,
            "CREATE TABLE t{at:02} (a int, b int, \"Odd\" int, list int[], pair pair);
             CREATE FUNCTION f{at}() RETURNS trigger LANGUAGE plpgsql AS $body${body}$body$;
             CREATE TRIGGER t BEFORE INSERT OR UPDATE ON t{at:02} FOR EACH ROW EXECUTE FUNCTION f{at}();"
        )
        .unwrap();
    }
    let model = super::model(&sql);
    assert_eq!(model.tables().len(), cases.len());
    let found = model.tables().iter().map(summary).zip(cases);
    let faults: Vec<_> = found.filter(|(found, (_, expected))| found != expected).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

fn summary(table: &Table) -> String {
    let written = |fires: fn(Operations) -> bool| {
        let each =
            table.triggers.iter().filter(|trigger| fires(trigger.on)).map(|trigger| match &trigger
                .writes
            {
                Writes::Columns(columns) => columns.join(" "),
                Writes::Opaque(opacity) => format!("{opacity:?}"),
            });
        each.collect::<String>()
    };
    let (insert, update) = (written(|on| on.insert), written(|on| on.update));
    if insert == update { insert } else { format!("{insert} / {update}") }
}
