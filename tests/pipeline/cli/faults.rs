//! Servers, artifacts and pipes that fail.

use std::net::TcpListener;

use checks_tests::Project;
use insta::assert_snapshot;

use super::{built_films, screen};

fn url_of(listener: &TcpListener) -> String {
    format!("postgres://me:hunter2@{}/shop?connect_timeout=1", listener.local_addr().unwrap())
}

#[test]
fn a_silent_server_times_out() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let run = Project::new().run_json(&["build", "--database-url", &url_of(&listener)]);
    assert_eq!(run.exits(2).omits("hunter2").codes(), ["timeout"]);
}

#[test]
fn a_server_that_hangs_up_is_named() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (url, address) = (url_of(&listener), listener.local_addr().unwrap());
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let project = Project::new();
    project.write(".env", format!("DATABASE_URL={url}"));
    let run = project.run_json(&["build"]).exits(2).says(&address.to_string()).omits("hunter2");
    assert_eq!(run.codes(), ["connection"]);
}

#[test]
fn an_image_needs_an_engine_that_answers() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let engine = format!("tcp://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let project = Project::new();
    project.write("schema.sql", "CREATE TABLE a (n integer);");
    let mut command = project.command(&["build", "--image", "postgres:17"]);
    let run = project.finish(command.env("DOCKER_HOST", engine));
    run.exits(2).says("a container of postgres:17").says("error[checks::database]");
}

#[test]
fn a_password_in_the_wrong_place_is_not_repeated() {
    let url = "postgres://me:hunter2@db/shop";
    let project = built_films();
    let misplaced: [&[&str]; 6] = [
        &["build", url],
        &["build", "--schema", url],
        &["build", "--manifest-path", url],
        &["build", "-p", url],
        &["explain", url],
        &["build", "--database-url", "host=db password=hunter2"],
    ];
    for args in misplaced {
        project.run(args).exits(2).omits("hunter2");
        project.run_json(args).exits(2).omits("hunter2");
    }
    for key in ["database-url", "database-url-env", "schema", "strict"] {
        project.config(&format!("{key} = '{url}'")).run(&["build"]).exits(2).omits("hunter2");
    }
}

#[test]
fn damaged_artifacts() {
    let mut screens = String::new();
    for (path, args) in [
        (".checks/model.ron", &["explain"][..]),
        (".checks/catalog.ron", &["build", "--offline", "-q"]),
    ] {
        let project = built_films();
        let text = project.read(path);
        for damaged in [
            text.replacen("version: 1", "version: 99", 1),
            text.replacen("tables", "<<<<<<< HEAD", 1),
        ] {
            screens += &screen(&project.write(path, damaged).run(args).exits(2));
            project.run(&["build", "--check"]).exits(2);
        }
    }
    assert_snapshot!(screens);
}

#[test]
fn a_build_replaces_a_corrupt_model() {
    let project = built_films();
    project.write(".checks/model.ron", b"\xff").run(&["explain"]).exits(2).says("not UTF-8");
    project.run(&["build"]).exits(0);
    project.run(&["explain"]).exits(0);
}

#[test]
fn what_is_missing_is_named() {
    assert_eq!(Project::new().run_json(&["build", "--offline"]).exits(2).codes(), ["not_built"]);
    assert_eq!(
        Project::new().run_json(&["build", "--manifest-path", "no/Cargo.toml"]).exits(2).codes(),
        ["manifest"]
    );
    assert_eq!(
        Project::new().run_json(&["build", "--schema", "no.sql"]).exits(2).codes(),
        ["unreadable_source"]
    );
}

#[test]
fn a_closed_pipe_ends_nothing() {
    let project = built_films();
    for args in [&["explain"][..], &["explain", "--message-format=json"], &["--help"], &["build"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        project
            .finish(project.command(args).stdout(writer.try_clone().unwrap()).stderr(writer))
            .exits(0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_is_lost_is_a_failure() {
    let project = built_films();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    project
        .finish(project.command(&["explain"]).stdout(full))
        .exits(2)
        .says("cannot write to standard output");
}
