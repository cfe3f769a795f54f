//! Constructors that put expressions in one normal form.
//!
//! They drop the operands that PostgreSQL's planner drops, since an operand that is never evaluated
//! cannot raise an error.

use checks_model::{
    Compared, Comparison, Expr, Function, Literal, Locale, Pattern, TruthTest, Type,
};

use crate::tree::{is_literal, is_null, measure};

pub(crate) const NULL: Expr = Expr::Literal(Literal::Null);
pub(crate) const TRUE: Expr = Expr::Literal(Literal::Bool(true));
pub(crate) const FALSE: Expr = Expr::Literal(Literal::Bool(false));

pub(crate) fn int(value: i32) -> Expr {
    Expr::Literal(Literal::Int4(value))
}

pub(crate) fn text(value: &str) -> Expr {
    Expr::Literal(Literal::Text(value.to_owned()))
}

pub(crate) fn and(operands: impl IntoIterator<Item = Expr>) -> Expr {
    let flat = operands
        .into_iter()
        .flat_map(|operand| if let Expr::And(all) = operand { all } else { vec![operand] });
    junction(flat, Comparison::Ne, Expr::And)
}

pub(crate) fn or(operands: impl IntoIterator<Item = Expr>) -> Expr {
    let flat = operands
        .into_iter()
        .flat_map(|operand| if let Expr::Or(all) = operand { all } else { vec![operand] });
    junction(flat, Comparison::Eq, Expr::Or)
}

pub(crate) fn not(operand: Expr) -> Expr {
    match operand {
        Expr::Literal(Literal::Bool(value)) => Expr::Literal(Literal::Bool(!value)),
        Expr::Literal(Literal::Null) => NULL,
        Expr::Not(inner) => *inner,
        Expr::Compare { left, how, right, of } => {
            Expr::Compare { left, how: how.opposite(), right, of }
        }
        other => Expr::Not(Box::new(other)),
    }
}

pub(crate) fn not_if(negate: bool, operand: Expr) -> Expr {
    if negate { not(operand) } else { operand }
}

/// Builds a comparison. If only one operand is a literal, it goes on the right.
pub(crate) fn compare(left: Expr, how: Comparison, right: Expr, of: Compared) -> Expr {
    if !matches!(how, Comparison::Distinct | Comparison::NotDistinct)
        && (is_null(&left) || is_null(&right))
    {
        return NULL;
    }
    if is_literal(&left) && !is_literal(&right) {
        return Expr::compare(right, how.mirrored(), left, of);
    }
    Expr::compare(left, how, right, of)
}

/// `IS NULL` or `IS NOT NULL`.
pub(crate) fn null_test(operand: Expr, wants_null: bool) -> Expr {
    // This CASE stands for a regex capture (see `builtins::patterns::captured`), which is only ever
    // tested for NULL.
    if let Expr::Case { arms, otherwise } = &operand
        && let [(condition, Expr::Literal(Literal::Bool(true)))] = arms.as_slice()
        && is_null(otherwise)
    {
        return not_if(wants_null, Expr::Is(Box::new(condition.clone()), TruthTest::True));
    }
    if wants_null { Expr::IsNull(Box::new(operand)) } else { Expr::IsNotNull(Box::new(operand)) }
}

/// Builds a test of whether the value itself is NULL. Unlike `IS NULL`, it ignores a composite's
/// fields.
pub(crate) fn absent(operand: Expr, is_record: bool) -> Expr {
    if is_record {
        compare(call(Function::NumNulls, [operand]), Comparison::Eq, int(1), Compared::Values)
    } else {
        null_test(operand, true)
    }
}

pub(crate) fn matches(text: Expr, pattern: Pattern) -> Expr {
    if is_null(&text) { NULL } else { Expr::Matches { text: Box::new(text), pattern } }
}

