//! The director (`***:` or `***=`) and the embedded options (such as `(?i)`) at the start of a
//! regex.

use super::cursor::Cursor;
use crate::translate::Invalid;

#[derive(Clone, Copy)]
pub(super) struct Options {
    pub(super) flavor: Flavor,
    pub(super) ignore_case: bool,
    /// White space and `#` comments are skipped.
    pub(super) expanded: bool,
    /// `.` and `[^...]` do not match a newline.
    pub(super) newline_stops: bool,
    /// `^` and `$` match at a newline.
    pub(super) newline_anchors: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flavor {
    Advanced,
    Extended,
    Basic,
    Literal,
}

impl Options {
    pub(super) fn read(cursor: &mut Cursor<'_>, ignore_case: bool) -> Result<Self, Invalid> {
        let mut options = Self {
            flavor: Flavor::Advanced,
            ignore_case,
            expanded: false,
            newline_stops: false,
            newline_anchors: false,
        };
        if cursor.eat("***=") {
            return Ok(Self { flavor: Flavor::Literal, ..options });
        }
        cursor.eat("***:");
        let mut inside = *cursor;
        if inside.eat("(?") && inside.peek().is_some_and(|c| c.is_ascii_alphabetic()) {
            for letter in inside.until(")").ok_or(Invalid::EmbeddedOption)?.chars() {
                options.apply(letter)?;
            }
            *cursor = inside;
        }
        options.expanded &= options.flavor != Flavor::Literal;
        Ok(options)
    }

    fn apply(&mut self, letter: char) -> Result<(), Invalid> {
        match letter {
            'b' => self.flavor = Flavor::Basic,
            'e' => self.flavor = Flavor::Extended,
            'q' => self.flavor = Flavor::Literal,
            'c' | 'i' => self.ignore_case = letter == 'i',
            't' | 'x' => self.expanded = letter == 'x',
            'm' | 'n' | 'p' | 's' | 'w' => {
                self.newline_stops = matches!(letter, 'm' | 'n' | 'p');
                self.newline_anchors = matches!(letter, 'm' | 'n' | 'w');
            }
            _ => return Err(Invalid::EmbeddedOption),
        }
        Ok(())
    }
}
