//! Decodes a whole SQL file. The encoding is detected from its bytes or declared in it, never
//! guessed.

use std::borrow::Cow;

use crate::{Encoding, Lexer, Signature, declared_encoding};

/// Decodes a SQL file: UTF-8, UTF-16 or UTF-32, or what its `SET client_encoding` names.
///
/// Bytes of an undeclared code page are allowed only in comments, where they have no effect.
///
/// ```
/// # use checks_script::decode;
/// assert_eq!(decode(b"\xff\xfeo\0k\0").as_deref(), Ok("ok"));
/// assert!(decode(b"SELECT 'caf\xe9'").is_err());
/// ```
///
/// # Errors
/// If the file is not text, or its meaning depends on an encoding that it does not state.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    let after_mark = bytes.get(4..).unwrap_or_default();
    let text = match Signature::of(bytes) {
        Some(Signature::DumpArchive) => return Err(DecodeError::Archive),
        Some(Signature::Compressed | Signature::Zip) => return Err(DecodeError::Compressed),
        Some(Signature::Utf32Le) => utf32(after_mark, u32::from_le_bytes)?.into(),
        Some(Signature::Utf32Be) => utf32(after_mark, u32::from_be_bytes)?.into(),
        Some(Signature::OldSpreadsheet | Signature::BinaryData) | None => text(bytes)?,
    };
    match text.find('\0') {
        Some(offset) => Err(DecodeError::Nul { line: line_at(text.as_bytes(), offset) }),
        None => Ok(text),
    }
}

/// Converts the line endings of a file saved with CRLF or CR to LF.
///
/// A file that has a bare LF is left alone: a CR in it may be part of a literal.
pub fn unify_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\r') {
        text
    } else if !text.contains('\n') {
        text.replace('\r', "\n").into()
    } else if text.split_inclusive('\n').all(|line| line.ends_with("\r\n") || !line.ends_with('\n'))
    {
        text.replace("\r\n", "\n").into()
    } else {
        text
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error(
        "line {line} is not UTF-8; save the file as UTF-8, or name its code page at the top, as in SET client_encoding = 'WIN1252';"
    )]
    Undeclared { line: usize },
    #[error("line {line} is not valid {encoding}; save the file as UTF-8")]
    Invalid { encoding: String, line: usize },
    #[error(
        "the file sets client_encoding to {encoding} but reads as UTF-8; if it was converted, set it to 'UTF8'"
    )]
    Contradicted { encoding: String },
    #[error("the encoding {encoding} is not supported; convert the file to UTF-8")]
    Unsupported { encoding: String },
    #[error("line {line} has a NUL byte, which SQL text cannot hold")]
    Nul { line: usize },
    #[error(
        "this is a pg_dump archive; turn it into SQL with `pg_restore --schema-only --file schema.sql`"
    )]
    Archive,
    #[error("the file is compressed; unpack it first")]
    Compressed,
}

fn text(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    let unmarked = || Some((Encoding::of_unmarked_utf16(bytes)?, 0));
    match Encoding::of_mark(bytes).or_else(unmarked) {
        Some((encoding, mark)) if encoding.is_utf16() => {
            transcode(&bytes[mark..], encoding, "UTF-16").map(Cow::Owned)
        }
        Some((_, mark)) => utf8(&bytes[mark..]),
        None if bytes.is_ascii() => utf8(bytes),
        None => declared_encoding(bytes).map_or_else(|| utf8(bytes), |name| declared(bytes, name)),
    }
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let (mut text, mut invalid_offsets) = (String::new(), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            invalid_offsets.push(text.len());
            text.push(char::REPLACEMENT_CHARACTER);
        }
    }
    let mut invalid_offsets = invalid_offsets.into_iter().peekable();
    for token in Lexer::new(&text) {
        while let Some(offset) = invalid_offsets.next_if(|&offset| offset < token.span().end) {
            if offset >= token.start {
                return Err(DecodeError::Undeclared { line: line_at(text.as_bytes(), offset) });
            }
        }
    }
    Ok(text.into())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let mut text = String::new();
    for chunk in bytes.chunks(4) {
        match chunk.try_into().ok().map(unit).and_then(char::from_u32) {
            Some(character) => text.push(character),
            None => {
                return Err(DecodeError::Invalid {
                    encoding: "UTF-32".into(),
                    line: line_at(text.as_bytes(), text.len()),
                });
            }
        }
    }
    Ok(text)
}