pub(crate) fn case(all: impl IntoIterator<Item = (Expr, Expr)>, mut otherwise: Expr) -> Expr {
    let mut arms = Vec::new();
    for (when, then) in all {
        if when == TRUE {
            otherwise = then;
            break;
        }
        if !matches!(when, Expr::Literal(_)) {
            arms.push((when, then));
        }
    }
    if arms.is_empty() {
        return otherwise;
    }
    if let Expr::Case { arms: later, otherwise: last } = otherwise {
        arms.extend(later);
        otherwise = *last;
    }
    Expr::Case { arms, otherwise: Box::new(otherwise) }
}

pub(crate) fn cast(operand: Expr, ty: Type) -> Expr {
    if is_null(&operand) { NULL } else { Expr::Cast(Box::new(operand), ty) }
}

pub(crate) fn field(record: Expr, index: usize, name: &str) -> Expr {
    match record {
        Expr::Literal(Literal::Null) => NULL,
        Expr::Call(Function::Record, mut fields) if index < fields.len() => {
            fields.swap_remove(index)
        }
        record => Expr::Field { record: Box::new(record), index, name: name.to_owned() },
    }
}

pub(crate) fn call(function: Function, operands: impl Into<Vec<Expr>>) -> Expr {
    let mut operands = operands.into();
    if function == Function::Coalesce {
        operands.retain(|operand| !is_null(operand));
        if let Some(last) = operands.iter().position(|operand| matches!(operand, Expr::Literal(_)))
        {
            operands.truncate(last + 1);
        }
        if operands.len() < 2 {
            return operands.pop().unwrap_or(NULL);
        }
    }
    if is_strict(function) && operands.iter().any(is_null) {
        return NULL;
    }
    match (function, operands.as_slice()) {
        (Function::Unpad, [Expr::Literal(Literal::Text(padded))]) => {
            text(padded.trim_end_matches(' '))
        }
        _ => Expr::Call(function, operands),
    }
}

/// Whether a NULL operand always gives NULL.
pub(crate) fn is_strict(function: Function) -> bool {
    use Function as F;
    !matches!(
        function,
        F::Coalesce
            | F::Greatest(_)
            | F::Least(_)
            | F::NumNulls
            | F::NumNonNulls
            | F::Record
            | F::Concat
            | F::StringToArray
            | F::Array
            | F::Checked
            | F::Required
            | F::ArrayPosition
            | F::ArrayPositionFrom
            | F::ArrayAppend
            | F::ArrayPrepend
            | F::ArrayRemove
            | F::ArrayConcat
            | F::Range
    )
}

/// Whether `expr` is NULL whenever `input` is, and computes nothing from that NULL that could raise
/// an error. If so, `expr` needs no `input IS NULL` guard.
pub(crate) fn needs_no_guard(expr: &Expr, input: &Expr) -> bool {
    let cannot_raise = |node: &Expr| {
        !matches!(node, Expr::Call(..) | Expr::Cast(..))
            || propagates_null(node, input)
            || node.nodes().all(|part| part != input)
    };
    propagates_null(expr, input) && expr.nodes().all(cannot_raise)
}

/// Whether `expr` is NULL whenever `input` is.
fn propagates_null(expr: &Expr, input: &Expr) -> bool {
    let propagates = |operand| propagates_null(operand, input);
    expr == input
        || match expr {
            Expr::And(all) | Expr::Or(all) => all.iter().all(propagates),
            Expr::Not(one)
            | Expr::Cast(one, _)
            | Expr::In { value: one, .. }
            | Expr::Each { array: one, .. } => propagates(one),
            Expr::Matches { text: one, .. } | Expr::Field { record: one, .. } => propagates(one),
            Expr::Compare { left, how, right, .. } => {
                !matches!(how, Comparison::Distinct | Comparison::NotDistinct)
                    && (propagates(left) || propagates(right))
            }
            Expr::Call(function, operands) => {
                is_strict(*function) && operands.iter().any(propagates)
            }
            Expr::Column(_)
            | Expr::Literal(_)
            | Expr::Item(_)
            | Expr::IsNull(_)
            | Expr::IsNotNull(_)
            | Expr::Is(..)
            | Expr::Case { .. } => false,
        }
}

