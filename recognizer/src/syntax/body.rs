//! The bodies of functions that do nothing but choose an expression to return.

use checks_catalog as catalog;
use checks_model::Reason;
use sqlparser::ast::Expr;
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::{Cursor, is_word, parse, tokenize, top_level};
use crate::limits::MAX_EXPRESSION_DEPTH;

#[derive(Debug)]
pub(crate) struct Body {
    pub statements: Vec<Statement>,
    /// The server resolved its names when the function was created.
    pub is_printed: bool,
}

#[derive(Debug)]
pub(crate) enum Statement {
    Return(Box<Expr>),
    If {
        arms: Vec<(Expr, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
}

impl Body {
    pub fn read(function: &catalog::Function) -> Result<Self, Reason> {
        let shown = crate::types::shown(&function.name);
        let (text, is_printed) = match (&function.body, function.language.as_str()) {
            (Some(catalog::Body::Standard(text)), _) => (text, true),
            (Some(catalog::Body::Source(text)), "sql" | "plpgsql") => (text, false),
            (None, _) if function.extension.is_some() => return Err(Reason::Function(shown)),
            (None | Some(catalog::Body::Source(_)), language) => {
                return Err(Reason::Language {
                    function: shown,
                    language: language.to_owned(),
                });
            }
        };
        let tokens = tokenize(text).ok_or(Reason::Syntax)?;
        let mut reader = Reader {
            cursor: Cursor::new(&tokens),
            function: shown,
        };
        let statements = if function.language == "sql" {
            reader.sql()?
        } else {
            reader.block()?
        };
        while reader.cursor.eat_semicolon() {}
        reader.require(reader.cursor.rest().is_empty())?;
        Ok(Self {
            statements,
            is_printed,
        })
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    function: String,
}

impl Reader<'_> {
    fn sql(&mut self) -> Result<Vec<Statement>, Reason> {
        let atomic = self.cursor.eat("begin") && self.cursor.eat("atomic");
        if !self.cursor.eat("return") && !self.cursor.eat("select") {
            return Err(Reason::SubSelect);
        }
        let mut tokens = self.cursor.until(|token| *token == Token::SemiColon);
        let is_distinct = |at: usize| at > 0 && is_word(&tokens[at - 1].token, "distinct");
        let clauses = [
            "from",
            "where",
            "union",
            "intersect",
            "except",
            "limit",
            "having",
        ];
        if top_level(tokens)
            .any(|(at, token)| clauses.iter().any(|word| is_word(token, word)) && !is_distinct(at))
        {
            return Err(Reason::SubSelect);
        }
        if let [expression @ .., keyword, _alias] = tokens
            && is_word(&keyword.token, "as")
        {
            tokens = expression;
        }
        self.cursor.eat_semicolon();
        if atomic {
            self.expect("end")?;
        }
        Ok(vec![Statement::Return(Box::new(expression(tokens)?))])
    }

    fn block(&mut self) -> Result<Vec<Statement>, Reason> {
        self.cursor.eat("declare");
        self.expect("begin")?;
        let statements = self.statements(0)?;
        self.expect("end")?;
        Ok(statements)
    }

    fn statements(&mut self, depth: usize) -> Result<Vec<Statement>, Reason> {
        if depth > MAX_EXPRESSION_DEPTH {
            return Err(Reason::TooDeep);
        }
        let mut statements = Vec::new();
        loop {
            if self.cursor.eat("return") {
                let tokens = self.cursor.until(|token| *token == Token::SemiColon);
                self.require(!tokens.is_empty())?;
                statements.push(Statement::Return(Box::new(expression(tokens)?)));
            } else if self.cursor.eat("if") {
                statements.push(self.conditional(depth)?);
            } else if !self.cursor.eat("null") {
                return Ok(statements);
            }
            let ended = self.cursor.eat_semicolon();
            self.require(ended)?;
        }
    }

    fn conditional(&mut self, depth: usize) -> Result<Statement, Reason> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.cursor.eat("elsif") || self.cursor.eat("elseif") {
            let condition = expression(self.cursor.until(|token| is_word(token, "then")))?;
            self.expect("then")?;
            arms.push((condition, self.statements(depth + 1)?));
        }
        let otherwise = if self.cursor.eat("else") {
            self.statements(depth + 1)?
        } else {
            Vec::new()
        };
        self.expect("end")?;
        self.expect("if")?;
        Ok(Statement::If { arms, otherwise })
    }

    fn expect(&mut self, word: &str) -> Result<(), Reason> {
        let found = self.cursor.eat(word);
        self.require(found)
    }

    fn require(&self, holds: bool) -> Result<(), Reason> {
        if holds {
            Ok(())
        } else {
            Err(Reason::Procedural(self.function.clone()))
        }
    }
}

fn expression(tokens: &[TokenWithSpan]) -> Result<Expr, Reason> {
    parse(tokens).map_err(|obstacle| obstacle.reason)
}
