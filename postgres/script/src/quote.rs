//! Quotes identifiers and string literals, so that they are safe to put in SQL.

/// `"name"`.
pub fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// `"schema"."name"`.
pub fn qualified(schema: &str, name: &str) -> String {
    format!("{}.{}", identifier(schema), identifier(name))
}

/// `E'text'`, which means the same whatever `standard_conforming_strings` is.
pub fn literal(text: &str) -> String {
    format!("E{}", standard_literal(&text.replace('\\', "\\\\")))
}

/// `'text'`, in which a backslash is itself only while `standard_conforming_strings` is on.
pub fn standard_literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Lexer;

    #[test]
    fn quoted_text_is_one_token() {
        for text in ["", "a\"b", "it's", "\\", "\\'; --", "a\nb"] {
            for sql in [identifier(text), literal(text), standard_literal(text)] {
                let tokens: Vec<_> = Lexer::new(&sql).map(|token| token.text).collect();
                assert_eq!(tokens, [&sql]);
            }
            assert_eq!(Lexer::new(&identifier(text)).next().unwrap().name().unwrap(), text);
        }
        assert_eq!(literal("a'b\\"), r"E'a''b\\'");
    }
}
