//! Character encodings: lookup by name, detection from a file's first bytes, and conversion to
//! UTF-8.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1254};

use crate::{Lexer, split};

/// How much of a file is searched for an encoding declaration. A dump has it well within this.
const HEAD_BYTES: usize = 16 * 1024;

/// An encoding that a file may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    table: &'static encoding_rs::Encoding,
    /// Whether bytes 0x80 to 0x9F are control characters. encoding_rs follows the WHATWG standard,
    /// which treats ISO-8859-1 and ISO-8859-9 as the Windows code pages that have printable
    /// characters there. PostgreSQL does not.
    has_c1_controls: bool,
}

/// Turns a stream of bytes into UTF-8.
pub struct Transcoder {
    decoder: encoding_rs::Decoder,
    has_c1_controls: bool,
}

/// A file format that is recognized by its first bytes, and that no [`Encoding`] can decode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    /// A ZIP archive, which includes Excel's `.xlsx` format.
    Zip,
    OldSpreadsheet,
    Compressed,
    DumpArchive,
    /// `COPY`'s binary format, or Parquet.
    BinaryData,
    Utf32Le,
    Utf32Be,
}

impl Encoding {
    pub const UTF_8: Self = Self::of(UTF_8);
    pub const WINDOWS_1252: Self = Self::of(WINDOWS_1252);

    const fn of(table: &'static encoding_rs::Encoding) -> Self {
        Self { table, has_c1_controls: false }
    }

    /// Looks up an encoding by its PostgreSQL name or WHATWG label, ignoring case, `-` and `_`.
    pub fn named(name: &str) -> Option<Self> {
        let plain = name.to_ascii_lowercase().replace(['-', '_'], "");
        let label = match plain.as_str() {
            "latin1" | "iso88591" => {
                return Some(Self { table: WINDOWS_1252, has_c1_controls: true });
            }
            "latin5" | "iso88599" => {
                return Some(Self { table: WINDOWS_1254, has_c1_controls: true });
            }
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "latin7" => "iso-8859-13",
            "latin8" => "iso-8859-14",
            "latin9" => "iso-8859-15",
            "latin10" | "iso885916" => "iso-8859-16",
            "koi8r" => "koi8-r",
            "koi8u" => "koi8-u",
            "win866" | "alt" => "ibm866",
            "eucjp" => "euc-jp",
            "euckr" | "uhc" | "win949" => "euc-kr",
            "euccn" | "win936" => "gbk",
            "shiftjis" | "win932" => "sjis",
            other => other,
        };
        let code_page = plain.strip_prefix("windows").or_else(|| plain.strip_prefix("win"));
        let windows = code_page.map(|number| format!("windows-{number}")).unwrap_or_default();
        [name, &name.replace('_', "-"), label, &windows]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self::of)
    }

    /// Looks up a value of `client_encoding`, where `UNICODE` means UTF-8 and UTF-16 is not
    /// allowed.
    pub fn of_client(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("unicode") {
            return Some(Self::UTF_8);
        }
        Self::named(name).filter(|encoding| !encoding.is_utf16())
    }

    /// The encoding that a byte-order mark shows, and the length of the mark.
    pub fn of_mark(bytes: &[u8]) -> Option<(Self, usize)> {
        encoding_rs::Encoding::for_bom(bytes).map(|(table, length)| (Self::of(table), length))
    }

    /// Detects UTF-16 with no byte-order mark. SQL and data files start with ASCII, so in UTF-16
    /// every other byte is zero.
    pub fn of_unmarked_utf16(bytes: &[u8]) -> Option<Self> {
        let head = bytes.get(..64).unwrap_or(bytes);
        let is_often_zero = |parity: usize| {
            let zeros = head.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count();
            zeros >= 2 && zeros * 4 > head.len()
        };
        match (head, is_often_zero(0), is_often_zero(1)) {
            ([1..0x80, 0, 1..0x80, 0, ..], _, _) | (_, false, true) => Some(Self::of(UTF_16LE)),
            ([0, 1..0x80, 0, 1..0x80, ..], _, _) | (_, true, false) => Some(Self::of(UTF_16BE)),
            (_, true, true) | (_, false, false) => None,
        }
    }

    pub fn name(self) -> &'static str {
        match (self.has_c1_controls, self.table == WINDOWS_1252) {
            (true, true) => "ISO-8859-1",
            (true, false) => "ISO-8859-9",
            (false, _) => self.table.name(),
        }
    }

    pub fn is_utf16(self) -> bool {
        self.table == UTF_16LE || self.table == UTF_16BE
    }

    pub fn transcoder(self) -> Transcoder {
        let decoder = self.table.new_decoder_without_bom_handling();
        Transcoder { decoder, has_c1_controls: self.has_c1_controls }
    }
}

