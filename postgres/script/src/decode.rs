//! Bytes to text, where the file shows its encoding. Nothing is guessed.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::Lexer;

/// A dump declares its encoding well within this.
const HEAD_BYTES: usize = 16 * 1024;

/// Decodes a SQL file: UTF-8, UTF-16 or UTF-32, or what its `SET client_encoding` names.
///
/// Bytes of an undeclared code page are let through only in comments, where they mean nothing.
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
    let text = match bytes {
        [b'P', b'G', b'D', b'M', b'P', ..] => return Err(DecodeError::Archive),
        [b't', b'o', b'c', b'.', b'd', b'a', b't', 0, ..] => return Err(DecodeError::Archive),
        [0x1F, 0x8B, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(DecodeError::Compressed);
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest)?,
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?.into(),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?.into(),
        // Without a mark, the zero byte of a first ASCII character tells the byte order.
        [0xFF, 0xFE, rest @ ..] | rest @ [1..0x80, 0, ..] => {
            strictly(rest, encoding_rs::UTF_16LE, "UTF-16")?
        }
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..0x80, ..] => {
            strictly(rest, encoding_rs::UTF_16BE, "UTF-16")?
        }
        _ if bytes.is_ascii() => utf8(bytes)?,
        _ => match declaration(bytes) {
            Some(encoding) => declared(bytes, encoding)?,
            None => utf8(bytes)?,
        },
    };
    match text.find('\0') {
        Some(offset) => Err(DecodeError::Nul { line: line_at(&text, offset) }),
        None => Ok(text),
    }
}

/// Gives a file saved with CRLF or CR the LF that it had before.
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

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let (mut text, mut damage) = (String::new(), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            damage.push(text.len());
            text.push(char::REPLACEMENT_CHARACTER);
        }
    }
    let mut damage = damage.into_iter().peekable();
    for token in Lexer::new(&text) {
        while let Some(offset) = damage.next_if(|&offset| offset < token.span().end) {
            if offset >= token.start {
                return Err(DecodeError::Undeclared { line: line_at(&text, offset) });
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
                    line: line_at(&text, text.len()),
                });
            }
        }
    }
    Ok(text)
}

fn strictly<'a>(
    bytes: &'a [u8],
    encoding: &'static Encoding,
    name: &str,
) -> Result<Cow<'a, str>, DecodeError> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    match text.find(char::REPLACEMENT_CHARACTER).filter(|_| damaged) {
        Some(offset) => {
            Err(DecodeError::Invalid { encoding: name.to_owned(), line: line_at(&text, offset) })
        }
        None => Ok(text),
    }
}

/// The first `SET client_encoding`, `SET NAMES` or `\encoding`, without its punctuation.
fn declaration(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(bytes.get(..HEAD_BYTES).unwrap_or(bytes));
    super::split(&head).find_map(|item| {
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

fn declared(bytes: &[u8], encoding: String) -> Result<Cow<'_, str>, DecodeError> {
    let label = match encoding.as_str() {
        "UTF8" | "UNICODE" | "SQLASCII" | "DEFAULT" => return utf8(bytes),
        _ if str::from_utf8(bytes).is_ok() => return Err(DecodeError::Contradicted { encoding }),
        // The web's Latin-1, and so encoding_rs's, is Windows-1252.
        "LATIN1" | "ISO88591" => return Ok(encoding_rs::mem::decode_latin1(bytes)),
        "LATIN7" => "iso-8859-13".to_owned(),
        "LATIN8" => "iso-8859-14".to_owned(),
        "LATIN9" => "iso-8859-15".to_owned(),
        "LATIN10" | "ISO885916" => "iso-8859-16".to_owned(),
        "KOI8R" | "KOI8" => "koi8-r".to_owned(),
        "KOI8U" => "koi8-u".to_owned(),
        "WIN866" | "ALT" => "ibm866".to_owned(),
        "EUCJP" => "euc-jp".to_owned(),
        "EUCKR" | "UHC" | "WIN949" => "euc-kr".to_owned(),
        "EUCCN" | "WIN936" => "gbk".to_owned(),
        "SHIFTJIS" | "WIN932" => "sjis".to_owned(),
        other => match other.strip_prefix("WINDOWS").or_else(|| other.strip_prefix("WIN")) {
            Some(page) => format!("windows-{page}"),
            None => other.to_owned(),
        },
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(known) => strictly(bytes, known, &encoding),
        None => Err(DecodeError::Unsupported { encoding }),
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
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