fn transcode(bytes: &[u8], encoding: Encoding, name: &str) -> Result<String, DecodeError> {
    let mut text = Vec::new();
    encoding.transcoder().push(bytes, true, &mut text);
    String::from_utf8(text).map_err(|error| DecodeError::Invalid {
        encoding: name.to_owned(),
        line: line_at(error.as_bytes(), error.utf8_error().valid_up_to()),
    })
}

fn declared(bytes: &[u8], encoding: String) -> Result<Cow<'_, str>, DecodeError> {
    let known = Encoding::of_client(&encoding);
    // `SQL_ASCII` and `DEFAULT` request no conversion.
    if known == Some(Encoding::UTF_8) || matches!(encoding.as_str(), "SQLASCII" | "DEFAULT") {
        return utf8(bytes);
    }
    match known {
        _ if str::from_utf8(bytes).is_ok() => Err(DecodeError::Contradicted { encoding }),
        Some(known) => transcode(bytes, known, &encoding).map(Cow::Owned),
        None => Err(DecodeError::Unsupported { encoding }),
    }
}

fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text.iter().take(offset).filter(|byte| **byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: &[u8], expected: Result<&str, DecodeError>) {
        let decoded = decode(bytes).map(unify_line_ends);
        let last_lines = decoded.as_deref().map(|text| text.rsplit(";\n").next().unwrap());
        assert_eq!(last_lines, expected.as_deref());
    }

    #[test]
    fn unicode_in_any_form() {
        let text = "-- x\n'é😀'";
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            check(marked.as_bytes(), Ok(text));
            check(&marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), Ok(text));
            check(&marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), Ok(text));
        }
        let wide = "\u{feff}é".chars().flat_map(|c| u32::from(c).to_le_bytes());
        check(&wide.collect::<Vec<_>>(), Ok("é"));
        check(b"\xff\xfe\n\0a", Err(DecodeError::Invalid { encoding: "UTF-16".into(), line: 2 }));
    }

    #[test]
    fn a_declared_code_page() {
        check(b"SET client_encoding = 'LATIN1';\n'\xe9\x80'", Ok("'é\u{80}'"));
        check(b"set client_encoding to win1252;\n'\xe9\x80'", Ok("'é€'"));
        check(b"SET NAMES 'ISO_8859_5';\n'\xd0'", Ok("'а'"));
        check(b"\\encoding SJIS\n;\n'\x95\x5c'", Ok("'表'"));
        check(
            b"SET NAMES 'EUC_TW';\n'\xe9'",
            Err(DecodeError::Unsupported { encoding: "EUCTW".into() }),
        );
        let converted = "SET client_encoding = 'LATIN1';\n'é'";
        check(converted.as_bytes(), Err(DecodeError::Contradicted { encoding: "LATIN1".into() }));
        check(format!("\u{feff}{converted}").as_bytes(), Ok("'é'"));
    }

    #[test]
    fn an_undeclared_code_page_matters_only_outside_comments() {
        check(b"-- caf\xe9\n/* \xe9 */;\nSELECT", Ok("SELECT"));
        check(b"-- caf\xe9\nSELECT\n'caf\xe9'", Err(DecodeError::Undeclared { line: 3 }));
    }

    #[test]
    fn line_ends() {
        check(b"a\r\n'b\r\nc'", Ok("a\n'b\nc'"));
        check(b"a\rb\r", Ok("a\nb\n"));
        check(b"a\n'b\r\nc'", Ok("a\n'b\r\nc'"));
    }

    #[test]
    fn what_is_not_text() {
        check(b"PGDMP\x01", Err(DecodeError::Archive));
        check(b"\x1f\x8b\x08", Err(DecodeError::Compressed));
        check(b"ab\n\0", Err(DecodeError::Nul { line: 2 }));
    }
}
