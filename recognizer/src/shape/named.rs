//! The named shapes, each recognized only where it means exactly what the predicate does.

use checks_model::{
    Bound, Comparison, Expr, Function, LengthBound, Literal, Locale, Number, NumericRange, Scalar,
    Shape, Type, Unit,
};

use crate::types::{BPCHAR, CITEXT, NUMERIC, Ty};

/// The shape of a predicate that reads one column, of type `ty`.
pub(super) fn shape(predicate: &Expr, ty: &Ty) -> Option<Shape> {
    let regex = |expr: &Expr, negated| match expr {
        Expr::Matches { text, pattern } if is_column(text) => {
            Some(Shape::RegexMatch { pattern: pattern.clone(), negated })
        }
        _ => None,
    };
    match predicate {
        Expr::IsNotNull(tested) => {
            (is_column(tested) && !ty.is_record()).then_some(Shape::NotNullCheck)
        }
        Expr::Not(inner) => match &**inner {
            Expr::IsNull(tested) => {
                (is_column(tested) && !ty.is_record()).then_some(Shape::NotNullCheck)
            }
            other => regex(other, true),
        },
        Expr::In { value, list } => one_of(value, list, ty),
        Expr::Compare { of, .. } if of.locale() == Locale::Nondeterministic => None,
        Expr::Compare { left, how, right, .. } => length(left, *how, right, ty)
            .or_else(|| not_empty(left, *how, right, ty))
            .or_else(|| {
                one_of(left, std::slice::from_ref(right), ty).filter(|_| *how == Comparison::Eq)
            })
            .or_else(|| range(left, *how, right, ty)),
        other => regex(other, false),
    }
}

/// Whether the predicate requires a negative length.
pub(super) fn is_negative_length(predicate: &Expr) -> bool {
    let Expr::Compare { left, how, right, .. } = predicate else {
        return false;
    };
    matches!(
        **left,
        Expr::Call(Function::CharLength | Function::OctetLength | Function::Cardinality, _)
    ) && matches!(
        (how, integer(right)),
        (Comparison::Lt, Some(..=0)) | (Comparison::Le | Comparison::Eq, Some(..0))
    )
}

fn one_of(value: &Expr, list: &[Expr], ty: &Ty) -> Option<Shape> {
    if is_number(value, ty) && !ty.is_float() {
        let numbers: Vec<_> = list.iter().map(number).collect::<Option<_>>()?;
        return numbers.try_into().ok().map(Shape::NumericOneOf);
    }
    let (value, ignore_case) = unfolded(value);
    let is_label = matches!(ty.base(), Ty::Enum(_)) && is_column(value);
    (is_label || is_text(value, ty) && (ignore_case.is_none() || ty.plain() == CITEXT))
        .then_some(())?;
    let texts = list.iter().map(|item| match unfolded(item) {
        (Expr::Literal(Literal::Text(text) | Literal::Label(_, text)), folded)
            if folded == ignore_case =>
        {
            Some(text.clone())
        }
        _ => None,
    });
    Some(Shape::StringOneOf {
        values: texts.collect::<Option<Vec<_>>>()?.try_into().ok()?,
        ignore_case,
    })
}

fn range(value: &Expr, how: Comparison, limit: &Expr, ty: &Ty) -> Option<Shape> {
    let limit = number(limit).filter(|_| is_number(value, ty))?;
    let (min, max) = match how {
        Comparison::Gt => (Some(Bound::Open(limit)), None),
        Comparison::Ge => (Some(Bound::Closed(limit)), None),
        Comparison::Lt => (None, Some(Bound::Open(limit))),
        Comparison::Le => (None, Some(Bound::Closed(limit))),
        Comparison::Eq | Comparison::Ne | Comparison::Distinct | Comparison::NotDistinct => {
            return None;
        }
    };
    NumericRange::new(min, max).ok().map(Shape::NumericRange)
}

