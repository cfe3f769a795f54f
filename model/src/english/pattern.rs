//! Renders patterns as English. "match pattern" always means that the whole value matches.

use checks_values::wording::{printable, quote};

use super::clause::Clause;
use crate::{Source, Syntax};

pub(super) fn clause(subject: String, source: &Source) -> Clause {
    let text = source.text.as_str();
    let (verb, object) = match source.syntax {
        Syntax::Regex => match whole_value(text) {
            Some(inner) => ("match", format!("pattern {}", quote_regex(inner))),
            None => ("contain", format!("a match of pattern {}", quote_regex(text))),
        },
        Syntax::Like { escape } => like(text, escape),
        Syntax::Similar { .. } => ("be", format!("similar to {}", quote(text))),
    };
    let case = if source.ignore_case { ", ignoring case" } else { "" };
    Clause::new(subject, verb, format!("{object}{case}"))
}

fn like(pattern: &str, escape: Option<char>) -> (&'static str, String) {
    let inner = pattern.trim_matches('%');
    let is_plain =
        !inner.is_empty() && !inner.contains(|c| c == '%' || c == '_' || Some(c) == escape);
    match (is_plain, pattern.starts_with('%'), pattern.ends_with('%')) {
        (false, _, _) => ("have", format!("the form {}", quote(pattern))),
        (true, true, true) => ("contain", quote(inner)),
        (true, false, true) => ("start", format!("with {}", quote(inner))),
        (true, true, false) => ("end", format!("with {}", quote(inner))),
        (true, false, false) => ("be", quote(inner)),
    }
}

/// Quotes a regex without doubling its backslashes. Each escape that this adds has the same meaning
/// in a regex as the character that it replaces.
fn quote_regex(regex: &str) -> String {
    let mut quoted = String::new();
    let mut escaped = false;
    for character in regex.chars() {
        if character == '"' && !escaped {
            quoted.push('\\');
        }
        escaped = character == '\\' && !escaped;
        quoted.push(character);
    }
    format!("\"{}\"", printable(&quoted))
}

/// Extracts `x` from `^x$` or `^(?:x)$`, provided that the anchors apply to all of `x`.
fn whole_value(regex: &str) -> Option<&str> {
    let inner = regex.strip_prefix('^')?.strip_suffix('$')?;
    let ungrouped = inner.strip_prefix("(?:").and_then(|rest| rest.strip_suffix(')'));
    ungrouped
        .filter(|inner| has_outer_alternatives(inner).is_some())
        .or_else(|| (has_outer_alternatives(inner) == Some(false)).then_some(inner))
}

/// Whether the regex has a `|` outside all groups. Returns `None` if the text is not a complete
/// regex, because a group, bracket or escape is unbalanced.
fn has_outer_alternatives(regex: &str) -> Option<bool> {
    let (mut depth, mut found) = (0_usize, false);
    let mut rest = regex;
    while let Some(character) = take(&mut rest) {
        match character {
            '\\' => _ = take(&mut rest)?,
            '[' => skip_brackets(&mut rest)?,
            '(' => depth += 1,
            ')' => depth = depth.checked_sub(1)?,
            '|' => found |= depth == 0,
            _ => {}
        }
    }
    (depth == 0).then_some(found)
}

fn skip_brackets(rest: &mut &str) -> Option<()> {
    *rest = rest.strip_prefix('^').unwrap_or(rest);
    *rest = rest.strip_prefix(']').unwrap_or(rest);
    loop {
        match take(rest)? {
            ']' => return Some(()),
            '\\' => _ = take(rest)?,
            '[' if rest.starts_with([':', '.', '=']) => *rest = rest.split_once(']')?.1,
            _ => {}
        }
    }
}

fn take(rest: &mut &str) -> Option<char> {
    let mut characters = rest.chars();
    let first = characters.next()?;
    *rest = characters.as_str();
    Some(first)
}
