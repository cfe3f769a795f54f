//! The Rust identifiers that tables and columns get.
//!
//! The emitter and the derive macro run separately and must agree, so both compute names here.
//! Users commit code that contains these names, so the output must never change.

use heck::ToSnakeCase;

/// The most readable Rust name: ASCII, in snake case. Different SQL names may map to the same one.
///
/// The result may be a keyword; see [`is_keyword`].
pub fn preferred(name: &str) -> String {
    if is_plain(name) {
        return name.to_owned();
    }
    let ascii: String = name
        .chars()
        .map(|c| if c.is_ascii() { c.to_string() } else { format!("_u{:04x}_", u32::from(c)) })
        .collect();
    match ascii.to_snake_case() {
        snake if snake.is_empty() => "unnamed".to_owned(),
        snake if snake.starts_with(|c: char| c.is_ascii_digit()) => format!("_{snake}"),
        snake if RESERVED.contains(&snake.as_str()) => format!("{snake}_"),
        snake => snake,
    }
}

/// A Rust name that avoids collisions without knowing the other names in scope: `name` itself if it
/// is already a plain snake-case identifier, and otherwise [`hashed`].
pub fn exact(name: &str) -> String {
    if is_plain(name) {
        return name.to_owned();
    }
    hashed(name)
}

/// The preferred name with a hash of the original.
pub fn hashed(name: &str) -> String {
    // FNV-1a, since std's hashers may change between releases.
    let hash = name
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}_{hash:08x}", preferred(name).trim_end_matches('_'))
}

/// Whether the name must be written `r#name`.
pub fn is_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
        final fn for gen if impl in let loop macro match move mut override priv pub ref return static struct trait \
        true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// These cannot be raw identifiers, and a module named `mod` would be its folder's `mod.rs`.
const RESERVED: [&str; 4] = ["crate", "mod", "self", "super"];

fn is_plain(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_')
        && name.bytes().any(|byte| byte != b'_')
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && !RESERVED.contains(&name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_gives_an_identifier() {
        for (name, expected) in [
            ("user_id", "user_id"),
            ("userId", "user_id"),
            ("type", "type"),
            ("self", "self_"),
            ("Self", "self_"),
            ("mod", "mod_"),
            ("2xl", "_2xl"),
            ("a \"b\" */ {c}", "a_b_c"),
            ("café", "caf_u00e9"),
            ("_", "unnamed"),
            ("?!", "unnamed"),
        ] {
            assert_eq!(preferred(name), expected);
        }
    }

    #[test]
    fn exact_names_are_distinct_and_frozen() {
        assert_eq!(exact("user_id"), "user_id");
        assert_ne!(exact("userId"), exact("UserId"));
        assert_eq!(hashed("a"), "a_e40c292c");
    }
}
