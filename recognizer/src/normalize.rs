//! Decides whether two SQL texts are renderings of the same expression.
//!
//! A dump and reload moves casts into arrays and regroups ANDs, and PostgreSQL 14 began to print
//! some functions in their SQL syntax.

use std::ops::ControlFlow;

use checks_script::quote;
use sqlparser::ast::{
    ArrayElemTypeDef, BinaryOperator, DataType, Expr, Function, FunctionArg, FunctionArgExpr,
    FunctionArguments, Ident, TrimWhereField, visit_expressions_mut,
};
use sqlparser::dialect::PostgreSqlDialect;
use sqlparser::parser::Parser;
use sqlparser::tokenizer::Token;

/// Longer text is compared as it is, since its tree may be too deep to walk.
const MAX_SQL_LENGTH: usize = 64 << 10;

/// Whether two texts from `pg_get_expr` differ in nothing but how they are printed.
pub fn is_same_expression(a: &str, b: &str) -> bool {
    a == b || canonical(a).is_some_and(|a| Some(a) == canonical(b))
}

fn canonical(sql: &str) -> Option<String> {
    if sql.len() > MAX_SQL_LENGTH {
        return None;
    }
    let dialect = PostgreSqlDialect {};
    let mut parser = Parser::new(&dialect)
        .with_recursion_limit(4 * checks_model::MAX_DEPTH)
        .try_with_sql(&plain_operators(sql))
        .ok()?;
    let mut expr = parser.parse_expr().ok().filter(|_| parser.peek_token().token == Token::EOF)?;
    let _ = visit_expressions_mut(&mut expr, |expr| {
        if let Some(simpler) = simplified(expr) {
            *expr = simpler;
        }
        ControlFlow::<()>::Continue(())
    });
    Some(expr.to_string())
}

/// sqlparser cannot read `x OPERATOR(public.=) ANY (...)`, so the operator becomes a function of
/// the right operand.
fn plain_operators(sql: &str) -> String {
    let mut pieces = sql.split("OPERATOR(");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .split_once(") ")
            .filter(|(_, rest)| rest.starts_with("ANY (") || rest.starts_with("ALL ("))
        {
            Some((operator, rest)) => {
                plain += &format!(
                    "= {}{}",
                    quote::identifier(&format!("{operator} {}", &rest[..3])),
                    &rest[4..]
                )
            }
            None => plain += &format!("OPERATOR({piece}"),
        }
    }
    plain
}

