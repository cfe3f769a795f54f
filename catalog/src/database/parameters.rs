//! Puts the values of a query's parameters into its text.

use std::borrow::Cow;

use checks_script::{Lexer, TokenKind, quote};

use super::DatabaseError;

/// Replaces `$1`, `$2`... with literals, because sqlx uses the text format only for statements
/// without parameters.
pub(super) fn bind<'a>(
    sql: &'a str,
    parameters: &[Option<&str>],
) -> Result<Cow<'a, str>, DatabaseError> {
    if parameters.is_empty() {
        return Ok(Cow::Borrowed(sql));
    }
    let mut bound = String::new();
    let mut copied = 0;
    for token in Lexer::new(sql).filter(|token| token.kind == TokenKind::Parameter) {
        let number = token.text.trim_start_matches('$').parse::<usize>().ok();
        let value = number
            .and_then(|number| parameters.get(number.checked_sub(1)?))
            .ok_or(DatabaseError::Unsendable { reason: "a parameter has no value" })?;
        bound.push_str(sql.get(copied..token.start).unwrap_or_default());
        bound.push_str(
            &value
                .map_or_else(|| " NULL ".to_owned(), |text| format!(" {} ", quote::literal(text))),
        );
        copied = token.span().end;
    }
    bound.push_str(sql.get(copied..).unwrap_or_default());
    Ok(Cow::Owned(bound))
}
