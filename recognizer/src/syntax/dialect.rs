//! A sqlparser dialect that corrects where its expression grammar differs from PostgreSQL's.

use std::any::TypeId;

use checks_values::TypeUse;
use sqlparser::ast::{
    BinaryOperator, CastKind, DataType, Expr, Function, FunctionArg, FunctionArgExpr,
    FunctionArgOperator, FunctionArgumentList, FunctionArguments, Ident, ObjectName, Value,
};
use sqlparser::dialect::{Dialect, PostgreSqlDialect, Precedence};
use sqlparser::keywords::Keyword;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Token;

use super::{is_word, keyword, type_name};

/// The name given to an argument that is passed as `VARIADIC array`. No real identifier is empty.
pub(crate) const VARIADIC: &str = "";

const STOCK: PostgreSqlDialect = PostgreSqlDialect {};

type Parsed<T = Expr> = Result<T, ParserError>;

/// Expects the tokens of [`tokenize`](super::tokenize). A prefix operator or SYMMETRIC is an
/// `Expr::Prefixed`, a typed literal is a cast, and a type is a `DataType::Custom` or an array.
#[derive(Debug)]
pub(super) struct Postgres;

impl Dialect for Postgres {
    fn dialect(&self) -> TypeId {
        STOCK.dialect()
    }

    fn is_identifier_start(&self, character: char) -> bool {
        STOCK.is_identifier_start(character)
    }

    fn is_identifier_part(&self, character: char) -> bool {
        STOCK.is_identifier_part(character)
    }

    fn prec_value(&self, precedence: Precedence) -> u8 {
        STOCK.prec_value(precedence)
    }

    fn allow_extract_custom(&self) -> bool {
        true
    }

    fn allow_extract_single_quotes(&self) -> bool {
        true
    }

    fn supports_comma_separated_trim(&self) -> bool {
        true
    }

    fn get_next_precedence(&self, parser: &Parser) -> Option<Parsed<u8>> {
        let token = &parser.peek_token_ref().token;
        let precedence = match token {
            Token::CustomBinaryOperator(operator) => match operator.as_str() {
                "^" => Precedence::Caret,
                "*" | "/" | "%" => Precedence::MulDivModOp,
                "+" | "-" => Precedence::PlusMinus,
                "=" | "<>" | "<" | "<=" | ">" | ">=" => Precedence::Eq,
                _ => Precedence::PgOther,
            },
            Token::DoubleColon => Precedence::DoubleColon,
            _ if is_word(token, "isnull") || is_word(token, "notnull") => Precedence::Is,
            _ if keyword(token).is_some_and(is_operator_keyword) => {
                return STOCK.get_next_precedence(parser);
            }
            _ => return Some(Ok(self.prec_unknown())),
        };
        Some(Ok(self.prec_value(precedence)))
    }

    fn parse_prefix(&self, parser: &mut Parser) -> Option<Parsed> {
        let called = parser.peek_nth_token_ref(1).token == Token::LParen;
        match &parser.peek_token_ref().token {
            Token::CustomBinaryOperator(_) => Some(prefixed(parser)),
            Token::Word(word) => match word.keyword {
                Keyword::CASE
                | Keyword::NOT
                | Keyword::NULL
                | Keyword::TRUE
                | Keyword::FALSE
                | Keyword::ARRAY => None,
                Keyword::TRIM
                | Keyword::SUBSTRING
                | Keyword::POSITION
                | Keyword::EXTRACT
                | Keyword::OVERLAY
                    if called =>
                {
                    None
                }
                Keyword::SYMMETRIC => Some(prefixed(parser)),
                Keyword::CAST => Some(standard_cast(parser)),
                _ => Some(named(parser)),
            },
            _ => None,
        }
    }

    fn parse_infix(&self, parser: &mut Parser, left: &Expr, precedence: u8) -> Option<Parsed> {
        let operand = || Box::new(left.clone());
        if parser.consume_token(&Token::DoubleColon) {
            return Some(type_name::parse(parser, TypeUse::Cast).map(|ty| cast(left.clone(), ty)));
        }
        for (word, op) in [(Keyword::AND, BinaryOperator::And), (Keyword::OR, BinaryOperator::Or)] {
            if parser.peek_keyword(word) {
                return Some(chain(parser, left.clone(), word, &op, precedence));
            }
        }
        if parser.parse_keywords(&[Keyword::IS, Keyword::DISTINCT, Keyword::FROM]) {
            return Some(
                parser
                    .parse_subexpr(precedence)
                    .map(|right| Expr::IsDistinctFrom(operand(), Box::new(right))),
            );
        }
        if parser.parse_keywords(&[Keyword::IS, Keyword::NOT, Keyword::DISTINCT, Keyword::FROM]) {
            return Some(
                parser
                    .parse_subexpr(precedence)
                    .map(|right| Expr::IsNotDistinctFrom(operand(), Box::new(right))),
            );
        }
        if eat(parser, "isnull") {
            return Some(Ok(Expr::IsNull(operand())));
        }
        eat(parser, "notnull").then(|| Ok(Expr::IsNotNull(operand())))
    }
}

