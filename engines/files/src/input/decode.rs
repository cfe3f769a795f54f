//! Detects a file's encoding as it is read, and converts it to UTF-8.

use std::io::{self, Read};

use checks_script::{Encoding, Signature, Transcoder, declared_encoding};

use super::WINDOW;
use crate::remark::Remark;

pub(super) struct Decoder {
    source: Box<dyn Read + Send>,
    /// Bytes that are read and not yet decoded.
    raw: Vec<u8>,
    bytes_read: u64,
    is_source_drained: bool,
    state: State,
    remarks: Vec<Remark>,
}

enum State {
    /// Every byte so far is ASCII, which fits any encoding.
    Undetermined,
    /// The bytes are passed on as they are, and the worker threads validate them.
    Utf8,
    Other(Transcoder),
}

impl Decoder {
    pub fn new(source: Box<dyn Read + Send>, named: Option<Encoding>) -> io::Result<Self> {
        let mut decoder = Self {
            source,
            raw: Vec::new(),
            bytes_read: 0,
            is_source_drained: false,
            state: State::Undetermined,
            remarks: Vec::new(),
        };
        decoder.fetch()?;
        if decoder.unsupported_format().is_some() {
            return Ok(decoder);
        }
        let marked = Encoding::of_mark(&decoder.raw).map(|(encoding, length)| {
            decoder.raw.drain(..length);
            decoder.remarks.extend((encoding == Encoding::UTF_8).then_some(Remark::ByteOrderMark));
            encoding
        });
        if let Some(encoding) =
            marked.or(named).or_else(|| Encoding::of_unmarked_utf16(&decoder.raw))
        {
            decoder.set_encoding(encoding);
            if encoding.is_utf16() {
                decoder.remarks.push(Remark::Utf16);
            } else if encoding != Encoding::UTF_8 {
                decoder.remarks.push(Remark::Encoding(encoding.name()));
            }
        } else if let Some(encoding) = declared(&decoder.raw) {
            decoder.set_encoding(encoding);
        }
        Ok(decoder)
    }

    /// If the file is in a format that cannot be read, what it is and what to do about it. Call
    /// this before the first [`Decoder::read`].
    pub fn unsupported_format(&self) -> Option<(&'static str, &'static str)> {
        Some(match Signature::of(&self.raw)? {
            Signature::Zip | Signature::OldSpreadsheet => {
                ("a spreadsheet or an archive", "save it as CSV")
            }
            Signature::Compressed => {
                ("compressed", "unpack it into a pipe, and give `-` as the file")
            }
            Signature::DumpArchive => (
                "an archive of pg_dump",
                "pipe `pg_restore -f -` into this command, and give `-` as the file",
            ),
            Signature::BinaryData => ("in a binary format", "export it as CSV"),
            Signature::Utf32Le | Signature::Utf32Be => ("UTF-32", "save it as UTF-8"),
        })
    }

    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    pub fn is_drained(&self) -> bool {
        self.is_source_drained && self.raw.is_empty()
    }

    pub fn remarks(&self) -> Vec<Remark> {
        self.remarks.clone()
    }

    /// Decodes one more block and appends it to `text`.
    pub fn read(&mut self, text: &mut Vec<u8>) -> io::Result<()> {
        self.fetch()?;
        if matches!(self.state, State::Undetermined) && !self.raw.is_ascii() {
            // The first non-ASCII byte may end its block, so read another before deciding.
            self.fetch()?;
            if is_mostly_utf8(&self.raw) {
                self.set_encoding(Encoding::UTF_8);
            } else {
                self.set_encoding(Encoding::WINDOWS_1252);
                self.remarks.push(Remark::Windows1252);
            }
        }
        match &mut self.state {
            State::Undetermined | State::Utf8 => text.extend_from_slice(&self.raw),
            State::Other(transcoder) => transcoder.push(&self.raw, self.is_source_drained, text),
        }
        self.raw.clear();
        Ok(())
    }

    fn fetch(&mut self) -> io::Result<()> {
        if !self.is_source_drained {
            self.raw.reserve(WINDOW);
            let count = self.source.by_ref().take(WINDOW as u64).read_to_end(&mut self.raw)?;
            self.bytes_read += count as u64;
            self.is_source_drained = count < WINDOW;
        }
        Ok(())
    }

    fn set_encoding(&mut self, encoding: Encoding) {
        self.state = if encoding == Encoding::UTF_8 {
            State::Utf8
        } else {
            State::Other(encoding.transcoder())
        };
    }
}

/// A UTF-8 file with a damaged spot is still UTF-8, and a code page forms UTF-8 only by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut whole, mut broken) = (0, 0);
    for piece in bytes.utf8_chunks() {
        whole += piece.valid().bytes().filter(|byte| *byte >= 0xC0).count();
        broken += usize::from(!piece.invalid().is_empty());
    }
    whole >= broken
}

/// The `client_encoding` that a script sets near its top. A later setting does not apply to the
/// first rows.
fn declared(bytes: &[u8]) -> Option<Encoding> {
    const TOP_LINES: usize = 40;
    let top = memchr::memchr_iter(b'\n', bytes).nth(TOP_LINES - 1).unwrap_or(bytes.len());
    Encoding::of_client(&declared_encoding(&bytes[..top])?)
}
