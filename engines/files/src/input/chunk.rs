//! Splits the input into chunks of whole records, to be judged on other threads.

use super::{Input, WINDOW};
use crate::Error;
use crate::position::{Position, Span};

/// Caps the records in a chunk, since short records with faults take far more memory than their
/// text.
const MAX_RECORDS: usize = 4096;

pub(crate) struct Chunk {
    pub bytes: Vec<u8>,
    /// Where each record ends, with its terminator.
    pub ends: Vec<usize>,
    pub position: Position,
    pub is_last: bool,
}

/// Where the first record of some bytes ends, given as its length.
#[derive(Clone, Copy)]
pub(crate) enum Boundary {
    Record(usize),
    /// A record after which the data ends, though the file may go on.
    Last(usize),
}

impl Input {
    /// Reads the next chunk. `find_boundary` returns `None` if the first record does not end within
    /// the bytes that it is given.
    pub fn chunk(
        &mut self,
        find_boundary: &impl Fn(&[u8]) -> Option<Boundary>,
    ) -> Result<Chunk, Error> {
        let (position, mut size) = (self.position(), self.first_window());
        loop {
            let window = self.peek(size)?;
            let (mut ends, mut at, mut is_last) = (Vec::new(), 0, false);
            while at < WINDOW && ends.len() < MAX_RECORDS && !is_last {
                let rest = &window.bytes[at..];
                let length;
                (length, is_last) = match find_boundary(rest) {
                    Some(Boundary::Record(length)) => (length, false),
                    Some(Boundary::Last(length)) => (length, true),
                    None if window.is_last => (rest.len(), true),
                    None => break,
                };
                at += length;
                ends.extend((length > 0).then_some(at));
            }
            if at > 0 || is_last {
                let bytes = window.bytes[..at].to_vec();
                self.take(at);
                return Ok(Chunk { bytes, ends, position, is_last });
            }
            size = self.wider_window(size)?;
        }
    }
}

/// Bytes as text, with a `?` for each that is not UTF-8, so that offsets stay as they were.
pub(crate) struct Text {
    pub text: String,
    /// The original bytes, or empty if they are valid UTF-8.
    bytes: Vec<u8>,
}

impl Text {
    pub fn new(bytes: Vec<u8>) -> Self {
        let bytes = match String::from_utf8(bytes) {
            Ok(text) => {
                return Self { text, bytes: Vec::new() };
            }
            Err(error) => error.into_bytes(),
        };
        let mut text = String::with_capacity(bytes.len());
        for piece in bytes.utf8_chunks() {
            text.push_str(piece.valid());
            text.extend(piece.invalid().iter().map(|_| '?'));
        }
        Self { text, bytes }
    }

    /// The offset of the first byte in the span that is not UTF-8.
    pub fn first_invalid(&self, span: Span) -> Option<usize> {
        let error = str::from_utf8(self.bytes.get(span.start..span.end)?).err()?;
        Some(span.start + error.valid_up_to())
    }
}
