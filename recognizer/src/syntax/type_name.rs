//! The names of types, with the standard's spellings turned into those of `pg_type`.

use sqlparser::ast::{ArrayElemTypeDef, DataType, Ident, ObjectName, TypeModifier};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Token;

use super::dialect::eat;
use super::is_operator;

pub(super) const INTERVAL_FIELDS: [&str; 6] = ["year", "month", "day", "hour", "minute", "second"];

/// Gives a `DataType::Custom`, or an array of one.
pub(super) fn parse(parser: &mut Parser) -> Result<DataType, ParserError> {
    let first = parser.parse_identifier()?;
    let mut modifiers = Vec::new();
    let name = if parser.consume_token(&Token::Period) {
        let name = parser.parse_identifier()?;
        modifiers = parse_modifiers(parser)?;
        vec![first, name]
    } else if let Some(name) = standard(parser, &first, &mut modifiers)? {
        vec![Ident::new("pg_catalog"), Ident::with_span(first.span, name)]
    } else {
        vec![first]
    };
    let ty = DataType::Custom(
        ObjectName::from(name),
        modifiers.into_iter().map(TypeModifier::String).collect(),
    );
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

/// Reads what follows the first word, and gives the built-in type that the words name, if any.
fn standard(
    parser: &mut Parser,
    first: &Ident,
    modifiers: &mut Vec<String>,
) -> Result<Option<&'static str>, ParserError> {
    let word = if first.quote_style.is_none() {
        first.value.as_str()
    } else {
        ""
    };
    let varying = matches!(word, "character" | "char" | "bit") && eat(parser, "varying");
    if word == "interval" {
        while let Some(field) = INTERVAL_FIELDS
            .into_iter()
            .chain(["to"])
            .find(|field| eat(parser, field))
        {
            modifiers.push(field.to_owned());
        }
    }
    modifiers.extend(parse_modifiers(parser)?);
    let zoned = matches!(word, "time" | "timestamp") && zoned(parser);
    Ok(Some(match word {
        "boolean" => "bool",
        "smallint" => "int2",
        "int" | "integer" => "int4",
        "bigint" => "int8",
        "real" => "float4",
        "double" if eat(parser, "precision") => "float8",
        "float" => match modifiers.pop().and_then(|bits| bits.parse::<u8>().ok()) {
            Some(..=24) => "float4",
            Some(_) | None => "float8",
        },
        "dec" | "decimal" | "numeric" => "numeric",
        "bit" if varying => "varbit",
        _ if varying => "varchar",
        "varchar" => "varchar",
        "character" | "char" => {
            if modifiers.is_empty() {
                modifiers.push("1".to_owned());
            }
            "bpchar"
        }
        "time" if zoned => "timetz",
        "time" => "time",
        "timestamp" if zoned => "timestamptz",
        "timestamp" => "timestamp",
        "interval" => "interval",
        _ => return Ok(None),
    }))
}

fn zoned(parser: &mut Parser) -> bool {
    let with = eat(parser, "with");
    (with || eat(parser, "without")) && eat(parser, "time") && eat(parser, "zone") && with
}

fn parse_modifiers(parser: &mut Parser) -> Result<Vec<String>, ParserError> {
    if !parser.consume_token(&Token::LParen) {
        return Ok(Vec::new());
    }
    let modifiers = parser.parse_comma_separated(|parser| {
        let token = parser.next_token().token;
        Ok(if is_operator(&token, "-") {
            format!("-{}", parser.next_token().token)
        } else {
            token.to_string()
        })
    })?;
    parser.expect_token(&Token::RParen)?;
    Ok(modifiers)
}
