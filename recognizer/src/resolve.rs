//! Resolves sqlparser's AST to typed expressions, as PostgreSQL's parser and planner would.

mod call;
mod callee;
mod coerce;
mod conditional;
mod inline;
mod list;
mod name;
mod special;

use checks_catalog as catalog;
use checks_model::{Expr, Function, Literal, Reason, TruthTest};
use sqlparser::ast::{self, BinaryOperator, Spanned, UnaryOperator};
use sqlparser::tokenizer::{Token, TokenWithSpan};

use self::name::SearchPath;
use crate::collation::Collation;
use crate::limits::{FUEL, MAX_EXPRESSION_DEPTH, MAX_NESTING, MAX_NODES};
use crate::obstacle::Obstacle;
use crate::schema::Schema;
use crate::types::{BOOL, Ty};
use crate::{build, constant, syntax, tree};

type Resolved<T = Typed> = Result<T, Obstacle>;

#[derive(Clone, Debug)]
pub(crate) struct Typed {
    pub expr: Expr,
    pub ty: Ty,
    pub collation: Collation,
}

/// What the names in an expression stand for.
#[derive(Clone)]
pub(crate) enum Namespace<'a> {
    Columns(&'a [catalog::Column]),
    /// A function's parameters, or a domain's value.
    Parameters {
        owner: &'a str,
        values: Vec<(Option<&'a str>, Typed)>,
    },
}

/// Resolves an expression that the server printed, converting it to `wanted` if that is given.
pub(crate) fn resolve<'a>(
    schema: &'a Schema<'a>,
    names: Namespace<'a>,
    tokens: &'a [TokenWithSpan],
    wanted: Option<&Ty>,
) -> Resolved {
    let ast = syntax::parse(tokens)?;
    let mut resolver = Resolver {
        schema,
        tokens,
        names,
        path: SearchPath::Deparsed,
        inherited_path: SearchPath::Callers,
        calls: Vec::new(),
        fuel: FUEL,
        depth: 0,
        items: 0,
        is_dead: false,
    };
    let value = resolver.expr(&ast)?;
    match wanted {
        Some(ty) => resolver.coerce(value, ty),
        None => Ok(value),
    }
}

/// Like [`resolve`], but takes text and discards the obstacle.
pub(crate) fn resolve_text(
    schema: &Schema<'_>,
    columns: &[catalog::Column],
    text: &str,
    wanted: Option<&Ty>,
) -> Option<Typed> {
    resolve(schema, Namespace::Columns(columns), &syntax::tokenize(text)?, wanted).ok()
}

struct Resolver<'a> {
    schema: &'a Schema<'a>,
    /// The tokens of the outermost expression, which obstacles' spans refer to.
    tokens: &'a [TokenWithSpan],
    names: Namespace<'a>,
    path: SearchPath,
    /// The search path of a called function that does not set its own.
    inherited_path: SearchPath,
    /// The functions that are being inlined, outermost first.
    calls: Vec<&'a catalog::Function>,
    fuel: usize,
    depth: usize,
    /// How many ids have been assigned to array items; see `tree::item`.
    items: usize,
    /// Whether we are in a CASE arm that is never taken, and so matters only for its type.
    is_dead: bool,
}

impl Typed {
    pub fn new(expr: Expr, ty: Ty) -> Self {
        Self { expr, collation: Collation::of(&ty), ty }
    }

    pub fn column(schema: &Schema<'_>, column: &catalog::Column) -> Self {
        Self {
            expr: Expr::Column(column.name.clone()),
            ty: schema.types.get(&column.ty),
            collation: Collation::implicit(column.collation.as_ref()),
        }
    }
}

