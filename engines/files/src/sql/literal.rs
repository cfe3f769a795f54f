//! Parses literals: signed numbers, NULL, booleans, strings, and casts of them.

use checks_model::{Scalar, Type};
use checks_script::TokenKind;
use checks_values::{self as sql, Context, TypeUse, Value};

use super::tokens::Tokens;
use super::{string, types};

/// With parentheses, signs and casts nested deeper than this, an expression is not read as a
/// literal.
const MAX_DEPTH: usize = 32;

pub(super) enum Literal<'a> {
    Null,
    /// A string, which takes the type of its column.
    Untyped(&'a str),
    Typed(Value<'a>, Type),
    /// A string that PostgreSQL refuses with this SQLSTATE.
    BadEscape(&'static str),
}

#[derive(Clone, Copy)]
pub(super) struct LiteralParser<'a, 't> {
    pub cx: &'a Context,
    /// The type of the column that the literal is for, which a cast may name.
    pub column: &'t Type,
}

impl<'a> LiteralParser<'a, '_> {
    /// Reads a literal. Returns `None` if none starts here, and may then have consumed any number
    /// of tokens.
    pub fn read(self, tokens: &mut Tokens<'a>) -> Option<Literal<'a>> {
        self.signed(tokens, MAX_DEPTH)
    }

    fn signed(self, tokens: &mut Tokens<'a>, depth_left: usize) -> Option<Literal<'a>> {
        let mut depth_left = depth_left.checked_sub(1)?;
        let is_negative = tokens.eat("-");
        if !is_negative && !tokens.eat("+") {
            let mut literal = self.primary(tokens, depth_left)?;
            while tokens.at(":") && tokens.eat_all(&[":", ":"]) {
                depth_left = depth_left.checked_sub(1)?;
                literal = self.cast(literal, types::read(tokens, self.column, TypeUse::Cast)?)?;
            }
            return Some(literal);
        }
        // A cast binds tighter than a sign, which otherwise is part of the number.
        let mut ahead = tokens.clone();
        if let Some(digits) = number(&mut ahead).filter(|_| is_negative && !ahead.at(":")) {
            *tokens = ahead;
            return self.number(self.cx.keep_text(&["-", digits].concat()));
        }
        match self.signed(tokens, depth_left)? {
            Literal::Typed(value, Type::Scalar(ty)) if ty.is_number() => Some(Literal::Typed(
                if is_negative { sql::negate(self.cx, value) } else { value },
                Type::Scalar(ty),
            )),
            Literal::Null | Literal::Untyped(_) | Literal::Typed(..) | Literal::BadEscape(_) => {
                None
            }
        }
    }

    fn primary(self, tokens: &mut Tokens<'a>, depth_left: usize) -> Option<Literal<'a>> {
        if let Some(digits) = number(tokens) {
            return self.number(digits);
        }
        if let Some(string) = self.string(tokens) {
            return Some(string);
        }
        if tokens.eat("null") {
            return Some(Literal::Null);
        }
        if tokens.at_any(&["true", "false"]) {
            return Some(Literal::Typed(
                sql::boolean(tokens.next()?.is("true")),
                Type::Scalar(Scalar::Bool),
            ));
        }
        if tokens.eat("(") {
            return self.signed(tokens, depth_left).filter(|_| tokens.eat(")"));
        }
        if tokens.eat_all(&["cast", "("]) {
            let literal = self.signed(tokens, depth_left).filter(|_| tokens.eat("as"))?;
            let ty = types::read(tokens, self.column, TypeUse::Cast).filter(|_| tokens.eat(")"))?;
            return self.cast(literal, ty);
        }
        let ty = if tokens.eat("n") {
            Type::Scalar(Scalar::Bpchar)
        } else {
            types::read(tokens, self.column, TypeUse::Literal)?
        };
        self.cast(self.string(tokens)?, ty)
    }

    fn string(self, tokens: &mut Tokens<'a>) -> Option<Literal<'a>> {
        let first = tokens.peek()?;
        let text = if first.kind == TokenKind::String {
            tokens.next();
            string::text(self.cx, first.text, tokens.backslash_escapes)
        } else if first.is("u") && tokens.text.get(first.span().end..)?.starts_with("&'") {
            let quoted = tokens.nth(2).filter(|token| token.kind == TokenKind::String)?;
            let mut escape = '\\';
            if tokens.eat("uescape") {
                escape = string::text(self.cx, tokens.next()?.text, false).ok()?.parse().ok()?;
            }
            string::text(self.cx, quoted.text, false)
                .and_then(|text| string::unicode(self.cx, text, escape))
        } else {
            return None;
        };
        Some(text.map_or_else(Literal::BadEscape, Literal::Untyped))
    }

    /// Types a number as the narrowest of integer, bigint and numeric that holds it.
    fn number(self, digits: &'a str) -> Option<Literal<'a>> {
        [Scalar::Int4, Scalar::Int8, Scalar::Numeric].into_iter().find_map(|ty| {
            match sql::input(self.cx, digits, &sql::Type::Scalar(ty)) {
                Value::Error(error)
                    if ty != Scalar::Numeric || error != sql::SqlError::OutOfRange =>
                {
                    None
                }
                value => Some(Literal::Typed(value, Type::Scalar(ty))),
            }
        })
    }

    fn cast(self, literal: Literal<'a>, to: Type) -> Option<Literal<'a>> {
        let lowered = types::lower(&to);
        let value = match literal {
            Literal::Null => sql::NULL,
            Literal::Untyped(text) => sql::cast(self.cx, sql::text(text), &lowered),
            Literal::Typed(Value::Error(_), _) | Literal::BadEscape(_) => return Some(literal),
            Literal::Typed(value, from) if sql::can_cast(&types::lower(&from), &lowered) => {
                sql::cast(self.cx, types::unpadded(value, &from), &lowered)
            }
            Literal::Typed(..) => return None,
        };
        Some(Literal::Typed(value, to))
    }
}

/// Reads an unsigned number, which the lexer may have split into several tokens.
pub(super) fn number<'a>(tokens: &mut Tokens<'a>) -> Option<&'a str> {
    let first = tokens.peek().filter(|token| token.kind == TokenKind::Digits || token.is("."))?;
    let rest = tokens.text.get(first.start..)?;
    let bytes = rest.as_bytes();
    let run = |from: usize, accept: fn(&u8) -> bool| {
        from + bytes[from..].iter().take_while(|byte| accept(byte) || **byte == b'_').count()
    };
    let mut end = run(0, u8::is_ascii_digit);
    match (&bytes[..end], &bytes[end..]) {
        (b"0", [b'x' | b'X' | b'o' | b'O' | b'b' | b'B', ..]) => {
            end = run(2, u8::is_ascii_hexdigit)
        }
        ([], [b'.', b'0'..=b'9', ..]) | ([_, ..], [b'.', ..]) => {
            end = run(end + 1, u8::is_ascii_digit)
        }
        ([], _) => return None,
        _ => {}
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
        bytes[end..]
    {
        end = run(end + 2, u8::is_ascii_digit);
    }
    if end == first.text.len() {
        tokens.next();
    } else {
        tokens.move_to(first.start + end);
    }
    rest.get(..end)
}
