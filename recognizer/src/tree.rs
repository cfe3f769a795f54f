//! Walks over the model's expressions.

use checks_model::{Expr, Function, Literal, Quantifier};

use crate::build;

/// While an `Each` is being built, its item has a number of at least this, so that the number stays
/// valid when the item is nested in another `Each`.
const FIRST_UNBOUND: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    pub nodes: usize,
    pub depth: usize,
    /// The expression reads no column, no unbound array item and no clock.
    pub is_constant: bool,
}

pub(crate) fn measure(expr: &Expr) -> Measure {
    let is_constant = !matches!(
        expr,
        Expr::Column(_) | Expr::Item(FIRST_UNBOUND..) | Expr::Call(Function::Now, _)
    );
    expr.children().into_iter().map(measure).fold(
        Measure { nodes: 1, depth: 1, is_constant },
        |all, child| Measure {
            nodes: all.nodes + child.nodes,
            depth: all.depth.max(child.depth + 1),
            is_constant: all.is_constant && child.is_constant,
        },
    )
}

/// Whether `expr` is a literal, possibly case-folded for a citext comparison.
pub(crate) fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Call(Function::FoldCase(_), operands) => {
            matches!(operands.as_slice(), [Expr::Literal(_)])
        }
        other => matches!(other, Expr::Literal(_)),
    }
}

/// Whether `expr` has a call or cast that may raise an error, so that it matters if it is skipped.
pub(crate) fn may_raise(expr: &Expr) -> bool {
    expr.nodes().any(|node| match node {
        Expr::Call(function, _) => {
            !matches!(function, Function::Record | Function::Unpad | Function::FoldCase(_))
        }
        other => matches!(other, Expr::Cast(..)),
    })
}

pub(crate) fn is_null(expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(Literal::Null))
}

/// A placeholder for an array's item, until [`each`] is called with the same `id`.
pub(crate) fn item(id: usize) -> Expr {
    Expr::Item(FIRST_UNBOUND + id)
}

pub(crate) fn each(quantifier: Quantifier, array: Expr, id: usize, mut test: Expr) -> Expr {
    if is_null(&array) {
        return build::NULL;
    }
    bind(&mut test, FIRST_UNBOUND + id, 0);
    Expr::Each { quantifier, array: Box::new(array), test: Box::new(test) }
}

fn bind(expr: &mut Expr, unbound: usize, levels_up: usize) {
    let mut visit = |child: &mut Expr| bind(child, unbound, levels_up);
    match expr {
        Expr::Item(number) if *number == unbound => *number = levels_up,
        Expr::Column(_) | Expr::Literal(_) | Expr::Item(_) => {}
        Expr::And(all) | Expr::Or(all) | Expr::Call(_, all) => all.iter_mut().for_each(visit),
        Expr::Not(one)
        | Expr::IsNull(one)
        | Expr::IsNotNull(one)
        | Expr::Is(one, _)
        | Expr::Cast(one, _)
        | Expr::Matches { text: one, .. }
        | Expr::Field { record: one, .. } => visit(one),
        Expr::Compare { left, right, .. } => {
            visit(left);
            visit(right);
        }
        Expr::In { value, list } => {
            visit(value);
            list.iter_mut().for_each(visit);
        }
        Expr::Each { array, test, .. } => {
            visit(array);
            bind(test, unbound, levels_up + 1);
        }
        Expr::Case { arms, otherwise } => {
            arms.iter_mut().flat_map(|(when, then)| [when, then]).for_each(&mut visit);
            visit(otherwise);
        }
    }
}
