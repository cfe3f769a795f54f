//! Steps through the statements of a function's body.

use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::is_word;

pub(crate) struct Cursor<'a> {
    rest: &'a [TokenWithSpan],
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [TokenWithSpan]) -> Self {
        Self { rest: tokens }
    }

    pub fn rest(&self) -> &'a [TokenWithSpan] {
        self.rest
    }

    /// Takes the tokens before the first one outside parentheses for which `stops` is true, or all
    /// the remaining tokens.
    pub fn until(&mut self, stops: impl Fn(&Token) -> bool) -> &'a [TokenWithSpan] {
        let mut depth = 0_usize;
        let end = self.rest.iter().position(|TokenWithSpan { token, .. }| {
            match token {
                Token::LParen | Token::LBracket => depth += 1,
                Token::RParen | Token::RBracket => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0 && stops(token)
        });
        let (taken, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    pub fn skip(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.eat_if(|token| is_word(token, word))
    }

    pub fn eat_semicolon(&mut self) -> bool {
        self.eat_if(|token| *token == Token::SemiColon)
    }

    pub fn eat_if(&mut self, wanted: impl Fn(&Token) -> bool) -> bool {
        let found = self.rest.first().is_some_and(|next| wanted(&next.token));
        self.skip(usize::from(found));
        found
    }
}
