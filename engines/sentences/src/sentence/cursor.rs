//! A cursor that reads the words, names and strings of a sentence from left to right.

use std::ops::Range;

use checks_values::wording::printable;

use super::{ParseError, Phrase, Quotes};

/// The tokens that end an unquoted name.
const AFTER_NAME: [&str; 7] = [",", "and", "must", "references", "reference", "(", ")"];

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    /// The unread part of `text`, without leading whitespace.
    rest: &'a str,
    columns: &'a [&'a str],
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, columns: &'a [&'a str]) -> Self {
        let text = text.trim_end();
        Self { text, rest: text.trim_start(), columns }
    }

    pub fn position(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.text[..self.position()].trim_end().len().max(start)
    }

    /// Consumes these words if they come next, ignoring case.
    pub fn take(&mut self, words: &str) -> bool {
        let after = words.split(' ').try_fold(self.rest, |rest, word| {
            let (head, rest) = rest.split_at_checked(word.len())?;
            let runs_on = word.ends_with(is_letter) && rest.starts_with(is_letter);
            (head.eq_ignore_ascii_case(word) && !runs_on).then(|| rest.trim_start())
        });
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(words, _)| self.take(words)).map(|(_, choice)| *choice)
    }

    pub fn expect(&mut self, words: &str, expected: &'static str) -> Result<(), ParseError> {
        self.take(words).then_some(()).ok_or_else(|| self.error_expecting(expected))
    }

    pub fn end(&mut self) -> Result<(), ParseError> {
        if matches!(self.rest, "" | ".") {
            return Ok(());
        }
        Err(ParseError { expected: "the end of the rule", span: self.position()..self.text.len() })
    }

    /// An error that points at the next word.
    pub fn error_expecting(&self, expected: &'static str) -> ParseError {
        let length = self.rest.find(char::is_whitespace).unwrap_or(self.rest.len());
        ParseError { expected, span: self.position()..self.position() + length }
    }

    /// Reads a list of names: "a", "a and b" or "a, b and c".
    pub fn names(&mut self) -> Result<Vec<Phrase>, ParseError> {
        let mut names = vec![self.name()?];
        while self.take(", and") || self.take(",") || self.take("and") {
            names.push(self.name()?);
        }
        Ok(names)
    }

    /// Reads a table's name, keeping any quotes in it.
    pub fn table(&mut self) -> Result<Phrase, ParseError> {
        let mut is_quoted = false;
        let length = self.rest.find(|c| {
            is_quoted ^= c == '"';
            c == '(' && !is_quoted
        });
        self.bare(length.unwrap_or_else(|| self.rest.trim_end_matches('.').len()), "a table")
    }

    /// Reads the column or value on the right of a comparison.
    pub fn operand(&mut self) -> Result<Phrase, ParseError> {
        if let Some(column) = self.known_column() {
            return Ok(column);
        }
        if self.is_at_quote() {
            return self.quoted();
        }
        let mut ends = self.rest.char_indices().map(|(at, _)| at);
        let end = ends
            .find(|&at| [",", "and", "or", "but"].iter().any(|word| self.has_word_at(at, word)));
        self.bare(
            end.unwrap_or_else(|| self.rest.trim_end_matches('.').len()),
            "a value or a column",
        )
    }

    pub fn is_at_value(&self) -> bool {
        let is_word = |word| self.clone().take(word);
        self.rest.starts_with(|c: char| c.is_ascii_digit() || "\"'+-.".contains(c))
            || ["true", "false", "today", "now"].into_iter().any(is_word)
    }

    /// Reads a list of values: `[a, b]`.
    pub fn list(&mut self) -> Result<Vec<Phrase>, ParseError> {
        self.expect("[", "a list, such as [\"draft\", \"live\"] or [1, 2]")?;
        let mut items = Vec::new();
        loop {
            items.push(if self.is_at_quote() {
                self.quoted()?
            } else {
                self.bare(self.rest.find([',', ']']).unwrap_or(self.rest.len()), "a value")?
            });
            if self.take("]") || self.take(", ]") {
                return Ok(items);
            }
            self.expect(",", "`,` or `]`")?;
        }
    }

    pub fn count(&mut self) -> Result<u32, ParseError> {
        let word = self.rest.split_whitespace().next().unwrap_or_default();
        let count = word.trim_end_matches('.').parse();
        let count =
            count.map_err(|_| self.error_expecting("a whole number from 0 to 4294967295"))?;
        self.skip(word.len());
        Ok(count)
    }

    pub fn string(&mut self) -> Result<Phrase, ParseError> {
        if self.rest.starts_with(['"', '\'']) {
            self.quoted()
        } else {
            Err(self.error_expecting("text in double quotes"))
        }
    }

    /// Reads a quoted regex. Its backslashes belong to the regex, and are not string escapes.
    pub fn pattern(&mut self) -> Result<Phrase, ParseError> {
        if !self.rest.starts_with(['"', '\'']) {
            return Err(self.error_expecting("a pattern in double quotes"));
        }
        let mut phrase = self.delimited(|rest| {
            let escaped = take_char(rest)?.to_string();
            let is_plain = printable(&escaped) == escaped;
            Some(if is_plain { format!("\\{escaped}") } else { escaped })
        })?;
        phrase.text = as_explained(&phrase.text);
        Ok(phrase)
    }

    fn name(&mut self) -> Result<Phrase, ParseError> {
        if let Some(column) = self.known_column() {
            return Ok(column);
        }
        if self.is_at_quote() {
            return self.quoted();
        }
        let mut ends = self.rest.char_indices().map(|(at, _)| at);
        let end = ends.find(|&at| AFTER_NAME.iter().any(|word| self.has_word_at(at, word)));
        // If no keyword follows, the first word is most likely the name.
        let end = end.or_else(|| self.rest.find(char::is_whitespace));
        self.bare(end.unwrap_or_else(|| self.rest.trim_end_matches('.').len()), "a column")
    }

    /// Reads the longest of the table's column names that comes next, written as `explain` prints
    /// it.
    fn known_column(&mut self) -> Option<Phrase> {
        let matching = self.columns.iter().filter_map(|&column| {
            let rest = self.rest.strip_prefix(&printable(column))?.trim_start();
            let length = self.rest.len() - rest.len();
            let is_whole = matches!(rest, "" | ".")
                || AFTER_NAME.iter().any(|word| self.has_word_at(length, word));
            is_whole.then_some((length, column))
        });
        let (length, column) = matching.max()?;
        let start = self.position();
        self.skip(length);
        Some(Phrase { text: column.to_owned(), quotes: Quotes::None, span: self.since(start) })
    }

    fn has_word_at(&self, at: usize, word: &str) -> bool {
        let (before, rest) = self.rest.split_at(at);
        let starts_word =
            !word.starts_with(is_letter) || at == 0 || before.ends_with(char::is_whitespace);
        starts_word && Self { rest, ..*self }.take(word)
    }

    fn bare(&mut self, length: usize, expected: &'static str) -> Result<Phrase, ParseError> {
        let (start, text) = (self.position(), self.rest[..length].trim_end());
        if text.is_empty() {
            return Err(self.error_expecting(expected));
        }
        self.skip(length);
        Ok(Phrase { text: text.to_owned(), quotes: Quotes::None, span: self.since(start) })
    }

    fn is_at_quote(&self) -> bool {
        self.rest.starts_with(['"', '\'', '`'])
    }

    /// Reads a quoted string, with JSON's escapes.
    fn quoted(&mut self) -> Result<Phrase, ParseError> {
        self.delimited(|rest| {
            let character = match take_char(rest)? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\u{8}',
                'f' => '\u{c}',
                'u' => code_point(rest)?,
                same @ ('"' | '\'' | '`' | '\\' | '/') => same,
                _ => return None,
            };
            Some(character.to_string())
        })
    }

    /// Reads from the opening quote to the closing one. As in SQL, two quotes stand for one.
    fn delimited(&mut self, escape: fn(&mut &str) -> Option<String>) -> Result<Phrase, ParseError> {
        let (start, end) = (self.position(), self.text.len());
        let mut rest = self.rest;
        let quote = take_char(&mut rest);
        let mut text = String::new();
        loop {
            let at = end - rest.len();
            match take_char(&mut rest) {
                None => {
                    return Err(ParseError { expected: "a closing quote", span: start..end });
                }
                Some('\\') => {
                    text += &escape(&mut rest).ok_or(ParseError {
                        expected: "an escape: \\\\, \\\", \\n, \\r, \\t or \\uXXXX",
                        span: at..end - rest.len(),
                    })?
                }
                closing if closing == quote && rest.chars().next() != quote => break,
                Some(character) => {
                    if Some(character) == quote {
                        take_char(&mut rest);
                    }
                    text.push(character);
                }
            }
        }
        self.rest = rest.trim_start();
        let span = self.since(start);
        if text.contains('\0') {
            return Err(ParseError {
                expected: "text without NUL, which PostgreSQL cannot store",
                span,
            });
        }
        let quotes = if quote == Some('`') { Quotes::Name } else { Quotes::Text };
        Ok(Phrase { text, quotes, span })
    }

    fn skip(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
    }
}

/// The same regex, with the escapes that `explain` would give its quotes and control characters.
fn as_explained(regex: &str) -> String {
    let (mut explained, mut is_escaped) = (String::new(), false);
    for character in regex.chars() {
        if character == '"' && !is_escaped {
            explained.push('\\');
        }
        is_escaped = character == '\\' && !is_escaped;
        explained.push(character);
    }
    printable(&explained)
}

/// Reads the digits after `\u`, and a second escape if they start a surrogate pair.
fn code_point(rest: &mut &str) -> Option<char> {
    let unit = |rest: &mut &str| {
        let (digits, after) = rest.split_at_checked(4)?;
        *rest = after;
        u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
    };
    let first = unit(rest)?;
    char::from_u32(first.into()).or_else(|| {
        *rest = rest.strip_prefix("\\u")?;
        char::decode_utf16([first, unit(rest)?]).next()?.ok()
    })
}

fn take_char(rest: &mut &str) -> Option<char> {
    let mut characters = rest.chars();
    let first = characters.next()?;
    *rest = characters.as_str();
    Some(first)
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
