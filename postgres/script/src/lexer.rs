//! Finds where PostgreSQL's tokens start and end.

use std::ops::Range;

/// The tokens of SQL text, without white space and comments.
///
/// An unclosed quote or comment is one [`TokenKind::Unclosed`] token that runs to the end.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    /// Whether `standard_conforming_strings` is off.
    backslash_escapes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// The token as written, including any quotes.
    pub text: &'a str,
    /// The token's byte offset in the text.
    pub start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A keyword or an unquoted name.
    Word,
    QuotedName,
    /// `'...'`, `E'...'` or `$tag$...$tag$`. Any other prefix is a word of its own.
    String,
    Digits,
    /// `$1`
    Parameter,
    /// One character of punctuation or of an operator.
    Symbol,
    Unclosed,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::resume(text, 0, false)
    }

    /// Starts lexing at a byte offset. Set `backslash_escapes` if `standard_conforming_strings` is
    /// off.
    pub fn resume(text: &'a str, position: usize, backslash_escapes: bool) -> Self {
        Self { text, position, backslash_escapes }
    }

    fn classify(&self, rest: &[u8]) -> Option<(TokenKind, usize)> {
        let closed = |kind, length: Option<usize>| match length {
            Some(length) => (kind, length),
            None => (TokenKind::Unclosed, rest.len()),
        };
        Some(match rest {
            [] => return None,
            [b'/', b'*', ..] => (TokenKind::Unclosed, rest.len()),
            [b'\'', ..] => closed(TokenKind::String, string(rest, 1, self.backslash_escapes)),
            [b'e' | b'E', b'\'', ..] => closed(TokenKind::String, string(rest, 2, true)),
            [b'"', ..] => closed(TokenKind::QuotedName, quoted(rest, 1, b'"', false)),
            [b'$', b'0'..=b'9', ..] => {
                (TokenKind::Parameter, run_end(rest, 1, |b| b.is_ascii_digit()))
            }
            [b'$', ..] => match rest.get(..=run_end(rest, 1, is_letter_or_digit)) {
                Some(tag @ [_, .., b'$']) => closed(TokenKind::String, dollar_quoted(rest, tag)),
                _ => (TokenKind::Symbol, 1),
            },
            [b'0'..=b'9', ..] => (TokenKind::Digits, run_end(rest, 1, |b| b.is_ascii_digit())),
            [first, ..] if is_letter_or_digit(*first) => {
                (TokenKind::Word, run_end(rest, 1, |b| is_letter_or_digit(b) || b == b'$'))
            }
            _ => (TokenKind::Symbol, 1),
        })
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let bytes = self.text.as_bytes();
        let start = self.position + blank_length(bytes.get(self.position..)?);
        let (kind, length) = self.classify(bytes.get(start..)?)?;
        self.position = start + length;
        Some(Token { kind, text: self.text.get(start..self.position)?, start })
    }
}

impl Token<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether the token is this keyword (ignoring case) or this symbol.
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// The name that a word or quoted name stands for.
    pub fn name(&self) -> Option<String> {
        if self.kind == TokenKind::Word {
            return Some(self.text.to_ascii_lowercase());
        }
        Some(self.text.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""))
    }
}

fn is_letter_or_digit(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The end of the run of accepted bytes that starts at `from`.
fn run_end(bytes: &[u8], from: usize, accept: impl Fn(u8) -> bool) -> usize {
    from + bytes.iter().skip(from).take_while(|&&byte| accept(byte)).count()
}

/// The length of the white space and closed comments at the start.
fn blank_length(bytes: &[u8]) -> usize {
    let mut at = 0;
    loop {
        match bytes.get(at..).unwrap_or_default() {
            [b' ' | b'\t'..=b'\r', ..] => at += 1,
            // Files joined with `cat` keep their byte-order marks.
            [0xEF, 0xBB, 0xBF, ..] => at += 3,
            [b'-', b'-', ..] => at = line_end(bytes, at),
            rest @ [b'/', b'*', ..] => match block_comment(rest) {
                Some(length) => at += length,
                None => return at,
            },
            _ => return at,
        }
    }
}

fn line_end(bytes: &[u8], from: usize) -> usize {
    run_end(bytes, from, |byte| byte != b'\n' && byte != b'\r')
}

fn block_comment(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The end of a string literal. Literals separated by a line break are joined into one, and the
/// first determines whether backslashes are escapes.
fn string(bytes: &[u8], mut from: usize, escapes: bool) -> Option<usize> {
    loop {
        let end = quoted(bytes, from, b'\'', escapes)?;
        let (mut at, mut line_break) = (end, false);
        loop {
            match bytes.get(at..).unwrap_or_default() {
                [b'\n' | b'\r', ..] => (at, line_break) = (at + 1, true),
                [b' ' | b'\t'..=b'\r', ..] => at += 1,
                [b'-', b'-', ..] => at = line_end(bytes, at),
                [b'\'', ..] if line_break => break,
                _ => return Some(end),
            }
        }
        from = at + 1;
    }
}

fn quoted(bytes: &[u8], mut at: usize, quote: u8, escapes: bool) -> Option<usize> {
    loop {
        match *bytes.get(at)? {
            b'\\' if escapes => at += 2,
            byte if byte != quote => at += 1,
            _ if bytes.get(at + 1) == Some(&quote) => at += 2,
            _ => return Some(at + 1),
        }
    }
}

/// The end of a dollar-quoted string. This takes linear time: a tag has no `$` inside, so a failed
/// comparison stops by the next `$`.
fn dollar_quoted(bytes: &[u8], tag: &[u8]) -> Option<usize> {
    let mut at = tag.len();
    loop {
        at = run_end(bytes, at, |byte| byte != b'$');
        let candidate = bytes.get(at..at + tag.len())?;
        if candidate.iter().zip(tag).all(|(a, b)| a == b) {
            return Some(at + tag.len());
        }
        at += 1;
    }
}
