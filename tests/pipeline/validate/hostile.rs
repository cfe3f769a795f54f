//! Size and depth limits, and malicious or damaged files.

use checks_script::quote;
use fastrand::Rng;

use super::{FILMS, check, project, validate};

#[test]
fn a_record_may_be_as_long_as_the_limit_and_no_longer() {
    const LIMIT: usize = 300_000;
    let limit = ["--max-record-size", "300000"];
    let forms = [
        ("note.csv", "n,body\nx,\n", "1,\"", "\"\n"),
        ("note.jsonl", "{\"n\":\"x\"}\n", "{\"body\":\"", "\"}\n"),
        ("a.sql", "INSERT INTO note (n) VALUES ('x')", ";INSERT INTO note VALUES ('", "');"),
    ];
    for (file, first, open, close) in forms {
        let text = |length: usize| {
            format!("{first}{open}{}{close}\n", "a".repeat(length - open.len() - close.len()))
        };
        check(file, text(LIMIT), &limit, "1 22P02").exits(1).says("Checked 2 records");
        let run = validate(file, text(LIMIT + 1), &limit)
            .exits(2)
            .says("longer than the limit of 300000 bytes");
        assert_eq!(
            (&run.json()[0]["record"], &run.json()[1]["code"]),
            (&1.into(), &"checks::unreadable_data".into())
        );
    }
}

#[test]
fn deep_json_is_undecided_and_then_refused() {
    let depths = [256, 257, 20_000, 20_001, 1_000_000];
    let values = depths.map(|depth| "[".repeat(depth) + &"]".repeat(depth));
    let expected = "2 ?details, 3 ?details, 4 54001 ?details, 5 54001 ?details";
    check("note.csv", format!("details\n{}", values.join("\n")), &[], expected)
        .says("at most 20000 levels");
    check(
        "note.jsonl",
        values.map(|value| format!("{{\"details\":{value}}}\n")).concat(),
        &[],
        expected,
    );
}

#[test]
fn deep_sql_is_an_expression_like_any_other() {
    let insert =
        |depth| format!("INSERT INTO tag VALUES ({}NULL{});", "(".repeat(depth), ")".repeat(depth));
    check("a.sql", [31, 32, 100_000].map(insert).concat(), &[], "1 23502");
}

#[test]
fn text_from_a_file_never_steers_the_terminal_and_long_lines_are_cut() {
    let evil = "\u{1b}[2J\u{202e}\u{9b}";
    let project = project();
    project
        .write("film.csv", format!("id,title\n{evil},{}\n", "é".repeat(100_000)))
        .write("tag.csv", format!("name,{evil}\n"))
        .write("note.jsonl", format!("{}\n{evil}", serde_json::json!({evil: 1})))
        .write(
            "a.sql",
            format!("INSERT INTO {0} VALUES (1); UPDATE tag SET {0} = 1;", quote::identifier(evil)),
        );
    for format in ["human", "json"] {
        let run = project
            .run(&[
                "validate",
                "film.csv",
                "tag.csv",
                "note.jsonl",
                "a.sql",
                "--message-format",
                format,
            ])
            .exits(2);
        let all = run.stdout + &run.stderr;
        assert!(!all.contains(['\u{1b}', '\u{202e}', '\u{9b}']), "{all}");
        assert!(all.len() < 8000 && all.contains("\\u001b[2J"), "{all}");
    }
}

const SAMPLES: [(&str, &str); 5] = [
    ("film.csv", FILMS),
    ("note.jsonl", "{\"body\": \"é\\ud83d\\ude00\", \"n\": 1.5, \"x\": [{}]}\n{\"details\": {\"a\": [1, \"]\"]}}\n"),
    ("note.json", "[\n{\"body\": \"é\\\"\", \"n\": \"x\"},\n{\"details\": {\"a\": [1, \"]\"]}}\n]\n"),
    (
        "a.sql",
        "WITH x AS (INSERT INTO public.film AS f (id, \"title\", price) VALUES (-1.5e1, E'é\\u00e9\\x41'\n'b', CAST('1' AS numeric(3,1))),
         (0x1F, U&'!00e9' UESCAPE '!', DEFAULT) ON CONFLICT (id) DO UPDATE SET id = 1) UPDATE note SET (body, n) = ($a$é$a$, 1::int[]), details = '{';",
    ),
    (
        "b.sql",
        "SET search_path = 'public'; DO $$ ALTER TABLE tag ADD x int, DROP CONSTRAINT c; $$; CREATE TABLE tag (name text);\n\\set a 1
COPY film (id, title) FROM stdin;\n1\té\\x41\\351\n\\.\nCOPY tag FROM stdin (FORMAT csv, HEADER, ESCAPE '\\', FORCE_NULL (name));\nh\n\"é\\\"\"\n\\.\n",
    ),
];

const NOISE: &[&str] = &[
    "\"",
    "'",
    "\\",
    ",",
    ";",
    "\t",
    "\r",
    "\n",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "$",
    "é",
    "😀",
    "\0",
    "\u{feff}",
    "--",
    "/*",
    "::",
    ".",
    "e",
    "\\u",
    "\\.\n",
    "99999999999999999999",
    " ",
];

#[test]
fn fuzz_readers_with_damaged_files() {
    let project = project();
    checks_fuzz::run(0..2, |random| {
        let seed = random.get_seed();
        let files: Vec<String> = (0..500)
            .zip(SAMPLES.iter().cycle())
            .map(|(number, (name, sample))| {
                let file = format!("{number}/{name}");
                project.write(&file, damaged(sample, random));
                file
            })
            .collect();
        let mut arguments =
            vec!["validate", "--all", "--message-format", ["human", "json"][(seed % 2) as usize]];
        arguments.extend(files.iter().map(String::as_str));
        let run = project.run(&arguments);
        assert!(
            matches!(run.status, Some(1 | 2)),
            "{:?}",
            run.stderr.lines().rev().take(8).collect::<Vec<_>>()
        );
        assert!(seed % 2 == 0 || !run.json().is_empty());
    });
}

fn damaged(sample: &str, random: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.as_bytes().to_vec();
    for _ in 0..random.usize(1..6) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..8)).min(bytes.len());
        let (gone, new) = match random.u8(..8) {
            0 => (start..bytes.len(), Vec::new()),
            1 => (start..start, vec![random.u8(..)]),
            2 => (start..end, Vec::new()),
            3 => (start..start, bytes[random.usize(..=start)..end].to_vec()),
            _ => (start..start, random.choice(NOISE).unwrap().as_bytes().to_vec()),
        };
        bytes.splice(gone, new);
    }
    bytes
}
