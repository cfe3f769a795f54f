//! Records and fields, as `COPY` finds them.
//!
//! Its CSV is not that of RFC 4180: a quote may open and close anywhere in a field, and whether a
//! field had one decides between NULL and the empty string.

use checks_values::Context;
use memchr::{memchr2, memchr3};

use crate::finding::Fault;
use crate::position::Span;

/// The `COPY` options that decide how text splits into fields. Every `u8` in it is ASCII.
#[derive(Clone, Debug)]
pub(crate) struct Dialect {
    pub delimiter: u8,
    pub newline: u8,
    /// `None` in the text format, which has backslashes instead.
    pub quoting: Option<Quoting>,
    pub null: String,
    pub default: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quoting {
    pub quote: u8,
    pub escape: u8,
}

pub(super) struct Field<'a> {
    pub text: &'a str,
    /// The field as written, or `None` if it has quotes. This is compared with the null string.
    pub bare: Option<&'a str>,
    pub span: Span,
}

pub(super) struct Fields<'a, 'd> {
    cx: &'a Context,
    dialect: &'d Dialect,
    /// `None` after the last field.
    rest: Option<&'a str>,
    offset: usize,
}

impl Dialect {
    pub fn csv(newline: u8) -> Self {
        let quoting = Some(Quoting { quote: b'"', escape: b'"' });
        Self { delimiter: b',', newline, quoting, null: String::new(), default: None }
    }

    pub fn text(newline: u8) -> Self {
        Self { delimiter: b'\t', newline, quoting: None, null: "\\N".to_owned(), default: None }
    }

    /// The length of the first record with its line end, if it has one.
    #[inline]
    pub fn record_length(&self, bytes: &[u8]) -> Option<usize> {
        let opener = self.quoting.map_or(b'\\', |quoting| quoting.quote);
        let mut at = 0;
        loop {
            at += memchr2(self.newline, opener, bytes.get(at..)?)? + 1;
            if bytes[at - 1] == self.newline {
                return Some(at);
            }
            at = match self.quoting {
                Some(quoting) => quoting.close(bytes, at, |_| ())?,
                None => at + 1,
            };
        }
    }

    /// The fields of a record without its line end, which starts at `offset`.
    pub(super) fn fields<'a>(
        &self,
        cx: &'a Context,
        line: &'a str,
        offset: usize,
    ) -> Fields<'a, '_> {
        Fields { cx, dialect: self, rest: Some(line), offset }
    }
}

impl Quoting {
    /// Finds the end of the quoted section that opens just before `at`, and returns the offset
    /// after its closing quote. `keep` is called with each range of its content.
    #[inline]
    fn close(
        self,
        bytes: &[u8],
        mut at: usize,
        mut keep: impl FnMut(std::ops::Range<usize>),
    ) -> Option<usize> {
        let mut kept = at;
        loop {
            at += memchr2(self.quote, self.escape, bytes.get(at..)?)?;
            let is_escape = bytes[at] == self.escape
                && bytes.get(at + 1).is_some_and(|next| [self.quote, self.escape].contains(next));
            if is_escape {
                keep(kept..at);
                (kept, at) = (at + 1, at + 2);
            } else if bytes[at] == self.quote {
                keep(kept..at);
                return Some(at + 1);
            } else {
                at += 1;
            }
        }
    }
}

impl<'a> Iterator for Fields<'a, '_> {
    type Item = Result<Field<'a>, Box<Fault>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let rest = self.rest.take()?;
        let opener = self.dialect.quoting.map_or(b'\\', |quoting| quoting.quote);
        let stop =
            memchr3(self.dialect.delimiter, opener, b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let read = match (rest.as_bytes().get(stop), self.dialect.quoting) {
            (Some(byte), Some(quoting)) if *byte != self.dialect.delimiter => {
                self.quoted(rest, quoting)
            }
            (Some(byte), None) if *byte != self.dialect.delimiter => self.escaped(rest),
            _ => Ok((&rest[..stop], stop)),
        };
        Some(read.map(|(text, length)| {
            let span = Span::new(self.offset, self.offset + length);
            let has_quotes = self.dialect.quoting.is_some() && length != stop;
            (self.rest, self.offset) = (rest.get(length + 1..), span.end + 1);
            Field { text, bare: (!has_quotes).then(|| &rest[..length]), span }
        }))
    }
}

