//! Arrays.

mod build;
mod inspect;
pub(crate) mod literal;
mod slice;

pub use build::*;
pub use inspect::*;
pub use slice::slice;

use crate::propagate::first_error;
use crate::{Context, PRESENT, Value};

/// The most dimensions that PostgreSQL allows.
pub(crate) const MAX_DIMENSIONS: usize = 6;

/// Parsing or splitting text into more items than this gives an unsure value.
pub const ARRAY_ITEM_LIMIT: usize = 1 << 21;

/// An array whose items take more memory than this is an unsure value. Short text can need much
/// memory: `1e100000` has 100,001 digits.
pub const ARRAY_BYTE_LIMIT: usize = 1 << 28;

/// An array, whose items may be NULL or unsure but are never errors.
#[derive(Clone, Copy, Debug)]
pub struct Array<'a> {
    items: &'a [Value<'a>],
    /// `None` for the usual shape: one dimension counted from 1, or none if there are no items.
    shape: Option<&'a &'a [Dimension]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dimension {
    pub(crate) lower: i32,
    pub(crate) length: usize,
}

/// An array of one dimension, or the first error among its items.
#[inline]
pub fn array_of<'a>(items: &'a [Value<'a>]) -> Value<'a> {
    first_error(items).unwrap_or(Value::Array(Array { items, shape: None }))
}

impl<'a> Array<'a> {
    /// Every item, with the last subscript varying fastest.
    #[inline]
    pub fn items(self) -> &'a [Value<'a>] {
        self.items
    }

    /// The lengths of `dimensions` must multiply to the number of items.
    pub(crate) fn shaped(
        cx: &'a Context,
        items: &'a [Value<'a>],
        dimensions: &[Dimension],
    ) -> Value<'a> {
        if items.is_empty() || matches!(dimensions, [Dimension { lower: 1, .. }]) {
            return array_of(items);
        }
        let shape = Some(&*cx.arena.alloc(cx.keep_all(dimensions.iter().copied())));
        first_error(items).unwrap_or(Value::Array(Self { items, shape }))
    }

    pub(crate) fn dimensions(self) -> impl ExactSizeIterator<Item = Dimension> + Clone {
        let usual = Dimension { lower: 1, length: self.items.len() };
        let shape = self.shape.map_or(&[][..], |shape| shape);
        let count = shape.len().max(usize::from(!self.items.is_empty()));
        (0..count).map(move |index| shape.get(index).copied().unwrap_or(usual))
    }

    /// Applies `each` to every item. Returns an array of the same shape, or the first error.
    pub(crate) fn map(self, cx: &'a Context, each: impl Fn(Value<'a>) -> Value<'a>) -> Value<'a> {
        make_items(cx, self.items, each)
            .map_or_else(|fallback| fallback, |items| Value::Array(Self { items, ..self }))
    }

    /// Like [`Array::shaped`], with the items that `each` makes from `sources`.
    pub(crate) fn made_of<T: Copy>(
        cx: &'a Context,
        sources: &[T],
        dimensions: &[Dimension],
        each: impl Fn(T) -> Value<'a>,
    ) -> Value<'a> {
        make_items(cx, sources, each)
            .map_or_else(|fallback| fallback, |items| Self::shaped(cx, items, dimensions))
    }
}

impl Dimension {
    pub(crate) fn upper(self) -> i64 {
        i64::from(self.lower) + self.length as i64 - 1
    }
}

/// Makes an item from each source. `Err` has the value to return instead of an array: the first
/// error, or `PRESENT` if the items take too much memory.
fn make_items<'a, T: Copy>(
    cx: &'a Context,
    sources: &[T],
    each: impl Fn(T) -> Value<'a>,
) -> Result<&'a [Value<'a>], Value<'a>> {
    let items = cx.arena.alloc_slice_fill_copy(sources.len(), PRESENT);
    let before = cx.arena.allocated_bytes();
    for (item, source) in items.iter_mut().zip(sources) {
        *item = each(*source);
        if let Value::Error(_) = item {
            return Err(*item);
        }
        if cx.arena.allocated_bytes() - before > ARRAY_BYTE_LIMIT {
            return Err(PRESENT);
        }
    }
    Ok(items)
}
