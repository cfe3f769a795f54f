//! PostgreSQL's identifiers: how long they may be and, with the feature `rust`, what they are
//! called in Rust.

#[cfg(feature = "rust")]
mod rust;

#[cfg(feature = "rust")]
pub use rust::{exact, hashed, is_keyword, preferred};

/// PostgreSQL cuts an identifier to this many bytes (`NAMEDATALEN - 1`).
pub const MAX_IDENTIFIER_BYTES: usize = 63;

/// Cuts an identifier as PostgreSQL does, which never splits a character.
pub fn truncate(identifier: &mut String) {
    identifier.truncate(identifier.floor_char_boundary(MAX_IDENTIFIER_BYTES));
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_long_identifier_loses_whole_characters() {
        for (given, kept) in [("a".repeat(64), "a".repeat(63)), ("é".repeat(32), "é".repeat(31))]
        {
            let mut identifier = given;
            super::truncate(&mut identifier);
            assert_eq!(identifier, kept);
        }
    }
}
