//! Skips an expression that is not a literal, detecting only the typos that are common in rows.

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

/// The kind of list that an expression is in, which decides where the expression ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ListKind {
    /// A row of `VALUES`, where no column is in scope.
    Values,
    /// The row in `SET (a, b) = (...)`.
    SetRow,
    /// The list of assignments after `SET`.
    Set,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    /// The start, or an operator.
    Nothing,
    Word,
    Literal,
    Group,
}

impl ListKind {
    pub fn is_at_end(self, tokens: &Tokens<'_>) -> bool {
        tokens.is_done()
            || tokens.at_any(&[",", ")"])
            || (self == Self::Set && tokens.at_any(CLAUSES))
    }
}

pub(super) fn skip(tokens: &mut Tokens<'_>, list_kind: ListKind) -> Result<(), Skip> {
    let mut previous = Previous::Nothing;
    while let Some(token) = tokens.peek().filter(|_| !list_kind.is_at_end(tokens)) {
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

/// Whether the value is a bare name, such as `"text"` from another SQL dialect. In `VALUES` it
/// cannot refer to anything.
pub(super) fn is_lone_name(mut tokens: Tokens<'_>) -> bool {
    !tokens.at_any(KEYWORD_VALUES) && tokens.name().is_ok() && ListKind::Values.is_at_end(&tokens)
}
