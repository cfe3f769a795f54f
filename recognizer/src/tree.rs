//! Walks over the model's expressions.

use checks_model::{Expr, Function, Literal, Quantifier};

use crate::build;

/// While an `Each` is being built, its item is numbered from here, so that it keeps its number
/// when it is put inside another.
const FIRST_UNBOUND: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    pub nodes: usize,
    pub depth: usize,
    /// It reads no column, item or clock.
    pub is_closed: bool,
}

pub(crate) fn measure(expr: &Expr) -> Measure {
    let is_closed = !matches!(
        expr,
        Expr::Column(_) | Expr::Item(FIRST_UNBOUND..) | Expr::Call(Function::Now, _)
    );
    expr.children().into_iter().map(measure).fold(
        Measure { nodes: 1, depth: 1, is_closed },
        |all, child| Measure {
            nodes: all.nodes + child.nodes,
            depth: all.depth.max(child.depth + 1),
            is_closed: all.is_closed && child.is_closed,
        },
    )
}

/// A literal, or one as citext compares it.
pub(crate) fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Call(Function::FoldCase(_), operands) => {
            matches!(operands.as_slice(), [Expr::Literal(_)])
        }
        other => matches!(other, Expr::Literal(_)),
    }
}

/// Whether it computes anything, so that skipping it may spare an error.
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

/// Stands for an array's item until [`each`] is given the same `id`.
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

fn bind(expr: &mut Expr, unbound: usize, outward: usize) {
    let mut visit = |child: &mut Expr| bind(child, unbound, outward);
    match expr {
        Expr::Item(number) if *number == unbound => *number = outward,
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
            bind(test, unbound, outward + 1);
        }
        Expr::Case { arms, otherwise } => {
            arms.iter_mut().flat_map(|(when, then)| [when, then]).for_each(&mut visit);
            visit(otherwise);
        }
    }
}
