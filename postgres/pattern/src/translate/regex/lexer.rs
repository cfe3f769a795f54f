//! Splits a regex into tokens, in each of PostgreSQL's flavors.

use super::{
    bracket::Bracket,
    cursor::Cursor,
    escape,
    options::{Flavor, Options},
};
use crate::translate::{Feature, Invalid, Unsupported, locale::Class, node::Direction};

const MAX_COUNT: usize = 255;

#[derive(Clone, PartialEq)]
pub(super) enum Token {
    /// A code point, which may be one that no text can contain.
    Character(u32),
    Dot,
    Class {
        class: Class,
        negated: bool,
    },
    Bracket(Bracket),
    Constraint(Constraint),
    BackReference(usize),
    /// Greediness is ignored: it changes which match is found, not whether there is one.
    Quantifier {
        min: usize,
        max: Option<usize>,
    },
    Open {
        capturing: bool,
    },
    Look {
        direction: Direction,
        negated: bool,
    },
    Close,
    Bar,
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Constraint {
    Caret,
    Dollar,
    TextStart,
    TextEnd,
    WordStart,
    WordEnd,
    WordEdge,
    NotWordEdge,
}

pub(super) struct Lexer<'a> {
    cursor: Cursor<'a>,
    options: Options,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(cursor: Cursor<'a>, options: Options) -> Self {
        Self { cursor, options }
    }

    /// The token after `previous`, when `groups` capturing groups have been opened.
    pub(super) fn next(
        &mut self,
        previous: Option<&Token>,
        groups: usize,
    ) -> Result<Token, Unsupported> {
        self.skip_blanks()?;
        while self.is_advanced() && self.cursor.eat("(?#") {
            self.cursor.until(")");
            self.skip_blanks()?;
        }
        let Some(character) = self.cursor.take() else {
            return Ok(Token::End);
        };
        match (self.options.flavor, character) {
            (Flavor::Literal, _) => Ok(Token::Character(character.into())),
            (_, '.') => Ok(Token::Dot),
            (_, '[') if self.cursor.eat("[:<:]]") => Ok(Token::Constraint(Constraint::WordStart)),
            (_, '[') if self.cursor.eat("[:>:]]") => Ok(Token::Constraint(Constraint::WordEnd)),
            (flavor, '[') => Ok(Token::Bracket(Bracket::read(&mut self.cursor, flavor, groups)?)),
            (Flavor::Basic, _) => self.basic(character, previous),
            (Flavor::Advanced, '\\') => Ok(escape::read(&mut self.cursor, groups)?),
            (Flavor::Advanced | Flavor::Extended, _) => self.extended(character),
        }
    }

    fn extended(&mut self, character: char) -> Result<Token, Unsupported> {
        Ok(match character {
            '|' => Token::Bar,
            '^' => Token::Constraint(Constraint::Caret),
            '$' => Token::Constraint(Constraint::Dollar),
            '*' => self.quantifier(0, None),
            '+' => self.quantifier(1, None),
            '?' => self.quantifier(0, Some(1)),
            '{' if self.next_digit()?.is_some() => self.bound("}")?,
            '(' if self.is_advanced() && self.cursor.eat("?") => self.special_group()?,
            '(' => Token::Open { capturing: true },
            ')' => Token::Close,
            '\\' => Token::Character(self.cursor.take().ok_or(Invalid::Escape)?.into()),
            _ => Token::Character(character.into()),
        })
    }

    fn basic(&mut self, character: char, previous: Option<&Token>) -> Result<Token, Unsupported> {
        let opens = matches!(previous, None | Some(Token::Open { .. }));
        let after_caret = previous == Some(&Token::Constraint(Constraint::Caret));
        Ok(match character {
            '*' if !opens && !after_caret => self.quantifier(0, None),
            '^' if opens => Token::Constraint(Constraint::Caret),
            '$' if self.closes()? => Token::Constraint(Constraint::Dollar),
            '\\' => match self.cursor.take().ok_or(Invalid::Escape)? {
                '{' => self.bound("\\}")?,
                '(' => Token::Open { capturing: true },
                ')' => Token::Close,
                '<' => Token::Constraint(Constraint::WordStart),
                '>' => Token::Constraint(Constraint::WordEnd),
                digit @ '1'..='9' => Token::BackReference(digit as usize - '0' as usize),
                escaped => Token::Character(escaped.into()),
            },
            _ => Token::Character(character.into()),
        })
    }

    fn closes(&mut self) -> Result<bool, Unsupported> {
        self.skip_blanks()?;
        Ok(self.cursor.0.is_empty() || self.cursor.0.starts_with("\\)"))
    }

    fn special_group(&mut self) -> Result<Token, Invalid> {
        if self.cursor.eat(":") {
            return Ok(Token::Open { capturing: false });
        }
        let direction = if self.cursor.eat("<") { Direction::Behind } else { Direction::Ahead };
        match self.cursor.take() {
            Some(sign @ ('=' | '!')) => Ok(Token::Look { direction, negated: sign == '!' }),
            _ => Err(Invalid::Quantifier),
        }
    }

    fn bound(&mut self, terminator: &str) -> Result<Token, Unsupported> {
        let min = self.count()?.unwrap_or(0);
        let max = if self.cursor.eat(",") { self.count()? } else { Some(min) };
        if !self.cursor.eat(terminator) || max.is_some_and(|max| max < min) {
            return Err(Invalid::Bound.into());
        }
        Ok(self.quantifier(min, max))
    }

    fn count(&mut self) -> Result<Option<usize>, Unsupported> {
        let mut count = None;
        while let Some(digit) = self.next_digit()? {
            self.cursor.take();
            count = Some(count.unwrap_or(0) * 10 + digit as usize);
            if count > Some(MAX_COUNT) {
                return Err(Invalid::Bound.into());
            }
        }
        Ok(count)
    }

    fn next_digit(&mut self) -> Result<Option<u32>, Unsupported> {
        self.skip_blanks()?;
        Ok(self.cursor.peek().and_then(|c| c.to_digit(10)))
    }

    fn quantifier(&mut self, min: usize, max: Option<usize>) -> Token {
        if self.is_advanced() {
            self.cursor.eat("?");
        }
        Token::Quantifier { min, max }
    }

    fn skip_blanks(&mut self) -> Result<(), Unsupported> {
        while self.options.expanded
            && let Some(character) = self.cursor.peek()
        {
            match character {
                ' ' | '\t'..='\r' => _ = self.cursor.take(),
                '#' => _ = self.cursor.until("\n"),
                _ if may_be_space(character) => {
                    return Err(Unsupported::Feature(Feature::LocaleSpace));
                }
                _ => break,
            }
        }
        Ok(())
    }

    fn is_advanced(&self) -> bool {
        self.options.flavor == Flavor::Advanced
    }
}

/// Unicode's white space, and what ICU or an older C library adds to it.
fn may_be_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\x1C'..='\x1F' | '\u{180E}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}
