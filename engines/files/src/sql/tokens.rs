//! A cursor over the tokens of one statement.

use checks_script::{Lexer, Token, TokenKind};

use crate::finding::Skip;
use crate::position::Span;

/// The characters that a word processor substitutes for spaces and quotes.
const LOOKALIKES: [char; 5] = ['\u{a0}', '‘', '’', '“', '”'];

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    /// The script's text, up to the end of this statement.
    pub text: &'a str,
    pub backslash_escapes: bool,
    lexer: Lexer<'a>,
    next: Option<Token<'a>>,
    /// The end offset of the last token taken.
    end: usize,
}

/// A possibly qualified name, folded to lower case unless it is quoted.
pub(super) struct Name {
    pub schema: Option<String>,
    pub name: String,
    pub span: Span,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, span: Span, backslash_escapes: bool) -> Self {
        let text = text.get(..span.end).unwrap_or(text);
        let mut lexer = Lexer::resume(text, span.start, backslash_escapes);
        Self { text, backslash_escapes, next: lexer.next(), lexer, end: span.start }
    }

    /// The tokens of a part of the statement.
    pub fn within(&self, span: Span) -> Self {
        Self::new(self.text, span, self.backslash_escapes)
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.next
    }

    pub fn is_done(&self) -> bool {
        self.next.is_none()
    }

    pub fn at(&self, word: &str) -> bool {
        self.next.is_some_and(|token| token.is(word))
    }

    pub fn at_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.at(word))
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.at(word) && self.next().is_some()
    }

    pub fn eat_any(&mut self, words: &[&str]) -> bool {
        self.at_any(words) && self.next().is_some()
    }

    /// Takes all the words or none.
    pub fn eat_all(&mut self, words: &[&str]) -> bool {
        let mut ahead = self.clone();
        let is_there = words.iter().all(|word| ahead.eat(word));
        if is_there {
            *self = ahead;
        }
        is_there
    }

    pub fn expect(&mut self, word: &str) -> Result<(), Skip> {
        if self.eat(word) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{}`", word.to_ascii_uppercase())))
        }
    }

    /// The span of the next token, or an empty span at the end of the statement.
    pub fn here(&self) -> Span {
        self.next.map_or(Span::at(self.end), |token| token.span().into())
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.end.max(start))
    }

    /// Takes every token that starts before the offset.
    pub fn move_to(&mut self, offset: usize) {
        *self = self.within(Span::new(offset, self.text.len()));
    }

    pub fn unexpected(&self, expected: &str) -> Skip {
        let reason = match self.next {
            Some(token) if token.kind == TokenKind::Unclosed => {
                "this quote or comment is never closed".to_owned()
            }
            Some(token) if token.kind == TokenKind::Word && token.text.contains(LOOKALIKES) => {
                format!(
                    "expected {expected}: SQL takes no curly quote or no-break space for the plain one"
                )
            }
            Some(_) => format!("expected {expected}"),
            None => format!("the statement ends where {expected} is expected"),
        };
        Skip::unreadable(reason, self.here())
    }

    pub fn name(&mut self) -> Result<(String, Span), Skip> {
        let span = self.here();
        let token =
            self.next.filter(|token| matches!(token.kind, TokenKind::Word | TokenKind::QuotedName));
        let mut name =
            token.and_then(|token| token.name()).ok_or_else(|| self.unexpected("a name"))?;
        checks_names::truncate(&mut name);
        self.next();
        Ok((name, span))
    }

    pub fn qualified_name(&mut self) -> Result<Name, Skip> {
        let (mut name, first) = self.name()?;
        let mut schema = None;
        // The database's name may come first.
        for _ in 0..2 {
            if self.eat(".") {
                schema = Some(std::mem::replace(&mut name, self.name()?.0));
            }
        }
        Ok(Name { schema, name, span: self.since(first.start) })
    }

    /// Takes one token or, at an opening bracket, everything through the matching one. Returns the
    /// span between the brackets.
    pub fn skip_one(&mut self) -> Result<Span, Skip> {
        let (first, mut depth) = (self.here(), 0_usize);
        loop {
            let last = self.here();
            if self.at_any(&["(", "["]) {
                depth += 1;
            } else if self.at_any(&[")", "]"]) {
                depth = depth
                    .checked_sub(1)
                    .ok_or_else(|| Skip::unreadable("this closes nothing", last))?;
            } else if self.next.is_none_or(|token| token.kind == TokenKind::Unclosed) {
                return Err(self.unexpected("`)`"));
            }
            self.next();
            if depth == 0 {
                return Ok(Span::new(first.end, last.start.max(first.end)));
            }
        }
    }

    /// Skips to one of these words outside brackets, or to the end.
    pub fn skip_to(&mut self, words: &[&str]) -> Result<(), Skip> {
        while !self.is_done() && !self.at_any(words) {
            self.skip_one()?;
        }
        Ok(())
    }

    /// Skips the unchecked rest of a statement. Fails if that holds another `INSERT` or `UPDATE`,
    /// which means that a semicolon is missing.
    pub fn finish(&mut self) -> Result<(), Skip> {
        loop {
            self.skip_to(&["insert", "update"])?;
            if self.is_done() {
                return Ok(());
            }
            let (word, mut ahead) = (self.here(), self.clone());
            let is_update = |ahead: &mut Self| {
                ahead.eat("update")
                    && !ahead.at("set")
                    && ahead.qualified_name().is_ok()
                    && ahead.at("set")
            };
            if ahead.eat_all(&["insert", "into"]) || is_update(&mut ahead) {
                return Err(Skip::unreadable("expected `;` before this", word));
            }
            self.next();
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let token = std::mem::replace(&mut self.next, self.lexer.next())?;
        self.end = token.span().end;
        Some(token)
    }
}
