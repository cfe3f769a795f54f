//! Parses the names of types. sqlparser's own grammar for them is not PostgreSQL's.

use checks_values::{Spelling, TypeTokens, TypeUse, read_interval_modifier, read_standard_type};
use sqlparser::ast::{ArrayElemTypeDef, DataType, Ident, ObjectName, TypeModifier};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Token;

use super::dialect::eat;
use super::{is_operator, is_word};

/// Parses a type into a `DataType::Custom` with its `pg_type` name, or an array of such a type.
pub(super) fn parse(parser: &mut Parser, used: TypeUse) -> Result<DataType, ParserError> {
    let first = parser.parse_identifier()?;
    let (name, modifiers) = if parser.consume_token(&Token::Period) {
        (vec![first, parser.parse_identifier()?], parse_modifiers(parser)?)
    } else {
        let keyword = if first.quote_style.is_none() { first.value.as_str() } else { "" };
        match read_standard_type(keyword, &mut AfterName(parser), used) {
            Spelling::Standard(name, numbers) => (
                vec![Ident::new("pg_catalog"), Ident::with_span(first.span, name)],
                modifiers(numbers),
            ),
            Spelling::Name => (vec![first], parse_modifiers(parser)?),
            Spelling::Malformed => return Err(malformed()),
        }
    };
    let ty = DataType::Custom(ObjectName::from(name), modifiers);
    let mut is_array = eat(parser, "array");
    while parser.consume_token(&Token::LBracket) {
        if matches!(parser.peek_token_ref().token, Token::Number(..)) {
            parser.advance_token();
        }
        parser.expect_token(&Token::RBracket)?;
        is_array = true;
    }
    Ok(if is_array {
        DataType::Array(ArrayElemTypeDef::SquareBracket(Box::new(ty), None))
    } else {
        ty
    })
}

/// Parses the fields and precision that may follow the text of an `interval` literal.
pub(super) fn interval_modifier(parser: &mut Parser) -> Result<Vec<TypeModifier>, ParserError> {
    read_interval_modifier(&mut AfterName(parser)).map(modifiers).ok_or_else(malformed)
}

struct AfterName<'p, 'a>(&'p mut Parser<'a>);

impl TypeTokens for AfterName<'_, '_> {
    fn eat_keywords(&mut self, keywords: &[&str]) -> bool {
        let mut ahead = keywords.iter().enumerate();
        ahead.all(|(index, keyword)| is_word(&self.0.peek_nth_token_ref(index).token, keyword))
            && keywords.iter().all(|keyword| eat(self.0, keyword))
    }

    fn eat_modifiers(&mut self) -> Option<Vec<i32>> {
        parse_modifiers(self.0).ok()?.iter().map(number).collect()
    }
}

pub(crate) fn number(modifier: &TypeModifier) -> Option<i32> {
    if let TypeModifier::Number(digits, _) = modifier { digits.parse().ok() } else { None }
}

fn modifiers(numbers: Vec<i32>) -> Vec<TypeModifier> {
    numbers.iter().map(|number| TypeModifier::Number(number.to_string(), false)).collect()
}

fn malformed() -> ParserError {
    ParserError::ParserError("a type's modifier is malformed".to_owned())
}

fn parse_modifiers(parser: &mut Parser) -> Result<Vec<TypeModifier>, ParserError> {
    if !parser.consume_token(&Token::LParen) {
        return Ok(Vec::new());
    }
    let modifiers = parser.parse_comma_separated(|parser| {
        Ok(match parser.next_token().token {
            Token::Number(digits, _) => TypeModifier::Number(digits, false),
            sign if is_operator(&sign, "-") => {
                TypeModifier::Number(format!("-{}", parser.next_token().token), false)
            }
            other => TypeModifier::String(other.to_string()),
        })
    })?;
    parser.expect_token(&Token::RParen)?;
    Ok(modifiers)
}
