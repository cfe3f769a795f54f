//! Matches a text made of one class of characters, such as `^[a-z0-9-]+$`.

#[derive(Debug)]
pub(crate) struct RepeatedClass {
    members: [bool; 256],
    beyond_ascii: Option<bool>,
    min: usize,
    max: usize,
}

impl RepeatedClass {
    pub(crate) const fn new(
        mut ascii: &[u8],
        beyond_ascii: Option<bool>,
        min: usize,
        max: usize,
    ) -> Self {
        let mut members = [false; 256];
        while let [byte, rest @ ..] = ascii {
            members[*byte as usize] = byte.is_ascii();
            ascii = rest;
        }
        Self { members, beyond_ascii, min, max }
    }

    #[inline]
    pub(crate) fn is_match(&self, text: &str) -> Option<bool> {
        if self.contains_all(text.as_bytes()) {
            Some(self.min <= text.len() && text.len() <= self.max)
        } else if self.beyond_ascii == Some(false) {
            Some(false)
        } else {
            self.is_match_beyond_ascii(text)
        }
    }

    /// Whether every byte is a member. Reads overlapping blocks, so that few branches depend on the
    /// length.
    #[inline]
    fn contains_all(&self, bytes: &[u8]) -> bool {
        if let Some((_, last)) = bytes.split_last_chunk::<8>() {
            let (blocks, _) = bytes[..bytes.len() - 1].as_chunks::<8>();
            blocks.iter().all(|block| self.contains_block(block)) && self.contains_block(last)
        } else if let (Some(first), Some(last)) =
            (bytes.first_chunk::<4>(), bytes.last_chunk::<4>())
        {
            self.contains_block(first) & self.contains_block(last)
        } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
            self.contains_block(&[first, bytes[bytes.len() / 2], last])
        } else {
            true
        }
    }

    #[inline]
    fn contains_block<const N: usize>(&self, block: &[u8; N]) -> bool {
        block.iter().fold(true, |all, &byte| all & self.members[usize::from(byte)])
    }

    fn is_match_beyond_ascii(&self, text: &str) -> Option<bool> {
        let fits = text.bytes().all(|byte| !byte.is_ascii() || self.members[usize::from(byte)])
            && (self.min..=self.max).contains(&text.chars().count());
        if fits { self.beyond_ascii } else { Some(false) }
    }
}
