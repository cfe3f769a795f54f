//! Sets of characters.

const LAST: u32 = char::MAX as u32;
const BEFORE_SURROGATES: u32 = 0xD7FF;
const LAST_SURROGATE: u32 = 0xDFFF;

/// Sorted inclusive ranges that neither overlap nor touch. The surrogates are included exactly when
/// U+D7FF is, so that equal sets have equal ranges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    /// The characters in some ranges of code points, which may reach outside Unicode.
    pub(super) fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter_map(clip).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub(super) fn of(characters: impl IntoIterator<Item = char>) -> Self {
        Self::new(characters.into_iter().map(|c| (c.into(), c.into())))
    }

    pub(super) fn all() -> Self {
        Self(vec![(0, LAST)])
    }

    pub(super) fn beyond_ascii() -> Self {
        Self(vec![(0x80, LAST)])
    }

    pub(super) fn union(sets: impl IntoIterator<Item = Self>) -> Self {
        Self::new(sets.into_iter().flat_map(|set| set.0))
    }

    pub(super) fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut next = 0;
        for &(first, last) in &self.0 {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        gaps.push((next, LAST));
        Self::new(gaps)
    }

    pub(super) fn without(&self, other: Self) -> Self {
        Self::union([self.complement(), other]).complement()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn contains(&self, character: char) -> bool {
        let code = u32::from(character);
        let index = self.0.partition_point(|&(_, last)| last < code);
        self.0.get(index).is_some_and(|&(first, _)| first <= code)
    }

    pub(super) fn ranges(&self) -> impl Iterator<Item = (char, char)> {
        let character = |code| char::from_u32(code).unwrap_or('\u{D7FF}');
        self.0.iter().map(move |&(first, last)| (character(first), character(last)))
    }

    /// The characters at which membership changes.
    pub(super) fn edges(&self) -> impl Iterator<Item = char> {
        self.0.iter().flat_map(|&(first, last)| [first, last + 1]).filter_map(char::from_u32)
    }
}

fn clip((first, last): (u32, u32)) -> Option<(u32, u32)> {
    let first = match first {
        0xD800..=LAST_SURROGATE => LAST_SURROGATE + 1,
        _ => first,
    };
    let last = match last {
        BEFORE_SURROGATES..=LAST_SURROGATE => LAST_SURROGATE,
        _ => last.min(LAST),
    };
    (first <= last).then_some((first, last))
}
