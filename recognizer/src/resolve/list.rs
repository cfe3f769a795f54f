//! Arrays and rows, and the operators that apply to them item by item.

use checks_model::{Expr, Function, Quantifier, Reason, TruthTest};
use sqlparser::ast;

use super::{Resolved, Resolver, Typed, keyword_call, unparenthesized};
use crate::collation::Collation;
use crate::types::{BOOL, TEXT, Ty};
use crate::{build, cast, constant, tree};

impl Resolver<'_> {
    pub(super) fn binary(
        &mut self,
        left: &ast::Expr,
        operator: &str,
        right: &ast::Expr,
    ) -> Resolved {
        match keyword_call(right)
            .as_ref()
            .map(|(keyword, operands)| (*keyword, operands.as_slice()))
        {
            Some(("any" | "some", [array])) => {
                return self.quantified(left, operator, Quantifier::Any, array);
            }
            Some(("all", [array])) => {
                return self.quantified(left, operator, Quantifier::All, array);
            }
            Some(_) | None => {}
        }
        if let Some(pairs) = paired_fields(left, right) {
            return self.compare_rows(pairs, operator);
        }
        let operands = self.all([left, right])?;
        self.operator(operator, operands)
    }

    pub(super) fn between(
        &mut self,
        value: &ast::Expr,
        low: &ast::Expr,
        high: &ast::Expr,
        negated: bool,
    ) -> Resolved {
        if let ast::Expr::Prefixed { prefix, value: low } = low
            && prefix.value == "symmetric"
        {
            let ways = [
                self.between(value, low, high, negated)?.expr,
                self.between(value, high, low, negated)?.expr,
            ];
            return self.boolean(if negated { build::and(ways) } else { build::or(ways) });
        }
        let [from, to] = if negated { ["<", ">"] } else { [">=", "<="] };
        let ends = [self.binary(value, from, low)?.expr, self.binary(value, to, high)?.expr];
        self.boolean(if negated { build::or(ends) } else { build::and(ends) })
    }

    pub(super) fn in_list(
        &mut self,
        value: &ast::Expr,
        list: &[ast::Expr],
        negated: bool,
    ) -> Resolved {
        let (operator, quantifier) =
            if negated { ("<>", Quantifier::All) } else { ("=", Quantifier::Any) };
        if fields(value).is_some() {
            let tests = list
                .iter()
                .map(|item| Ok(self.binary(value, operator, item)?.expr))
                .collect::<Resolved<_>>()?;
            return self.joined(quantifier, tests);
        }
        let value = self.expr(value)?;
        let mut items = self.all(list)?;
        if items.len() > 1
            && let Ok(ty) = cast::common(
                self.schema,
                std::iter::once(&value).chain(&items).map(|item| &item.ty),
            )
        {
            items = items
                .into_iter()
                .map(|item| self.coerce(item, &ty.plain()))
                .collect::<Resolved<_>>()?;
        }
        self.test_items(&value, operator, quantifier, items)
    }

    pub(super) fn array(&mut self, items: &[ast::Expr]) -> Resolved {
        let items = self.all(items)?;
        let (items, ty, collation) = self.unify(items)?;
        if ty.item().is_none() {
            return self.finish(build::call(Function::Array, items), ty.array(), collation);
        }
        // Later stages distinguish a sub-array from an item by its being an ARRAY constructor.
        if !items.iter().all(|row| matches!(row, Expr::Call(Function::Array, _))) {
            return Err(Reason::Function("ARRAY of arrays".to_owned()).into());
        }
        self.finish(build::call(Function::Array, items), ty, collation)
    }

    pub(super) fn row(&mut self, fields: Vec<&ast::Expr>) -> Resolved {
        let (fields, types): (Vec<_>, _) =
            self.all(fields)?.into_iter().map(|field| (field.expr, field.ty)).unzip();
        self.finish(build::call(Function::Record, fields), Ty::Row(types), Collation::Default)
    }

    fn quantified(
        &mut self,
        left: &ast::Expr,
        operator: &str,
        quantifier: Quantifier,
        array: &ast::Expr,
    ) -> Resolved {
        let left = self.expr(left)?;
        let mut array = self.expr(array)?;
        if array.ty == Ty::Unknown {
            let item = if left.ty == Ty::Unknown || left.ty == Ty::Varchar {
                TEXT
            } else {
                left.ty.plain()
            };
            array = self.coerce(array, &item.array())?;
        }
        let ty = array.ty.item().ok_or_else(|| Reason::Type(array.ty.to_string()))?;
        let item = |expr| Typed { expr, ty: ty.clone(), collation: array.collation.clone() };
        if let Some(items) = constant::items(&array.expr, ty) {
            return self.test_items(
                &left,
                operator,
                quantifier,
                items.into_iter().map(item).collect(),
            );
        }
        self.items += 1;
        let id = self.items;
        let test = self.operator(operator, vec![left, item(tree::item(id))])?;
        self.boolean(tree::each(quantifier, array.expr, id, test.expr))
    }

    fn test_items(
        &mut self,
        left: &Typed,
        operator: &str,
        quantifier: Quantifier,
        items: Vec<Typed>,
    ) -> Resolved {
        let tests = items
            .into_iter()
            .map(|item| Ok(self.operator(operator, vec![left.clone(), item])?.expr))
            .collect::<Resolved<_>>()?;
        self.joined(quantifier, tests)
    }

    fn joined(&mut self, quantifier: Quantifier, tests: Vec<Expr>) -> Resolved {
        self.boolean(match quantifier {
            Quantifier::Any => build::or(tests),
            Quantifier::All => build::and(tests),
        })
    }

    /// Compares two rows field by field. The first pair of fields that differ decides the result.
    fn compare_rows(&mut self, pairs: Vec<[&ast::Expr; 2]>, qualified_name: &str) -> Resolved {
        let name = qualified_name.rsplit('.').next().unwrap_or(qualified_name);
        let mut rest = None;
        for pair in pairs.into_iter().rev() {
            let (left, right) = (self.expr(pair[0])?, self.expr(pair[1])?);
            let mut test = |operator| {
                let tested = self.implied(operator, left.clone(), right.clone())?;
                Resolved::Ok(self.coerce(tested, &BOOL)?.expr)
            };
            let combined = match (name, rest) {
                ("=" | "<>" | "<" | "<=" | ">" | ">=", None) => test(name)?,
                ("=", Some(rest)) => build::and([test(name)?, rest]),
                ("<>", Some(rest)) => build::or([test(name)?, rest]),
                ("<" | "<=" | ">" | ">=", Some(rest)) => {
                    let mut is_tie = test("=")?;
                    // A NULL ends the comparison, whereas AND would go on to the later fields.
                    if tree::may_raise(&rest) {
                        is_tie = Expr::Is(Box::new(is_tie), TruthTest::True);
                    }
                    build::or([test(name.trim_end_matches('='))?, build::and([is_tie, rest])])
                }
                _ => return Err(Reason::Operator(format!("record {name} record")).into()),
            };
            rest = Some(self.boolean(combined)?.expr);
        }
        self.boolean(rest.ok_or(Reason::Syntax)?)
    }
}

/// The fields of `(a, b)` or `ROW(a, b)`.
pub(super) fn fields(ast: &ast::Expr) -> Option<Vec<&ast::Expr>> {
    match unparenthesized(ast) {
        ast::Expr::Tuple(fields) => Some(fields.iter().collect()),
        other => {
            keyword_call(other).filter(|(keyword, _)| *keyword == "row").map(|(_, fields)| fields)
        }
    }
}

pub(super) fn paired_fields<'e>(
    left: &'e ast::Expr,
    right: &'e ast::Expr,
) -> Option<Vec<[&'e ast::Expr; 2]>> {
    let (left, right) = (fields(left)?, fields(right)?);
    (left.len() == right.len()).then(|| left.into_iter().zip(right).map(<[_; 2]>::from).collect())
}
