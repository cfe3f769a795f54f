//! Text helpers that the input and output functions share.

use crate::{Context, SqlError};

/// C's `isspace`, which unlike Rust's includes the vertical tab.
#[inline]
pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

#[inline]
pub(crate) fn trim_spaces(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// Whether there is a minus, and what follows the sign.
#[inline]
pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The radix that a prefix such as `0x` names, and the digits after it.
pub(crate) fn split_radix(text: &str) -> (u32, &str) {
    let (radix, rest) = match text.split_at_checked(2) {
        Some(("0x" | "0X", rest)) => (16, rest),
        Some(("0o" | "0O", rest)) => (8, rest),
        Some(("0b" | "0B", rest)) => (2, rest),
        _ => return (10, text),
    };
    (radix, rest.strip_prefix('_').unwrap_or(rest))
}

/// One or more digits, with single underscores between them as PostgreSQL 16 allows.
pub(crate) struct Digits<'a> {
    text: &'a str,
    radix: u32,
}

impl<'a> Digits<'a> {
    pub(crate) fn new(text: &'a str, radix: u32) -> Result<Self, SqlError> {
        let is_group = |group: &str| !group.is_empty() && group.chars().all(|c| c.is_digit(radix));
        if text.split('_').all(is_group) {
            Ok(Self { text, radix })
        } else {
            Err(SqlError::InvalidText)
        }
    }

    pub(crate) fn characters(&self) -> impl Iterator<Item = char> + use<'a> {
        self.text.chars().filter(|character| *character != '_')
    }

    /// `None` if it is too large.
    pub(crate) fn value(&self) -> Option<u64> {
        self.characters().try_fold(0_u64, |value, digit| {
            let digit = digit.to_digit(self.radix)?;
            value.checked_mul(self.radix.into())?.checked_add(digit.into())
        })
    }
}

/// Parses a record's field or a range's bound, up to one of `ends`. Returns it with the remaining
/// text. A field that is empty and unquoted is `None`.
pub(crate) fn delimited<'a>(
    cx: &'a Context,
    text: &'a str,
    ends: &[char],
) -> Result<(Option<&'a str>, &'a str), SqlError> {
    let mut field = String::new();
    let mut is_quoted = false;
    let mut characters = text.char_indices().peekable();
    while let Some((offset, character)) = characters.next() {
        match character {
            '\\' => field.push(characters.next().ok_or(SqlError::InvalidText)?.1),
            '"' if is_quoted && characters.next_if(|next| next.1 == '"').is_some() => {
                field.push('"')
            }
            '"' => is_quoted = !is_quoted,
            _ if !is_quoted && ends.contains(&character) => {
                return Ok(((offset > 0).then(|| cx.keep_text(&field)), &text[offset..]));
            }
            _ => field.push(character),
        }
    }
    Err(SqlError::InvalidText)
}

/// Writes an item of an array, a record or a range, in quotes if it is empty or holds a space or
/// one of `special`. `quote_escape` goes before a quote.
pub(crate) fn write_item(out: &mut String, item: &str, special: &str, quote_escape: char) {
    let needs_quotes = |c: char| is_space(c) || matches!(c, '"' | '\\') || special.contains(c);
    if !item.is_empty() && !item.contains(needs_quotes) {
        return out.push_str(item);
    }
    out.push('"');
    for character in item.chars() {
        match character {
            '"' => out.push(quote_escape),
            '\\' => out.push('\\'),
            _ => {}
        }
        out.push(character);
    }
    out.push('"');
}
