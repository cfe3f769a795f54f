//! `build --watch`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use checks_tests::{Project, database_with};

use super::{FILMS, edit_catalog, films};

struct Watch {
    child: Child,
    lines: Receiver<String>,
}

impl Watch {
    fn start(project: &Project, args: &[&str]) -> Self {
        let mut child = project
            .command(&["build", "--watch"])
            .args(args)
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, lines) = channel();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        std::thread::spawn(move || {
            stderr.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    /// Waits for the end of a rebuild that prints `text`. The timeout only keeps a failing test
    /// from hanging.
    #[track_caller]
    fn sees(&self, text: &str) {
        for awaited in [text, "Watching"] {
            while !self.lines.recv_timeout(Duration::from_secs(300)).unwrap().contains(awaited) {}
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn it_follows_the_config_and_the_files_and_outlives_their_faults() {
    let project = films();
    let watch = Watch::start(&project, &[]);
    watch.sees("Generated");
    edit_catalog(&project, "<= 240", "<= 300");
    watch.sees("Generated");
    assert!(project.read("src/checks/film.rs").contains("300"));
    project.config("stirct = true");
    watch.sees("did you mean `strict`");
    project.config("").write("migrations/1_a.sql", "CREATE TABLE a (n integer);");
    watch.sees("1 table");
    assert!(
        project.path("src/checks/a.rs").exists() && !project.path("src/checks/film.rs").exists()
    );
}

#[test]
fn it_follows_a_live_database() {
    let (project, mut database) = (Project::new(), database_with(FILMS));
    let watch = Watch::start(&project, &["--database-url", &database.url()]);
    watch.sees("4 tables");
    database.execute("CREATE TABLE a (n integer)").unwrap();
    // The embedded server takes one client at a time, and `url` closes this test's connection.
    database.url();
    watch.sees("5 tables");
}