impl<'a> Fields<'a, '_> {
    /// The text and the written length of a field that has quotes.
    fn quoted(&self, rest: &'a str, quoting: Quoting) -> Result<(&'a str, usize), Box<Fault>> {
        // Most such fields are one piece of the line, which needs no copy.
        let (mut first, mut joined) = ("", String::new());
        let mut keep = |piece: std::ops::Range<usize>| match (first, &rest[piece]) {
            (_, "") => {}
            ("", piece) => first = piece,
            (_, piece) if joined.is_empty() => joined.extend([first, piece]),
            (_, piece) => joined.push_str(piece),
        };
        let (bytes, mut at) = (rest.as_bytes(), 0);
        loop {
            let stop = memchr3(self.dialect.delimiter, quoting.quote, b'\r', &bytes[at..])
                .map_or(bytes.len(), |found| at + found);
            keep(at..stop);
            at = match bytes.get(stop) {
                Some(b'\r') => return Err(self.stray_return(stop)),
                Some(byte) if *byte == quoting.quote => {
                    quoting.close(bytes, stop + 1, &mut keep).ok_or_else(|| {
                        let span = Span::new(self.offset + stop, self.offset + bytes.len());
                        Fault::malformed("22P04", "a quote must be closed", span)
                            .because("this one takes in the rest of the data")
                    })?
                }
                Some(_) | None => {
                    return Ok((
                        if joined.is_empty() { first } else { self.cx.keep_text(&joined) },
                        stop,
                    ));
                }
            };
        }
    }

    /// The text and the written length of a field that has backslashes.
    fn escaped(&self, rest: &'a str) -> Result<(&'a str, usize), Box<Fault>> {
        let (bytes, mut at, mut text) = (rest.as_bytes(), 0, Vec::new());
        while let Some(&byte) = bytes.get(at).filter(|byte| **byte != self.dialect.delimiter) {
            let (byte, length) = match (byte, &bytes[at + 1..]) {
                (b'\r', _) => return Err(self.stray_return(at)),
                (b'\\', []) => {
                    at += 1;
                    break;
                }
                (b'\\', [b'v', ..]) => (0x0B, 1),
                (b'\\', escape) => backslash_escape(escape),
                _ => (byte, 0),
            };
            text.push(byte);
            at += 1 + length;
        }
        match str::from_utf8(&text) {
            Ok(text) => Ok((self.cx.keep_text(text), at)),
            Err(_) => Err(Box::new(Fault::malformed(
                "22021",
                "escapes must spell valid UTF-8",
                Span::new(self.offset, self.offset + at),
            ))),
        }
    }

    #[cold]
    fn stray_return(&self, at: usize) -> Box<Fault> {
        let span = Span::new(self.offset + at, self.offset + at + 1);
        Box::new(Fault::malformed(
            "22P04",
            "a carriage return within a value must be quoted or escaped",
            span,
        ))
    }
}

/// Decodes a backslash escape that `COPY` and `E''` share. Returns its byte, and its length after
/// the backslash.
pub(crate) fn backslash_escape(escape: &[u8]) -> (u8, usize) {
    let number = |digits: &[u8], radix: u32, most: usize| {
        let digits = digits.iter().take(most).map_while(|digit| char::from(*digit).to_digit(radix));
        let (value, length) =
            digits.fold((0, 0), |(value, length), digit| (value * radix + digit, length + 1));
        (value as u8, length)
    };
    match escape {
        [b'0'..=b'7', ..] => number(escape, 8, 3),
        [b'x', digits @ ..] if let (value, length @ 1..) = number(digits, 16, 2) => {
            (value, length + 1)
        }
        [b'b', ..] => (0x08, 1),
        [b'f', ..] => (0x0C, 1),
        [b'n', ..] => (b'\n', 1),
        [b'r', ..] => (b'\r', 1),
        [b't', ..] => (b'\t', 1),
        [other, ..] => (*other, 1),
        [] => (b'\\', 0),
    }
}
