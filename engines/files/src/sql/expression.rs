//! Passes over an expression that is no literal, noticing only the slips that people make in rows.

use checks_script::TokenKind;

use super::literal;
use super::tokens::Tokens;
use crate::finding::Skip;

/// What may follow the assignments of an `UPDATE`.
pub(super) const CLAUSES: &[&str] = &["from", "where", "returning"];

/// The words that may follow a complete operand.
const CONNECTIVES: &[&str] = &[
    "and", "array", "at", "between", "collate", "day", "else", "end", "escape", "filter", "hour",
    "ilike", "in", "is", "isnull", "like", "minute", "month", "not", "notnull", "operator", "or",
    "over", "overlaps", "second", "similar", "then", "to", "uescape", "when", "with", "within",
    "without", "year",
];

/// The words that are values by themselves.
const KEYWORD_VALUES: &[&str] = &[
    "current_catalog",
    "current_date",
    "current_role",
    "current_schema",
    "current_time",
    "current_timestamp",
    "current_user",
    "false",
    "localtime",
    "localtimestamp",
    "null",
    "session_user",
    "system_user",
    "true",
    "user",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// In a row of `VALUES`, where no column is in sight.
    Inserted,
    /// In a row that `SET` assigns.
    Listed,
    /// In the list after `SET`.
    Assignment,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    /// The start, or an operator.
    Nothing,
    Word,
    Literal,
    Group,
}

impl Ending {
    pub fn is_at(self, tokens: &Tokens<'_>) -> bool {
        tokens.is_done()
            || tokens.at_any(&[",", ")"])
            || (self == Self::Assignment && tokens.at_any(CLAUSES))
    }
}

pub(super) fn skip(tokens: &mut Tokens<'_>, ending: Ending) -> Result<(), Skip> {
    let mut previous = Previous::Nothing;
    while let Some(token) = tokens.peek().filter(|_| !ending.is_at(tokens)) {
        let after_operand = matches!(previous, Previous::Literal | Previous::Group);
        let is_out_of_place = match token.kind {
            TokenKind::Word | TokenKind::QuotedName => after_operand && !tokens.at_any(CONNECTIVES),
            // A type with a modifier may come before its string.
            TokenKind::String => previous == Previous::Literal,
            TokenKind::Digits | TokenKind::Parameter => after_operand,
            TokenKind::Symbol => token.is("(") && after_operand,
            TokenKind::Unclosed => true,
        };
        if is_out_of_place {
            return Err(
                tokens.unexpected("`,` or an operator (a quote within text is written twice)")
            );
        }
        previous = if literal::number(tokens).is_some() {
            Previous::Literal
        } else if tokens.eat_all(&["distinct", "from"]) {
            Previous::Nothing
        } else if tokens.at("operator") {
            tokens.next();
            if tokens.at("(") {
                tokens.skip_one()?;
            }
            Previous::Word
        } else if tokens.eat(".") {
            // Any word may name a field.
            tokens.next();
            Previous::Word
        } else {
            tokens.skip_one()?;
            match token.kind {
                TokenKind::String | TokenKind::Digits => Previous::Literal,
                TokenKind::Word | TokenKind::QuotedName | TokenKind::Parameter => Previous::Word,
                TokenKind::Symbol if token.is("(") || token.is("[") => Previous::Group,
                TokenKind::Symbol | TokenKind::Unclosed => Previous::Nothing,
            }
        };
    }
    if previous == Previous::Nothing { Err(tokens.unexpected("a value")) } else { Ok(()) }
}

/// Whether the value is a name that can refer to nothing, as `"text"` from another dialect is.
pub(super) fn is_lone_name(mut tokens: Tokens<'_>) -> bool {
    !tokens.at_any(KEYWORD_VALUES) && tokens.name().is_ok() && Ending::Inserted.is_at(&tokens)
}
