//! Translates a predicate into a condition that accepts every row which the predicate accepts.

use checks_model::{
    Check, Column, Comparison, Expr, Function, Literal, Locale, Number, Requirement, Scalar, Table,
    TruthTest, Type,
};
use serde_json::{Value, json};

use super::RowForm;
use super::bounds::{self, Side};
use super::value::{self, Keywords, keywords};

/// A rule that exceeds these limits is left to its description. Each level of `a = b` on conditions
/// doubles the schema's size, and `num_nulls` expands to a list of subsets of its columns.
const MAX_DEPTH: usize = 6;
const MAX_COUNTED_COLUMNS: usize = 8;

#[derive(Clone)]
pub(super) enum Condition<'a> {
    /// The stored value is NULL or satisfies these keywords.
    Value(&'a Column, Keywords),
    /// The value is not NULL. With `required`, omitting the column also counts as NULL.
    Present {
        column: &'a Column,
        required: bool,
    },
    Absent(&'a Column),
    All(Vec<Self>),
    Any(Vec<Self>),
}

const ANYTHING: Condition<'static> = Condition::All(Vec::new());

impl Condition<'_> {
    pub(super) fn schema(self) -> Value {
        let on = |column: &Column, schema: Value| json!({ "properties": { &column.name: schema } });
        let each =
            |parts: Vec<Self>| -> Vec<Value> { parts.into_iter().map(Self::schema).collect() };
        match self {
            Self::Value(column, rules) => {
                on(column, value::as_given(&column.ty, rules, true).into())
            }
            Self::Absent(column) => on(column, json!({ "type": "null" })),
            Self::Present { column, required } => {
                let mut schema = keywords(on(column, json!({ "not": { "type": "null" } })));
                schema.extend(required.then(|| ("required".to_owned(), json!([column.name]))));
                schema.into()
            }
            Self::All(parts) if parts.is_empty() => true.into(),
            Self::Any(parts) if parts.is_empty() => false.into(),
            Self::All(parts) => json!({ "allOf": each(parts) }),
            Self::Any(parts) => json!({ "anyOf": each(parts) }),
        }
    }

    fn conjuncts(self) -> Vec<Self> {
        if let Self::All(parts) = self { parts } else { vec![self] }
    }

    fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().flat_map(Self::conjuncts).collect();
        <[Self; 1]>::try_from(parts).map_or_else(Self::All, |[only]| only)
    }

    fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        if parts.iter().any(|part| matches!(part, Self::All(parts) if parts.is_empty())) {
            return Self::All(Vec::new());
        }
        <[Self; 1]>::try_from(parts).map_or_else(Self::Any, |[only]| only)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Translator<'a> {
    pub(super) table: &'a Table,
    pub(super) form: RowForm,
    pub(super) check: &'a Check,
}

impl<'a> Translator<'a> {
    pub(super) fn conditions(self, requirement: &Requirement<'_>) -> Vec<Condition<'a>> {
        match &requirement.predicate {
            Some(predicate) if !(self.check.insert_only && self.form == RowForm::Partial) => {
                self.may_be(true, predicate, 0).conjuncts()
            }
            Some(_) | None => Vec::new(),
        }
    }

    /// A condition that holds for every row in which the expression is `wanted` or NULL.
    fn may_be(self, wanted: bool, expr: &Expr, depth: usize) -> Condition<'a> {
        if depth > MAX_DEPTH {
            return ANYTHING;
        }
        let inner = |wanted: bool, expr: &Expr| self.may_be(wanted, expr, depth + 1);
        let found = match expr {
            Expr::Literal(Literal::Bool(holds)) if *holds != wanted => {
                Some(Condition::Any(Vec::new()))
            }
            Expr::Not(operand) | Expr::Is(operand, TruthTest::False) => {
                Some(inner(!wanted, operand))
            }
            Expr::Is(operand, TruthTest::True) => Some(inner(wanted, operand)),
            Expr::And(parts) | Expr::Or(parts) => {
                let parts = parts.iter().map(|part| inner(wanted, part));
                Some(if matches!(expr, Expr::And(_)) == wanted {
                    Condition::all(parts)
                } else {
                    Condition::any(parts)
                })
            }
            Expr::IsNull(operand) => self.presence(operand, !wanted),
            Expr::IsNotNull(operand) => self.presence(operand, wanted),
            Expr::Case { arms, otherwise } => {
                let taken = arms
                    .iter()
                    .map(|(when, then)| Condition::all([inner(true, when), inner(wanted, then)]));
                let none_taken = arms
                    .iter()
                    .map(|(when, _)| inner(false, when))
                    .chain([inner(wanted, otherwise)]);
                Some(Condition::any(taken.chain([Condition::all(none_taken)])))
            }
            Expr::Compare { left, how: how @ (Comparison::Eq | Comparison::Ne), right, .. }
                if left.is_condition() || right.is_condition() =>
            {
                let alike = (*how == Comparison::Eq) == wanted;
                let both = |first: bool| {
                    Condition::all([inner(first, left), inner(first == alike, right)])
                };
                Some(Condition::any([both(true), both(false)]))
            }
            Expr::Compare { of, .. } if of.locale() == Locale::Nondeterministic => None,
            Expr::Compare { left, how, right, .. } => {
                self.comparison(left, if wanted { *how } else { how.opposite() }, right)
            }
            Expr::In { value, list } => self.membership(value, list, wanted),
            Expr::Column(_) => self.membership(expr, &[Expr::Literal(Literal::Bool(wanted))], true),
            Expr::Matches { text, pattern } => self.column(text).and_then(|column| {
                let translation = pattern.translation();
                let rule = if wanted {
                    json!({ "pattern": translation.ecma()? })
                } else {
                    json!({ "not": { "type": "string", "pattern": translation.ecma_certain()? } })
                };
                is_unpadded_text(column).then(|| Condition::Value(column, keywords(rule)))
            }),
            Expr::Literal(_)
            | Expr::Is(_, TruthTest::Unknown)
            | Expr::Each { .. }
            | Expr::Item(_)
            | Expr::Field { .. }
            | Expr::Cast(..)
            | Expr::Call(..) => None,
        };
        found.unwrap_or(ANYTHING)
    }

