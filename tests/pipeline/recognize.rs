//! From SQL to a catalog, and from the stored catalog to a model.

mod reasons;
mod triggers;

use checks_catalog::Snapshot;
use checks_model::Model;
use checks_recognizer::{Options, recognize};
use checks_tests::database_with;

#[test]
fn shapes() {
    check("shapes");
}

#[test]
fn columns() {
    check("columns");
}

#[test]
fn domains() {
    check("domains");
}

#[test]
fn families() {
    check("families");
}

#[test]
fn keys() {
    check("keys");
}

/// The snapshots are the same on every server version.
#[track_caller]
fn check(name: &str) {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("pipeline/recognize");
    let read = |file: String| std::fs::read_to_string(folder.join(file)).unwrap();
    let catalog = database_with(&read(format!("{name}.sql"))).snapshot().unwrap();
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| {
        insta::assert_snapshot!(format!("{name}.catalog"), catalog.to_ron().unwrap());
        let stored = read(format!("{name}.catalog.snap"));
        let stored = Snapshot::from_ron(stored.splitn(3, "---").last().unwrap()).unwrap();
        let model = recognize(&stored, &Options::default()).unwrap();
        let text = model.to_ron().unwrap();
        assert_eq!(Model::from_ron(&text).unwrap(), model);
        insta::assert_snapshot!(format!("{name}.model"), text);
    });
}

fn model(sql: &str) -> Model {
    recognize(&database_with(sql).snapshot().unwrap(), &Options::default()).unwrap()
}
