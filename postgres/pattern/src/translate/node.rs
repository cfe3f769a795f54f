//! The tree that all three pattern languages are parsed into.

use super::char_set::CharSet;

/// A regex with its options, case folding and locale already applied. It may match anywhere in a
/// text. The constructors simplify the tree, and rendering it for other engines relies on that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Set(CharSet),
    Start,
    End,
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat { body: Box<Node>, min: usize, max: Option<usize> },
    Look { direction: Direction, negated: bool, body: Box<Node> },
    Capture { group: usize, body: Box<Node> },
    BackReference { group: usize, ignore_case: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Ahead,
    Behind,
}

impl Node {
    pub(super) const EMPTY: Self = Self::Sequence(Vec::new());
    pub(super) const NEVER: Self = Self::Choice(Vec::new());

    pub(super) fn set(set: CharSet) -> Self {
        if set.is_empty() { Self::NEVER } else { Self::Set(set) }
    }

    pub(super) fn anything() -> Self {
        Self::repeat(Self::Set(CharSet::all()), 0, None)
    }

    pub(super) fn sequence(nodes: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        for node in nodes {
            if node == Self::NEVER {
                return Self::NEVER;
            } else if let Self::Sequence(inner) = node {
                parts.extend(inner);
            } else {
                parts.push(node);
            }
        }
        <[Self; 1]>::try_from(parts).map_or_else(Self::Sequence, |[only]| only)
    }

    pub(super) fn choice(nodes: impl IntoIterator<Item = Self>) -> Self {
        let mut branches = Vec::new();
        for node in nodes {
            if let Self::Choice(inner) = node {
                branches.extend(inner);
            } else {
                branches.push(node);
            }
        }
        <[Self; 1]>::try_from(branches).map_or_else(Self::Choice, |[only]| only)
    }

    pub(super) fn repeat(body: Self, min: usize, max: Option<usize>) -> Self {
        let consumes_nothing = body.width() == Some(0);
        if max == Some(0) || (consumes_nothing && min == 0) {
            Self::EMPTY
        } else if consumes_nothing || (min, max) == (1, Some(1)) {
            body
        } else {
            Self::Repeat { body: Box::new(body), min, max }
        }
    }

    pub(super) fn look(direction: Direction, negated: bool, body: Self) -> Self {
        if body != Self::EMPTY && body != Self::NEVER {
            Self::Look { direction, negated, body: Box::new(body) }
        } else if (body == Self::EMPTY) == negated {
            Self::NEVER
        } else {
            Self::EMPTY
        }
    }

    /// Whether `test` holds for this node or one inside it.
    pub(super) fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    pub(super) fn has_back_reference(&self) -> bool {
        self.any(&|node| matches!(node, Self::BackReference { .. }))
    }

    /// The number of characters that a match consumes, if it is the same for every match.
    pub(super) fn width(&self) -> Option<usize> {
        match self {
            Self::Set(_) => Some(1),
            Self::Start | Self::End | Self::Look { .. } => Some(0),
            Self::Sequence(parts) => {
                parts.iter().try_fold(0_usize, |sum, part| sum.checked_add(part.width()?))
            }
            Self::Choice(branches) => {
                let mut widths = branches.iter().map(Self::width);
                let first = widths.next().unwrap_or(Some(0))?;
                widths.all(|width| width == Some(first)).then_some(first)
            }
            Self::Repeat { body, min, max } if Some(*min) == *max => {
                body.width()?.checked_mul(*min)
            }
            Self::Capture { body, .. } => body.width(),
            Self::Repeat { .. } | Self::BackReference { .. } => None,
        }
    }

    /// Whether a match can be empty. `groups` lists the groups that can capture an empty text.
    pub(super) fn may_be_empty(&self, groups: &[usize]) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Start | Self::End | Self::Look { .. } => true,
            Self::Sequence(parts) => parts.iter().all(|part| part.may_be_empty(groups)),
            Self::Choice(branches) => branches.iter().any(|branch| branch.may_be_empty(groups)),
            Self::Repeat { body, min, .. } => *min == 0 || body.may_be_empty(groups),
            Self::Capture { body, .. } => body.may_be_empty(groups),
            Self::BackReference { group, .. } => groups.contains(group),
        }
    }

    /// The number of leaves once every counted repetition is expanded.
    pub(super) fn positions(&self) -> usize {
        let inside = self.children().iter().map(Self::positions).fold(0, usize::saturating_add);
        if let Self::Repeat { min, max, .. } = self {
            inside.saturating_mul(max.unwrap_or(*min).max(1))
        } else {
            inside.max(1)
        }
    }

    fn children(&self) -> &[Self] {
        match self {
            Self::Set(_) | Self::Start | Self::End | Self::BackReference { .. } => &[],
            Self::Sequence(nodes) | Self::Choice(nodes) => nodes,
            Self::Repeat { body, .. } | Self::Look { body, .. } | Self::Capture { body, .. } => {
                std::slice::from_ref(body)
            }
        }
    }
}
