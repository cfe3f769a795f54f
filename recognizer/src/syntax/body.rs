//! Parses the bodies of functions that only compute a value from their arguments.

use checks_catalog as catalog;
use checks_model::Reason;
use sqlparser::ast::{DataType, Expr};
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::{
    Cursor, inside_parentheses, is_operator, is_word, name, parse, parse_type, tokenize, top_level,
};
use crate::limits::MAX_EXPRESSION_DEPTH;

#[derive(Debug)]
pub(crate) struct Body {
    pub variables: Vec<(String, DataType)>,
    /// Each `ALIAS FOR` declaration: the alias, and the parameter name or `$n` that it stands for.
    pub aliases: Vec<(String, String)>,
    /// The statements, starting with the assignments that initialize variables.
    pub statements: Vec<Statement>,
    /// The body is SQL-standard, so the server resolved its names when the function was created.
    pub is_deparsed: bool,
}

#[derive(Debug)]
pub(crate) enum Statement {
    Return(Box<Expr>),
    Assign(String, Box<Expr>),
    If { arms: Vec<(Expr, Vec<Statement>)>, otherwise: Vec<Statement> },
}

impl Body {
    pub fn read(function: &catalog::Function) -> Result<Self, Reason> {
        let function_name = crate::types::display_name(&function.name);
        let (text, is_deparsed) = match (&function.body, function.language.as_str()) {
            (Some(catalog::Body::Standard(text)), _) => (text, true),
            (Some(catalog::Body::Source(text)), "sql" | "plpgsql") => (text, false),
            (None, _) if function.extension.is_some() => {
                return Err(Reason::Function(function_name));
            }
            (None | Some(catalog::Body::Source(_)), language) => {
                return Err(Reason::Language {
                    function: function_name,
                    language: language.to_owned(),
                });
            }
        };
        let tokens = tokenize(text).ok_or(Reason::Syntax)?;
        let mut parser = BodyParser {
            cursor: Cursor::new(&tokens),
            function: function_name,
            variables: Vec::new(),
            aliases: Vec::new(),
        };
        let statements = if function.language == "sql" { parser.sql()? } else { parser.block()? };
        while parser.cursor.eat_semicolon() {}
        parser.require(parser.cursor.rest().is_empty())?;
        Ok(Self { variables: parser.variables, aliases: parser.aliases, statements, is_deparsed })
    }
}

struct BodyParser<'a> {
    cursor: Cursor<'a>,
    function: String,
    variables: Vec<(String, DataType)>,
    aliases: Vec<(String, String)>,
}

impl<'a> BodyParser<'a> {
    fn sql(&mut self) -> Result<Vec<Statement>, Reason> {
        let is_atomic = self.cursor.eat("begin") && self.cursor.eat("atomic");
        let is_wrapped =
            self.cursor.rest().first().is_some_and(|first| first.token == Token::LParen);
        if !self.cursor.eat("return") && !self.cursor.eat("select") && !is_wrapped {
            return Err(Reason::SubSelect);
        }
        let value = self.value()?;
        if is_atomic {
            self.expect("end")?;
        }
        Ok(vec![Statement::Return(value)])
    }

    fn block(&mut self) -> Result<Vec<Statement>, Reason> {
        let mut statements = Vec::new();
        while !self.cursor.eat("begin") {
            if !self.cursor.eat("declare") {
                statements.extend(self.declaration()?);
            }
        }
        statements.extend(self.statements(0)?);
        self.expect("end")?;
        Ok(statements)
    }

    fn declaration(&mut self) -> Result<Option<Statement>, Reason> {
        let variable = self.name()?;
        if self.cursor.eat("alias") {
            let [_for, target] = self.cursor.until(|token| *token == Token::SemiColon) else {
                return Err(self.procedural());
            };
            let target =
                name(&target.token).map_or_else(|| target.token.to_string(), str::to_owned);
            self.aliases.push((variable.to_owned(), target));
            return self.end_statement().map(|()| None);
        }
        self.cursor.eat("constant");
        let gives_value = |token: &Token| is_assignment(token) || is_word(token, "default");
        let ty =
            parse_type(self.cursor.until(|token| gives_value(token) || *token == Token::SemiColon));
        self.variables.push((variable.to_owned(), ty.ok_or_else(|| self.procedural())?));
        if self.cursor.eat_if(gives_value) {
            return Ok(Some(Statement::Assign(variable.to_owned(), self.value()?)));
        }
        self.end_statement().map(|()| None)
    }

