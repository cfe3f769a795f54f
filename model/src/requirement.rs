//! A table's CHECKs as requirements, the form that both generated code and the evaluator follow.

use std::collections::BTreeSet;

use crate::{
    Bound, Check, Column, Compared, Comparison, Expr, Function, KeyValues, LengthBound, Literal,
    Locale, Number, Origin, Pattern, Recognition, Rule, Scalar, Shape, Table, Type, TypeClass,
    Unit, WhenOmitted, english,
};

/// One condition that a row must meet, which is reported as a violation of its own.
#[derive(Clone, Debug)]
pub struct Requirement<'a> {
    pub check: &'a Check,
    pub columns: &'a [String],
    pub kind: RequirementKind<'a>,
    /// `None` for an unrecognized part, which only the database can judge.
    pub predicate: Option<Expr>,
    /// The rule in English, whether or not the constraint has its own message.
    pub sentence: String,
}

/// What a requirement requires, as data. A range with two bounds is two requirements.
#[derive(Clone, Copy, Debug)]
pub enum RequirementKind<'a> {
    TextIn { values: &'a [String], ignore_case: Option<Locale> },
    NumberIn(&'a [Number]),
    Min(&'a Bound),
    Max(&'a Bound),
    MinLength(u32, Unit),
    MaxLength(u32, Unit),
    ExactLength(u32, Unit),
    Pattern { pattern: &'a Pattern, negated: bool },
    Present,
    Predicate(&'a Expr),
    Unrecognized,
}

impl Table {
    /// The requirements of every CHECK that PostgreSQL enforces on this table.
    pub fn requirements(&self) -> Vec<Requirement<'_>> {
        let mut all = Vec::new();
        for check in self.checks.iter().filter(|check| !check.not_enforced) {
            for (columns, kind) in check.requirement_kinds() {
                let column = columns.first().and_then(|name| self.column(name));
                let predicate = kind.predicate(column);
                all.push(Requirement {
                    check,
                    columns,
                    kind,
                    predicate,
                    sentence: english::requirement(columns, kind),
                });
            }
        }
        all
    }

    /// The constant defaults that a CHECK, a key or a generated column depends on, with column
    /// indexes.
    pub fn defaults_in_use(&self) -> Vec<(usize, &Expr)> {
        let mut used: BTreeSet<&str> = BTreeSet::new();
        let named = self.checks.iter().flat_map(Check::rules).flat_map(Rule::columns);
        used.extend(named.chain(self.keys.iter().flat_map(|key| &key.columns)).map(String::as_str));
        used.extend(
            self.generated_columns().iter().flat_map(|(_, generation)| generation.columns()),
        );
        for key in &self.keys {
            if let KeyValues::Computed { filter: Some(filter), .. } = &key.values {
                used.extend(filter.columns());
            }
        }
        let columns = self.columns.iter().enumerate();
        columns
            .filter_map(|(index, column)| match &column.when_omitted {
                WhenOmitted::Default(default) if used.contains(column.name.as_str()) => {
                    Some((index, default))
                }
                WhenOmitted::Default(_)
                | WhenOmitted::Null
                | WhenOmitted::Present
                | WhenOmitted::Unknown
                | WhenOmitted::Identity { .. }
                | WhenOmitted::Generated(_) => None,
            })
            .collect()
    }

    /// The expressions of the generated columns that we can compute, with column indexes.
    pub fn generated_columns(&self) -> Vec<(usize, &Expr)> {
        let columns = self.columns.iter().enumerate();
        columns.filter_map(|(index, column)| Some((index, column.generation()?))).collect()
    }

    /// The index of the named column among the table's columns.
    pub fn column_index(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|candidate| candidate.name == column)
    }
}

impl Column {
    /// The expression of a generated column, if we can compute it.
    pub fn generation(&self) -> Option<&Expr> {
        if let WhenOmitted::Generated(generation) = &self.when_omitted {
            generation.as_ref()
        } else {
            None
        }
    }
}

impl Check {
    /// The kind of each requirement, with the columns that it applies to.
    pub fn requirement_kinds(&self) -> Vec<(&[String], RequirementKind<'_>)> {
        let mut all = Vec::new();
        for part in &self.parts {
            match part {
                Recognition::Recognized(rule @ Rule::SingleColumn { shape, .. }) => {
                    all.extend(
                        shape.requirement_kinds().into_iter().map(|kind| (rule.columns(), kind)),
                    );
                }
                Recognition::Recognized(Rule::MultiColumn { columns, predicate }) => {
                    all.push((columns.as_slice(), RequirementKind::Predicate(predicate)));
                }
                Recognition::Unrecognized(part) => {
                    all.push((part.columns.as_slice(), RequirementKind::Unrecognized))
                }
            }
        }
        all
    }

    /// The constraint name in PostgreSQL's error, if it gives one.
    pub fn reported_name(&self) -> Option<&str> {
        match self.origin {
            Origin::Declared | Origin::Inherited(_) | Origin::Domain(_) => Some(&self.name),
            Origin::DomainNotNull(_) | Origin::PartitionBound => None,
        }
    }

    /// Whether the CHECK sees a value as it is supplied, before any trigger can change it.
    pub fn precedes_triggers(&self) -> bool {
        match self.origin {
            Origin::Domain(_) | Origin::DomainNotNull(_) => true,
            Origin::Declared | Origin::Inherited(_) | Origin::PartitionBound => false,
        }
    }
}

impl Shape {
    fn requirement_kinds(&self) -> Vec<RequirementKind<'_>> {
        match self {
            Self::StringOneOf { values, ignore_case } => {
                vec![RequirementKind::TextIn { values, ignore_case: *ignore_case }]
            }
            Self::NumericOneOf(values) => vec![RequirementKind::NumberIn(values)],
            Self::NumericRange(range) => range
                .min()
                .map(RequirementKind::Min)
                .into_iter()
                .chain(range.max().map(RequirementKind::Max))
                .collect(),
            Self::LengthBound(bound) => length_kinds(bound),
            Self::RegexMatch { pattern, negated } => {
                vec![RequirementKind::Pattern { pattern, negated: *negated }]
            }
            Self::NotNullCheck => vec![RequirementKind::Present],
            Self::Predicate(predicate) => vec![RequirementKind::Predicate(predicate)],
        }
    }
}

fn length_kinds(bound: &LengthBound) -> Vec<RequirementKind<'static>> {
    let unit = bound.unit();
    match (bound.min(), bound.max()) {
        (Some(min), Some(max)) if min == max => vec![RequirementKind::ExactLength(min, unit)],
        (min, max) => {
            let min = min.map(|min| RequirementKind::MinLength(min, unit));
            min.into_iter().chain(max.map(|max| RequirementKind::MaxLength(max, unit))).collect()
        }
    }
}

impl RequirementKind<'_> {
    /// The requirement as an expression. `column` is the first column that it applies to.
    fn predicate(self, column: Option<&Column>) -> Option<Expr> {
        Some(match self {
            Self::Unrecognized => return None,
            Self::Predicate(predicate) => predicate.clone(),
            Self::Present => Expr::IsNotNull(Box::new(column?.value())),
            Self::TextIn { values, ignore_case } => column?.text_in(values, ignore_case),
            Self::NumberIn(values) => {
                let (value, list) = column?.comparable_with(values);
                Expr::In { value: Box::new(value), list }
            }
            Self::Min(Bound::Closed(min)) => column?.compared(Comparison::Ge, min)?,
            Self::Min(Bound::Open(min)) => column?.compared(Comparison::Gt, min)?,
            Self::Max(Bound::Closed(max)) => column?.compared(Comparison::Le, max)?,
            Self::Max(Bound::Open(max)) => column?.compared(Comparison::Lt, max)?,
            Self::MinLength(min, unit) => column?.length(unit, Comparison::Ge, min),
            Self::MaxLength(max, unit) => column?.length(unit, Comparison::Le, max),
            Self::ExactLength(length, unit) => column?.length(unit, Comparison::Eq, length),
            Self::Pattern { pattern, negated } => {
                let matches =
                    Expr::Matches { text: Box::new(column?.value()), pattern: pattern.clone() };
                if negated { Expr::Not(Box::new(matches)) } else { matches }
            }
        })
    }
}

