//! JSON text: checking it as PostgreSQL does, and walking it without building a tree.

use super::number::Number;
use crate::{Context, PRESENT, SqlError, Value};

/// How deep a document may nest and still be read. PostgreSQL's own limit depends on the size of
/// its stack, so a deeper document is left to it.
pub const JSON_DEPTH_LIMIT: usize = 256;

/// Text that is known to be one JSON value, with any white space around it.
#[derive(Clone, Copy, Debug)]
pub struct Json<'a>(&'a str);

/// How much of a document PostgreSQL interprets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strictness {
    /// Checks only the grammar, as the `json` type does.
    Grammar,
    /// Also decodes string escapes, as `json_to_record` and `->` do.
    Strings,
    /// Also checks that numbers fit in a `numeric`, as `jsonb` does.
    Numbers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JsonError {
    Refused(SqlError),
    TooDeep,
}

/// The outermost level of a document.
#[derive(Clone, Debug)]
pub(crate) enum Node<'a> {
    Null,
    Bool(bool),
    Number,
    String(Quoted<'a>),
    Array(Items<'a>),
    Object(Members<'a>),
}

/// The text between the quotes of a string, with its escapes not yet decoded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quoted<'a>(&'a str);

#[derive(Clone, Debug)]
pub(crate) struct Items<'a>(Tokens<'a>);

/// An object's members as written, repeated keys included.
#[derive(Clone, Debug)]
pub(crate) struct Members<'a>(Tokens<'a>);

const MALFORMED: SqlError = SqlError::InvalidText;

impl<'a> Json<'a> {
    pub(crate) fn parse(text: &'a str, strictness: Strictness) -> Result<Self, JsonError> {
        let mut tokens = Tokens::new(text, strictness);
        let mut is_object = [false; JSON_DEPTH_LIMIT];
        let mut depth = 0;
        let mut token = tokens.next()?;
        loop {
            let opens = matches!(token, Token::OpenArray | Token::OpenObject);
            let first = token;
            if !opens && !first.is_scalar() {
                return Err(MALFORMED.into());
            }
            token = tokens.next()?;
            if opens {
                *is_object.get_mut(depth).ok_or(JsonError::TooDeep)? =
                    matches!(first, Token::OpenObject);
                depth += 1;
            } else if let (Token::Number(number), Strictness::Numbers) = (first, strictness)
                && !Number::fits(number)
            {
                return Err(SqlError::OutOfRange.into());
            }
            let mut needs_comma = !opens;
            loop {
                match (is_object[..depth].last(), token) {
                    (None, Token::End) => return Ok(Self(text)),
                    (Some(true), Token::CloseObject) | (Some(false), Token::CloseArray) => {
                        depth -= 1;
                        needs_comma = true;
                        token = tokens.next()?;
                    }
                    (Some(_), Token::Comma) if needs_comma => {
                        token = tokens.next()?;
                        break;
                    }
                    (Some(_), _) if !needs_comma => break,
                    _ => return Err(MALFORMED.into()),
                }
            }
            if is_object[..depth].last() == Some(&true) {
                if !matches!(token, Token::String(_)) || !matches!(tokens.next()?, Token::Colon) {
                    return Err(MALFORMED.into());
                }
                token = tokens.next()?;
            }
        }
    }

    /// Skips validation. Use it only for text that this crate wrote itself.
    pub(super) fn trusted(text: &'a str) -> Self {
        Self(text)
    }

    /// The text as written. An array item or an object member has no white space around it.
    pub(crate) fn raw(self) -> &'a str {
        self.0
    }

    pub(super) fn trimmed(self) -> Self {
        Self(self.0.trim_ascii())
    }

    pub(crate) fn node(self) -> Node<'a> {
        let mut tokens = self.tokens();
        match tokens.next() {
            Ok(Token::OpenArray) => Node::Array(Items(tokens)),
            Ok(Token::OpenObject) => Node::Object(Members(tokens)),
            Ok(Token::String(quoted)) => Node::String(quoted),
            Ok(Token::Number(_)) => Node::Number,
            Ok(Token::Bool(value)) => Node::Bool(value),
            _ => Node::Null,
        }
    }

    pub(super) fn tokens(self) -> Tokens<'a> {
        Tokens::new(self.0, Strictness::Grammar)
    }
}

impl JsonError {
    pub(crate) fn value(self) -> Value<'static> {
        match self {
            Self::Refused(error) => Value::Error(error),
            Self::TooDeep => PRESENT,
        }
    }
}

impl From<SqlError> for JsonError {
    fn from(error: SqlError) -> Self {
        Self::Refused(error)
    }
}

impl<'a> Quoted<'a> {
    pub(super) fn raw(self) -> &'a str {
        self.0
    }

    pub(super) fn is(self, cx: &Context, text: &str) -> bool {
        // An escape is never shorter than the character it stands for.
        self.0.len() >= text.len() && self.text(cx) == text
    }

    /// The string's characters, for a document that was read with at least [`Strictness::Strings`].
    pub(crate) fn text(self, cx: &'a Context) -> &'a str {
        if !self.0.contains('\\') {
            return self.0;
        }
        let mut text = String::with_capacity(self.0.len());
        let mut rest = self.0;
        while let Some((plain, escaped)) = rest.split_once('\\') {
            text.push_str(plain);
            let (character, length) = match escaped.as_bytes() {
                [b'u', digits @ ..] => code_point(digits)
                    .map_or((char::REPLACEMENT_CHARACTER, 5), |(c, used)| (c, used + 1)),
                [b'b', ..] => ('\u{8}', 1),
                [b'f', ..] => ('\u{c}', 1),
                [b'n', ..] => ('\n', 1),
                [b'r', ..] => ('\r', 1),
                [b't', ..] => ('\t', 1),
                [other, ..] => (char::from(*other), 1),
                [] => break,
            };
            text.push(character);
            rest = escaped.get(length..).unwrap_or_default();
        }
        text.push_str(rest);
        cx.keep_text(&text)
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Json<'a>;

    fn next(&mut self) -> Option<Json<'a>> {
        self.0.next_value()
    }
}

