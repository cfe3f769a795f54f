//! Decodes string literals. An error is the SQLSTATE that PostgreSQL raises.

use checks_values::Context;

use crate::delimited::backslash_escape;

const BAD_BYTES: &str = "22021";
const BAD_DIGITS: &str = "22025";
const BAD_SYNTAX: &str = "42601";

/// Decodes a string token: `'...'`, `E'...'` or `$tag$...$tag$`, with any continuation lines.
pub(super) fn text<'a>(
    cx: &'a Context,
    token: &'a str,
    backslash_escapes: bool,
) -> Result<&'a str, &'static str> {
    if let Some(after) = token.strip_prefix('$') {
        let tag = after.find('$').ok_or(BAD_SYNTAX)? + 2;
        return token.get(tag..token.len() - tag).ok_or(BAD_SYNTAX);
    }
    let (prefix, body) =
        token.strip_suffix('\'').and_then(|token| token.split_once('\'')).ok_or(BAD_SYNTAX)?;
    let has_escapes = backslash_escapes || !prefix.is_empty();
    let opener = if has_escapes { b'\\' } else { b'\'' };
    let (mut rest, mut text) = (body.as_bytes(), Vec::new());
    while let Some(at) = memchr::memchr2(b'\'', opener, rest) {
        text.extend_from_slice(&rest[..at]);
        rest = match &rest[at..] {
            [b'\'', b'\'', after @ ..] => {
                text.push(b'\'');
                after
            }
            [b'\'', gap @ ..] => after_gap(gap),
            [_, b'u' | b'U', ..] => {
                let (character, after) = code_point(&rest[at..], marked_digits)?;
                text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                after
            }
            _ => {
                let (byte, length) = backslash_escape(&rest[at + 1..]);
                text.push(byte);
                &rest[at + 1 + length..]
            }
        };
    }
    if rest.len() == body.len() {
        return Ok(body);
    }
    text.extend_from_slice(rest);
    str::from_utf8(&text).map(|text| cx.keep_text(text)).map_err(|_| BAD_BYTES)
}

/// Reads the escapes of `U&'...'`.
pub(super) fn unicode<'a>(
    cx: &'a Context,
    mut rest: &str,
    escape: char,
) -> Result<&'a str, &'static str> {
    let mark = u8::try_from(escape).ok().filter(u8::is_ascii).ok_or(BAD_SYNTAX)?;
    let mut text = String::new();
    while let Some(at) = rest.find(escape) {
        text.push_str(&rest[..at]);
        let (character, after) = match &rest.as_bytes()[at..] {
            [_, second, after @ ..] if *second == mark => (escape, after),
            escaped => code_point(escaped, |bytes| match bytes {
                [first, b'+', digits @ ..] if *first == mark => hex(digits, 6).ok_or(BAD_SYNTAX),
                [first, digits @ ..] if *first == mark => hex(digits, 4).ok_or(BAD_SYNTAX),
                _ => Err(BAD_SYNTAX),
            })?,
        };
        text.push(character);
        rest = &rest[rest.len() - after.len()..];
    }
    text.push_str(rest);
    Ok(cx.keep_text(&text))
}

/// Skips the whitespace and comments between two parts of a string, and the quote after them.
fn after_gap(mut gap: &[u8]) -> &[u8] {
    loop {
        gap = match gap {
            [] => return gap,
            [b'\'', after @ ..] => return after,
            [b'-', ..] => &gap[memchr::memchr2(b'\n', b'\r', gap).unwrap_or(gap.len())..],
            [_, after @ ..] => after,
        };
    }
}

type Unit<'b> = Result<(u32, &'b [u8]), &'static str>;

/// Reads one Unicode escape, or the two that make a surrogate pair.
fn code_point<'b>(
    bytes: &'b [u8],
    unit: impl Fn(&'b [u8]) -> Unit<'b>,
) -> Result<(char, &'b [u8]), &'static str> {
    let (mut code, mut after) = unit(bytes)?;
    if (0xD800..0xDC00).contains(&code) {
        let (low, rest) =
            unit(after).ok().filter(|(low, _)| (0xDC00..0xE000).contains(low)).ok_or(BAD_SYNTAX)?;
        (code, after) = (0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00), rest);
    }
    Ok((char::from_u32(code).filter(|character| *character != '\0').ok_or(BAD_SYNTAX)?, after))
}

/// Reads `\uXXXX` or `\UXXXXXXXX`.
fn marked_digits(bytes: &[u8]) -> Unit<'_> {
    match bytes {
        [b'\\', b'u', digits @ ..] => hex(digits, 4).ok_or(BAD_DIGITS),
        [b'\\', b'U', digits @ ..] => hex(digits, 8).ok_or(BAD_DIGITS),
        _ => Err(BAD_SYNTAX),
    }
}

fn hex(bytes: &[u8], length: usize) -> Option<(u32, &[u8])> {
    let (digits, after) = bytes.split_at_checked(length)?;
    let code = digits
        .iter()
        .try_fold(0, |code, digit| Some(code << 4 | char::from(*digit).to_digit(16)?))?;
    Some((code, after))
}
