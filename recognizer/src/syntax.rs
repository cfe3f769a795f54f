//! Parses SQL text to sqlparser's AST, following PostgreSQL's grammar where the two differ.

mod body;
mod cursor;
mod dialect;
mod tokens;
mod type_name;

use checks_model::Reason;
use checks_values::TypeUse;
use sqlparser::ast::{DataType, Expr};
use sqlparser::keywords::Keyword;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, TokenWithSpan};

pub(crate) use self::body::{Body, Statement};
pub(crate) use self::cursor::Cursor;
pub(crate) use self::dialect::VARIADIC;
pub(crate) use self::tokens::{extent, is_operator, is_word, name, range, tokenize};
pub(crate) use self::type_name::number as modifier_number;
use crate::limits::MAX_NESTING;
use crate::obstacle::Obstacle;

/// Parses tokens that must be one whole expression.
pub(crate) fn parse(tokens: &[TokenWithSpan]) -> Result<Expr, Obstacle> {
    precheck(tokens)?;
    let mut parser = Parser::new(&dialect::Postgres)
        .with_recursion_limit(2 * MAX_NESTING)
        .with_tokens_with_locations(tokens.to_vec());
    let parsed = parser.parse_expr();
    let stop = parser.peek_token_ref();
    match parsed {
        Ok(expr) if stop.token == Token::EOF => Ok(expr),
        Err(ParserError::RecursionLimitExceeded) => Err(Reason::TooDeep.into()),
        Ok(_) | Err(_) => Err(Obstacle { reason: Reason::Syntax, span: range(stop.span) }),
    }
}

fn parse_type(tokens: &[TokenWithSpan]) -> Option<DataType> {
    let mut parser = Parser::new(&dialect::Postgres).with_tokens_with_locations(tokens.to_vec());
    type_name::parse(&mut parser, TypeUse::Cast)
        .ok()
        .filter(|_| parser.peek_token_ref().token == Token::EOF)
}

/// The operands of the top-level ANDs of an expression that the server printed. Splitting comes
/// before parsing so that a syntax error in one part does not affect the others.
pub(crate) fn conjuncts(tokens: &[TokenWithSpan]) -> Vec<&[TokenWithSpan]> {
    let mut parts = Vec::new();
    let mut pending = vec![(tokens, 0)];
    while let Some((part, depth)) = pending.pop() {
        let inner = inside_parentheses(part).filter(|_| depth < MAX_NESTING);
        let outermost = || {
            top_level(inner.unwrap_or(part))
                .filter_map(|(index, token)| Some((index, keyword(token)?)))
        };
        let splits = depth < MAX_NESTING
            && outermost().any(|(_, word)| word == Keyword::AND)
            && !outermost()
                .any(|(_, word)| matches!(word, Keyword::OR | Keyword::BETWEEN | Keyword::SELECT));
        if !splits {
            parts.push(part);
            continue;
        }
        let mut rest = inner.unwrap_or(part);
        let ands: Vec<_> = outermost().filter(|(_, word)| *word == Keyword::AND).collect();
        for (index, _) in ands.into_iter().rev() {
            pending.push((&rest[index + 1..], depth + 1));
            rest = &rest[..index];
        }
        pending.push((rest, depth + 1));
    }
    parts
}

/// The tokens outside all parentheses, brackets and CASEs, with their indexes.
pub(crate) fn top_level(tokens: &[TokenWithSpan]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0_usize;
    tokens.iter().map(|token| &token.token).enumerate().filter(move |(_, token)| {
        if opens(token) {
            depth += 1;
        } else if closes(token) && depth > 0 {
            depth -= 1;
            return false;
        }
        depth == 0
    })
}

pub(crate) fn keyword(token: &Token) -> Option<Keyword> {
    match token {
        Token::Word(word) if word.keyword != Keyword::NoKeyword => Some(word.keyword),
        _ => None,
    }
}

fn inside_parentheses(tokens: &[TokenWithSpan]) -> Option<&[TokenWithSpan]> {
    let [first, inner @ .., last] = tokens else {
        return None;
    };
    let stays_open = || top_level(inner).all(|(_, token)| !closes(token));
    (first.token == Token::LParen && last.token == Token::RParen && stays_open()).then_some(inner)
}

fn opens(token: &Token) -> bool {
    matches!(token, Token::LParen | Token::LBracket) || keyword(token) == Some(Keyword::CASE)
}

fn closes(token: &Token) -> bool {
    matches!(token, Token::RParen | Token::RBracket) || keyword(token) == Some(Keyword::END)
}

/// Rejects what must not reach the parser: queries, whole-row references, and trees too deep to
/// walk or drop.
fn precheck(tokens: &[TokenWithSpan]) -> Result<(), Obstacle> {
    let mut level = Level::default();
    let mut outer = Vec::new();
    for (index, TokenWithSpan { token, span }) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &tokens[before].token);
        let refuse = |reason| Err(Obstacle { reason, span: range(*span) });
        if opens(token) {
            level.chain += 1;
            outer.push(std::mem::take(&mut level));
        } else if closes(token) {
            let inner = level.depth();
            level = outer.pop().unwrap_or_default();
            level.operand = level.operand.max(inner);
        } else {
            match (token, keyword(token)) {
                (_, Some(Keyword::SELECT | Keyword::TABLE)) => return refuse(Reason::SubSelect),
                (_, Some(Keyword::AND)) if level.in_between => level.in_between = false,
                (Token::Comma, _)
                | (
                    _,
                    Some(
                        Keyword::AND | Keyword::OR | Keyword::WHEN | Keyword::THEN | Keyword::ELSE,
                    ),
                ) => {
                    level = Level { deepest: level.depth(), ..Level::default() };
                }
                _ if is_operator(token, "*") && before == Some(&Token::Period) => {
                    return refuse(Reason::Reference("the whole row".to_owned()));
                }
                (Token::CustomBinaryOperator(_) | Token::DoubleColon | Token::Period, _) => {
                    level.chain += 1
                }
                _ if is_word(token, "isnull") || is_word(token, "notnull") => level.chain += 1,
                (_, Some(word)) => {
                    level.chain += usize::from(dialect::is_operator_keyword(word));
                    level.in_between |= word == Keyword::BETWEEN;
                }
                _ => {}
            }
        }
        if outer.len() + level.depth() > MAX_NESTING {
            return Err(Reason::TooDeep.into());
        }
    }
    Ok(())
}

/// An upper bound on the tree depth of the tokens inside one pair of parentheses.
#[derive(Default)]
struct Level {
    /// The greatest depth among the list items that have ended.
    deepest: usize,
    /// The number of operators in the current item.
    chain: usize,
    /// The depth of the deepest parenthesized group in the current item.
    operand: usize,
    in_between: bool,
}

impl Level {
    fn depth(&self) -> usize {
        self.deepest.max(self.chain + self.operand)
    }
}
