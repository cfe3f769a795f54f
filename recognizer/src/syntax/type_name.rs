//! The names of types, with the standard's spellings turned into those of `pg_type`.

use sqlparser::ast::{ArrayElemTypeDef, DataType, Ident, ObjectName, TypeModifier};
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::Token;

use super::dialect::eat;
use super::is_operator;

/// With their bits in an interval's modifier.
const INTERVAL_FIELDS: [(&str, i32); 6] =
    [("year", 2), ("month", 1), ("day", 3), ("hour", 10), ("minute", 11), ("second", 12)];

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

/// Reads what follows the first word, and gives the built-in type that the words name, if any.
fn standard(
    parser: &mut Parser,
    first: &Ident,
    modifiers: &mut Vec<TypeModifier>,
) -> Result<Option<&'static str>, ParserError> {
    let word = if first.quote_style.is_none() { first.value.as_str() } else { "" };
    let varying = matches!(word, "character" | "char" | "bit") && eat(parser, "varying");
    *modifiers =
        if word == "interval" { interval_modifier(parser)? } else { parse_modifiers(parser)? };
    let zoned = matches!(word, "time" | "timestamp") && zoned(parser);
    Ok(Some(match word {
        "boolean" => "bool",
        "smallint" => "int2",
        "int" | "integer" => "int4",
        "bigint" => "int8",
        "real" => "float4",
        "double" if eat(parser, "precision") => "float8",
        "float" => match modifiers.pop().as_ref().and_then(number) {
            Some(..=24) => "float4",
            Some(_) | None => "float8",
        },
        "dec" | "decimal" | "numeric" => "numeric",
        "bit" if varying => "varbit",
        _ if varying => "varchar",
        "varchar" => "varchar",
        "character" | "char" => {
            if modifiers.is_empty() {
                modifiers.push(modifier(1));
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
    let without = !with && eat(parser, "without");
    if with || without {
        eat(parser, "time");
        eat(parser, "zone");
    }
    with
}

/// What may follow `interval`, as the one number that the catalog would have for it.
pub(super) fn interval_modifier(parser: &mut Parser) -> Result<Vec<TypeModifier>, ParserError> {
    let field =
        |parser: &mut Parser| INTERVAL_FIELDS.iter().position(|(word, _)| eat(parser, word));
    let fields = field(parser).map(|first| {
        let last = if eat(parser, "to") { field(parser).unwrap_or(first) } else { first };
        INTERVAL_FIELDS.iter().take(last + 1).skip(first).map(|(_, bit)| 1 << bit).sum::<i32>()
    });
    let precision = parse_modifiers(parser)?.first().and_then(number);
    let raw =
        fields.unwrap_or(0x7fff) << 16 | precision.map_or(0xffff, |digits| digits.clamp(0, 6));
    Ok(fields.or(precision).map(|_| modifier(raw)).into_iter().collect())
}

/// The unit of a bare number in an interval with this modifier.
pub(crate) fn last_interval_field(modifier: i32) -> &'static str {
    let last = INTERVAL_FIELDS.iter().rfind(|(_, bit)| (modifier >> 16) & (1 << bit) != 0);
    last.map_or("second", |(word, _)| word)
}

pub(crate) fn number(modifier: &TypeModifier) -> Option<i32> {
    if let TypeModifier::Number(digits, _) = modifier { digits.parse().ok() } else { None }
}

fn modifier(number: i32) -> TypeModifier {
    TypeModifier::Number(number.to_string(), false)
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