impl Resolver<'_> {
    fn expr(&mut self, ast: &ast::Expr) -> Resolved {
        self.deeper(|resolver| resolver.dispatch(ast))
            .map_err(|obstacle| self.with_span(obstacle, ast))
    }

    /// Runs `step` one level deeper. This bounds the recursion across all the functions being
    /// inlined.
    fn deeper<T>(&mut self, step: impl FnOnce(&mut Self) -> Resolved<T>) -> Resolved<T> {
        if self.depth >= 2 * MAX_NESTING {
            return Err(Reason::TooDeep.into());
        }
        self.depth += 1;
        let outcome = step(self);
        self.depth -= 1;
        outcome
    }

    fn spend_fuel(&mut self, nodes: usize) -> Result<(), Reason> {
        self.fuel =
            self.fuel.checked_sub(nodes).filter(|_| nodes <= MAX_NODES).ok_or(Reason::TooLarge)?;
        Ok(())
    }

    fn all<'e>(&mut self, asts: impl IntoIterator<Item = &'e ast::Expr>) -> Resolved<Vec<Typed>> {
        asts.into_iter().map(|ast| self.expr(ast)).collect()
    }

    fn condition(&mut self, ast: &ast::Expr) -> Resolved<Expr> {
        let value = self.expr(ast)?;
        Ok(self.coerce(value, &BOOL)?.expr)
    }

    fn dispatch(&mut self, ast: &ast::Expr) -> Resolved {
        use ast::Expr as A;
        match ast {
            A::Nested(inner) => self.expr(inner),
            A::Value(value) => self.value(&value.value),
            A::Identifier(name) => self.reference(std::slice::from_ref(name)),
            A::CompoundIdentifier(names) => self.reference(names),
            A::CompoundFieldAccess { root, access_chain } => self.access(root, access_chain),
            A::Cast { expr, data_type, .. } => self.cast(expr, data_type),
            A::Collate { expr, collation } => self.collate(expr, collation),
            A::Function(function) => self.function(function),
            A::Prefixed { prefix, value } => self.prefix(&prefix.value, value),
            A::BinaryOp { op: op @ (BinaryOperator::And | BinaryOperator::Or), .. } => {
                self.junction(ast, op)
            }
            A::BinaryOp { left, op: BinaryOperator::Custom(operator), right } => {
                self.binary(left, operator, right)
            }
            A::BinaryOp { left, op: BinaryOperator::Overlaps, right } => self.overlaps(left, right),
            A::UnaryOp { op: UnaryOperator::Not, expr } => {
                let operand = self.condition(expr)?;
                self.boolean(build::not(operand))
            }
            A::IsNull(operand) => self.null_test(operand, true),
            A::IsNotNull(operand) => self.null_test(operand, false),
            A::IsTrue(operand) => self.truth_test(operand, TruthTest::True, false),
            A::IsNotTrue(operand) => self.truth_test(operand, TruthTest::True, true),
            A::IsFalse(operand) => self.truth_test(operand, TruthTest::False, false),
            A::IsNotFalse(operand) => self.truth_test(operand, TruthTest::False, true),
            A::IsUnknown(operand) => self.truth_test(operand, TruthTest::Unknown, false),
            A::IsNotUnknown(operand) => self.truth_test(operand, TruthTest::Unknown, true),
            A::IsDistinctFrom(left, right) => self.distinct(left, right, false),
            A::IsNotDistinctFrom(left, right) => self.distinct(left, right, true),
            A::Between { expr, negated, low, high } => self.between(expr, low, high, *negated),
            A::In { expr, target: ast::InTarget::List(list), negated, .. } => {
                self.in_list(expr, list, *negated)
            }
            A::Case { operand, conditions, else_result, .. } => {
                self.case(operand.as_deref(), conditions, else_result.as_deref())
            }
            A::Array(array) => self.array(&array.elem),
            A::Tuple(fields) => self.row(fields.iter().collect()),
            other => self.special(other),
        }
    }

    fn value(&mut self, value: &ast::Value) -> Resolved {
        let (expr, ty) = match value {
            ast::Value::Null => (build::NULL, Ty::Unknown),
            ast::Value::Boolean(value) => (Expr::Literal(Literal::Bool(*value)), BOOL),
            ast::Value::SingleQuotedString(text) => (build::text(text), Ty::Unknown),
            ast::Value::Number(digits, _) => constant::number(digits)?,
            ast::Value::Placeholder(name) => return self.positional(name),
            _ => return Err(Reason::Syntax.into()),
        };
        self.finish(expr, ty, Collation::Default)
    }

    fn junction(&mut self, ast: &ast::Expr, joined_by: &BinaryOperator) -> Resolved {
        let mut operands = Vec::new();
        let mut pending = vec![ast];
        let decisive = if *joined_by == BinaryOperator::And { build::FALSE } else { build::TRUE };
        while let Some(next) = pending.pop().filter(|_| operands.last() != Some(&decisive)) {
            match next {
                ast::Expr::BinaryOp { left, op, right } if op == joined_by => {
                    pending.extend([&**right, &**left])
                }
                operand => operands.push(self.condition(operand)?),
            }
        }
        self.boolean(if *joined_by == BinaryOperator::And {
            build::and(operands)
        } else {
            build::or(operands)
        })
    }

    fn null_test(&mut self, operand: &ast::Expr, wants_null: bool) -> Resolved {
        let operand = self.expr(operand)?;
        if self.schema.types.hides_fields(&operand.ty) {
            return Err(Reason::Type(operand.ty.to_string()).into());
        }
        // The planner tests a row constructor's fields one by one, and stops at the first that
        // fails.
        if let Expr::Call(Function::Record, fields) = &operand.expr
            && operand.ty.is_record()
            && tree::may_raise(&operand.expr)
        {
            let is_nested = operand.ty.base().parts().into_iter().any(|part| part.is_record());
            let tests = fields.iter().map(|field| {
                if is_nested {
                    build::not_if(!wants_null, build::absent(field.clone(), true))
                } else {
                    build::null_test(field.clone(), wants_null)
                }
            });
            return self.boolean(build::and(tests));
        }
        // A computed composite may be known only to be non-NULL. The cast turns that into a
        // composite with unknown fields.
        let is_computed = matches!(operand.expr, Expr::Call(..) | Expr::Case { .. });
        let tested = if is_computed && matches!(operand.ty.base(), Ty::Composite(_)) {
            build::cast(operand.expr, operand.ty.to_model())
        } else {
            operand.expr
        };
        self.boolean(build::null_test(tested, wants_null))
    }

    fn truth_test(&mut self, operand: &ast::Expr, test: TruthTest, negated: bool) -> Resolved {
        let operand = self.condition(operand)?;
        self.boolean(build::not_if(negated, Expr::Is(Box::new(operand), test)))
    }

    fn boolean(&mut self, expr: Expr) -> Resolved {
        self.finish(expr, BOOL, Collation::Default)
    }

    /// Checks an expression against the limits and folds it if it is constant. Every newly built
    /// value passes through here.
    fn finish(&mut self, expr: Expr, ty: Ty, collation: Collation) -> Resolved {
        let measure = tree::measure(&expr);
        self.spend_fuel(measure.nodes)?;
        if measure.depth > MAX_EXPRESSION_DEPTH {
            return Err(Reason::TooDeep.into());
        }
        let folded = if measure.is_constant { constant::fold(expr, &ty) } else { Ok(expr) };
        let expr =
            folded.or_else(|reason| if self.is_dead { Ok(build::NULL) } else { Err(reason) })?;
        let collation = match collation {
            _ if !ty.is_collatable() => Collation::Default,
            Collation::Default if !matches!(expr, Expr::Column(_)) => Collation::of(&ty),
            collation => collation,
        };
        Ok(Typed { expr, ty, collation })
    }

    /// If the obstacle has no span yet, gives it the most specific span of `ast`: a function's
    /// name, an operator or a cast's type.
    fn with_span(&self, mut obstacle: Obstacle, ast: &ast::Expr) -> Obstacle {
        if obstacle.span.is_some()
            || !self.calls.is_empty()
            || matches!(obstacle.reason, Reason::TooDeep | Reason::TooLarge)
        {
            return obstacle;
        }
        let span = match ast {
            ast::Expr::Function(function) => function.name.span(),
            ast::Expr::Prefixed { prefix, .. } => prefix.span,
            ast::Expr::Cast { data_type, .. } => name::type_span(data_type),
            ast::Expr::BinaryOp { left, op: BinaryOperator::Custom(operator), .. } => {
                let after = left.span().end;
                let is_operator_token = |token: &&TokenWithSpan| {
                    token.span.start >= after
                        && matches!(&token.token, Token::CustomBinaryOperator(found) if found == operator)
                };
                self.tokens
                    .iter()
                    .find(is_operator_token)
                    .map_or_else(|| ast.span(), |token| token.span)
            }
            other => other.span(),
        };
        obstacle.span = syntax::range(span);
        obstacle
    }
}

/// The expression without its enclosing parentheses.
pub(crate) fn unparenthesized(mut ast: &ast::Expr) -> &ast::Expr {
    while let ast::Expr::Nested(inner) = ast {
        ast = inner;
    }
    ast
}

/// The name and arguments of a call whose name is one unquoted word, as in `COALESCE(...)`.
pub(crate) fn keyword_call(ast: &ast::Expr) -> Option<(&str, Vec<&ast::Expr>)> {
    if let ast::Expr::Function(function) = unparenthesized(ast) {
        call::keyword_form(function)
    } else {
        None
    }
}