    /// The column that `expr` refers to, if the rule sees that column's value as it was supplied.
    fn column(self, expr: &Expr) -> Option<&'a Column> {
        let Expr::Column(name) = expr else {
            return None;
        };
        let column = self.table.column(name)?;
        let is_as_given =
            !self.form.is_assigned(self.table, column) || self.check.precedes_triggers();
        (is_as_given && !column.is_generated()).then_some(column)
    }

    /// Like `column`, but a `char(n)` column must be wrapped in `Unpad`.
    fn unpadded(self, expr: &Expr) -> Option<&'a Column> {
        if let Expr::Call(Function::Unpad, padded) = expr {
            return self.column(padded.first()?).filter(|column| !is_unpadded_text(column));
        }
        self.column(expr)
            .filter(|column| !matches!(column.ty, Type::Scalar(Scalar::Char(_) | Scalar::Bpchar)))
    }

    fn presence(self, expr: &Expr, present: bool) -> Option<Condition<'a>> {
        // A composite is also NULL when its fields are.
        let column =
            self.column(expr).filter(|column| !matches!(column.ty, Type::Composite { .. }))?;
        Some(if present {
            Condition::Present { column, required: self.form.omits_as_null(column) }
        } else {
            Condition::Absent(column)
        })
    }

    fn membership(self, value: &Expr, list: &[Expr], wanted: bool) -> Option<Condition<'a>> {
        let listed: Vec<Value> = list.iter().map(exact_json).collect::<Option<_>>()?;
        if let (Expr::Call(Function::JsonTypeof, json), true) = (value, wanted) {
            let known = ["object", "array", "string", "number", "boolean"];
            let types: Vec<&str> =
                known.into_iter().filter(|ty| listed.contains(&Value::from(*ty))).collect();
            let column = self.column(json.first()?).filter(|_| !types.is_empty())?;
            return Some(Condition::Value(column, keywords(json!({ "type": types }))));
        }
        let column = self.unpadded(value)?;
        let is_stored_as_given = match &column.ty {
            Type::Scalar(scalar) => {
                scalar.is_text() || scalar.integer_bounds().is_some() || *scalar == Scalar::Bool
            }
            Type::Enum { .. } => true,
            Type::Array(_) | Type::Range(_) | Type::Composite { .. } | Type::Opaque(_) => false,
        };
        let rule =
            if wanted { json!({ "enum": listed }) } else { json!({ "not": { "enum": listed } }) };
        is_stored_as_given.then(|| Condition::Value(column, keywords(rule)))
    }

    fn comparison(self, left: &Expr, how: Comparison, right: &Expr) -> Option<Condition<'a>> {
        let sides: &[(Side, bool)] = match how {
            Comparison::Lt => &[(Side::Max, false)],
            Comparison::Le => &[(Side::Max, true)],
            Comparison::Gt => &[(Side::Min, false)],
            Comparison::Ge => &[(Side::Min, true)],
            Comparison::Eq | Comparison::NotDistinct => &[(Side::Min, true), (Side::Max, true)],
            Comparison::Ne | Comparison::Distinct => &[],
        };
        if sides.len() != 1
            && let Some(listed) =
                self.membership(left, std::slice::from_ref(right), !sides.is_empty())
        {
            return Some(listed);
        }
        let bound = number(right)?;
        Some(Condition::all(
            sides.iter().filter_map(|(side, closed)| self.bound(left, *side, *closed, &bound)),
        ))
    }

    fn bound(
        self,
        value: &Expr,
        side: Side,
        closed: bool,
        bound: &Number,
    ) -> Option<Condition<'a>> {
        if let Expr::Call(function, arguments) = value {
            let (_, last) = bounds::of_rule(Scalar::Int8, side, closed, bound)?;
            return self.measure(*function, arguments, side, usize::try_from(last.as_i64()?).ok()?);
        }
        let column = if let Expr::Cast(whole, Type::Scalar(Scalar::Numeric)) = value {
            self.column(whole).filter(
                |column| matches!(column.ty, Type::Scalar(ty) if ty.integer_bounds().is_some()),
            )?
        } else {
            self.column(value)?
        };
        let Type::Scalar(scalar) = column.ty else {
            return None;
        };
        Some(Condition::Value(
            column,
            Keywords::from_iter([bounds::of_rule(scalar, side, closed, bound)?]),
        ))
    }

    /// The condition that a length or a count is at least, or at most, `limit`.
    fn measure(
        self,
        function: Function,
        arguments: &[Expr],
        side: Side,
        limit: usize,
    ) -> Option<Condition<'a>> {
        let first = arguments.first()?;
        let text = || {
            self.unpadded(first)
                .filter(|column| matches!(column.ty, Type::Scalar(ty) if ty.is_text()))
        };
        let (column, rule) = match (function, side) {
            (Function::NumNonNulls, _) => return self.count(arguments, true, side, limit),
            (Function::NumNulls, _) => return self.count(arguments, false, side, limit),
            (Function::CharLength, Side::Min) => (text()?, json!({ "minLength": limit })),
            // A character has one to four bytes.
            (Function::OctetLength, Side::Min) => {
                (text()?, json!({ "minLength": limit.div_ceil(4) }))
            }
            (Function::CharLength | Function::OctetLength, Side::Max) => {
                (text()?, json!({ "maxLength": limit }))
            }
            (Function::Cardinality, Side::Min) if limit > 1 => {
                let nested = json!({ "contains": { "type": "array" } });
                (self.column(first)?, json!({ "anyOf": [{ "minItems": limit }, nested] }))
            }
            (Function::Cardinality | Function::JsonArrayLength, Side::Min) => {
                (self.column(first)?, json!({ "minItems": limit }))
            }
            (Function::Cardinality | Function::JsonArrayLength, Side::Max) => {
                (self.column(first)?, json!({ "maxItems": limit }))
            }
            _ => return None,
        };
        Some(Condition::Value(column, keywords(rule)))
    }

    /// The condition that at least, or at most, `limit` of the values are non-NULL (or NULL, if
    /// `present` is false).
    fn count(
        self,
        values: &[Expr],
        present: bool,
        side: Side,
        limit: usize,
    ) -> Option<Condition<'a>> {
        let (present, least) = match side {
            Side::Min => (present, limit),
            Side::Max => (!present, values.len().checked_sub(limit)?),
        };
        if values.len() > MAX_COUNTED_COLUMNS {
            return None;
        }
        let members =
            |set: usize| values.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1);
        let sets = (0..1 << values.len()).filter(|set| members(*set).count() == least);
        let hold = |set: usize| {
            Condition::all(members(set).filter_map(|(_, value)| self.presence(value, present)))
        };
        Some(Condition::any(sets.map(hold)))
    }
}

