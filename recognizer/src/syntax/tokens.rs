//! Tokenizes with sqlparser, and corrects the tokens to match PostgreSQL's lexer.

use std::ops::Range;

use sqlparser::dialect::PostgreSqlDialect;
use sqlparser::keywords::Keyword;
use sqlparser::tokenizer::{Location, Span, Token, TokenWithSpan, Tokenizer, Word};

/// Splits text into tokens without white space or comments.
///
/// Names are folded and truncated, every string is a `SingleQuotedString`, and every operator is a
/// `CustomBinaryOperator`, written `schema.op` if it was qualified. Spans count bytes: see
/// [`range`].
pub(crate) fn tokenize(text: &str) -> Option<Vec<TokenWithSpan>> {
    let raw = Tokenizer::new(&PostgreSqlDialect {}, text).tokenize_with_location().ok()?;
    let mut offsets = Offsets { text, offset: 0, location: Location::new(1, 1) };
    let mut tokens = Vec::with_capacity(raw.len());
    let mut operators = 0..0;
    for TokenWithSpan { token, span } in raw {
        let byte_range = offsets.advance(span.start)..offsets.advance(span.end);
        let token_text = text.get(byte_range.clone())?;
        if !matches!(token, Token::Whitespace(_)) && token_text.bytes().all(is_operator_byte) {
            operators =
                if operators.is_empty() { byte_range } else { operators.start..byte_range.end };
            continue;
        }
        // `U&"..."` is a name with Unicode escapes, which sqlparser splits into three tokens.
        let unicode_name = text.get(operators.clone()) == Some("&")
            && token_text.starts_with('"')
            && tokens.last().is_some_and(|last: &TokenWithSpan| is_word(&last.token, "u"));
        if unicode_name {
            return None;
        }
        push_operators(text, std::mem::take(&mut operators), &mut tokens)?;
        let token = match token {
            Token::Whitespace(_) => continue,
            Token::Word(word) => Token::Word(normalize_word(word, tokens.last())),
            Token::EscapedStringLiteral(string) | Token::UnicodeStringLiteral(string) => {
                Token::SingleQuotedString(string)
            }
            // sqlparser counts the next character as part of this operator.
            Token::AmpersandRightAngleBracket => Token::CustomBinaryOperator(
                (token_text.trim_end() == "&>").then(|| "&>".to_owned())?,
            ),
            Token::DollarQuotedString(string) => Token::SingleQuotedString(string.value),
            other => other,
        };
        tokens.push(spanned(token, byte_range));
        join_qualified_operator(&mut tokens);
    }
    push_operators(text, operators, &mut tokens)?;
    Some(tokens)
}

/// The bytes that a span of [`tokenize`] covers.
pub(crate) fn range(span: Span) -> Option<Range<usize>> {
    let offset = |location: Location| usize::try_from(location.column).ok();
    (span.start.line == 1).then_some(offset(span.start)?..offset(span.end)?)
}

/// The bytes from the first token to the last.
pub(crate) fn extent(tokens: &[TokenWithSpan]) -> Option<Range<usize>> {
    Some(range(tokens.first()?.span)?.start..range(tokens.last()?.span)?.end)
}

/// The identifier in a token, whether quoted or not.
pub(crate) fn name(token: &Token) -> Option<&str> {
    match token {
        Token::Word(word) => Some(&word.value),
        _ => None,
    }
}

/// Whether the token is this word, without quotes.
pub(crate) fn is_word(token: &Token, lowercase: &str) -> bool {
    matches!(token, Token::Word(word) if word.quote_style.is_none() && word.value == lowercase)
}

pub(crate) fn is_operator(token: &Token, token_text: &str) -> bool {
    matches!(token, Token::CustomBinaryOperator(operator) if operator == token_text)
}

fn spanned(token: Token, byte_range: Range<usize>) -> TokenWithSpan {
    let location = |offset: usize| Location::new(1, offset as u64);
    TokenWithSpan::new(token, Span::new(location(byte_range.start), location(byte_range.end)))
}

fn is_operator_byte(byte: u8) -> bool {
    b"+-*/<>=~!@#%^&|`?".contains(&byte)
}

fn normalize_word(mut word: Word, before: Option<&TokenWithSpan>) -> Word {
    if word.quote_style.is_none() {
        word.value.make_ascii_lowercase();
    }
    checks_names::truncate(&mut word.value);
    // `op ANY (array)` is parsed as a call, since sqlparser allows only a few operators there.
    if matches!(word.keyword, Keyword::ANY | Keyword::SOME | Keyword::ALL)
        || before.is_some_and(|before| before.token == Token::Period)
    {
        word.keyword = Keyword::NoKeyword;
    }
    word
}

/// A run of operator characters is one operator, except that `a<-1` is `a < -1`.
fn push_operators(text: &str, run: Range<usize>, tokens: &mut Vec<TokenWithSpan>) -> Option<()> {
    let token_text = text.get(run.clone())?;
    if token_text.contains("--") || token_text.contains("/*") {
        return None;
    }
    let keeps_signs = token_text.contains(['~', '!', '@', '#', '%', '^', '&', '|', '`', '?']);
    let first = if keeps_signs { token_text } else { token_text.trim_end_matches(['+', '-']) };
    let split = run.start + first.len();
    let signs = (split..run.end).map(|index| index..index + 1);
    for byte_range in std::iter::once(run.start..split).chain(signs) {
        let token = match text.get(byte_range.clone())? {
            "" => continue,
            "=>" => Token::RArrow,
            "!=" => Token::CustomBinaryOperator("<>".to_owned()),
            operator => Token::CustomBinaryOperator(operator.to_owned()),
        };
        tokens.push(spanned(token, byte_range));
    }
    Some(())
}

/// Makes one token of a trailing `OPERATOR(schema.op)`.
fn join_qualified_operator(tokens: &mut Vec<TokenWithSpan>) {
    if let [.., keyword, open, schema, period, operator, close] = tokens.as_slice()
        && close.token == Token::RParen
        && is_word(&keyword.token, "operator")
        && (&open.token, &period.token) == (&Token::LParen, &Token::Period)
        && let (Some(schema), Token::CustomBinaryOperator(operator)) =
            (name(&schema.token), &operator.token)
    {
        let token = Token::CustomBinaryOperator(format!("{schema}.{operator}"));
        let joined = TokenWithSpan::new(token, keyword.span.union(&close.span));
        tokens.truncate(tokens.len() - 6);
        tokens.push(joined);
    }
}

/// Turns ascending lines and columns into byte offsets.
struct Offsets<'a> {
    text: &'a str,
    offset: usize,
    location: Location,
}

impl Offsets<'_> {
    fn advance(&mut self, to: Location) -> usize {
        for character in self.text[self.offset..].chars() {
            if self.location >= to {
                break;
            }
            self.offset += character.len_utf8();
            let Location { line, column } = self.location;
            self.location = if character == '\n' {
                Location::new(line + 1, 1)
            } else {
                Location::new(line, column + 1)
            };
        }
        self.offset
    }
}
