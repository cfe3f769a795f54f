//! Renders tokens as the text of a file.

use checks_values::wording::printable;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::HEADER;

/// `head` holds the file's inner documentation and attributes; each item ends with a newline.
pub(crate) fn file(head: &str, items: &[String]) -> String {
    // The layout must not depend on rustfmt's version or settings, nor fail `cargo fmt --check`.
    let mut text = format!("{HEADER}\n{head}\n#![cfg_attr(rustfmt, rustfmt::skip)]\n");
    for item in items.iter().filter(|item| !item.is_empty()) {
        text.push('\n');
        text.push_str(item);
    }
    text
}

/// Renders a function, turning the doc attributes on its statements into plain comments after a
/// blank line. The attributes are needed because tokens cannot hold a plain comment.
pub(crate) fn function(tokens: TokenStream) -> syn::Result<String> {
    let mut text = String::new();
    for line in prettyplease::unparse(&syn::parse2(tokens)?).lines() {
        // An empty body is written on two lines, so that adding a first statement changes neither
        // line.
        if let Some(signature) = line.strip_suffix(" {}").filter(|_| line.starts_with("pub fn")) {
            return Ok(text + signature + " {\n}\n");
        }
        let code = line.trim_start();
        match code
            .strip_prefix("///")
            .zip(line.strip_suffix(code).filter(|indent| !indent.is_empty()))
        {
            Some((comment, indent)) => {
                let gap = if text.ends_with("{\n") { "" } else { "\n" };
                text.extend([gap, indent, "//", comment]);
            }
            None => text.push_str(line),
        }
        text.push('\n');
    }
    Ok(text)
}

/// Each expression on a line of its own, with a comma after it.
pub(crate) fn lines(expressions: impl IntoIterator<Item = TokenStream>, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    expressions.into_iter().map(|tokens| format!("{indent}{},\n", inline(tokens))).collect()
}

/// Renders paths, literals, calls and casts on one line. prettyplease would put a list's short
/// entries on a shared line, which would then change whenever an entry is added.
pub(crate) fn inline(tokens: TokenStream) -> String {
    let mut text = String::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => (" { ", " }"),
                    Delimiter::None => ("", ""),
                };
                text.extend([open, &inline(group.stream()), close]);
            }
            TokenTree::Punct(punct) => {
                let is_field_colon = punct.as_char() == ':'
                    && punct.spacing() == Spacing::Alone
                    && !text.ends_with(':');
                text.push(punct.as_char());
                if is_field_colon || punct.as_char() == ',' {
                    text.push(' ');
                }
            }
            TokenTree::Ident(word) if word == "as" => text.push_str(" as "),
            TokenTree::Ident(_) | TokenTree::Literal(_) => text.push_str(&token.to_string()),
        }
    }
    text
}

/// A name as a Markdown code span, with nothing in it that could end the span.
pub(crate) fn code_span(name: &str) -> String {
    format!("`{}`", printable(name).replace('`', "'"))
}
