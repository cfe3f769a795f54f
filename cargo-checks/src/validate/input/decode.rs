//! Finds a file's encoding as it is read, and turns it into UTF-8.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::WINDOW;
use crate::validate::reading::Reading;

/// Stands for what cannot be decoded. It is never UTF-8, so the record that holds it is refused.
const UNDECODABLE: u8 = 0xFF;

pub(super) struct Decoder {
    source: Box<dyn Read + Send>,
    /// Read and not yet decoded.
    raw: Vec<u8>,
    bytes_read: u64,
    is_source_drained: bool,
    state: State,
    readings: Vec<Reading>,
}

enum State {
    /// All has been ASCII, which says nothing yet.
    Open,
    /// Passed on unchecked, for the threads to check.
    Utf8,
    Other(encoding_rs::Decoder),
}

/// An encoding by its name on the web or in PostgreSQL.
pub(in crate::validate) fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let plain = name.to_ascii_lowercase().replace(['-', '_'], "");
    let label = match plain.as_str() {
        "utf16" => "utf-16",
        "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "latin7" => "iso-8859-13",
        "latin8" => "iso-8859-14",
        "latin9" => "iso-8859-15",
        "latin10" => "iso-8859-16",
        "win866" => "ibm866",
        "koi8r" => "koi8-r",
        "koi8u" => "koi8-u",
        "eucjp" => "euc-jp",
        "euckr" | "uhc" => "euc-kr",
        "euccn" => "gbk",
        other => other,
    };
    let windows = plain.strip_prefix("win").map(|page| format!("windows-{page}"));
    [name, &name.replace('_', "-"), label, &windows.unwrap_or_default()]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            "it is no encoding that is known here, such as utf-8, utf-16le or windows-1252"
                .to_owned()
        })
}

impl Decoder {
    pub fn new(source: Box<dyn Read + Send>, named: Option<&'static Encoding>) -> io::Result<Self> {
        let mut decoder = Self {
            source,
            raw: Vec::new(),
            bytes_read: 0,
            is_source_drained: false,
            state: State::Open,
            readings: Vec::new(),
        };
        decoder.fetch()?;
        if decoder.foreign_format().is_some() {
            return Ok(decoder);
        }
        let marked = Encoding::for_bom(&decoder.raw).map(|(encoding, length)| {
            decoder.raw.drain(..length);
            decoder.readings.extend((encoding == UTF_8).then_some(Reading::ByteOrderMark));
            encoding
        });
        if let Some(encoding) = marked.or(named).or_else(|| unmarked_utf16(&decoder.raw)) {
            decoder.settle(encoding);
            if encoding == UTF_16LE || encoding == UTF_16BE {
                decoder.readings.push(Reading::Utf16);
            } else if encoding != UTF_8 {
                decoder.readings.push(Reading::Encoding(encoding.name()));
            }
        } else if let Some(encoding) = declared(&decoder.raw) {
            decoder.settle(encoding);
        }
        Ok(decoder)
    }

    /// What a file that is not text is, and what to do about it. Ask before the first read.
    pub fn foreign_format(&self) -> Option<(&'static str, &'static str)> {
        const UNPACK: &str = "unpack it into a pipe, and give `-` as the file";
        Some(match self.raw[..] {
            [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
                ("a spreadsheet or an archive", "save it as CSV")
            }
            [0x1F, 0x8B, ..]
            | [0x28, 0xB5, 0x2F, 0xFD, ..]
            | [0xFD, b'7', b'z', b'X', b'Z', ..] => ("compressed", UNPACK),
            [b'P', b'G', b'D', b'M', b'P', 1, ..] => (
                "an archive of pg_dump",
                "pipe `pg_restore -f -` into this command, and give `-` as the file",
            ),
            [b'P', b'G', b'C', b'O', b'P', b'Y', b'\n', 0xFF, ..]
            | [b'P', b'A', b'R', b'1', 0x15, ..] => ("in a binary format", "export it as CSV"),
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => ("UTF-32", "save it as UTF-8"),
            _ => return None,
        })
    }

    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    pub fn is_drained(&self) -> bool {
        self.is_source_drained && self.raw.is_empty()
    }

    pub fn readings(&self) -> Vec<Reading> {
        self.readings.clone()
    }

    /// Appends one more block.
    pub fn read(&mut self, text: &mut Vec<u8>) -> io::Result<()> {
        self.fetch()?;
        if matches!(self.state, State::Open) && !self.raw.is_ascii() {
            // The first such byte may be the last of its block.
            self.fetch()?;
            if is_mostly_utf8(&self.raw) {
                self.settle(UTF_8);
            } else {
                self.settle(WINDOWS_1252);
                self.readings.push(Reading::Windows1252);
            }
        }
        match &mut self.state {
            State::Open | State::Utf8 => text.extend_from_slice(&self.raw),
            State::Other(decoder) => transcode(decoder, &self.raw, self.is_source_drained, text),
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

    fn settle(&mut self, encoding: &'static Encoding) {
        self.state = if encoding == UTF_8 {
            State::Utf8
        } else {
            State::Other(encoding.new_decoder_without_bom_handling())
        };
    }
}

fn transcode(
    decoder: &mut encoding_rs::Decoder,
    mut raw: &[u8],
    is_last: bool,
    text: &mut Vec<u8>,
) {
    let mut block = [0; 4096];
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(raw, &mut block, is_last);
        text.extend_from_slice(&block[..written]);
        raw = &raw[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => text.push(UNDECODABLE),
        }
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

/// Every format here starts with some ASCII, of which UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(64)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    let is_many = |count: usize| count >= 2 && count * 4 > head.len();
    match (is_many(zeros(0)), is_many(zeros(1))) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        (true, true) | (false, false) => None,
    }
}

/// The line with which `pg_dump` names its encoding.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut lines = bytes.split(|byte| *byte == b'\n').take(40);
    let name = lines.find_map(|line| {
        line.trim_ascii_end().strip_prefix(b"SET client_encoding = '")?.strip_suffix(b"';")
    })?;
    encoding_named(str::from_utf8(name).ok()?).ok()
}
