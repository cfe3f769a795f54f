//! How findings and failures look.

use std::collections::BTreeSet;

use checks_model::rejection::Code;
use checks_tests::Project;
use insta::assert_snapshot;

use super::{awkward, built_films, edit_catalog, films, screen, snapshot_of};

#[test]
fn the_manual_explains_every_code_and_no_other() {
    let page = include_str!("../../../docs/diagnostics.md");
    let sections = page.split("\n## ").filter_map(|section| section.split_once('\n'));
    let explained =
        sections.filter(|(title, body)| title.starts_with("checks::") && !body.trim().is_empty());
    let documented: BTreeSet<&str> = explained.map(|(title, _)| title.trim()).collect();
    let codes: BTreeSet<&str> = Code::ALL.iter().map(|code| code.as_str()).collect();
    assert_eq!(codes.len(), Code::ALL.len(), "two codes have one name");
    let (missing, extra) = (&codes - &documented, &documented - &codes);
    assert!(
        missing.is_empty() && extra.is_empty(),
        "docs/diagnostics.md lacks {missing:?} and should not have {extra:?}"
    );
}

#[test]
fn strict_failure() {
    assert_snapshot!(screen(&awkward().run(&["build"]).exits(1)));
}

#[test]
fn strict_failure_as_json() {
    assert_snapshot!(awkward().run_json(&["build"]).exits(1).stdout);
}

#[test]
fn config_faults() {
    let config = "stirct = false\nallow = 3\nlocale = \"english\"\nschema = \"db\"\noffline = true";
    assert_snapshot!(screen(&films().config(config).run(&["build"]).exits(2)));
}

#[test]
fn config_that_does_not_fit() {
    let config = "allow = [\"film_length_check\"]\nsensitive = [\"actor.pasword\"]";
    assert_snapshot!(screen(&films().config(config).run(&["build"]).exits(2)));
}

#[test]
fn first_run() {
    let project = films();
    project.write("Cargo.toml", "[package]\nname = \"app\"\nedition = \"2024\"\n[workspace]\n");
    project.write("src/main.rs", "// mod checks;\nfn main() {}\n");
    assert_snapshot!(screen(&project.run(&["build"]).exits(0)));
    assert_eq!(project.run_json(&["build"]).codes(), ["missing_module", "missing_dependency"]);
    assert_eq!(screen(&project.run(&["build", "-q"]).exits(0)), "");
}

#[test]
fn no_source() {
    assert_snapshot!(screen(&Project::new().run(&["build"]).exits(2)));
}

#[test]
fn long_list() {
    let tables = (0..9).map(|n| format!("CREATE TABLE t{n} (a float8 CHECK (a > random()));"));
    let project = Project::with_snapshot(&snapshot_of(&tables.collect::<String>()));
    assert_snapshot!(screen(&project.run(&["build", "--no-strict"]).exits(0)));
    assert_eq!(project.run_json(&["build"]).exits(1).json().len(), 9);
}

#[test]
fn colliding_names() {
    let project = films();
    edit_catalog(&project, "\"actor\"", "\"Film\"");
    assert_snapshot!(screen(&project.run(&["build"]).exits(0)));
}

#[test]
fn a_mistyped_table_is_data() {
    let run = built_films().run_json(&["explain", "flim"]).exits(2);
    assert!(
        run.stdout.starts_with(r#"{"severity":"error","code":"checks::unknown_name","message":"#),
        "{run:?}"
    );
    assert!(run.stdout.contains(r#""attempt":"flim","candidates":["film"]"#), "{run:?}");
}

#[test]
fn a_bad_command_line_is_json_too() {
    let project = Project::new();
    for args in [
        &["biuld"][..],
        &["build", "--offline", "--schema", "a"],
        &["build", "--offline", "--image", "a"],
    ] {
        assert_eq!(project.run_json(args).exits(2).codes(), ["usage"]);
    }
    project.run(&["biuld"]).exits(2).says("build");
}

#[test]
fn help_has_examples_under_either_name() {
    let project = Project::empty();
    project.run(&["build", "--help"]).exits(0).says("Examples:").says("Usage: cargo checks build");
    project
        .finish(std::process::Command::new(Project::program()).arg("--help"))
        .exits(0)
        .says("Examples:");
}

#[test]
fn colour_is_for_those_who_want_it() {
    let project = awkward();
    let is_colored = |args: &[&str], variables: &[&str]| {
        let run =
            project.finish(project.command(args).envs(variables.iter().map(|name| (name, "1"))));
        screen(&run).contains('\u{1b}')
    };
    assert!(!is_colored(&["build"], &[]));
    assert!(is_colored(&["build"], &["CLICOLOR_FORCE"]));
    assert!(!is_colored(&["build"], &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!is_colored(&["build", "--color", "never"], &["CLICOLOR_FORCE"]));
    assert!(is_colored(&["explain", "--color", "always"], &["NO_COLOR"]));
}

#[test]
fn text_from_a_schema_cannot_steer_the_terminal() {
    let odd = "\u{1b}[2J\u{9b}\u{202e}\r\u{7}";
    let project = Project::with_snapshot(&snapshot_of(&format!(
        r#"CREATE TABLE "t{odd}" ("c{odd}" text CONSTRAINT "k{odd}" CHECK ("c{odd}" <> '{odd}' || random()), b text CHECK (b IN ('{odd}')))"#
    )));
    for args in [
        &["build"][..],
        &["build", "--no-strict"],
        &["explain"],
        &["explain", &format!("u{odd}")],
        &[odd],
    ] {
        for run in [project.run(args), project.run_json(args)] {
            assert!(
                !screen(&run).contains(['\u{1b}', '\u{9b}', '\u{202e}', '\r', '\u{7}']),
                "{run:?}"
            );
        }
    }
    assert_eq!(project.run_json(&["explain"]).json()[0]["table"], format!("t{odd}"));
}
