//! Shapes, the common forms of rule on one column, and the numbers and bounds that they hold.

use std::fmt;
use std::ops::Deref;

use checks_description::Unit;
use checks_values as sql;
use serde::{Deserialize, Serialize};

use crate::{Expr, Invalid, Pattern};

/// A rule on one column. NULL satisfies every shape except `NotNullCheck` and some `Predicate`s.
///
/// Text shapes see a `char(n)` without its padding, except `Unit::Bytes` and `RegexMatch`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// Applies to text under a deterministic collation, or to an enum. With `ignore_case`, the
    /// column is a citext whose case is folded under that locale.
    StringOneOf {
        values: NonEmpty<String>,
        ignore_case: Option<crate::Locale>,
    },
    /// Applies to an integer or numeric column.
    NumericOneOf(NonEmpty<Number>),
    /// Applies to an integer or numeric column, or to a float column that is compared as a float8.
    NumericRange(NumericRange),
    LengthBound(LengthBound),
    RegexMatch {
        pattern: Pattern,
        negated: bool,
    },
    NotNullCheck,
    Predicate(Expr),
}

/// A list with at least one item.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<T>", into = "Vec<T>")]
pub struct NonEmpty<T: Clone>(Vec<T>);

impl<T: Clone> TryFrom<Vec<T>> for NonEmpty<T> {
    type Error = Invalid;

    fn try_from(items: Vec<T>) -> Result<Self, Invalid> {
        if items.is_empty() { Err(Invalid::EmptyList) } else { Ok(Self(items)) }
    }
}

impl<T: Clone> From<NonEmpty<T>> for Vec<T> {
    fn from(list: NonEmpty<T>) -> Self {
        list.0
    }
}

impl<T: Clone> Deref for NonEmpty<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

/// A finite decimal number of any size, written `-12.50`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Number(String);

impl Number {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The number as an `i64`, if it is an integer and fits.
    pub fn to_i64(&self) -> Option<i64> {
        let (whole, fraction) = self.0.split_once('.').unwrap_or((&self.0, ""));
        fraction.bytes().all(|digit| digit == b'0').then(|| whole.parse().ok())?
    }

    /// The unscaled digits and the scale, if they fit: `12.50` is `(1250, 2)`.
    pub fn to_scaled(&self) -> Option<(i64, u16)> {
        let (whole, fraction) = self.0.split_once('.').unwrap_or((&self.0, ""));
        Some((format!("{whole}{fraction}").parse().ok()?, fraction.len().try_into().ok()?))
    }

    fn may_be(&self, how: sql::Comparison, other: &Self) -> bool {
        let cx = sql::Context::new();
        let numeric = sql::Type::Scalar(sql::Scalar::Numeric);
        let [left, right] = [self, other].map(|number| sql::input(&cx, &number.0, &numeric));
        sql::compare(left, how, right, sql::Locale::C).may_be_true()
    }
}

impl TryFrom<String> for Number {
    type Error = Invalid;

    fn try_from(text: String) -> Result<Self, Invalid> {
        let unsigned = text.strip_prefix('-').unwrap_or(&text);
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        if unsigned.splitn(2, '.').all(is_digits) {
            Ok(Self(text))
        } else {
            Err(Invalid::Number(text))
        }
    }
}

impl From<i64> for Number {
    fn from(whole: i64) -> Self {
        Self(whole.to_string())
    }
}

impl From<Number> for String {
    fn from(number: Number) -> Self {
        number.0
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Bound {
    Closed(Number),
    Open(Number),
}

impl Bound {
    pub fn number(&self) -> &Number {
        match self {
            Self::Closed(number) | Self::Open(number) => number,
        }
    }
}

/// A range with at least one bound. If it has two, some number satisfies both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Ends<Bound>", into = "Ends<Bound>")]
pub struct NumericRange(Ends<Bound>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Ends<T> {
    min: Option<T>,
    max: Option<T>,
}

impl NumericRange {
    /// # Errors
    ///
    /// If there is no bound, or no number between the two.
    pub fn new(min: Option<Bound>, max: Option<Bound>) -> Result<Self, Invalid> {
        let ordered = match (&min, &max) {
            (None, None) => false,
            (Some(Bound::Closed(min)), Some(Bound::Closed(max))) => {
                min.may_be(sql::Comparison::Le, max)
            }
            (Some(min), Some(max)) => min.number().may_be(sql::Comparison::Lt, max.number()),
            (Some(_), None) | (None, Some(_)) => true,
        };
        if ordered { Ok(Self(Ends { min, max })) } else { Err(Invalid::Bounds) }
    }

    pub fn min(&self) -> Option<&Bound> {
        self.0.min.as_ref()
    }

    pub fn max(&self) -> Option<&Bound> {
        self.0.max.as_ref()
    }
}

impl TryFrom<Ends<Bound>> for NumericRange {
    type Error = Invalid;

    fn try_from(ends: Ends<Bound>) -> Result<Self, Invalid> {
        Self::new(ends.min, ends.max)
    }
}

impl From<NumericRange> for Ends<Bound> {
    fn from(range: NumericRange) -> Self {
        range.0
    }
}

/// An inclusive range of lengths with at least one bound. If it has two, they are in order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "(Unit, Ends<u32>)", into = "(Unit, Ends<u32>)")]
pub struct LengthBound(Unit, Ends<u32>);

impl LengthBound {
    /// # Errors
    ///
    /// If there is no bound, or the two are out of order.
    pub fn new(unit: Unit, min: Option<u32>, max: Option<u32>) -> Result<Self, Invalid> {
        match (min, max) {
            (None, None) => Err(Invalid::Bounds),
            (Some(min), Some(max)) if min > max => Err(Invalid::Bounds),
            (Some(_), _) | (_, Some(_)) => Ok(Self(unit, Ends { min, max })),
        }
    }

    pub fn unit(&self) -> Unit {
        self.0
    }

    pub fn min(&self) -> Option<u32> {
        self.1.min
    }

    pub fn max(&self) -> Option<u32> {
        self.1.max
    }
}

impl TryFrom<(Unit, Ends<u32>)> for LengthBound {
    type Error = Invalid;

    fn try_from((unit, ends): (Unit, Ends<u32>)) -> Result<Self, Invalid> {
        Self::new(unit, ends.min, ends.max)
    }
}

impl From<LengthBound> for (Unit, Ends<u32>) {
    fn from(bound: LengthBound) -> Self {
        (bound.0, bound.1)
    }
}
