//! A pattern as a constant, with comments that say what its compiled form is.

use checks_model::{Pattern, Syntax};
use checks_pattern::Plan;
use proc_macro2::{Ident, Literal};

use crate::render::code_span;

/// The pattern's constant. It refers to the runtime's `pattern` module only if the translation
/// needs the `regex` feature.
pub(super) fn constant(name: &Ident, pattern: &Pattern) -> String {
    let source = pattern.source();
    let language = match source.syntax {
        Syntax::Regex => "regular expression",
        Syntax::Like { .. } => "LIKE pattern",
        Syntax::Similar { .. } => "SIMILAR TO pattern",
    };
    let case = if source.ignore_case { ", ignoring case" } else { "" };
    let (form, expression) = compiled(pattern.translation().plan());
    let text = code_span(&source.text);
    format!("/// The {language} {text}{case}, {form}.\nconst {name}: &Pattern = &{expression};\n")
}

/// A description of the matcher in English, and the expression that builds it.
fn compiled(plan: &Plan) -> (String, String) {
    let bytes = |bytes: &[u8]| Literal::byte_string(bytes).to_string();
    match plan {
        Plan::RepeatedClass { members, beyond_ascii, min, max } => {
            let arguments = [
                (bytes(members), "the ASCII characters in the class"),
                (
                    format!("{beyond_ascii:?}"),
                    "whether the others are in it; None if the locale decides",
                ),
                (min.to_string(), "the least length"),
                (max.map_or("usize::MAX".to_owned(), |max| max.to_string()), "the greatest length"),
            ];
            (
                "as one class of characters, repeated".to_owned(),
                call("Pattern::repeated_class", &arguments, ""),
            )
        }
        Plan::Dfa { cuts, classes, transitions, verdicts } => {
            let arguments = [
                // Any code point may appear here, and some would trigger Unicode lints if not
                // escaped.
                (format!("\"{}\"", cuts.escape_default()), "the characters that start a new range"),
                (bytes(classes), "the class of each range"),
                (bytes(transitions), "for each class, the state that follows each state"),
                (bytes(verdicts), "whether each state is a match: yes, no or undecided"),
            ];
            let form = format!("as a deterministic automaton of {} states", verdicts.len());
            (form, call("Pattern::automaton", &arguments, ""))
        }
        Plan::Engine { sure, possible, backtracks } => {
            let wider =
                possible.as_ref().map(|possible| format!("Some({})", Literal::string(possible)));
            let arguments = [
                (Literal::string(sure).to_string(), "what matches in every locale"),
                (
                    wider.unwrap_or_else(|| "None".to_owned()),
                    "what matches in some, if that is more",
                ),
            ];
            let engine = if *backtracks { "backtracking" } else { "linear" };
            let made = call(&format!("pattern::Engine::{engine}"), &arguments, "    ");
            let block = format!(
                "{{\n    static ENGINE: pattern::Engine = {made};\n    Pattern::engine(&ENGINE)\n}}"
            );
            (format!("translated for a {engine} regex engine"), block)
        }
    }
}

/// A call with a line and a comment for each argument.
fn call(function: &str, arguments: &[(String, &str)], indent: &str) -> String {
    let lines: Vec<String> = arguments
        .iter()
        .map(|(value, meaning)| format!("{indent}    {value}, // {meaning}\n"))
        .collect();
    format!("{function}(\n{}{indent})", lines.concat())
}

#[cfg(test)]
mod tests {
    use checks_pattern::{Characters, Source, Translation};

    use super::*;

    #[track_caller]
    fn check(regex: &str, expected: &str) {
        let source = Source {
            text: regex.to_owned(),
            syntax: Syntax::Regex,
            ignore_case: false,
            characters: Characters::Unknown,
        };
        let (_, expression) = compiled(Translation::new(&source).unwrap().plan());
        let code: String =
            expression.lines().map(|line| line.split(" // ").next().unwrap().trim()).collect();
        assert_eq!(code, expected);
    }

    #[test]
    fn each_matcher_has_its_constructor() {
        check(r"^\d+$", r#"Pattern::repeated_class(b"0123456789",None,1,usize::MAX,)"#);
        check("^\u{202E}", r#"Pattern::automaton("\u{202e}\u{202f}",b"010",b"01200121",b"ny?n",)"#);
        check(
            r#"(")\1"#,
            r#"{static ENGINE: pattern::Engine = pattern::Engine::backtracking("(\")(?:\\1)",None,);Pattern::engine(&ENGINE)}"#,
        );
    }
}