    fn statements(&mut self, depth: usize) -> Result<Vec<Statement>, Reason> {
        if depth > MAX_EXPRESSION_DEPTH {
            return Err(Reason::TooDeep);
        }
        let mut statements = Vec::new();
        loop {
            if self.cursor.eat("return") {
                statements.push(Statement::Return(self.value()?));
            } else if self.cursor.eat("if") {
                statements.push(self.conditional(depth)?);
            } else if self.cursor.eat("null") {
                self.end_statement()?;
            } else if self.cursor.rest().get(1).is_some_and(|second| is_assignment(&second.token)) {
                let variable = self.name()?.to_owned();
                self.cursor.skip(1);
                statements.push(Statement::Assign(variable, self.value()?));
            } else {
                return Ok(statements);
            }
        }
    }

    fn conditional(&mut self, depth: usize) -> Result<Statement, Reason> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.cursor.eat("elsif") || self.cursor.eat("elseif") {
            let condition = expression(self.cursor.until(|token| is_word(token, "then")))?;
            self.expect("then")?;
            arms.push((condition, self.statements(depth + 1)?));
        }
        let otherwise =
            if self.cursor.eat("else") { self.statements(depth + 1)? } else { Vec::new() };
        self.expect("end")?;
        self.expect("if")?;
        self.end_statement()?;
        Ok(Statement::If { arms, otherwise })
    }

    /// Parses the rest of the statement as an expression.
    fn value(&mut self) -> Result<Box<Expr>, Reason> {
        let tokens = self.cursor.until(|token| *token == Token::SemiColon);
        self.cursor.eat_semicolon();
        self.require(!tokens.is_empty())?;
        expression(tokens).map(Box::new)
    }

    fn name(&mut self) -> Result<&'a str, Reason> {
        let found = self.cursor.rest().first().and_then(|next| name(&next.token));
        self.cursor.skip(1);
        found.ok_or_else(|| self.procedural())
    }

    fn end_statement(&mut self) -> Result<(), Reason> {
        let found = self.cursor.eat_semicolon();
        self.require(found)
    }

    fn expect(&mut self, word: &str) -> Result<(), Reason> {
        let found = self.cursor.eat(word);
        self.require(found)
    }

    fn require(&self, holds: bool) -> Result<(), Reason> {
        if holds { Ok(()) } else { Err(self.procedural()) }
    }

    fn procedural(&self) -> Reason {
        Reason::Procedural(self.function.clone())
    }
}

/// Parses the single value of a SELECT that reads no table. PL/pgSQL runs every expression as a
/// SELECT.
fn expression(mut tokens: &[TokenWithSpan]) -> Result<Expr, Reason> {
    if let Some([select, selected @ ..]) = inside_parentheses(tokens)
        && is_word(&select.token, "select")
    {
        tokens = selected;
    }
    let clauses = ["from", "where", "union", "intersect", "except", "limit", "having"];
    let is_distinct = |index: usize| index > 0 && is_word(&tokens[index - 1].token, "distinct");
    if top_level(tokens).any(|(index, token)| {
        clauses.iter().any(|word| is_word(token, word)) && !is_distinct(index)
    }) {
        return Err(Reason::SubSelect);
    }
    if let [value @ .., keyword, _alias] = tokens
        && is_word(&keyword.token, "as")
    {
        tokens = value;
    }
    parse(tokens).map_err(|obstacle| obstacle.reason)
}

fn is_assignment(token: &Token) -> bool {
    *token == Token::Assignment || is_operator(token, "=")
}
