//! Evaluates a trigger's conditions and RETURN values as far as `TG_OP`, `TG_WHEN` and `TG_LEVEL`
//! determine them.

use checks_catalog::Event;
use sqlparser::ast::{BinaryOperator, Expr, InTarget, UnaryOperator, Value};

use crate::resolve::{keyword_call, unparenthesized};

/// The variables whose values are known in a BEFORE row trigger.
pub(super) const KNOWN_VARIABLES: [&str; 3] = ["tg_op", "tg_when", "tg_level"];

/// The value of the condition for `event`, or `None` if it may depend on the row.
pub(super) fn holds(condition: &Expr, event: Event) -> Option<bool> {
    match unparenthesized(condition) {
        Expr::UnaryOp { op: UnaryOperator::Not, expr } => holds(expr, event).map(|holds| !holds),
        Expr::BinaryOp { left, op: op @ (BinaryOperator::And | BinaryOperator::Or), right } => {
            let decisive = *op == BinaryOperator::Or;
            match [left, right].map(|operand| holds(operand, event)) {
                both if both.contains(&Some(decisive)) => Some(decisive),
                [left, right] => left.and(right),
            }
        }
        Expr::BinaryOp { left, op: BinaryOperator::Custom(operator), right }
            if operator == "=" || operator == "<>" =>
        {
            Some(equal(left, right, event)? == (operator == "="))
        }
        Expr::In { expr, target: InTarget::List(list), negated, .. } => {
            let all: Vec<_> =
                list.iter().map(|item| equal(expr, item, event)).collect::<Option<_>>()?;
            Some(all.contains(&true) != *negated)
        }
        _ => None,
    }
}

pub(super) fn equal(left: &Expr, right: &Expr, event: Event) -> Option<bool> {
    Some(text(left, event)? == text(right, event)?)
}

/// The expressions whose value a RETURN may yield. `None` stands for NULL.
pub(super) fn results<'e>(
    returned: &'e Expr,
    event: Event,
    is_row: &impl Fn(&Expr) -> bool,
) -> Vec<Option<&'e Expr>> {
    match unparenthesized(returned) {
        Expr::Value(value) if value.value == Value::Null => vec![None],
        Expr::Case { operand, conditions, else_result, .. } => {
            let mut all = Vec::new();
            for arm in conditions {
                let taken = operand.as_ref().map_or_else(
                    || holds(&arm.condition, event),
                    |subject| equal(subject, &arm.condition, event),
                );
                if taken != Some(false) {
                    all.extend(results(&arm.result, event, is_row));
                }
                if taken == Some(true) {
                    return all;
                }
            }
            all.extend(
                else_result
                    .as_ref()
                    .map_or_else(|| vec![None], |otherwise| results(otherwise, event, is_row)),
            );
            all
        }
        other => match keyword_call(other) {
            Some(("coalesce", operands)) if operands.first().is_some_and(|first| is_row(first)) => {
                vec![Some(operands[0])]
            }
            Some(_) | None => vec![Some(other)],
        },
    }
}

fn text(expr: &Expr, event: Event) -> Option<&str> {
    match unparenthesized(expr) {
        Expr::Value(value) if let Value::SingleQuotedString(text) = &value.value => Some(text),
        Expr::Identifier(name) => match (name.value.as_str(), event) {
            ("tg_op", Event::Insert) => Some("INSERT"),
            ("tg_op", Event::Update) => Some("UPDATE"),
            ("tg_when", _) => Some("BEFORE"),
            ("tg_level", _) => Some("ROW"),
            _ => None,
        },
        _ => None,
    }
}
