//! Spells a pattern's matcher as a constant expression.

use checks_pattern::{Plan, Translation};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A constant expression of type `Pattern`. It names the module `pattern` only if the translation
/// needs the `regex` feature.
pub(crate) fn pattern_expression(translation: &Translation) -> TokenStream {
    match translation.plan() {
        Plan::Run { members, beyond_ascii, min, max } => {
            let members = Literal::byte_string(members);
            let beyond_ascii = option(beyond_ascii.as_ref());
            let min = Literal::usize_unsuffixed(*min);
            let max = max.map_or(quote!(usize::MAX), |max| {
                Literal::usize_unsuffixed(max).into_token_stream()
            });
            quote!(Pattern::run(#members, #beyond_ascii, #min, #max))
        }
        Plan::Table { cuts, classes, transitions, verdicts } => {
            let cuts = ascii_literal(cuts);
            let tables = [classes, transitions, verdicts].map(|bytes| Literal::byte_string(bytes));
            quote!(Pattern::table(#cuts, #(#tables),*))
        }
        Plan::Engine { sure, possible, backtracks } => {
            let constructor = if *backtracks { quote!(backtracking) } else { quote!(linear) };
            let possible = option(possible.as_ref());
            quote!({
                static ENGINE: pattern::Engine = pattern::Engine::#constructor(#sure, #possible);
                Pattern::engine(&ENGINE)
            })
        }
    }
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// Cuts are arbitrary code points, which are unreadable as text and trip lints on Unicode.
fn ascii_literal(text: &str) -> Literal {
    let escaped = format!("\"{}\"", text.escape_default());
    escaped.parse().unwrap_or_else(|_| Literal::string(text))
}

#[cfg(test)]
mod tests {
    use checks_pattern::{Characters, Source, Syntax};

    use super::*;

    #[track_caller]
    fn check(regex: &str, expected: &TokenStream) {
        let source = Source {
            text: regex.to_owned(),
            syntax: Syntax::Regex,
            ignore_case: false,
            characters: Characters::Unknown,
        };
        let expression = pattern_expression(&Translation::new(&source).unwrap());
        assert_eq!(expression.to_string(), expected.to_string());
    }

    #[test]
    fn each_matcher_has_its_constructor() {
        check(r"^\d+$", &quote!(Pattern::run(b"0123456789", None, 1, usize::MAX)));
        check(
            "^\u{202E}",
            &quote!(Pattern::table("\u{202e}\u{202f}", b"010", b"01200121", b"ny?n")),
        );
        check(
            r#"(")\1"#,
            &quote!({
                static ENGINE: pattern::Engine = pattern::Engine::backtracking("(\")(?:\\1)", None);
                Pattern::engine(&ENGINE)
            }),
        );
    }
}
