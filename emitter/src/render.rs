//! From tokens to the text of a file.

use checks_values::wording::printable;
use proc_macro2::TokenStream;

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

pub(crate) fn item(tokens: TokenStream) -> syn::Result<String> {
    Ok(prettyplease::unparse(&syn::parse2(tokens)?))
}

/// A function whose statements carry doc attributes, which become comments after a blank line.
/// Tokens cannot hold a plain comment.
pub(crate) fn function(tokens: TokenStream) -> syn::Result<String> {
    let mut text = String::new();
    for line in item(tokens)?.lines() {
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

/// A name as Markdown that means nothing else.
pub(crate) fn code_span(name: &str) -> String {
    format!("`{}`", printable(name).replace('`', "'"))
}
