//! Literals, and constant folding with the runtime's own primitives.

use checks_model::{Expr, Function, Literal, Number, Reason, Scalar, evaluate};
use checks_values::{self as sql, Truth, Unsure, Value, Width};

use crate::build;
use crate::types::{INT4, INT8, NUMERIC, Ty};

/// Parses a numeric literal into the type that PostgreSQL gives it: the narrowest of int4, int8 and
/// numeric.
pub(crate) fn number(text: &str) -> Result<(Expr, Ty), Reason> {
    let digits = text.replace('_', "");
    Ok(match digits.parse::<i64>() {
        Ok(whole) => i32::try_from(whole)
            .map_or((Expr::Literal(Literal::Int8(whole)), INT8), |small| (build::int(small), INT4)),
        Err(_) => (input(&digits, &NUMERIC)?, NUMERIC),
    })
}

/// Parses a quoted literal as `ty`, which must have no modifier.
pub(crate) fn input(text: &str, ty: &Ty) -> Result<Expr, Reason> {
    if ty.is_text() {
        return Ok(build::text(text));
    }
    if let Ty::Enum(ty) = ty
        && let Some(&index) = ty.label_indexes.get(text)
    {
        return Ok(Expr::Literal(Literal::Label(index, text.to_owned())));
    }
    let is_opaque = |part: &Ty| matches!(part, Ty::Opaque(_) | Ty::Pseudo(_) | Ty::Row(_));
    match ty.find(&is_opaque) {
        Some(opaque) if !(text == "{}" && ty.item().is_some()) => {
            Err(Reason::Type(opaque.to_string()))
        }
        Some(_) | None => fold(build::cast(build::text(text), ty.to_model()), ty),
    }
}

/// Evaluates an expression that reads no column. If it has several possible values, as `lower('I')`
/// does, the expression is returned unchanged.
pub(crate) fn fold(expr: Expr, ty: &Ty) -> Result<Expr, Reason> {
    if matches!(expr, Expr::Literal(_) | Expr::Call(Function::Array | Function::Record, _)) {
        return Ok(expr);
    }
    let cx = sql::Context::new();
    let literal = match evaluate::constant(&cx, &expr) {
        Value::Error(error) => return Err(Reason::Raises(error.describe().to_owned())),
        Value::Unsure(Unsure::Anything | Unsure::NotNull) => {
            return Err(Reason::Constant(ty.to_string()));
        }
        value => literal(&cx, value, ty),
    };
    Ok(literal.map_or(expr, Expr::Literal))
}

/// The items of an array that is a constructor or a literal, in all its dimensions.
pub(crate) fn items(array: &Expr, item: &Ty) -> Option<Vec<Expr>> {
    if let Expr::Call(Function::Array, all) = array {
        let rows = all.iter().map(|one| {
            if matches!(one, Expr::Call(Function::Array, _)) {
                items(one, item)
            } else {
                Some(vec![one.clone()])
            }
        });
        return Some(rows.collect::<Option<Vec<_>>>()?.concat());
    }
    if !matches!(array, Expr::Literal(Literal::Typed(..))) {
        return None;
    }
    let cx = sql::Context::new();
    let mut found = Vec::new();
    let outcome = sql::any(evaluate::constant(&cx, array), |value| {
        found.push(literal(&cx, value, item).map(Expr::Literal));
        Truth::FALSE
    });
    (outcome == Truth::FALSE).then(|| found.into_iter().collect())?
}

fn literal<'a>(cx: &'a sql::Context, value: Value<'a>, ty: &Ty) -> Option<Literal> {
    Some(match value {
        Value::Null => Literal::Null,
        Value::Bool(value) => Literal::Bool(value),
        Value::Int(value, Width::Int2) => Literal::Int2(value.try_into().ok()?),
        Value::Int(value, Width::Int4) => Literal::Int4(value.try_into().ok()?),
        Value::Int(value, Width::Int8) => Literal::Int8(value),
        Value::Text(text) => Literal::Text(text.to_owned()),
        Value::Label(index, label) => Literal::Label(index, label.to_owned()),
        _ => {
            let text = sql::output(cx, value)?.to_owned();
            let ty = ty.plain();
            match Number::try_from(text.clone()) {
                Ok(number) if ty.scalar() == Some(Scalar::Numeric) => Literal::Numeric(number),
                _ if ty.find(&|part| matches!(part, Ty::Row(_))).is_some() => return None,
                _ => Literal::Typed(text, ty.to_model()),
            }
        }
    })
}
