//! Generated code under rustc, clippy, rustdoc and rustfmt, as it is in a user's crate.

#![cfg(test)]

mod compatibility;
mod emitted;

use checks_tests::{Project, conformance};

/// Generates code from `sql`, and checks it and `program` with clippy, rustfmt and rustdoc,
/// allowing no warnings. Returns what the program prints.
fn check(name: &str, sql: &str, program: &str, features: &[&str], dependencies: &str) -> String {
    let project = Project::built(sql);
    project.package(name, features, dependencies).write("src/main.rs", program);
    let pedantic = ["clippy", "--", "-D", "warnings", "-D", "clippy::pedantic"];
    project.cargo(&pedantic).exits(0).omits("warning");
    project.cargo(&["fmt", "--check"]).exits(0);
    project.cargo(&["doc", "--no-deps"]).exits(0).omits("warning");
    project.cargo(&["run", "--quiet"]).exits(0).stdout
}

#[test]
fn the_conformance_schema_compiles_cleanly_though_nothing_uses_it() {
    let printed = check("unused", conformance::SCHEMA, "mod checks;\n\nfn main() {}\n", &[], "");
    assert_eq!(printed, "");
}

#[test]
fn awkward_names_and_text_stay_text() {
    let (sql, program) =
        (include_str!("programs/awkward.sql"), include_str!("programs/awkward.rs"));
    insta::assert_snapshot!(check("awkward", sql, program, &[], ""));
}

#[test]
fn rows_may_be_complete_partial_patches_nested_or_bound() {
    let (sql, program) = (include_str!("programs/rows.sql"), include_str!("programs/rows.rs"));
    insta::assert_snapshot!(check("rows", sql, program, &[], ""));
}

#[test]
fn every_field_type_reaches_its_rule() {
    let features =
        ["bigdecimal", "chrono", "ipnet", "jiff", "rust_decimal", "serde_json", "time", "uuid"];
    // The workspace's lock file holds two versions of jiff.
    let version = |name| if name == "jiff" { "1" } else { "*" };
    let dependencies = features
        .map(|name| {
            format!(
                "{name} = {{ version = {:?}, default-features = false }}
",
                version(name)
            )
        })
        .concat();
    let (sql, program) = (include_str!("programs/fields.sql"), include_str!("programs/fields.rs"));
    insta::assert_snapshot!(check("fields", sql, program, &features, &dependencies));
}

#[test]
fn the_readme_is_true_of_a_crate_that_has_only_migrations() {
    let readme =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../README.md")).unwrap();
    let block = |language: &str| {
        readme.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap()
    };
    let project = Project::empty();
    project
        .package("readme", &[], "")
        .write("migrations/1_film.sql", block("sql"))
        .write("src/main.rs", block("rust"));
    project.run(&["build"]).exits(0);
    assert_eq!(project.cargo(&["run", "--quiet"]).exits(0).omits("warning").stdout, block("text"));
}

#[test]
fn a_module_reads_well() {
    let project = Project::built(include_str!("programs/rows.sql"));
    insta::assert_snapshot!(
        project.read("src/checks/mod.rs") + "\n" + &project.read("src/checks/film.rs")
    );
}

#[test]
fn the_longest_and_deepest_rules_compile() {
    let list = |count: usize, item: fn(usize) -> String, between: &str| {
        (0..count).map(item).collect::<Vec<_>>().join(between)
    };
    let sql = format!(
        "CREATE TABLE t (a int, b int, CHECK ({}), CHECK (a NOT IN ({})), CHECK (CASE {} END), CHECK ({}b{} >= 0));",
        list(1100, |n| format!("a + b = {n}"), " OR "),
        list(2000, |n| (n + 5000).to_string(), ", "),
        list(300, |n| format!("WHEN a = {n} THEN b > {n}"), " "),
        "abs(".repeat(60),
        ")".repeat(60),
    );
    let printed = check("large", &sql, include_str!("programs/large.rs"), &[], "");
    assert_eq!(printed, "t_check t_check1\n");
}
