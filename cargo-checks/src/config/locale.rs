//! Maps a locale's name to what it implies for case conversion and ordering.

use checks_model::Locale;

pub(super) const EXPECTED: &str = "the name of the production database's locale, such as \"C\", \"C.UTF-8\", \"en_US.UTF-8\" or \"de-DE\"";

/// Languages in which some platform pairs `i` with `İ`: by ISO code, and as Windows names them.
const DOTTED_I: &str = "az aze crh ku kur tr tur tt tat azerbaijani azeri tatar turkish";

/// Reads the names that libc, ICU, Windows and PostgreSQL's own provider use.
pub(super) fn parse(name: &str) -> Option<Locale> {
    let name = name.to_ascii_lowercase();
    match name.as_str() {
        "c" | "posix" => return Some(Locale::C),
        "c.utf-8" | "c.utf8" | "pg_c_utf8" | "pg_unicode_fast" => return Some(Locale::CodePoint),
        _ => {}
    }
    let (language, rest) =
        name.split_at(name.find(['_', '-', '.', '@', ' ']).unwrap_or(name.len()));
    let is_code = (2..=3).contains(&language.len()) && language != "utf";
    let is_windows = language.len() > 3 && rest.contains('_');
    if !(is_code || is_windows) || !language.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return None;
    }
    let is_turkic = DOTTED_I.split(' ').any(|dotted| dotted == language);
    Some(if is_turkic { Locale::Unknown } else { Locale::NotTurkish })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(names: &[&str], expected: Option<Locale>) {
        for name in names {
            assert_eq!(parse(name), expected, "{name}");
        }
    }

    #[test]
    fn names_are_read_as_users_know_them() {
        check(&["C", "POSIX"], Some(Locale::C));
        check(&["C.UTF-8", "C.utf8", "PG_UNICODE_FAST"], Some(Locale::CodePoint));
        check(
            &["en_US.UTF-8", "de-DE", "und", "English_United States.1252"],
            Some(Locale::NotTurkish),
        );
        check(
            &["tr_TR", "az-Latn-AZ", "tr_CY.UTF-8", "Turkish_Türkiye.1254"],
            Some(Locale::Unknown),
        );
        check(&["", "UTF-8", "english", "12_US", "C.latin1"], None);
    }
}