impl Column {
    fn value(&self) -> Expr {
        Expr::Column(self.name.clone())
    }

    fn unpadded(&self) -> Expr {
        if matches!(self.ty, Type::Scalar(Scalar::Char(_) | Scalar::Bpchar)) {
            Expr::Call(Function::Unpad, vec![self.value()])
        } else {
            self.value()
        }
    }

    fn text_in(&self, values: &[String], ignore_case: Option<Locale>) -> Expr {
        let fold = |text: Expr| match ignore_case {
            Some(locale) => Expr::Call(Function::FoldCase(locale), vec![text]),
            None => text,
        };
        let list = if let Type::Enum { labels, .. } = &self.ty {
            let listed = (0..).zip(labels).filter(|(_, label)| values.contains(label));
            listed
                .map(|(index, label)| Expr::Literal(Literal::Label(index, label.clone())))
                .collect()
        } else {
            values.iter().map(|value| fold(Expr::Literal(Literal::Text(value.clone())))).collect()
        };
        Expr::In { value: Box::new(fold(self.unpadded())), list }
    }

    fn length(&self, unit: Unit, how: Comparison, limit: u32) -> Expr {
        let length = match unit {
            Unit::Characters => Expr::Call(Function::CharLength, vec![self.unpadded()]),
            Unit::Bytes => Expr::Call(Function::OctetLength, vec![self.value()]),
            Unit::Items => Expr::Call(Function::Cardinality, vec![self.value()]),
        };
        Expr::compare(length, how, Expr::Literal(integer_literal(limit.into())), Compared::Values)
    }

    fn compared(&self, how: Comparison, number: &Number) -> Option<Expr> {
        let (value, mut literals) = self.comparable_with(std::slice::from_ref(number));
        Some(Expr::compare(value, how, literals.pop()?, Compared::Values))
    }

    /// The column and the numbers as expressions, in types that can be compared with each other.
    fn comparable_with(&self, numbers: &[Number]) -> (Expr, Vec<Expr>) {
        let each = |literal: fn(&Number) -> Literal| {
            numbers.iter().map(literal).map(Expr::Literal).collect()
        };
        let numerics = || each(|number| Literal::Numeric(number.clone()));
        if matches!(self.ty, Type::Scalar(scalar) if scalar.class() == TypeClass::Integer) {
            let integers = numbers
                .iter()
                .map(|number| number.to_i64().map(integer_literal).map(Expr::Literal));
            return match integers.collect() {
                Some(integers) => (self.value(), integers),
                None => {
                    (Expr::Cast(Box::new(self.value()), Type::Scalar(Scalar::Numeric)), numerics())
                }
            };
        }
        if matches!(self.ty, Type::Scalar(Scalar::Float4 | Scalar::Float8)) {
            return (
                self.value(),
                each(|number| Literal::Typed(number.to_string(), Type::Scalar(Scalar::Float8))),
            );
        }
        (self.value(), numerics())
    }
}

fn integer_literal(number: i64) -> Literal {
    i32::try_from(number).map_or(Literal::Int8(number), Literal::Int4)
}
