//! Byte spans, and line and column positions, in a file.

/// A byte range within the piece of a file that is in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The empty span at `offset`.
    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// The spanned part of `text`, or an empty string if the span does not fit it.
    pub fn of(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

/// A byte offset with its line and its column in characters, both from 1. It only moves forward, so
/// locating every record of a chunk takes one pass.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub offset: usize,
    pub line: u64,
    pub column: u64,
    /// The byte that ends a line: a line feed, or a carriage return in classic Mac OS files.
    pub newline: u8,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1, column: 1, newline: b'\n' };

    /// Moves forward to `offset` in `bytes`. Does nothing if that is behind or out of range.
    pub fn advance(&mut self, bytes: &[u8], offset: usize) {
        let Some(mut passed) = bytes.get(self.offset..offset) else {
            return;
        };
        if let Some(last) = memchr::memrchr(self.newline, passed) {
            self.line += 1 + memchr::memchr_iter(self.newline, &passed[..last]).count() as u64;
            self.column = 1;
            passed = &passed[last + 1..];
        }
        let starts_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        self.column += passed.iter().filter(starts_character).count() as u64;
        self.offset = offset;
    }
}
