//! The backslash escapes of advanced regexes.

use super::{
    cursor::Cursor,
    lexer::{Constraint, Token},
};
use crate::translate::{Invalid, locale::Class};

const MAX_CODE: u32 = 0x7FFF_FFFE;
const MAX_DIGITS: usize = 255;

/// Reads what follows a backslash, when `groups` capturing groups have been opened.
pub(super) fn read(cursor: &mut Cursor<'_>, groups: usize) -> Result<Token, Invalid> {
    if cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
        return numeric(cursor, groups);
    }
    let letter = cursor.take().ok_or(Invalid::Escape)?;
    let class = |class| Token::Class { class, negated: letter.is_ascii_uppercase() };
    Ok(match letter {
        'a' => Token::Character(0x07),
        'b' => Token::Character(0x08),
        't' => Token::Character(0x09),
        'n' => Token::Character(0x0A),
        'v' => Token::Character(0x0B),
        'f' => Token::Character(0x0C),
        'r' => Token::Character(0x0D),
        'e' => Token::Character(0x1B),
        'B' => Token::Character('\\'.into()),
        'c' => Token::Character(u32::from(cursor.take().ok_or(Invalid::Escape)?) & 0x1F),
        'u' => hexadecimal(cursor, 4, 4)?,
        'U' => hexadecimal(cursor, 8, 8)?,
        'x' => hexadecimal(cursor, 1, MAX_DIGITS)?,
        'd' | 'D' => class(Class::Digit),
        's' | 'S' => class(Class::Space),
        'w' | 'W' => class(Class::Word),
        'A' => Token::Constraint(Constraint::TextStart),
        'Z' => Token::Constraint(Constraint::TextEnd),
        'm' => Token::Constraint(Constraint::WordStart),
        'M' => Token::Constraint(Constraint::WordEnd),
        'y' => Token::Constraint(Constraint::WordEdge),
        'Y' => Token::Constraint(Constraint::NotWordEdge),
        _ if letter.is_ascii_alphabetic() => return Err(Invalid::Escape),
        _ => Token::Character(letter.into()),
    })
}

fn hexadecimal(cursor: &mut Cursor<'_>, least: usize, most: usize) -> Result<Token, Invalid> {
    let (code, count) = cursor.digits(16, most);
    if count < least || code > MAX_CODE {
        return Err(Invalid::Escape);
    }
    Ok(Token::Character(code))
}

/// Reads an escape that starts with a digit. Unless it starts with 0, it is a back-reference if it
/// has one digit or names a group. Otherwise it is a byte in octal.
fn numeric(cursor: &mut Cursor<'_>, groups: usize) -> Result<Token, Invalid> {
    let start = *cursor;
    let (number, count) = cursor.digits(10, MAX_DIGITS);
    let group = number as usize;
    if start.peek() != Some('0') && (count == 1 || (1..=groups).contains(&group)) {
        return Ok(Token::BackReference(group));
    }
    *cursor = start;
    let most = if matches!(start.peek(), Some('0'..='3')) { 3 } else { 2 };
    match cursor.digits(8, most) {
        (_, 0) => Err(Invalid::Escape),
        (code, _) => Ok(Token::Character(code)),
    }
}
