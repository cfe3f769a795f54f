//! The arena that values borrow their memory from.

use bumpalo::Bump;

/// Holds what evaluating a row has to allocate, so that a [`Value`](crate::Value) is `Copy`.
#[derive(Debug, Default)]
pub struct Context {
    pub(crate) arena: Bump,
}

impl Context {
    /// Allocates nothing until a value needs it.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Frees the values of one row and keeps the memory for the next.
    pub fn reset(&mut self) {
        self.arena.reset();
    }

    /// Copies text into the context.
    pub fn keep_text(&self, text: &str) -> &str {
        self.arena.alloc_str(text)
    }

    /// Allocates `length` copies of `item`, for the caller to overwrite.
    #[inline]
    #[allow(clippy::mut_from_ref, reason = "each call gives new memory")]
    pub fn fill<T: Copy>(&self, length: usize, item: T) -> &mut [T] {
        self.arena.alloc_slice_fill_copy(length, item)
    }

    /// Collects items into the context.
    pub fn keep_all<T: Copy>(&self, items: impl ExactSizeIterator<Item = T>) -> &[T] {
        self.arena.alloc_slice_fill_iter(items)
    }
}
