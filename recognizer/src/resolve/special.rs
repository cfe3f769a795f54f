//! The functions that SQL writes with keywords, such as `TRIM`, `LIKE` and `CURRENT_DATE`.

use checks_model::{Comparison, Expr, Function, Reason};
use sqlparser::ast::{self, Ident, JsonPredicateType, TrimWhereField};

use super::list::fields;
use super::{Resolved, Resolver, Typed};
use crate::types::{
    DATE, FLOAT8, INT4, INTERVAL, JSON, JSONB, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ, Ty,
};
use crate::{build, constant};

impl Resolver<'_> {
    pub(super) fn special(&mut self, ast: &ast::Expr) -> Resolved {
        use ast::Expr as A;
        let (name, operands): (_, Vec<&ast::Expr>) = match ast {
            A::Like { negated, expr, pattern, escape_char, .. } => {
                return self.like(
                    expr,
                    if *negated { "!~~" } else { "~~" },
                    pattern,
                    escape_char.as_deref(),
                );
            }
            A::ILike { negated, expr, pattern, escape_char, .. } => {
                return self.like(
                    expr,
                    if *negated { "!~~*" } else { "~~*" },
                    pattern,
                    escape_char.as_deref(),
                );
            }
            A::SimilarTo { negated, expr, pattern, escape_char } => {
                return self.escaped(
                    expr,
                    if *negated { "!~" } else { "~" },
                    "similar_to_escape",
                    pattern,
                    escape_char.as_deref(),
                );
            }
            A::Extract { field, expr, .. } => {
                let field = field.to_string().trim_matches(['\'', '"']).to_ascii_lowercase();
                let operands = vec![Typed::new(build::text(&field), TEXT), self.expr(expr)?];
                return self.builtin("extract", operands);
            }
            A::Substring { expr, substring_from: None, substring_for: Some(count), .. } => {
                let operands =
                    vec![self.expr(expr)?, Typed::new(build::int(1), INT4), self.expr(count)?];
                return self.builtin("substring", operands);
            }
            A::Substring { expr, substring_from, substring_for, .. } => (
                "substring",
                [Some(&**expr), substring_from.as_deref(), substring_for.as_deref()]
                    .into_iter()
                    .flatten()
                    .collect(),
            ),
            A::Overlay { expr, overlay_what, overlay_from, overlay_for } => (
                "overlay",
                [&**expr, overlay_what, overlay_from]
                    .into_iter()
                    .chain(overlay_for.as_deref())
                    .collect(),
            ),
            A::Trim { trim_where, trim_what, expr, trim_characters } => {
                let name = match trim_where {
                    Some(TrimWhereField::Leading) => "ltrim",
                    Some(TrimWhereField::Trailing) => "rtrim",
                    Some(TrimWhereField::Both) | None => "btrim",
                };
                (
                    name,
                    std::iter::once(&**expr)
                        .chain(trim_what.as_deref())
                        .chain(trim_characters.iter().flatten())
                        .collect(),
                )
            }
            A::Position { expr, r#in } => ("position", vec![r#in, expr]),
            A::AtTimeZone { timestamp, time_zone } => ("timezone", vec![time_zone, timestamp]),
            A::IsJson { expr, kind, unique_keys: None, negated } => {
                return self.is_json(expr, kind.as_ref(), *negated);
            }
            A::IsJson { .. } => return Err(Reason::Operator("IS JSON".to_owned()).into()),
            A::IsNormalized { .. } => {
                return Err(Reason::Operator("IS NORMALIZED".to_owned()).into());
            }
            A::Subquery(_) | A::Exists { .. } | A::In { .. } => {
                return Err(Reason::SubSelect.into());
            }
            _ => return Err(Reason::Syntax.into()),
        };
        let values = self.all(operands)?;
        self.builtin(name, values)
    }

    /// Resolves a call such as `COALESCE(...)`. Returns `None` if `keyword` names an ordinary
    /// function.
    pub(super) fn keyword_function(
        &mut self,
        keyword: &str,
        operands: Vec<&ast::Expr>,
    ) -> Option<Resolved> {
        Some(match (keyword, operands.as_slice()) {
            ("coalesce", _) => self.coalesce(operands),
            ("greatest", _) => self.greatest_or_least(Comparison::Gt, operands),
            ("least", _) => self.greatest_or_least(Comparison::Lt, operands),
            ("nullif", [value, unwanted]) => self.null_if(value, unwanted),
            ("row", _) => self.row(operands),
            // The precision is ignored, since rounding is well within the clock's tolerance.
            (_, [_precision]) => self.clock(keyword)?,
            _ => return None,
        })
    }

    /// Resolves a keyword such as `CURRENT_DATE`. Returns `None` if the word is an ordinary name.
    pub(super) fn keyword_value(&mut self, word: &Ident) -> Option<Resolved> {
        match word.value.as_str() {
            _ if word.quote_style.is_some() => None,
            "current_user" | "current_role" | "session_user" | "user" | "current_catalog"
            | "current_schema" | "current_time" => {
                Some(Err(Reason::Session(word.value.clone()).into()))
            }
            other => self.clock(other),
        }
    }

    pub(super) fn overlaps(&mut self, left: &ast::Expr, right: &ast::Expr) -> Resolved {
        let (left, right) = fields(left).zip(fields(right)).ok_or(Reason::Syntax)?;
        let ends = self.all(left.into_iter().chain(right))?;
        self.builtin("overlaps", ends)
    }

    /// Resolves `make_interval`, the only built-in whose arguments are usually named.
    pub(super) fn make_interval(
        &mut self,
        arg_names: &[Option<&str>],
        values: Vec<Typed>,
    ) -> Resolved {
        const UNITS: [&str; 7] = ["years", "months", "weeks", "days", "hours", "mins", "secs"];
        let unsupported = || Reason::Function("make_interval".to_owned());
        let mut sum = Typed::new(constant::input("0", &INTERVAL)?, INTERVAL);
        for (index, (arg_name, count)) in arg_names.iter().zip(values).enumerate() {
            let unit = arg_name
                .or(UNITS.get(index).copied())
                .filter(|unit| UNITS.contains(unit))
                .ok_or_else(unsupported)?;
            // Server versions differ in how these units overflow.
            if matches!(unit, "years" | "weeks" | "secs") && !matches!(count.expr, Expr::Literal(_))
            {
                return Err(unsupported().into());
            }
            let term = build::call(
                Function::IntervalMultiply,
                [
                    constant::input(&format!("1 {unit}"), &INTERVAL)?,
                    self.coerce(count, &FLOAT8)?.expr,
                ],
            );
            let total =
                if index == 0 { term } else { build::call(Function::TimeAdd, [sum.expr, term]) };
            sum = self.finish(total, INTERVAL, sum.collation)?;
        }
        Ok(sum)
    }

    fn is_json(
        &mut self,
        operand: &ast::Expr,
        kind: Option<&JsonPredicateType>,
        negated: bool,
    ) -> Resolved {
        let operand = self.expr(operand)?;
        if ![JSON, JSONB].contains(operand.ty.base()) {
            return Err(Reason::Operator(format!("{} IS JSON", operand.ty)).into());
        }
        let kinds: &[_] = match kind {
            Some(JsonPredicateType::Object) => &["object"],
            Some(JsonPredicateType::Array) => &["array"],
            Some(JsonPredicateType::Scalar) => &["string", "number", "boolean", "null"],
            Some(JsonPredicateType::Value) | None => {
                &["object", "array", "string", "number", "boolean", "null"]
            }
        };
        let value = Box::new(build::call(Function::JsonTypeof, [operand.expr]));
        self.boolean(build::not_if(
            negated,
            Expr::In { value, list: kinds.iter().copied().map(build::text).collect() },
        ))
    }

    fn clock(&mut self, keyword: &str) -> Option<Resolved> {
        let ty: Ty = match keyword {
            "current_timestamp" => TIMESTAMPTZ,
            "localtimestamp" => TIMESTAMP,
            "current_date" => DATE,
            "localtime" => TIME,
            _ => return None,
        };
        Some(self.coerce(Typed::new(build::call(Function::Now, []), TIMESTAMPTZ), &ty))
    }

    fn like(
        &mut self,
        text: &ast::Expr,
        operator: &str,
        pattern: &ast::Expr,
        escape: Option<&ast::Expr>,
    ) -> Resolved {
        if escape.is_none() {
            self.binary(text, operator, pattern)
        } else {
            self.escaped(text, operator, "like_escape", pattern, escape)
        }
    }

    fn escaped(
        &mut self,
        text: &ast::Expr,
        operator: &str,
        function: &str,
        pattern: &ast::Expr,
        escape: Option<&ast::Expr>,
    ) -> Resolved {
        let text = self.expr(text)?;
        let operands = self.all(std::iter::once(pattern).chain(escape))?;
        let pattern = self.builtin(function, operands)?;
        self.operator(operator, vec![text, pattern])
    }
}
