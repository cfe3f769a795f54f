//! The calls that SQL spells with keywords.

use checks_model::{Function, Reason};
use sqlparser::ast::{self, Ident, TrimWhereField};

use super::list::fields;
use super::{Resolved, Resolver, Typed};
use crate::build;
use crate::types::{DATE, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ, Ty};

impl Resolver<'_> {
    pub(super) fn special(&mut self, ast: &ast::Expr) -> Resolved {
        use ast::Expr as A;
        let (name, operands): (_, Vec<&ast::Expr>) = match ast {
            A::Like {
                negated,
                expr,
                pattern,
                escape_char,
                ..
            } => {
                return self.like(
                    expr,
                    if *negated { "!~~" } else { "~~" },
                    pattern,
                    escape_char.as_deref(),
                );
            }
            A::ILike {
                negated,
                expr,
                pattern,
                escape_char,
                ..
            } => {
                return self.like(
                    expr,
                    if *negated { "!~~*" } else { "~~*" },
                    pattern,
                    escape_char.as_deref(),
                );
            }
            A::SimilarTo {
                negated,
                expr,
                pattern,
                escape_char,
            } => {
                return self.escaped(
                    expr,
                    if *negated { "!~" } else { "~" },
                    "similar_to_escape",
                    pattern,
                    escape_char.as_deref(),
                );
            }
            A::Extract { field, expr, .. } => {
                let field = field
                    .to_string()
                    .trim_matches(['\'', '"'])
                    .to_ascii_lowercase();
                let operands = vec![Typed::new(build::text(&field), TEXT), self.expr(expr)?];
                return self.builtin("extract", operands);
            }
            A::Substring {
                expr,
                substring_from: None,
                substring_for: Some(count),
                ..
            } => {
                let operands = vec![
                    self.expr(expr)?,
                    Typed::new(build::int(1), crate::types::INT4),
                    self.expr(count)?,
                ];
                return self.builtin("substring", operands);
            }
            A::Substring {
                expr,
                substring_from,
                substring_for,
                ..
            } => (
                "substring",
                [
                    Some(&**expr),
                    substring_from.as_deref(),
                    substring_for.as_deref(),
                ]
                .into_iter()
                .flatten()
                .collect(),
            ),
            A::Overlay {
                expr,
                overlay_what,
                overlay_from,
                overlay_for,
            } => (
                "overlay",
                [&**expr, overlay_what, overlay_from]
                    .into_iter()
                    .chain(overlay_for.as_deref())
                    .collect(),
            ),
            A::Trim {
                trim_where,
                trim_what,
                expr,
                trim_characters,
            } => {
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
            A::AtTimeZone {
                timestamp,
                time_zone,
            } => ("timezone", vec![time_zone, timestamp]),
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

    /// `None` if the word is an ordinary function's name.
    pub(super) fn keyword_function(
        &mut self,
        keyword: &str,
        operands: Vec<&ast::Expr>,
    ) -> Option<Resolved> {
        Some(match (keyword, operands.as_slice()) {
            ("coalesce", _) => self.coalesce(operands),
            ("greatest", _) => self.extreme(Function::Greatest, operands),
            ("least", _) => self.extreme(Function::Least, operands),
            ("nullif", [value, unwanted]) => self.null_if(value, unwanted),
            ("row", _) => self.row(operands),
            // Rounding the clock is well within its tolerance.
            (_, [_precision]) => self.clock(keyword)?,
            _ => return None,
        })
    }

    /// `None` if the word is an ordinary name.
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