impl<'a> Iterator for Members<'a> {
    type Item = (Quoted<'a>, Json<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let key = self.0.next_value()?.0;
        let key = key.strip_prefix('"')?.strip_suffix('"')?;
        Some((Quoted(key), self.0.next_value()?))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Token<'a> {
    OpenArray,
    CloseArray,
    OpenObject,
    CloseObject,
    Comma,
    Colon,
    Null,
    Bool(bool),
    Number(&'a str),
    String(Quoted<'a>),
    End,
}

impl Token<'_> {
    fn is_scalar(self) -> bool {
        matches!(self, Self::Null | Self::Bool(_) | Self::Number(_) | Self::String(_))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Where the latest token starts.
    start: usize,
    end: usize,
    strictness: Strictness,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str, strictness: Strictness) -> Self {
        Self { text, start: 0, end: 0, strictness }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Token<'a>, SqlError> {
        let bytes = self.text.as_bytes();
        while matches!(bytes.get(self.end), Some(b' ' | b'\t' | b'\n' | b'\r')) {
            self.end += 1;
        }
        self.start = self.end;
        let rest = &bytes[self.start..];
        let (token, length) = match rest {
            [] => (Token::End, 0),
            [b'[', ..] => (Token::OpenArray, 1),
            [b']', ..] => (Token::CloseArray, 1),
            [b'{', ..] => (Token::OpenObject, 1),
            [b'}', ..] => (Token::CloseObject, 1),
            [b',', ..] => (Token::Comma, 1),
            [b':', ..] => (Token::Colon, 1),
            [b'"', body @ ..] => {
                let length = string_length(body, self.strictness)?;
                let quoted = Quoted(&self.text[self.start + 1..][..length]);
                (Token::String(quoted), length + 2)
            }
            [b'n', b'u', b'l', b'l', ..] => (Token::Null, 4),
            [b't', b'r', b'u', b'e', ..] => (Token::Bool(true), 4),
            [b'f', b'a', b'l', b's', b'e', ..] => (Token::Bool(false), 5),
            _ => {
                let length = number_length(rest).ok_or(MALFORMED)?;
                (Token::Number(&self.text[self.start..][..length]), length)
            }
        };
        self.end += length;
        Ok(token)
    }

    /// The next key or value at this level of a well-formed document.
    fn next_value(&mut self) -> Option<Json<'a>> {
        let mut depth = 0_usize;
        let mut start = self.end;
        loop {
            let token = self.next().ok()?;
            if depth == 0 {
                start = self.start;
            }
            match token {
                Token::Comma | Token::Colon => continue,
                Token::OpenArray | Token::OpenObject => depth += 1,
                Token::CloseArray | Token::CloseObject => depth = depth.checked_sub(1)?,
                Token::End => return None,
                Token::Null | Token::Bool(_) | Token::Number(_) | Token::String(_) => {}
            }
            if depth == 0 {
                return self.text.get(start..self.end).map(Json);
            }
        }
    }
}

/// How many bytes precede the closing quote.
#[inline]
fn string_length(body: &[u8], strictness: Strictness) -> Result<usize, SqlError> {
    let mut rest = body;
    loop {
        let plain = rest.iter().position(|b| matches!(b, b'"' | b'\\' | ..0x20));
        rest = match &rest[plain.ok_or(MALFORMED)?..] {
            [b'"', after @ ..] => return Ok(body.len() - after.len() - 1),
            [b'\\', b'u', digits @ ..] if strictness == Strictness::Grammar => {
                code_unit(digits).ok_or(MALFORMED)?;
                &digits[4..]
            }
            [b'\\', b'u', digits @ ..] => match code_point(digits).ok_or(MALFORMED)? {
                ('\0', _) => return Err(SqlError::JsonNul),
                (_, used) => &digits[used..],
            },
            [b'\\', escaped, after @ ..] if b"\"\\/bfnrt".contains(escaped) => after,
            _ => return Err(MALFORMED),
        };
    }
}

/// Decodes the digits after `\u`, including both halves of a surrogate pair. Returns the character
/// and the number of bytes used.
fn code_point(digits: &[u8]) -> Option<(char, usize)> {
    let first = code_unit(digits)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, 4));
    }
    let second = code_unit(digits[4..].strip_prefix(b"\\u")?)?;
    Some((char::decode_utf16([first, second]).next()?.ok()?, 10))
}

fn code_unit(digits: &[u8]) -> Option<u16> {
    digits
        .get(..4)?
        .iter()
        .try_fold(0, |unit, digit| Some(unit << 4 | char::from(*digit).to_digit(16)? as u16))
}

#[inline]
fn number_length(text: &[u8]) -> Option<usize> {
    let after_digits = |from: usize| {
        let count = text[from..].iter().take_while(|b| b.is_ascii_digit());
        Some(from + count.count()).filter(|end| *end > from)
    };
    let start = usize::from(text.first() == Some(&b'-'));
    let mut end = after_digits(start)?;
    if text[start] == b'0' && end > start + 1 {
        return None;
    }
    if text.get(end) == Some(&b'.') {
        end = after_digits(end + 1)?;
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let signed = matches!(text.get(end + 1), Some(b'+' | b'-'));
        end = after_digits(end + 1 + usize::from(signed))?;
    }
    Some(end)
}
