//! Places in a file.

/// Byte offsets into the piece of a file that is at hand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

/// The line and character of an offset, both from 1. It only moves forward, so that finding every
/// record of a piece takes one pass over it.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub offset: usize,
    pub line: u64,
    pub column: u64,
    /// A carriage return in the files of old Macs.
    pub newline: u8,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1, column: 1, newline: b'\n' };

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
