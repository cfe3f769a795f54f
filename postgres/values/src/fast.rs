//! Fast paths for the values of a valid row, with few branches that depend on the data.
//!
//! Lengths vary from row to row, so a loop over a short text costs more in mispredicted exits than
//! in work. These functions read a fixed number of overlapping blocks instead.

use crate::{Scalar, Type, Value, Width};

/// Assigns text or an integer to a column. Returns the value as the column would store it and
/// whether it fits unchanged, or `None` for other types. If it does not fit,
/// [`assign`](crate::assign) gives the real result.
///
/// The variant of the result does not depend on the data, so the optimizer can simplify the rules
/// that follow. With `skip_nul_scan`, the caller rules out NUL by other means.
#[inline(always)]
pub fn try_assign_fast<'a>(
    value: Value<'a>,
    ty: &Type,
    skip_nul_scan: bool,
) -> Option<(Value<'a>, bool)> {
    let Type::Scalar(scalar) = *ty else {
        return None;
    };
    let integer =
        |whole: i64, width: Width| Some((Value::Int(whole, width), width.holds(whole.into())));
    match (value, scalar) {
        (Value::Text(text), Scalar::Text | Scalar::Citext) => {
            Some((Value::Text(text), skip_nul_scan || !has_nul(text)))
        }
        (Value::Text(text), Scalar::Varchar(limit)) => {
            let fits = text.len() <= limit as usize
                || !crate::compare::has_more_chars(text, limit as usize);
            Some((Value::Text(text), fits && (skip_nul_scan || !has_nul(text))))
        }
        (Value::Int(whole, _), Scalar::Int2) => integer(whole, Width::Int2),
        (Value::Int(whole, _), Scalar::Int4) => integer(whole, Width::Int4),
        (Value::Int(whole, _), Scalar::Int8) => integer(whole, Width::Int8),
        _ => None,
    }
}

#[inline]
pub(crate) fn has_nul(text: &str) -> bool {
    let bytes = text.as_bytes();
    match bytes.len() {
        0 => false,
        1..8 => (0..7).fold(false, |found, at| found | (byte_near(bytes, at) == 0)),
        8..=48 => blocks_have_nul::<8, 6>(bytes),
        49..=128 => blocks_have_nul::<32, 4>(bytes),
        129.. => memchr::memchr(0, bytes).is_some(),
    }
}

/// Whether the text is in a list of constants.
#[inline(always)]
pub(crate) fn is_listed(text: &str, list: &[&str]) -> bool {
    let mut longest = 0;
    // A longer list is not worth unrolling.
    if list.len() <= 8 {
        longest = list.iter().fold(0, |longest, item| item.len().max(longest));
    }
    if !(1..8).contains(&longest) {
        // Unlike `contains`, this unrolls into comparisons with each literal.
        #[allow(clippy::manual_contains)]
        return list.iter().any(|item| *item == text);
    }
    let wanted = packed(text, longest);
    list.iter().fold(false, |found, item| found | (packed(item, longest) == wanted))
}

/// Packs a text into an integer. Two results are equal only if the texts are, provided that one of
/// the texts has at most `longest` bytes.
#[inline(always)]
fn packed(text: &str, longest: usize) -> u64 {
    if text.is_empty() {
        return 0;
    }
    let length = text.len().min(8) as u64;
    (0..longest).fold(length, |packed, at| packed << 8 | u64::from(byte_near(text.as_bytes(), at)))
}

/// The byte at index `at`, or the last byte if `at` is past the end.
#[inline(always)]
fn byte_near(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at.min(bytes.len().saturating_sub(1))).copied().unwrap_or(0)
}

/// Whether `bytes` contains a NUL. Its length must be from `WIDTH` to `WIDTH * COUNT`.
#[inline(always)]
fn blocks_have_nul<const WIDTH: usize, const COUNT: usize>(bytes: &[u8]) -> bool {
    let last = bytes.len().saturating_sub(WIDTH);
    let mut least = [u8::MAX; WIDTH];
    for block in 0..COUNT {
        if let Some(block) =
            bytes.get((block * WIDTH).min(last)..).and_then(<[u8]>::first_chunk::<WIDTH>)
        {
            least.iter_mut().zip(block).for_each(|(least, byte)| *least = (*byte).min(*least));
        }
    }
    least.iter().fold(false, |found, byte| found | (*byte == 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nul_is_found_at_every_index_of_every_length() {
        for length in 0..140 {
            let clean = "a".repeat(length);
            assert!(!has_nul(&clean), "{length}");
            for at in 0..length {
                assert!(
                    has_nul(&format!("{}\0{}", &clean[..at], &clean[at + 1..])),
                    "{at} of {length}"
                );
            }
        }
    }

    #[test]
    fn a_list_holds_only_its_own_items() {
        let texts = [
            "",
            "\0",
            "a",
            "aa",
            "ab",
            "abb",
            "b",
            "é",
            "abcdefg",
            "abcdefh",
            "abcdefgg",
            "abcdefghi",
        ];
        for list in (0..=3).flat_map(|size| texts.windows(size + 1)).chain([&texts[..], &[]]) {
            for text in texts {
                assert_eq!(is_listed(text, list), list.contains(&text), "{text:?} in {list:?}");
            }
        }
    }
}
