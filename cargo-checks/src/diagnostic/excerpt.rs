//! The line of source text that a diagnostic points at.

use std::ops::Range;
use std::path::Path;

use checks_script::mask_passwords;
use checks_values::wording::printable;
use serde::{Deserialize, Serialize};

use crate::paths::display_path;

/// How many bytes of a long line are kept on each side of the mark. The mark is cut at twice this.
const MARGIN: usize = 70;

/// One line with a part of it marked. It is short, holds no password and is safe to print.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub location: Option<Location>,
    pub text: String,
    pub mark: Range<usize>,
    pub label: Option<String>,
    /// The bytes that are marked, if the text is a command-line argument.
    pub span: Option<Range<usize>>,
}

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl Excerpt {
    /// The line of a file's `text` in which the bytes `span` start.
    pub fn in_file(path: &Path, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let from = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = text[from..].lines().next().unwrap_or_default();
        let number = text[..from].matches('\n').count() + 1;
        Self::in_line(path, number, line, start - from..span.end.saturating_sub(from))
    }

    /// The bytes `span` of `line`, which is line `number` of a file.
    pub fn in_line(path: &Path, number: usize, line: &str, span: Range<usize>) -> Self {
        let before = &line[..line.floor_char_boundary(span.start)];
        let column = before.trim_start_matches('\u{feff}').chars().count() + 1;
        let location = Location { file: display_path(path), line: number, column };
        Self { location: Some(location), ..Self::of(&mask_passwords(line), span) }
    }

    /// The bytes `span` of a command-line argument.
    pub fn in_argument(text: &str, span: Range<usize>) -> Self {
        Self { span: Some(span.clone()), ..Self::of(text, span) }
    }

    /// The bytes `span` of a text that is in no file.
    pub fn of(text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let end = text.floor_char_boundary(span.end.clamp(start, start + 2 * MARGIN));
        let from = text.floor_char_boundary(start.saturating_sub(MARGIN));
        let to = text.floor_char_boundary(end + MARGIN);
        let piece = |range: Range<usize>| {
            printable(&text[range].trim_start_matches('\u{feff}').replace(['\n', '\t'], " "))
        };
        let cut = |is_cut| if is_cut { "…" } else { "" };
        let before = format!("{}{}", cut(from > 0), piece(from..start));
        let marked = piece(start..end);
        Self {
            location: None,
            mark: before.len()..before.len() + marked.len(),
            text: format!("{before}{marked}{}{}", piece(end..to), cut(to < text.len())),
            label: None,
            span: None,
        }
    }

    #[must_use]
    pub fn labelled(self, label: &str) -> Self {
        Self { label: Some(printable(label)), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_span_of_any_text_marks_whole_characters() {
        let text = "é\u{1b}[0m\r\n\tß\u{202e}\n";
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                let excerpt = Excerpt::in_file("a".as_ref(), text, start..end);
                assert!(excerpt.text.get(excerpt.mark).is_some());
                assert!(!excerpt.text.contains(['\u{1b}', '\u{202e}', '\r', '\n']));
            }
        }
    }

    #[test]
    fn a_long_line_is_cut_around_the_mark_and_keeps_its_column() {
        let text = format!("first\n{}here{}", "é".repeat(1000), "x".repeat(1000));
        let excerpt = Excerpt::in_file("a".as_ref(), &text, 2006..2010);
        let location = excerpt.location.unwrap();
        assert_eq!((location.line, location.column), (2, 1001));
        assert_eq!(&excerpt.text[excerpt.mark], "here");
        assert!(excerpt.text.len() < 200);
    }
}
