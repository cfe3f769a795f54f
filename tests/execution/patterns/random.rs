//! Seeded random patterns and texts, over a small alphabet so that they often match.

use checks_pattern::Syntax;
use fastrand::Rng;

const LETTERS: &str = "a a a b b b c A B i I k K s J 1 2 _ - é É ß İ ı ſ \u{212A} ǅ Σ σ ς ٣ 😀";
const ODD_CHARACTERS: &str = " \n\n\t\u{1C}\u{85}\u{A0}\u{301}\u{307}Ì$.%\\[]^{}(*";
const ATOMS: &str =
    r". . \d \D \w \W \s \S \n \. \\ \B \x61 \141 \u00e9 \cJ \- \040 \U0001F600 { } ] \12";
const CONSTRAINTS: &str = r"^ ^ $ $ \A \Z \m \M \y \Y [[:<:]] [[:>:]]";
const QUANTIFIERS: &str = "* * + + ? ? *? +? ?? {2} {0} {1} {0,2} {1,3} {2,} {1,2}?";
const MEMBERS: &str = r"a b a-c a-z A-Z h-j 0-9 _ é à-ÿ İ-ſ - ^ [ \] \n \d \w \s \W \S \D % . !-~ [:alpha:]
    [:digit:] [:upper:] [:lower:] [:space:] [:punct:] [:alnum:] [:print:] [:graph:] [:blank:]
    [:cntrl:] [:xdigit:] [:ascii:] [.hyphen.] [.a.] [=b=] [.space.]-a \x80-\x10ffff";
const OPTIONS: &str =
    "(?i) (?c) (?n) (?p) (?w) (?x) (?ix) (?ns) (?e) (?b) (?bx) (?q) ***= ***: ***:(?n)";
const NOISE: &str = r"( ) ( ) (?: (?= (?<! (?# [ [^ ] ] [: :] [. .] { } {1 , 2 \( \) \{ \} \< \> \ \1 \0 \x
    | * + ? ^ $ - - . # a a b b";
const WILDCARDS: &str = r"% % % _ _ \ \% \_ # . \\";
const SIMILAR: &str =
    r#"% % _ | * + ? {2} (a|b) (%) ( ) [a-c] [^a] [%_] []_] [[:alpha:]_] [ ] \" \ # . ^ $ \d \m"#;

/// A pattern's text and syntax. Some are invalid.
pub fn pattern(rng: &mut Rng) -> (String, Syntax) {
    let escape = [Some('\\'), Some('\\'), Some('#'), Some('%'), Some('é'), None][rng.usize(..6)];
    match rng.u8(..12) {
        0 | 1 => (random_tokens(rng, WILDCARDS), Syntax::Like { escape }),
        2 | 3 => (random_tokens(rng, SIMILAR), Syntax::Similar { escape }),
        4 | 5 => (options(rng, 2) + &random_tokens(rng, NOISE), Syntax::Regex),
        6 => (with_back_reference(rng), Syntax::Regex),
        // The first branch is too large for a table, so the engine has to match the second.
        7 => (format!("{}(z{{255}}){{5}}|{}", options(rng, 6), choice(rng, 2)), Syntax::Regex),
        8 => (format!("^{}{}$", atom(rng, 0), pick(rng, QUANTIFIERS)), Syntax::Regex),
        9 => (format!("{}^({})$", options(rng, 6), choice(rng, 2)), Syntax::Regex),
        _ => (options(rng, 4) + &choice(rng, 3), Syntax::Regex),
    }
}

pub fn text(rng: &mut Rng) -> String {
    (0..rng.usize(..6)).map(|_| character(rng)).collect()
}

fn with_back_reference(rng: &mut Rng) -> String {
    let reference = pick(rng, r"\1 \1 \1* \1+ \1? \1{2} (?:\1)+ (?:\1|b) (?:a?\1){2} (?:\1b?)*");
    let [before, inside, between] = [0, 1, 0].map(|depth| sequence(rng, depth));
    let regex = format!("{before}({inside}){between}{reference}");
    match rng.u8(..4) {
        0 => regex,
        1 => format!("^(?:{regex}){}$", pick(rng, QUANTIFIERS)),
        _ => format!("^{regex}$"),
    }
}

fn choice(rng: &mut Rng, depth: u8) -> String {
    let branches = if rng.u8(..3) == 0 { rng.usize(2..4) } else { 1 };
    (0..branches).map(|_| sequence(rng, depth)).collect::<Vec<_>>().join("|")
}

fn sequence(rng: &mut Rng, depth: u8) -> String {
    let piece = |rng: &mut Rng| match rng.u8(..10) {
        0 => pick(rng, CONSTRAINTS),
        1 if depth > 0 => format!("{}{})", pick(rng, "(?= (?! (?<= (?<!"), choice(rng, depth - 1)),
        2..6 => atom(rng, depth) + &pick(rng, QUANTIFIERS),
        _ => atom(rng, depth),
    };
    (0..rng.usize(..4)).map(|_| piece(rng)).collect()
}

fn atom(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..10) {
        0 | 1 if depth > 0 => format!("{}{})", pick(rng, "( (?:"), choice(rng, depth - 1)),
        2 | 3 => {
            let members: String = (0..rng.usize(1..4)).map(|_| pick(rng, MEMBERS)).collect();
            format!("{}{members}]", pick(rng, "[ [ [^"))
        }
        4 | 5 => pick(rng, ATOMS),
        _ => pick(rng, LETTERS),
    }
}

fn random_tokens(rng: &mut Rng, tokens: &str) -> String {
    let token = |rng: &mut Rng| {
        if rng.u8(..5) < 2 { character(rng) } else { pick(rng, tokens) }
    };
    (0..rng.usize(..7)).map(|_| token(rng)).collect()
}

fn options(rng: &mut Rng, one_in: u8) -> String {
    if rng.u8(..one_in) == 0 { pick(rng, OPTIONS) } else { String::new() }
}

fn character(rng: &mut Rng) -> String {
    if rng.u8(..5) == 0 {
        rng.choice(ODD_CHARACTERS.chars().collect::<Vec<_>>()).unwrap_or(' ').to_string()
    } else {
        pick(rng, LETTERS)
    }
}

fn pick(rng: &mut Rng, words: &str) -> String {
    rng.choice(words.split_ascii_whitespace().collect::<Vec<_>>()).unwrap_or_default().to_owned()
}