pub(super) fn is_operator_keyword(word: Keyword) -> bool {
    use Keyword as K;
    matches!(
        word,
        K::AND
            | K::OR
            | K::NOT
            | K::IS
            | K::IN
            | K::BETWEEN
            | K::LIKE
            | K::ILIKE
            | K::SIMILAR
            | K::AT
            | K::COLLATE
            | K::OVERLAPS
    )
}

/// Takes the next token if it is this word.
pub(super) fn eat(parser: &mut Parser, word: &str) -> bool {
    let found = is_word(&parser.peek_token_ref().token, word);
    if found {
        parser.advance_token();
    }
    found
}

/// Parses a chain of ANDs or ORs into a balanced tree, so that a long chain is not deep.
fn chain(
    parser: &mut Parser,
    first: Expr,
    word: Keyword,
    op: &BinaryOperator,
    precedence: u8,
) -> Parsed {
    let mut operands = vec![first];
    while parser.parse_keyword(word) {
        operands.push(parser.parse_subexpr(precedence)?);
    }
    while operands.len() > 1 {
        let mut rest = std::mem::take(&mut operands).into_iter();
        while let Some(left) = rest.next() {
            operands.push(match rest.next() {
                Some(right) => {
                    Expr::BinaryOp { left: Box::new(left), op: op.clone(), right: Box::new(right) }
                }
                None => left,
            });
        }
    }
    operands.pop().map_or_else(|| parser.expected("an operand", parser.peek_token()), Ok)
}

fn prefixed(parser: &mut Parser) -> Parsed {
    let operator = parser.next_token();
    let prefix = Ident::with_span(operator.span, operator.token.to_string());
    let precedence = match prefix.value.as_str() {
        "+" | "-" => STOCK.prec_value(Precedence::DoubleColon) - 1,
        "symmetric" => STOCK.prec_value(Precedence::Between),
        _ => STOCK.prec_value(Precedence::PgOther),
    };
    Ok(Expr::Prefixed { prefix, value: Box::new(parser.parse_subexpr(precedence)?) })
}

fn standard_cast(parser: &mut Parser) -> Parsed {
    parser.advance_token();
    parser.expect_token(&Token::LParen)?;
    let operand = parser.parse_expr()?;
    parser.expect_keyword(Keyword::AS)?;
    let ty = type_name::parse(parser, TypeUse::Cast)?;
    parser.expect_token(&Token::RParen)?;
    Ok(cast(operand, ty))
}

fn cast(operand: Expr, data_type: DataType) -> Expr {
    Expr::Cast { kind: CastKind::DoubleColon, expr: Box::new(operand), data_type, format: None }
}

/// Parses a typed literal, an identifier or a call. It starts with a word that PostgreSQL does not
/// reserve, even if sqlparser treats that word as a keyword.
fn named(parser: &mut Parser) -> Parsed {
    if let Some(literal) = parser.maybe_parse(typed_literal)? {
        return Ok(literal);
    }
    let mut parts = vec![parser.parse_identifier()?];
    let [period, _, open] = parser.peek_tokens_ref();
    if period.token == Token::Period && open.token == Token::LParen {
        parser.advance_token();
        parts.push(parser.parse_identifier()?);
    }
    if !parser.consume_token(&Token::LParen) {
        return Ok(Expr::Identifier(parts.swap_remove(0)));
    }
    let args = parser.parse_comma_separated0(argument, Token::RParen)?;
    parser.expect_token(&Token::RParen)?;
    Ok(Expr::Function(Function {
        name: ObjectName::from(parts),
        uses_odbc_syntax: false,
        parameters: FunctionArguments::None,
        args: FunctionArguments::List(FunctionArgumentList {
            duplicate_treatment: None,
            args,
            clauses: Vec::new(),
        }),
        within_group: Vec::new(),
        filter: None,
        null_treatment: None,
        over: None,
    }))
}

/// Parses a literal such as `date '2020-01-01'` or `interval '3' day`.
fn typed_literal(parser: &mut Parser) -> Parsed {
    let is_interval = is_word(&parser.peek_token_ref().token, "interval");
    let mut ty = type_name::parse(parser, TypeUse::Literal)?;
    let next = parser.next_token();
    let Token::SingleQuotedString(text) = next.token else {
        return Err(ParserError::ParserError(String::new()));
    };
    if let (true, DataType::Custom(_, modifiers)) = (is_interval, &mut ty)
        && modifiers.is_empty()
    {
        *modifiers = type_name::interval_modifier(parser)?;
    }
    Ok(cast(Expr::Value(Value::SingleQuotedString(text).with_span(next.span)), ty))
}

fn argument(parser: &mut Parser) -> Parsed<FunctionArg> {
    let name = if eat(parser, "variadic") {
        Some(Ident::new(VARIADIC))
    } else if matches!(parser.peek_nth_token_ref(1).token, Token::RArrow | Token::Assignment) {
        let name = parser.parse_identifier()?;
        parser.advance_token();
        Some(name)
    } else {
        None
    };
    let arg = FunctionArgExpr::Expr(parser.parse_expr()?);
    Ok(match name {
        Some(name) => FunctionArg::Named { name, arg, operator: FunctionArgOperator::RightArrow },
        None => FunctionArg::Unnamed(arg),
    })
}
