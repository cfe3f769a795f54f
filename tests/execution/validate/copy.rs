//! Seeded random lines under each of COPY's dialects.

use fastrand::Rng;

use super::{Harness, assert_no_disagreements, verdict};

/// Each CHECK distinguishes two ways in which a field could be parsed.
const SCHEMA: &str = r#"CREATE TABLE t (
    a text NOT NULL CHECK (length(a) <> 2) CHECK (a NOT LIKE '%"'),
    b text CHECK (b <> '') CHECK (b NOT LIKE '%\\%') CHECK (b NOT IN ('x', E'\n', 'N'))
)"#;

const OPTIONS: &[&str] = &[
    "",
    "(DELIMITER ',', NULL 'x')",
    "(FORMAT csv)",
    "WITH CSV NULL AS 'N' ESCAPE '\\'",
    "(FORMAT csv, QUOTE '''', FORCE_NULL (b), FORCE_NOT_NULL (a))",
];

const PIECES: &[&str] = &[
    "x",
    "x",
    "N",
    "é",
    " ",
    "\"",
    "\"\"",
    "\"x,\"",
    "\"\n\"",
    "'",
    "''",
    "\\",
    "\\N",
    "\\n",
    "\\x78",
    "\\303\\251",
    "\\351",
    "\\\"",
    "\\\\",
    "\r",
];

#[test]
fn fuzz_lines_are_read_as_copy_reads_them() {
    let mut harness = Harness::new(SCHEMA);
    checks_fuzz::run(1..2, |random| check(&mut harness, random));
}

fn check(harness: &mut Harness, random: &mut Rng) {
    let (mut files, mut verdicts) = (Vec::new(), Vec::new());
    for number in 0..400 {
        let options = OPTIONS[number % OPTIONS.len()];
        let fields: Vec<String> = (0..*random.choice(&[1, 2, 2, 2, 2, 2, 3]).unwrap())
            .map(|_| (0..random.usize(..4)).map(|_| *random.choice(PIECES).unwrap()).collect())
            .collect();
        // The first line sets the line ending. No line follows the random one, so an open quote
        // stays open.
        let delimiter = if options.is_empty() { "\t" } else { "," };
        let line = fields.join(delimiter);
        let data = format!("one{delimiter}two\n{}\n", line.trim_end_matches(['\r', '\\']));
        let statement = format!("COPY t FROM STDIN {options}");
        let found = verdict(harness.database.copy_in(&statement, data.as_bytes()));
        let mut forms = vec![(format!("{number}.sql"), format!("{statement};\n{data}"))];
        // A CSV file's blank rows are skipped, unlike COPY's, so only other lines are tried as
        // files.
        if options == "(FORMAT csv)" && line.contains(|character| !" ,\r\\".contains(character)) {
            forms.push((format!("{number}/t.csv"), format!("a,b\n{data}")));
        }
        for (file, text) in forms {
            harness.project.write(&file, text);
            files.push(file);
            verdicts.push(found.clone());
        }
    }
    let stored = verdicts.iter().filter(|verdict| verdict.is_none()).count();
    assert!((20..files.len() - 20).contains(&stored), "{stored} stored");
    let lines = harness.validate(&files);
    // Only acceptance is compared: if a line has two faults, PostgreSQL may name the other one.
    let wrong = files
        .iter()
        .zip(&verdicts)
        .filter(|(file, verdict)| verdict.is_none() != lines[*file].is_empty());
    assert_no_disagreements(
        &wrong
            .map(|(file, verdict)| {
                format!("{:?} gets {verdict:?}, not {:?}", harness.project.read(file), lines[file])
            })
            .collect::<Vec<_>>(),
    );
}
