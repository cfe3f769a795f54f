//! A file as a stream of UTF-8, of which only a window is in memory.

mod chunk;
mod decode;

use std::io::Read;

use checks_model::rejection::AuthorError;

pub(super) use self::chunk::{Boundary, Chunk, Text};
use self::decode::Decoder;
use super::Options;
use super::position::Position;
use super::remark::Remark;
use crate::Error;

/// How many bytes are processed in one step. This size fits a core's cache.
pub(super) const WINDOW: usize = 128 << 10;

pub(super) struct Input {
    name: String,
    decoder: Decoder,
    size: Option<u64>,
    buffer: Vec<u8>,
    /// The position of the first unconsumed byte; its offset is into `buffer`.
    position: Position,
    limit: usize,
}

/// The next bytes of the input.
#[derive(Clone, Copy)]
pub(super) struct Window<'i> {
    pub bytes: &'i [u8],
    /// Whether the file ends with these bytes.
    pub is_last: bool,
}

impl Input {
    pub fn new(
        name: String,
        source: Box<dyn Read + Send>,
        size: Option<u64>,
        options: &Options,
    ) -> Result<Self, Error> {
        let decoder =
            Decoder::new(source, options.encoding).map_err(|error| Error::io(&name, &error))?;
        let mut input = Self {
            name,
            decoder,
            size,
            buffer: Vec::new(),
            position: Position::START,
            limit: options.max_record_size,
        };
        if let Some((what, advice)) = input.decoder.unsupported_format() {
            return Err(input.unreadable(format!("it is {what}"), advice));
        }
        let head = input.peek(WINDOW)?.bytes;
        if !head.contains(&b'\n') && head.contains(&b'\r') {
            input.position.newline = b'\r';
        }
        Ok(input)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The position at which the next window starts.
    pub fn position(&self) -> Position {
        Position { offset: 0, ..self.position }
    }

    pub fn end_lines_with(&mut self, newline: u8) {
        self.position.newline = newline;
    }

    /// The bytes read so far and in all, if that is known.
    pub fn progress(&self) -> Option<(u64, u64)> {
        Some((self.decoder.bytes_read(), self.size?))
    }

    pub fn remarks(&self) -> Vec<Remark> {
        self.decoder.remarks()
    }

    /// The next `size` bytes, or as many as there are.
    pub fn peek(&mut self, size: usize) -> Result<Window<'_>, Error> {
        if self.buffer.len() - self.position.offset <= size && !self.decoder.is_drained() {
            self.buffer.drain(..self.position.offset);
            self.position.offset = 0;
            while self.buffer.len() <= size && !self.decoder.is_drained() {
                self.decoder
                    .read(&mut self.buffer)
                    .map_err(|error| Error::io(&self.name, &error))?;
            }
        }
        let rest = &self.buffer[self.position.offset..];
        Ok(Window { bytes: &rest[..rest.len().min(size)], is_last: rest.len() <= size })
    }

    /// Consumes bytes that [`Input::peek`] has returned.
    pub fn take(&mut self, length: usize) {
        self.position.advance(&self.buffer, self.position.offset + length);
    }

    /// Consumes whitespace, and returns the next byte without consuming it.
    pub fn skip_spaces(&mut self) -> Result<Option<u8>, Error> {
        loop {
            let window = self.peek(WINDOW)?;
            let rest = window.bytes.trim_ascii_start();
            let (spaces, next, is_last) =
                (window.bytes.len() - rest.len(), rest.first().copied(), window.is_last);
            self.take(spaces);
            if next.is_some() || is_last {
                return Ok(next);
            }
        }
    }

    /// The size of the first window in which to look for a whole record.
    pub fn first_window(&self) -> usize {
        WINDOW.min(self.limit)
    }

    /// The size to try after a window that held no whole record. Doubling keeps the work linear.
    pub fn wider_window(&self, size: usize) -> Result<usize, Error> {
        if size < self.limit {
            return Ok(size.saturating_mul(2).min(self.limit));
        }
        Err(self.unreadable(
            format!(
                "the record at line {} is longer than the limit of {} bytes",
                self.position.line, self.limit
            ),
            "look there for a quote or bracket that is never closed, or raise --max-record-size",
        ))
    }

    pub fn unreadable(&self, detail: String, advice: &str) -> Error {
        AuthorError::UnreadableData { path: self.name.clone(), detail, advice: advice.to_owned() }
            .into()
    }
}
