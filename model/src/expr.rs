//! Typed expressions.

use serde::{Deserialize, Serialize};

use crate::{Comparison, Function, Locale, Number, Pattern, Type};

/// A typed expression. Every cast is explicit, and every operator is resolved by operand type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expr {
    Column(String),
    Literal(Literal),
    /// Evaluated left to right.
    And(Vec<Expr>),
    /// Evaluated left to right.
    Or(Vec<Expr>),
    Not(Box<Expr>),
    IsNull(Box<Expr>),
    /// Differs from `Not(IsNull)` for a composite.
    IsNotNull(Box<Expr>),
    Is(Box<Expr>, TruthTest),
    Compare {
        left: Box<Expr>,
        how: Comparison,
        right: Box<Expr>,
        of: Compared,
    },
    /// `value IN (list)` under a deterministic collation.
    In {
        value: Box<Expr>,
        list: Vec<Expr>,
    },
    /// `op ANY (array)` or `op ALL (array)`, where `test` applies the operator to an `Item`.
    Each {
        quantifier: Quantifier,
        array: Box<Expr>,
        test: Box<Expr>,
    },
    /// The current array item of an enclosing `Each`: 0 for the innermost, 1 for the next one out.
    Item(usize),
    Matches {
        text: Box<Expr>,
        pattern: Pattern,
    },
    /// A searched CASE. Each arm is a condition and its result.
    Case {
        arms: Vec<(Expr, Expr)>,
        otherwise: Box<Expr>,
    },
    /// A composite's field, counted from 0.
    Field {
        record: Box<Expr>,
        #[serde(rename = "place")]
        index: usize,
        name: String,
    },
    Cast(Box<Expr>, Type),
    Call(Function, Vec<Expr>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    Null,
    Bool(bool),
    Int2(i16),
    Int4(i32),
    Int8(i64),
    Numeric(Number),
    Text(String),
    /// An enum label's zero-based index in the declaration, and the label.
    Label(u32, String),
    /// A value of any other type, as text that the type's input function parses unambiguously.
    Typed(String, Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TruthTest {
    True,
    False,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Quantifier {
    Any,
    All,
}

/// The kind of values that a comparison compares, which affects its meaning and its wording.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Compared {
    /// Numbers, intervals and every other type that contains no text.
    Values,
    /// Dates, times and timestamps.
    Moments,
    /// Text, or a type that contains text.
    Text(Locale),
}

impl Compared {
    pub fn locale(self) -> Locale {
        match self {
            Self::Values | Self::Moments => Locale::C,
            Self::Text(locale) => locale,
        }
    }
}

impl Expr {
    pub fn compare(left: Self, how: Comparison, right: Self, of: Compared) -> Self {
        Self::Compare { left: Box::new(left), how, right: Box::new(right), of }
    }

    /// Whether the top node always yields a boolean, whatever its operands are.
    pub fn is_condition(&self) -> bool {
        match self {
            Self::And(_)
            | Self::Or(_)
            | Self::Not(_)
            | Self::IsNull(_)
            | Self::IsNotNull(_)
            | Self::Is(..)
            | Self::Compare { .. }
            | Self::In { .. }
            | Self::Each { .. }
            | Self::Matches { .. } => true,
            Self::Column(_)
            | Self::Literal(_)
            | Self::Item(_)
            | Self::Case { .. }
            | Self::Field { .. }
            | Self::Cast(..)
            | Self::Call(..) => false,
        }
    }

    /// The direct operands, left to right.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Column(_) | Self::Literal(_) | Self::Item(_) => Vec::new(),
            Self::And(all) | Self::Or(all) | Self::Call(_, all) => all.iter().collect(),
            Self::Not(one)
            | Self::IsNull(one)
            | Self::IsNotNull(one)
            | Self::Is(one, _)
            | Self::Cast(one, _)
            | Self::Matches { text: one, .. }
            | Self::Field { record: one, .. } => vec![one],
            Self::Compare { left, right, .. } => vec![left, right],
            Self::In { value, list } => std::iter::once(&**value).chain(list).collect(),
            Self::Each { array, test, .. } => vec![array, test],
            Self::Case { arms, otherwise } => {
                arms.iter().flat_map(|(when, then)| [when, then]).chain([&**otherwise]).collect()
            }
        }
    }

    /// This expression and all its subexpressions, parents first and left to right.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().into_iter().rev());
            Some(next)
        })
    }

    /// The columns that the expression names, once each, in order of appearance.
    pub fn columns(&self) -> Vec<&str> {
        let mut columns = Vec::new();
        for node in self.nodes() {
            if let Self::Column(name) = node
                && !columns.contains(&name.as_str())
            {
                columns.push(name.as_str());
            }
        }
        columns
    }
}
