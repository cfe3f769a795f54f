//! Which types convert to which, and how.

use checks_catalog::CastContext;
use checks_model::{Expr, Function, Literal, Reason, Scalar};
use checks_values::{Coercion, can_cast, coercion, last_interval_field};

use crate::schema::Schema;
use crate::types::{BPCHAR, INTERVAL, TEXT, Ty};
use crate::{build, constant, tree};

pub(crate) fn is_implicit(schema: &Schema<'_>, from: &Ty, to: &Ty) -> bool {
    let (from, to) = (from.plain(), to.plain());
    match (&from, &to) {
        (Ty::Unknown, _) | (Ty::Row(_), Ty::Composite(_)) => true,
        _ if from == to => true,
        (Ty::Array(from), Ty::Array(to)) => is_implicit(schema, from, to),
        _ => {
            let built_in = from.scalar().zip(to.scalar()).and_then(|(from, to)| coercion(from, to));
            built_in == Some(Coercion::Implicit)
                || schema.casts.iter().any(|cast| {
                    cast.source.context == CastContext::Implicit
                        && cast.from == from
                        && cast.to == to
                })
        }
    }
}

/// The type of a CASE, a COALESCE or an array with operands of these types.
pub(crate) fn common<'a>(
    schema: &Schema<'_>,
    types: impl Iterator<Item = &'a Ty> + Clone,
) -> Result<Ty, Reason> {
    let mut known = types.clone().filter(|ty| **ty != Ty::Unknown);
    let Some(first) = known.next() else {
        return Ok(TEXT);
    };
    if types.clone().all(|ty| ty == first) {
        return Ok(first.clone());
    }
    let mut best = first.plain();
    for next in known.map(Ty::plain) {
        if !best.is_preferred()
            && is_implicit(schema, &best, &next)
            && !is_implicit(schema, &next, &best)
        {
            best = next;
        }
    }
    match types.into_iter().find(|ty| !is_implicit(schema, ty, &best)) {
        Some(other) => Err(unsupported(other, &best)),
        None => Ok(best),
    }
}

/// Applies a built-in cast, whatever context it requires. Domains' constraints are not checked.
pub(crate) fn convert(expr: Expr, from: &Ty, to: &Ty) -> Result<Expr, Reason> {
    let (from, to) = (from.base(), to.base());
    if from == to || tree::is_null(&expr) {
        return Ok(expr);
    }
    let unmodified = match to {
        Ty::Array(item) => item.plain().array(),
        other => other.unmodified(),
    };
    let converted = match (expr, from, to) {
        (Expr::Call(Function::Array, items), Ty::Array(from_item), Ty::Array(to_item)) => {
            let item = |item| match item {
                Expr::Call(Function::Array, _) => convert(item, from, to),
                item => convert(item, from_item, to_item),
            };
            return Ok(Expr::Call(
                Function::Array,
                items.into_iter().map(item).collect::<Result<_, _>>()?,
            ));
        }
        (Expr::Call(Function::Record, fields), Ty::Row(types), Ty::Composite(composite))
            if types.len() == composite.fields.len() =>
        {
            let fields = fields.into_iter().zip(types).zip(&composite.fields);
            let fields = fields.map(|((field, from), to)| convert(field, from, &to.ty));
            return Ok(Expr::Call(Function::Record, fields.collect::<Result<_, _>>()?));
        }
        // The fields in an interval's type, as in `interval '3' day`, determine what its text
        // means.
        (
            Expr::Literal(Literal::Text(text)),
            Ty::Unknown,
            Ty::Scalar(Scalar::Interval(modifier @ 0..)),
        ) => match text.parse::<i32>() {
            Ok(count) => {
                constant::input(&format!("{count} {}", last_interval_field(*modifier)), &INTERVAL)?
            }
            Err(_) => Expr::Literal(Literal::Typed(text, to.to_model())),
        },
        (Expr::Literal(Literal::Text(text)), Ty::Unknown, _) => {
            constant::input(&text, &unmodified)?
        }
        (expr, _, _) => {
            match method(&from.unmodified(), &unmodified).ok_or_else(|| unsupported(from, to))? {
                Method::Nothing => expr,
                Method::Unpad => build::call(Function::Unpad, [expr]),
                Method::Cast => build::cast(expr, unmodified.to_model()),
            }
        }
    };
    let is_modified = to.item().map_or(to, Ty::base) != unmodified.item().unwrap_or(&unmodified);
    let converted = if is_modified { build::cast(converted, to.to_model()) } else { converted };
    if tree::measure(&converted).is_constant {
        constant::fold(converted, to)
    } else {
        Ok(converted)
    }
}

pub(crate) fn unsupported(from: &Ty, to: &Ty) -> Reason {
    let opaque =
        [from, to].into_iter().find_map(|ty| ty.find(&|part| matches!(part, Ty::Opaque(_))));
    opaque.map_or_else(
        || Reason::Cast { from: from.to_string(), to: to.to_string() },
        |ty| Reason::Type(ty.to_string()),
    )
}

enum Method {
    Nothing,
    Unpad,
    Cast,
}

fn method(from: &Ty, to: &Ty) -> Option<Method> {
    if let (Ty::Array(from), Ty::Array(to)) = (from, to) {
        return method(&from.plain(), to);
    }
    if from == to {
        return Some(Method::Nothing);
    }
    if from.is_text() && to.is_text() {
        return Some(if *from == BPCHAR { Method::Unpad } else { Method::Nothing });
    }
    let is_unknown = |ty: &Ty| {
        ty.find(&|part| matches!(part, Ty::Opaque(_) | Ty::Row(_) | Ty::Pseudo(_))).is_some()
    };
    let lower = |ty: &Ty| ty.to_model().lowered();
    (!is_unknown(from) && !is_unknown(to) && can_cast(lower(from), lower(to)))
        .then_some(Method::Cast)
}
