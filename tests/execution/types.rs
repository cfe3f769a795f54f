//! Checks the type descriptors and the table of casts against PostgreSQL's catalog.

use checks_tests::database_with;
use checks_values::{BUILT_IN_RANGES, Coercion, Descriptor, TypeClass, coercion};

const EXTENSIONS: &str = "CREATE EXTENSION citext; CREATE EXTENSION hstore";

#[test]
fn descriptors_and_modifiers_are_those_of_pg_type() {
    let mut database = database_with(EXTENSIONS);
    let mut ask =
        |sql: &str, name: &str| database.query(sql, &[Some(name)]).unwrap()[0][0].clone().unwrap();
    for descriptor in Descriptor::ALL {
        let found = ask(
            "SELECT format('%s %s', typispreferred::text, (typnamespace = 'pg_catalog'::regnamespace)::text)
             FROM pg_type WHERE typname = $1",
            descriptor.name,
        );
        let ours = format!("{} {}", descriptor.is_preferred, descriptor.extension.is_none());
        assert_eq!(found, ours, "{}", descriptor.name);
    }
    for (range, bound) in BUILT_IN_RANGES {
        let sql = "SELECT typname FROM pg_range JOIN pg_type t ON t.oid = rngsubtype WHERE rngtypid = $1::regtype";
        assert_eq!(ask(sql, range), bound.descriptor().name);
    }
    let modified: [(&str, &[i32]); 6] = [
        ("varchar", &[3]),
        ("bpchar", &[1]),
        ("numeric", &[5]),
        ("numeric", &[5, 2]),
        ("timetz", &[0]),
        ("timestamp", &[3]),
    ];
    for (name, modifiers) in modified {
        let list: Vec<String> = modifiers.iter().map(i32::to_string).collect();
        let sql = format!(
            "DROP TABLE IF EXISTS t; CREATE TABLE t (a {name}({}));
             SELECT atttypmod FROM pg_attribute WHERE attrelid = $1::regclass AND attnum = 1",
            list.join(", ")
        );
        let (descriptor, typmod) =
            (Descriptor::named(name).unwrap(), ask(&sql, "t").parse().unwrap());
        let scalar = descriptor.with_typmod(typmod).unwrap();
        assert_eq!(descriptor.with_modifiers(modifiers), Some(scalar));
        assert!(format!("{scalar:?}").contains(&format!("({}", list.join(", "))), "{scalar:?}");
    }
}

#[test]
fn every_cast_applies_where_pg_cast_says() {
    let casts = database_with(EXTENSIONS)
        .query(
            "SELECT s.typname, t.typname, castcontext
             FROM pg_cast JOIN pg_type s ON s.oid = castsource JOIN pg_type t ON t.oid = casttarget",
            &[],
        )
        .unwrap();
    for (from, to) in
        Descriptor::ALL.iter().flat_map(|from| Descriptor::ALL.iter().map(move |to| (from, to)))
    {
        let listed = casts
            .iter()
            .find(|row| row[0].as_deref() == Some(from.name) && row[1].as_deref() == Some(to.name));
        let theirs = match listed.and_then(|row| row[2].as_deref()) {
            _ if from.name == to.name => Some(Coercion::Implicit),
            Some("i") => Some(Coercion::Implicit),
            Some("a") => Some(Coercion::Assignment),
            Some(_) => Some(Coercion::Explicit),
            // With no entry, PostgreSQL converts to and from text types by their text.
            None if to.class == TypeClass::Text => Some(Coercion::Assignment),
            None if from.class == TypeClass::Text => Some(Coercion::Explicit),
            None => None,
        };
        let ours = coercion(from.unmodified, to.unmodified);
        // hstore's casts to JSON are not implemented, nor PostgreSQL 18's between integers and bytea.
        let is_left = [from.class, to.class]
            .iter()
            .any(|class| matches!(class, TypeClass::Map | TypeClass::Bytes));
        if !(is_left && ours.is_none() && theirs == Some(Coercion::Explicit)) {
            assert_eq!(ours, theirs, "{} to {}", from.name, to.name);
        }
    }
}