/// Builds an AND or an OR. Adjacent `list_operator` comparisons of one value are merged into an IN
/// list: the operator is `=` for OR, and `<>` for AND.
fn junction(
    operands: impl Iterator<Item = Expr>,
    list_operator: Comparison,
    join: fn(Vec<Expr>) -> Expr,
) -> Expr {
    let decisive = list_operator == Comparison::Eq;
    let mut kept: Vec<Expr> = Vec::new();
    let mut has_null = false;
    for mut operand in operands {
        match operand {
            Expr::Literal(Literal::Bool(value)) if value == decisive => return operand,
            Expr::Literal(Literal::Bool(_)) => {}
            Expr::Literal(Literal::Null) => has_null = true,
            _ => {
                if let Some(last) = kept.last_mut()
                    && let (Some((value, list)), Some((same, more))) =
                        (membership(last, list_operator), membership(&mut operand, list_operator))
                    && value == same
                {
                    let (value, mut list) = (std::mem::replace(value, NULL), list.take());
                    list.extend(more.take());
                    *last = not_if(!decisive, Expr::In { value: Box::new(value), list });
                } else {
                    kept.push(operand);
                }
            }
        }
    }
    // Constants go first. The planner evaluates even those that we cannot, and one of them may
    // decide the result before any other operand runs.
    kept.sort_by_cached_key(|operand| !measure(operand).is_constant);
    kept.extend(has_null.then_some(NULL));
    if kept.len() > 1 {
        join(kept)
    } else {
        kept.pop().unwrap_or(Expr::Literal(Literal::Bool(!decisive)))
    }
}

enum List<'a> {
    One(&'a mut Expr),
    Many(&'a mut Vec<Expr>),
}

impl List<'_> {
    fn take(self) -> Vec<Expr> {
        match self {
            Self::One(item) => vec![std::mem::replace(item, NULL)],
            Self::Many(items) => std::mem::take(items),
        }
    }
}

/// The value and the list of `x = 1` or `x IN (1, 2)`, or of their negations if `list_operator` is
/// `<>`.
fn membership(expr: &mut Expr, list_operator: Comparison) -> Option<(&mut Expr, List<'_>)> {
    match (expr, list_operator) {
        (Expr::Compare { left, how, right, of }, _) => {
            let is_list_test = *how == list_operator
                && is_literal(right)
                && of.locale() != Locale::Nondeterministic;
            is_list_test.then_some((&mut **left, List::One(right)))
        }
        (Expr::In { value, list }, Comparison::Eq) => Some((value, List::Many(list))),
        (Expr::Not(inner), Comparison::Ne) => membership(inner, Comparison::Eq),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use checks_values::{Arity, Context, Value, int4, text};

    use super::*;

    /// A function that `is_strict` forgot would be folded to NULL, which could refuse a valid row.
    #[test]
    fn is_strict_agrees_with_the_primitives() {
        let disagreeing: Vec<Function> = Function::all(Locale::C)
            .filter(|function| is_strict(*function) == gives_a_value_for_null(*function))
            .collect();
        assert_eq!(disagreeing, []);
    }

    fn gives_a_value_for_null(function: Function) -> bool {
        let cx = Context::new();
        let count = match function.arity() {
            Arity::Fixed(count) => count,
            Arity::Variadic => 2,
        };
        let array = Function::Array.call(&cx, &[int4(1), Value::Null]);
        let samples = [Value::Null, int4(1), text("a"), array];
        let mut calls = vec![Vec::new()];
        for _ in 0..count {
            calls = (calls.iter())
                .flat_map(|start| samples.map(|last| [&start[..], &[last]].concat()))
                .collect();
        }
        calls.retain(|arguments| arguments.iter().any(|argument| matches!(argument, Value::Null)));
        // An argument of the wrong type gives an unsure value, which says nothing.
        (calls.iter()).any(|arguments| {
            !matches!(function.call(&cx, arguments), Value::Null | Value::Unsure(_))
        })
    }
}
