//! Checks regexes, `LIKE` and `SIMILAR TO` against PostgreSQL's verdicts.

#![cfg(test)]

pub mod random;

use checks_catalog::Database;
use checks_pattern::{Characters, Invalid, Source, Syntax, Translation, Unsupported};
use checks_script::quote;
use checks_tests::database_with;
use fastrand::Rng;
use serde_json::{Value, json};

/// A regex, a text that it matches, and one that it does not.
const DIALECT: &[(&str, &str, &str)] = &[
    ("^x.y$", "x\ny", "xy"),
    ("a$", "a", "a\n"),
    (r"\bcat", "\u{8}cat", "a cat"),
    (r"\mcat\M", "a cat.", "cat_"),
    (r"a\Yb\y", "ab", "abc"),
    ("[[:<:]]a[[:>:]]", "-a-", "ba"),
    (r"\Aa\Z", "a", "a\n"),
    (r"^\a\e\f\v\B\cA\c[$", "\u{7}\u{1B}\u{C}\u{B}\\\u{1}\u{1B}", "ae"),
    (r"^\x41\u00e9\U0001F600$", "Aé😀", "A"),
    (r"^\x41B$", "\u{41B}", "AB"),
    (r"^\101\0401\777$", "A 1?7", "A 1\u{1FF}"),
    (r"^[\xD000-\xDFFF]|\x110000", "\u{D7FF}", "\u{E000}"),
    (r"^[^\x01-\uD7FF\uE001-\x7FFFFFFE]", "\u{E000}", "\u{D7FF}"),
    ("^[]a[&&~-]+$", "][&~-", "b"),
    ("^[^]]$", "\n", "]"),
    ("^[a[b]]$", "b]", "b"),
    ("^[%--]$", "+", "."),
    ("^[--/]$", ".", ","),
    (r"^[\d\]]+$", "1]", "\\"),
    ("^[[.hyphen.][.zero.]-[.nine.][=a=][.DEL.][.US.][.grave-accent.]]+$", "-5a\u{7F}\u{1F}`", "b"),
    ("^[[:cntrl:]]$", "\u{9F}", "\u{A0}"),
    ("^a{,2}{$", "a{,2}{", "aa"),
    ("^(ab){2,3}?$", "ababab", "ab"),
    ("^a(?#note)+$", "aa", "a+"),
    ("^(a|)(|b)()$", "", "ba"),
    ("^(?!-)[a-z-]+(?<!-)$", "a-b", "a-"),
    ("(?<=^a+(?!c))[bc]", "aab", "aac"),
    ("^((?!--).)*$", "a-b-", "a--b"),
    (r"^(.+)-\1$", "ab-ab", "ab-ba"),
    (r"(?i)^(a)\1$", "aA", "ab"),
    (r"^(a)(b)(c)(d)(e)(f)(g)(h)(j)(k)\10\11$", "abcdefghjkk\t", "abcdefghjka0\t"),
    ("(?i)^[[:upper:]][^a]$", "bB", "bA"),
    ("(?n)^b.$", "a\nbc\nd", "b\n"),
    ("(?p)^[^a]", "b", "\nb"),
    ("(?w)^b.c$", "a\nb\nc", "ab\nc"),
    ("(?x) a \\  b{1 0} # note\n [ ]", "a bbbbbbbbbb ", "abbbbbbbbbb "),
    ("(?q)a.(", "a.(", "ab("),
    ("***=(?i)a", "(?i)a", "A"),
    ("***:(?i)a", "A", "b"),
    (r"(?e)^\d[\d])$", "d\\)", "11)"),
    (r"(?b)^*\(a|b\)c\{2\}+\1$", "*a|bcc+a|b", "aaa"),
    (r"(?b)\<a^$b\>", "a^$b", "ab"),
];

const LIKE: &[(&str, Option<char>, &str, &str)] = &[
    ("_%@_%", Some('\\'), "é@\n", "@a"),
    (r"a\%\b", Some('\\'), "a%b", "axb"),
    (r"a#_\##", Some('#'), r"a_\#", r"ab\#"),
    (r"a\%", None, r"a\b", "a%"),
    ("a%%", Some('%'), "a%", "ab"),
    ("", None, "", "a"),
];