/// Rewrites one node, whose operands are already simplified. A rewritten node becomes an identifier
/// that holds its text with explicit grouping.
fn simplified(expr: &Expr) -> Option<Expr> {
    let text = |text: String| Some(Expr::Identifier(Ident::new(text)));
    let call = |name: &str, arguments: Vec<&Expr>| {
        text(format!(
            "{name}({})",
            arguments.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        ))
    };
    match expr {
        Expr::Nested(inner)
            if matches!(**inner, Expr::Array(_) | Expr::Identifier(_) | Expr::Value(_)) =>
        {
            Some((**inner).clone())
        }
        Expr::Cast { expr, data_type, .. } => match (&**expr, data_type) {
            (Expr::Array(array), DataType::Array(ArrayElemTypeDef::SquareBracket(item, _)))
                if !array.elem.is_empty() =>
            {
                let mut array = array.clone();
                array.elem = array.elem.iter().map(|one| cast(one, item)).collect();
                Some(Expr::Array(array))
            }
            _ => Some(cast(expr, data_type)),
        },
        Expr::BinaryOp { left, op: op @ (BinaryOperator::And | BinaryOperator::Or), right } => {
            let open = format!("{op}(");
            let [left, right] = [left, right].map(|side| {
                let side = side.to_string();
                side.strip_prefix(&open)
                    .and_then(|rest| rest.strip_suffix(")"))
                    .map_or_else(|| side.clone(), str::to_owned)
            });
            text(format!("{open}{left}, {right})"))
        }
        Expr::Trim { expr, trim_where, trim_what, .. } => {
            let name = match trim_where {
                Some(TrimWhereField::Leading) => "ltrim",
                Some(TrimWhereField::Trailing) => "rtrim",
                Some(TrimWhereField::Both) | None => "btrim",
            };
            call(name, [&**expr].into_iter().chain(trim_what.as_deref()).collect())
        }
        Expr::Substring { expr, substring_from, substring_for, .. } => call(
            "substring",
            [&**expr]
                .into_iter()
                .chain(substring_from.as_deref())
                .chain(substring_for.as_deref())
                .collect(),
        ),
        Expr::Overlay { expr, overlay_what, overlay_from, overlay_for } => call(
            "overlay",
            [&**expr, overlay_what, overlay_from]
                .into_iter()
                .chain(overlay_for.as_deref())
                .collect(),
        ),
        Expr::Position { expr, r#in } => call("position", vec![r#in, expr]),
        Expr::AtTimeZone { timestamp, time_zone } => call("timezone", vec![time_zone, timestamp]),
        Expr::Function(function) => {
            call(&function.name.to_string().replace('"', ""), plain_arguments(function)?)
        }
        _ => None,
    }
}

/// Renders a cast. Some servers print a string that is cast to `varchar` and then to `text` as a
/// single cast to `text`, so this does too.
fn cast(expr: &Expr, to: &DataType) -> Expr {
    let (operand, to) = (expr.to_string(), to.to_string());
    let is_text = to == "TEXT" && operand.starts_with('\'');
    let operand = operand
        .strip_suffix("'::CHARACTER VARYING")
        .filter(|_| is_text)
        .map_or_else(|| operand.clone(), |start| format!("{start}'"));
    let is_cast_already = operand.ends_with(&format!("::{to}"));
    Expr::Identifier(Ident::new(if is_cast_already { operand } else { format!("{operand}::{to}") }))
}

fn plain_arguments(function: &Function) -> Option<Vec<&Expr>> {
    let FunctionArguments::List(list) = &function.args else {
        return None;
    };
    let plain = list.args.iter().map(|argument| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(expr)) => Some(expr),
        _ => None,
    });
    plain.collect::<Option<_>>().filter(|_| list.clauses.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(a: &str, b: &str, expected: bool) {
        assert_eq!(is_same_expression(a, b), expected, "{:?}\n{:?}", canonical(a), canonical(b));
    }

    #[test]
    fn printing_is_no_difference() {
        check(
            "(public.f(a) = ANY ((ARRAY['x'::character varying, 'y'::character varying])::text[]))",
            "(public.f(a) = ANY (ARRAY[('x'::character varying)::text, ('y'::character varying)::text]))",
            true,
        );
        check(
            "(((a >= 1) AND (a <= 2)) AND public.f(a))",
            "((a >= 1) AND (a <= 2) AND public.f(a))",
            true,
        );
        check(
            "(public.f(a) AND ((a >= 1) AND (a <= 2)))",
            "(public.f(a) AND (a >= 1) AND (a <= 2))",
            true,
        );
        check("public.f(btrim(a, 'x'::text))", "public.f(TRIM(BOTH 'x'::text FROM a))", true);
        check("public.f(\"substring\"(a, 1, 2))", "public.f(SUBSTRING(a FROM 1 FOR 2))", true);
        check("public.f(timezone('UTC'::text, a))", "public.f((a AT TIME ZONE 'UTC'::text))", true);
        check(
            "(a OPERATOR(public.=) ANY ((ARRAY['x'::text])::public.citext[]))",
            "(a OPERATOR(public.=) ANY (ARRAY[('x'::text)::public.citext]))",
            true,
        );
    }

    #[test]
    fn a_change_is_one() {
        check("(public.f(a) > 1)", "(public.f(a) > 2)", false);
        check("public.f('a b'::text)", "public.f('a  b'::text)", false);
        check("((a AND b) OR c)", "(a AND (b OR c))", false);
        check("((a - b) - c)", "(a - (b - c))", false);
        check("public.f((a)::integer)", "public.f((a)::bigint)", false);
        check("(a OPERATOR(public.=) ANY (b))", "(a OPERATOR(public.<>) ANY (b))", false);
        check("not sql (", "not sql [", false);
    }
}