fn is_unpadded_text(column: &Column) -> bool {
    matches!(column.ty, Type::Scalar(Scalar::Text | Scalar::Citext | Scalar::Varchar(_)))
}

/// The literal as JSON, if a supplied value equals that JSON exactly when the stored value equals
/// the literal.
fn exact_json(expr: &Expr) -> Option<Value> {
    if let Expr::Literal(Literal::Bool(flag)) = expr {
        Some((*flag).into())
    } else if let Expr::Literal(Literal::Text(text) | Literal::Label(_, text)) = expr {
        Some(text.as_str().into())
    } else {
        number(expr)?.to_i64().map(Value::from)
    }
}

fn number(expr: &Expr) -> Option<Number> {
    let Expr::Literal(literal) = expr else {
        return None;
    };
    match literal {
        Literal::Int2(whole) => Some(i64::from(*whole).into()),
        Literal::Int4(whole) => Some(i64::from(*whole).into()),
        Literal::Int8(whole) => Some((*whole).into()),
        Literal::Numeric(number) => Some(number.clone()),
        Literal::Typed(text, Type::Scalar(Scalar::Float8)) => text.clone().try_into().ok(),
        Literal::Null
        | Literal::Bool(_)
        | Literal::Text(_)
        | Literal::Label(..)
        | Literal::Typed(..) => None,
    }
}