const SIMILAR: &[(&str, Option<char>, &str, &str)] = &[
    ("(A|B).[0-9]{2}%", Some('\\'), "A.12x", "Ax12"),
    ("a|b", Some('\\'), "b", "ab"),
    ("^[%_]$", Some('\\'), "^%$", "^a$"),
    (r"\d+\", Some('\\'), "12", "d"),
    (r##"a|b#"c#"\"##, Some('#'), r"ac\", "a"),
    ("a)|(b", None, "ax", "xa"),
];

#[test]
fn the_dialect_is_postgresqls() {
    let regexes = DIALECT.iter().map(|&(text, yes, no)| (text, Syntax::Regex, yes, no));
    let likes =
        LIKE.iter().map(|&(text, escape, yes, no)| (text, Syntax::Like { escape }, yes, no));
    let similars =
        SIMILAR.iter().map(|&(text, escape, yes, no)| (text, Syntax::Similar { escape }, yes, no));
    let cases: Vec<_> = regexes
        .chain(likes)
        .chain(similars)
        .map(|(text, syntax, yes, no)| Case {
            source: Source {
                text: text.to_owned(),
                syntax,
                ignore_case: false,
                characters: Characters::Ascii,
            },
            texts: vec![yes.to_owned(), no.to_owned()],
        })
        .collect();
    for (case, verdicts) in
        cases.iter().zip(postgres_verdicts(&mut database_with(JUDGE_FUNCTION), "C", &cases))
    {
        assert_eq!(verdicts, Some(vec![true, false]), "PostgreSQL on {:?}", case.source);
        let translation = Translation::new(&case.source).unwrap();
        let ours: Vec<_> =
            case.texts.iter().map(|text| translation.pattern().is_match(text)).collect();
        assert_eq!(ours, [Some(true), Some(false)], "{:?}", case.source);
    }
}

#[test]
fn fuzz_random_patterns_agree_under_every_collation() {
    let mut database = database_with(JUDGE_FUNCTION);
    database.execute("CREATE COLLATION turkish (provider = icu, locale = 'tr')").unwrap();
    database.execute("CREATE COLLATION lithuanian (provider = icu, locale = 'lt')").unwrap();
    checks_fuzz::run(1..2, |rng| {
        for (collation, characters) in [
            ("C", Characters::Ascii),
            ("default", Characters::Unknown),
            ("turkish", Characters::Unknown),
            ("lithuanian", Characters::NotTurkish),
        ] {
            let cases: Vec<_> = (0..300).map(|_| random_case(rng, characters)).collect();
            let verdicts = postgres_verdicts(&mut database, collation, &cases);
            let decided: usize = cases
                .iter()
                .zip(verdicts)
                .map(|(case, verdicts)| check(case, verdicts, collation))
                .sum();
            let asked: usize = cases.iter().map(|case| case.texts.len()).sum();
            assert!(decided * 4 > asked * 3, "only {decided} of {asked} decided under {collation}");
        }
    });
}

#[test]
fn fuzz_json_schema_patterns_enclose_the_verdict() {
    checks_fuzz::run(2..3, |rng| {
        // Counts, indexed by which of the two patterns was used and then by the expected result.
        let mut compared = [[0; 2]; 2];
        for case in (0..300).map(|_| random_case(rng, Characters::Unknown)) {
            let Ok(translation) = Translation::new(&case.source) else {
                continue;
            };
            for (ecma, if_undecided) in
                [(translation.ecma(), true), (translation.ecma_certain(), false)]
            {
                let Some(ecma) = ecma else { continue };
                let validator = jsonschema::validator_for(&json!({ "pattern": ecma })).unwrap();
                for text in &case.texts {
                    let expected = translation.pattern().is_match(text).unwrap_or(if_undecided);
                    assert_eq!(validator.is_valid(&json!(text)), expected, "{ecma} on {text:?}");
                    compared[usize::from(if_undecided)][usize::from(expected)] += 1;
                }
            }
        }
        assert!(compared.as_flattened().iter().all(|count| *count > 300), "{compared:?}");
    });
}

struct Case {
    source: Source,
    texts: Vec<String>,
}

fn random_case(rng: &mut Rng, characters: Characters) -> Case {
    let (text, syntax) = random::pattern(rng);
    let source = Source { text, syntax, ignore_case: rng.u8(..3) == 0, characters };
    let mut texts: Vec<_> = (0..10).map(|_| random::text(rng)).collect();
    if let Ok(translation) = Translation::new(&source) {
        // On long texts, PostgreSQL takes exponential time over back-references.
        texts.extend(
            translation.samples(rng.u64(..), 10).into_iter().filter(|text| text.len() < 40),
        );
    }
    Case { source, texts }
}

/// Checks each decided match against PostgreSQL's, and returns how many were decided.
fn check(case: &Case, verdicts: Option<Vec<bool>>, collation: &str) -> usize {
    let source = &case.source;
    let (translation, verdicts) = match (Translation::new(source), verdicts) {
        (Ok(translation), Some(verdicts)) => (translation, verdicts),
        (Err(Unsupported::Invalid(cause)), Some(_)) if cause != Invalid::TrailingEscape => {
            panic!("PostgreSQL takes {source:?}, but we say that {cause}")
        }
        // Older servers reject more patterns; they store no row then, whatever we say.
        (Err(_), _) | (Ok(_), None) => return 0,
    };
    let mut decided = 0;
    for (text, verdict) in case.texts.iter().zip(verdicts) {
        if let Some(ours) = translation.pattern().is_match(text) {
            assert_eq!(ours, verdict, "{source:?} on {text:?} under {collation}");
            decided += 1;
        }
    }
    decided
}

const JUDGE_FUNCTION: &str = "
    CREATE FUNCTION judge(syntax text, pattern text, escape text, ignore_case boolean, texts text[])
    RETURNS boolean[] LANGUAGE plpgsql AS $$
    BEGIN
        IF syntax = 'similar' THEN pattern := similar_to_escape(pattern, escape); END IF;
        RETURN ARRAY(
            SELECT CASE WHEN syntax = 'like' AND ignore_case THEN text ILIKE pattern ESCAPE escape
                        WHEN syntax = 'like' THEN text LIKE pattern ESCAPE escape
                        WHEN ignore_case THEN text ~* pattern
                        ELSE text ~ pattern END
            FROM unnest(texts) AS text);
    EXCEPTION WHEN data_exception THEN RETURN NULL;
    END $$";

/// PostgreSQL's verdict on each text of each case, or `None` for a case that raises an error.
fn postgres_verdicts(
    database: &mut Database,
    collation: &str,
    cases: &[Case],
) -> Vec<Option<Vec<bool>>> {
    let row = |Case { source, texts }: &Case| {
        let (syntax, escape) = match source.syntax {
            Syntax::Regex => ("regex", None),
            Syntax::Like { escape } => ("like", escape),
            Syntax::Similar { escape } => ("similar", escape),
        };
        let escape = String::from_iter(escape);
        json!({ "syntax": syntax, "pattern": source.text, "escape": escape, "ignore_case": source.ignore_case, "texts": texts })
    };
    let collation = quote::identifier(collation);
    let query = format!(
        "SELECT json_agg(judge(syntax, pattern COLLATE {collation}, escape, ignore_case, texts))::text
         FROM json_to_recordset($1::json)
              AS (syntax text, pattern text, escape text, ignore_case boolean, texts text[])"
    );
    let rows = Value::from_iter(cases.iter().map(row)).to_string();
    let answer = database.query(&query, &[Some(&rows)]).unwrap();
    let verdicts: Vec<_> = serde_json::from_str(answer[0][0].as_deref().unwrap()).unwrap();
    assert_eq!(verdicts.len(), cases.len());
    verdicts
}
