//! A cursor over a pattern's text.

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub(super) &'a str);

impl<'a> Cursor<'a> {
    pub(super) fn peek(self) -> Option<char> {
        self.0.chars().next()
    }

    pub(super) fn take(&mut self) -> Option<char> {
        let mut characters = self.0.chars();
        let first = characters.next();
        self.0 = characters.as_str();
        first
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    /// Consumes through the next `terminator` and returns what came before it. If there is none,
    /// consumes everything.
    pub(super) fn until(&mut self, terminator: &str) -> Option<&'a str> {
        let (before, after) = self.0.split_once(terminator).unzip();
        self.0 = after.unwrap_or_default();
        before
    }

    /// Reads up to `most` digits, and returns their value and count. The value wraps around on
    /// overflow, as it does in PostgreSQL.
    pub(super) fn digits(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let (mut value, mut count) = (0_u32, 0);
        while count < most
            && let Some(digit) = self.peek().and_then(|c| c.to_digit(radix))
        {
            self.take();
            value = value.wrapping_mul(radix).wrapping_add(digit);
            count += 1;
        }
        (value, count)
    }
}
