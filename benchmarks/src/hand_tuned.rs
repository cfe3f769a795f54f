//! The rules of `Film`, written directly for speed. The result does not say which rule failed.

use crate::film::Film;

pub fn is_valid(film: &Film) -> bool {
    !film.title.is_empty()
        && is_text(&film.title, 255)
        && is_text(&film.description, 2000)
        && !film.slug.is_empty()
        && film.slug.bytes().all(|byte| IN_SLUG[usize::from(byte)])
        && matches!(
            film.language.as_bytes(),
            [b'a'..=b'z', b'a'..=b'z'] | [b'a'..=b'z', b'a'..=b'z', b'_', b'A'..=b'Z', b'A'..=b'Z']
        )
        && matches!(film.rating.as_str(), "G" | "PG" | "PG-13" | "R" | "NC-17")
        && (1..=240).contains(&film.length)
        && (1888..=2100).contains(&film.year)
}

fn is_text(text: &str, most: usize) -> bool {
    (text.len() <= most || text.chars().count() <= most)
        && memchr::memchr(0, text.as_bytes()).is_none()
}

const IN_SLUG: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-');
        byte += 1;
    }
    table
};