fn length(measured: &Expr, how: Comparison, limit: &Expr, ty: &Ty) -> Option<Shape> {
    let Expr::Call(function, operands) = measured else {
        return None;
    };
    let unit = match (function, operands.as_slice()) {
        (Function::CharLength, [text]) if is_text(text, ty) => Unit::Characters,
        (Function::OctetLength, [Expr::Column(_)]) => Unit::Bytes,
        (Function::Cardinality, [Expr::Column(_)]) => Unit::Items,
        _ => return None,
    };
    let limit = u32::try_from(integer(limit)?).ok()?;
    let (min, max) = match how {
        Comparison::Gt => (Some(limit.checked_add(1)?), None),
        Comparison::Ge => (Some(limit), None),
        Comparison::Lt => (None, Some(limit.checked_sub(1)?)),
        Comparison::Le => (None, Some(limit)),
        Comparison::Eq => (Some(limit), Some(limit)),
        Comparison::Ne if limit == 0 => (Some(1), None),
        Comparison::Ne | Comparison::Distinct | Comparison::NotDistinct => return None,
    };
    LengthBound::new(unit, min, max).ok().map(Shape::LengthBound)
}

/// Recognizes `x <> ''` and `x > ''`. Under a deterministic collation, the empty string sorts
/// first.
fn not_empty(value: &Expr, how: Comparison, other: &Expr, ty: &Ty) -> Option<Shape> {
    let is_empty =
        matches!(unfolded(other).0, Expr::Literal(Literal::Text(text)) if text.is_empty());
    let holds = is_empty
        && matches!(how, Comparison::Ne | Comparison::Gt)
        && is_text(unfolded(value).0, ty);
    LengthBound::new(Unit::Characters, Some(1), None).ok().filter(|_| holds).map(Shape::LengthBound)
}

fn is_column(expr: &Expr) -> bool {
    matches!(expr, Expr::Column(_))
}

/// Whether this is the column as text shapes see it: a `char(n)` without its padding.
fn is_text(expr: &Expr, ty: &Ty) -> bool {
    match expr {
        Expr::Call(Function::Unpad, operands) => {
            ty.plain() == BPCHAR && operands.iter().all(is_column)
        }
        other => ty.is_text() && ty.plain() != BPCHAR && is_column(other),
    }
}

/// Whether `expr` is the numeric column itself, or a widening cast of it.
fn is_number(expr: &Expr, ty: &Ty) -> bool {
    match expr {
        Expr::Cast(inner, Type::Scalar(Scalar::Int8 | Scalar::Numeric)) => {
            ty.is_integer() && is_number(inner, ty)
        }
        Expr::Cast(inner, Type::Scalar(Scalar::Int4)) => {
            ty.scalar() == Some(Scalar::Int2) && is_column(inner)
        }
        Expr::Cast(inner, Type::Scalar(Scalar::Float8)) => ty.is_float() && is_column(inner),
        other => is_column(other) && (ty.is_integer() || ty.is_float() || ty.plain() == NUMERIC),
    }
}

fn unfolded(expr: &Expr) -> (&Expr, Option<Locale>) {
    match expr {
        Expr::Call(Function::FoldCase(locale), operands) if let [text] = operands.as_slice() => {
            (text, Some(*locale))
        }
        other => (other, None),
    }
}

fn integer(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Literal(Literal::Int2(value)) => Some((*value).into()),
        Expr::Literal(Literal::Int4(value)) => Some((*value).into()),
        Expr::Literal(Literal::Int8(value)) => Some(*value),
        _ => None,
    }
}

/// The value of a numeric literal. A float is written with digits that parse back to the same
/// float8.
fn number(expr: &Expr) -> Option<Number> {
    let float = match expr {
        Expr::Literal(Literal::Numeric(number)) => return Some(number.clone()),
        Expr::Literal(Literal::Typed(text, Type::Scalar(Scalar::Float8))) => text.parse().ok()?,
        Expr::Literal(Literal::Typed(text, Type::Scalar(Scalar::Float4))) => {
            f64::from(text.parse::<f32>().ok()?)
        }
        other => return integer(other).map(Number::from),
    };
    float.to_string().try_into().ok()
}
