//! Hides the passwords in URLs, connection strings and SQL, before they are shown.

use std::ops::Range;

/// The text with `***` for each password in a URL, a connection string or SQL.
pub fn hide_passwords(text: &str) -> String {
    replace_passwords(text, |_| 3)
}

/// Like [`hide_passwords`], but writes one `*` per byte so that byte offsets are preserved.
pub fn mask_passwords(text: &str) -> String {
    replace_passwords(text, |length| length)
}

fn replace_passwords(text: &str, stars: fn(usize) -> usize) -> String {
    let mut found: Vec<Range<usize>> = in_urls(text).chain(after_keyword(text)).collect();
    found.sort_by_key(|range| range.start);
    let (mut hidden, mut done) = (String::new(), 0);
    for range in found {
        if range.end > done && !range.is_empty() {
            let start = range.start.max(done);
            hidden.push_str(&text[done..start]);
            hidden.push_str(&"*".repeat(stars(range.end - start)));
            done = range.end;
        }
    }
    hidden + &text[done..]
}

/// The passwords in URLs. Each runs from the colon after the user to the last `@`, since people
/// leave `/` and `@` unescaped.
fn in_urls(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut offset = 0;
    text.split_inclusive(char::is_whitespace).filter_map(move |word| {
        let start = offset;
        offset += word.len();
        // A URL that was treated as a file path may have only one slash after its scheme.
        let user = word.find(":/")? + 2;
        let password = user + word[user..].find(':')? + 1;
        let end = password + word[password..].rfind('@')?;
        Some(start + password..start + end)
    })
}

/// The passwords in `password=x`, `password = 'x y'` and `PASSWORD 'x'`.
fn after_keyword(text: &str) -> impl Iterator<Item = Range<usize>> {
    let lower = text.to_ascii_lowercase();
    let mut found: Vec<Range<usize>> = Vec::new();
    for (at, keyword) in lower.match_indices("password") {
        let rest = &text[at + keyword.len()..];
        let value = rest.trim_start_matches([' ', '=']);
        let start = text.len() - value.len();
        if found.last().is_some_and(|last| at < last.end) {
            continue;
        }
        if let Some(quoted) = value.strip_prefix('\'').filter(|_| value.len() < rest.len()) {
            let length = quoted.replace("''", "__").find('\'').unwrap_or(quoted.len());
            found.push(start + 1..start + 1 + length);
        } else if rest.starts_with('=') {
            let length = value.find([' ', '\n', '&', '\'', '"', '`']).unwrap_or(value.len());
            found.push(start..start + length);
        }
    }
    found.into_iter()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        assert_eq!(hide_passwords(text), expected);
        assert_eq!(mask_passwords(text).len(), text.len());
    }

    #[test]
    fn passwords_are_hidden() {
        check("'postgres://me:sé/c@ret@db/shop' found", "'postgres://me:***@db/shop' found");
        check(
            "postgres://db/shop?password=secret&user=me",
            "postgres://db/shop?password=***&user=me",
        );
        check("host=db password='a secret' user=me", "host=db password='***' user=me");
        check("CREATE ROLE me PASSWORD 'it''s' LOGN", "CREATE ROLE me PASSWORD '***' LOGN");
    }

    #[test]
    fn other_text_is_kept() {
        for text in
            ["postgres://me@db:5432/shop", "password text NOT NULL", "a: b@c", "'password' is 'x'"]
        {
            check(text, text);
        }
    }
}
