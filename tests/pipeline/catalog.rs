//! What a snapshot holds.

use checks_catalog::{Body, Generated, Snapshot};
use checks_tests::{database, database_with};

#[test]
fn the_snapshot_is_the_same_on_every_server_for_every_role_and_setting() {
    let mut database = database_with(include_str!("catalog.sql"));
    let snapshot = database.snapshot().unwrap();
    let ron = snapshot.to_ron().unwrap();
    insta::assert_snapshot!("everything", ron);
    assert_eq!(Snapshot::from_ron(&ron).unwrap(), snapshot);

    let unusual = r#"
        CREATE TEMPORARY TABLE passing (id int PRIMARY KEY CHECK (id > 0));
        SET ROLE pg_signal_backend; SET search_path = "Odd schema", public; SET TimeZone = 'Asia/Tokyo';
        SET IntervalStyle = iso_8601; SET quote_all_identifiers = on; SET standard_conforming_strings = off"#;
    database.execute(unusual).unwrap();
    assert!(database.execute("SELECT FROM film").is_err());
    assert_eq!(database.snapshot().unwrap(), snapshot);
}

#[test]
fn extensions_and_what_newer_servers_add() {
    let mut database = database();
    database
        .execute(
            "CREATE SCHEMA ext; CREATE EXTENSION citext SCHEMA ext; CREATE EXTENSION btree_gist SCHEMA ext;
             CREATE TABLE owned (); ALTER EXTENSION citext ADD TABLE owned;
             CREATE TABLE t (a ext.citext[], n int, r int4range, CHECK (ext.strpos(a[1], 'x') = 0))",
        )
        .unwrap();
    let snapshot = database.snapshot().unwrap();
    let [table] = &snapshot.tables[..] else { panic!("{:?}", snapshot.tables) };
    assert_eq!(table.columns[0].ty.extension.as_deref(), Some("citext"));
    assert_eq!(snapshot.extensions[1].types, ["citext"]);
    let [strpos] = &snapshot.functions[..] else { panic!("{:?}", snapshot.functions) };
    assert!(strpos.extension.is_some() && strpos.body.is_none() && strpos.overloads_builtin);

    // An older server must refuse the syntax: then there is nothing of the kind to read.
    let major = database.major_version().unwrap();
    let mut check = |since: u32, sql: &str, holds: fn(&Snapshot) -> bool| {
        assert_eq!(database.execute(sql).is_ok(), major >= since, "{sql}");
        assert!(major < since || holds(&database.snapshot().unwrap()), "{sql}");
    };
    check(
        14,
        "CREATE FUNCTION f(n int) RETURNS bool RETURN n > 0; ALTER TABLE t ADD CHECK (f(n))",
        |it| it.functions[1].body == Some(Body::Standard("RETURN (n > 0)".into())),
    );
    check(15, "ALTER TABLE t ADD CONSTRAINT z UNIQUE NULLS NOT DISTINCT (n)", |it| {
        it.tables[0].keys[0].nulls_not_distinct
    });
    check(18, "ALTER TABLE t ADD CONSTRAINT a CHECK (n < 0) NOT ENFORCED", |it| {
        it.tables[0].checks[0].not_enforced
    });
    check(18, "ALTER TABLE t ADD PRIMARY KEY (n, r WITHOUT OVERLAPS)", |it| {
        it.tables[0].keys[0].without_overlaps && it.tables[0].exclusions.is_empty()
    });
    check(18, "ALTER TABLE t ADD v int GENERATED ALWAYS AS (n + 1) VIRTUAL", |it| {
        it.tables[0].columns[3].generated == Some(Generated::Virtual("(n + 1)".into()))
    });
}
