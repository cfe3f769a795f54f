//! A name pattern in the config, which may match many objects.

use super::Spanned;

/// A suffix of `schema.table.member`, with any number of its parts. `*` and `?` are wildcards
/// within a part, and double quotes make any character literal.
pub(crate) struct Selector {
    pub written: Spanned,
    parts: Vec<Vec<Token>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Plain(char),
    AnyOne,
    AnySequence,
}

impl Selector {
    pub(super) fn new(written: Spanned) -> Self {
        let (mut parts, mut part, mut quoted) = (Vec::new(), Vec::new(), false);
        let mut characters = written.text.chars().peekable();
        while let Some(character) = characters.next() {
            match character {
                '"' if quoted && characters.next_if_eq(&'"').is_some() => {
                    part.push(Token::Plain('"'))
                }
                '"' => quoted = !quoted,
                '.' if !quoted => parts.push(std::mem::take(&mut part)),
                '?' if !quoted => part.push(Token::AnyOne),
                '*' if !quoted => part.push(Token::AnySequence),
                _ => part.push(Token::Plain(character)),
            }
        }
        parts.push(part);
        Self { written, parts }
    }

    /// `path` is an object's whole name, outermost part first.
    pub fn matches<T: AsRef<str>>(&self, path: &[T]) -> bool {
        let mut pairs = self.parts.iter().rev().zip(path.iter().rev());
        (self.parts.len() <= path.len() && pairs.all(|(part, name)| fits(part, name.as_ref())))
            || path.last().is_some_and(|name| name.as_ref() == self.written.text)
    }

    /// The last parts of `path`, as many as this selector has, to suggest as a correction.
    pub fn shorten<T: AsRef<str>>(&self, path: &[T]) -> String {
        let kept = path.iter().skip(path.len().saturating_sub(self.parts.len()));
        kept.map(AsRef::as_ref).collect::<Vec<_>>().join(".")
    }

    pub fn is_qualified(&self) -> bool {
        self.parts.len() > 1
    }
}

/// Matches one part as a glob. Only the latest `*` is ever retried, which bounds the work by the
/// product of the lengths.
fn fits(mut pattern: &[Token], name: &str) -> bool {
    let mut rest = name.chars();
    let mut retry = None;
    loop {
        if let [Token::AnySequence, after @ ..] = pattern {
            pattern = after;
            retry = Some((pattern, rest.clone()));
            continue;
        }
        match (pattern, rest.next()) {
            ([], None) => return true,
            ([token, after @ ..], Some(next))
                if [Token::AnyOne, Token::Plain(next)].contains(token) =>
            {
                pattern = after
            }
            _ => {
                let Some((after, from)) = &mut retry else {
                    return false;
                };
                if from.next().is_none() {
                    return false;
                }
                (pattern, rest) = (*after, from.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(text: &str, path: &[&str], expected: bool) {
        assert_eq!(
            Selector::new(Spanned { text: text.into(), span: None }).matches(path),
            expected
        );
    }

    #[test]
    fn a_selector_is_the_end_of_a_name() {
        check("title", &["public", "film", "title"], true);
        check("film.title", &["public", "film", "title"], true);
        check("audit.film.title", &["public", "film", "title"], false);
        check("film", &["public", "film", "title"], false);
        check("x.public.film", &["public", "film"], false);
    }

    #[test]
    fn wildcards_stay_within_a_part() {
        check("tmp_*", &["public", "tmp_a"], true);
        check("tmp_*", &["tmp_a", "film"], false);
        check("*.*_p?_*é", &["public", "a_p_p1_éé"], true);
        check("*a*b", &["aab_"], false);
    }

    #[test]
    fn quotes_make_characters_plain() {
        check("\"a.b\".\"c\"\"*\"", &["a.b", "c\"*"], true);
        check("\"*\"", &["film"], false);
        check("a.b", &["public", "a.b"], true);
    }
}
