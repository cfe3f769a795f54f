//! The length limit of PostgreSQL identifiers and, with the `rust` feature, the Rust names that
//! they map to.

#[cfg(feature = "rust")]
mod rust;

#[cfg(feature = "rust")]
pub use rust::{exact, hashed, is_keyword, preferred};

/// PostgreSQL truncates an identifier to this many bytes (`NAMEDATALEN - 1`).
pub const MAX_IDENTIFIER_BYTES: usize = 63;

/// Truncates an identifier as PostgreSQL does, without splitting a character.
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