impl Transcoder {
    /// The byte written in place of input that is invalid in the encoding. It never occurs in valid
    /// UTF-8.
    pub const UNDECODABLE: u8 = 0xFF;

    /// Appends the next bytes of the stream to `text`. A character may span two calls.
    pub fn push(&mut self, mut bytes: &[u8], is_last: bool, text: &mut Vec<u8>) {
        while self.has_c1_controls
            && let Some(at) = bytes.iter().position(|byte| (0x80..0xA0).contains(byte))
            && let Some((before, [control, after @ ..])) = bytes.split_at_checked(at)
        {
            self.push_by_table(before, false, text);
            text.extend([0xC2, *control]);
            bytes = after;
        }
        self.push_by_table(bytes, is_last, text);
    }

    fn push_by_table(&mut self, mut bytes: &[u8], is_last: bool, text: &mut Vec<u8>) {
        let mut block = [0; 4096];
        loop {
            let (result, read, written) =
                self.decoder.decode_to_utf8_without_replacement(bytes, &mut block, is_last);
            text.extend_from_slice(&block[..written]);
            bytes = &bytes[read..];
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => text.push(Self::UNDECODABLE),
            }
        }
    }
}

impl Signature {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        const KNOWN: [(&[u8], Signature); 11] = [
            (b"PK\x03\x04", Signature::Zip),
            (b"\xD0\xCF\x11\xE0", Signature::OldSpreadsheet),
            (b"\x1F\x8B", Signature::Compressed),
            (b"\x28\xB5\x2F\xFD", Signature::Compressed),
            (b"\xFD7zXZ", Signature::Compressed),
            (b"PGDMP\x01", Signature::DumpArchive),
            (b"toc.dat\0", Signature::DumpArchive),
            (b"PGCOPY\n\xFF", Signature::BinaryData),
            (b"PAR1\x15", Signature::BinaryData),
            (b"\xFF\xFE\0\0", Signature::Utf32Le),
            (b"\0\0\xFE\xFF", Signature::Utf32Be),
        ];
        KNOWN.iter().find(|(start, _)| bytes.starts_with(start)).map(|(_, signature)| *signature)
    }
}

/// The encoding named by a script's first `SET client_encoding`, `SET NAMES` or `\encoding`, in
/// upper case and without punctuation.
pub fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(bytes.get(..HEAD_BYTES).unwrap_or(bytes));
    split(&head).find_map(|item| {
        let mut tokens = Lexer::new(head.get(item.span)?).filter(|token| !token.is("session"));
        let (verb, name) = (tokens.next()?, tokens.next()?);
        let declares = (verb.is("set") && (name.is("client_encoding") || name.is("names")))
            || (verb.is("\\") && name.is("encoding"));
        let value =
            tokens.filter(|token| declares && !token.is("to")).flat_map(|token| token.text.chars());
        let value: String = value.filter(char::is_ascii_alphanumeric).collect();
        (!value.is_empty()).then(|| value.to_ascii_uppercase())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(name: &str, bytes: &[u8], expected: &str) {
        let (mut transcoder, mut text) = (Encoding::named(name).unwrap().transcoder(), Vec::new());
        // A byte at a time, so that every character spans calls.
        bytes.chunks(1).for_each(|byte| transcoder.push(byte, false, &mut text));
        transcoder.push(&[], true, &mut text);
        assert_eq!(String::from_utf8_lossy(&text), expected);
    }

    #[test]
    fn an_iso_code_page_is_not_the_windows_one() {
        check("LATIN1", b"\xe9\x80a", "é\u{80}a");
        check("iso-8859-1", b"\x9f\xff", "\u{9f}ÿ");
        check("WIN1252", b"\xe9\x80", "é€");
        check("latin5", b"\xfd\x80", "ı\u{80}");
        check("windows-1254", b"\xfd\x80", "ı€");
    }

    #[test]
    fn names_of_postgresql_and_of_the_web() {
        check("Shift_JIS", b"\x95\x5c", "表");
        check("WIN932", b"\x95\x5c\x95", "表\u{fffd}");
        check("utf_16be", b"\0a", "a");
        assert_eq!(Encoding::of_client("UNICODE"), Some(Encoding::UTF_8));
        assert_eq!(Encoding::of_client("UTF16"), None);
        assert_eq!(Encoding::named("EUC_TW"), None);
    }
}
