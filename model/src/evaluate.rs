//! Evaluates expressions with the same primitives that generated code calls.
//!
//! The recognizer uses this to fold constants, and the runtime's `dynamic` module to judge rows.

use std::ops::{BitAnd, BitOr};

use checks_values::{
    self as sql, Comparison, Context, Function, Locale, Scalar, Truth, Type, Value,
};

use crate::{Expr, Literal, Pattern, Quantifier, Table, TruthTest};

/// The value of an expression in which every column is unknown.
pub fn constant<'a>(cx: &'a Context, expr: &Expr) -> Value<'a> {
    let node = Compiler { cx, table: None, before_triggers: false }.node(expr);
    Evaluation { cx, row: &NoRow, items: None, gave_up: &GaveUp::default() }.value(&node)
}

/// The row that an expression reads its columns from.
pub trait Columns<'a> {
    /// The column's value as a table's CHECK sees it, after BEFORE triggers.
    fn get(&self, index: usize) -> Value<'a>;

    /// The column's value as a domain's constraint sees it, before triggers.
    fn before_triggers(&self, index: usize) -> Value<'a>;
}

struct NoRow;

impl<'a> Columns<'a> for NoRow {
    fn get(&self, _: usize) -> Value<'a> {
        sql::UNKNOWN
    }

    fn before_triggers(&self, _: usize) -> Value<'a> {
        sql::UNKNOWN
    }
}

/// An expression prepared to run on many rows: columns are resolved to indexes, and literals are
/// parsed.
pub struct Compiled(Node<'static>);

impl Compiled {
    /// The literals are allocated in `cx`.
    pub fn new(cx: &'static Context, table: &Table, expr: &Expr, before_triggers: bool) -> Self {
        Self(Compiler { cx, table: Some(table), before_triggers }.node(expr))
    }

    #[inline]
    pub fn value<'a>(
        &self,
        cx: &'a Context,
        row: &impl Columns<'a>,
        gave_up: &GaveUp,
    ) -> Value<'a> {
        Evaluation { cx, row, items: None, gave_up }.value(&self.0)
    }

    #[inline]
    pub fn truth<'a>(&self, cx: &'a Context, row: &impl Columns<'a>, gave_up: &GaveUp) -> Truth {
        Evaluation { cx, row, items: None, gave_up }.truth(&self.0)
    }
}

enum Node<'c> {
    Constant(Value<'c>),
    /// A column's value before triggers run.
    BeforeTriggers(usize),
    Column(usize),
    Item(usize),
    Condition(Box<Condition<'c>>),
    Case(Vec<(Self, Self)>, Box<Self>),
    Field(Box<Self>, usize),
    Cast(Box<Self>, &'static Type),
    Call(Function, Vec<Self>),
}

enum Condition<'c> {
    And(Vec<Node<'c>>),
    Or(Vec<Node<'c>>),
    Not(Node<'c>),
    IsNull(Node<'c>),
    IsNotNull(Node<'c>),
    Is(Node<'c>, TruthTest),
    Compare(Node<'c>, Comparison, Node<'c>, Locale),
    In(Node<'c>, Vec<Node<'c>>),
    InConstants(Node<'c>, Vec<Value<'c>>),
    Each(Quantifier, Node<'c>, Node<'c>),
    Matches(Node<'c>, Pattern),
}

#[derive(Clone, Copy)]
struct Compiler<'c, 't> {
    /// The arena for literals.
    cx: &'c Context,
    table: Option<&'t Table>,
    before_triggers: bool,
}

impl<'c> Compiler<'c, '_> {
    fn node(self, expr: &Expr) -> Node<'c> {
        let all = |exprs: &[Expr]| -> Vec<Node<'c>> {
            exprs.iter().map(|expr| self.node(expr)).collect()
        };
        let boxed = |expr: &Expr| Box::new(self.node(expr));
        let condition = match expr {
            Expr::Column(name) => return self.column(name),
            Expr::Literal(literal) => return Node::Constant(self.literal(literal)),
            Expr::Item(levels_up) => return Node::Item(*levels_up),
            Expr::Case { arms, otherwise } => {
                let arms = arms.iter().map(|(when, then)| (self.node(when), self.node(then)));
                return Node::Case(arms.collect(), boxed(otherwise));
            }
            Expr::Field { record, index, .. } => return Node::Field(boxed(record), *index),
            Expr::Cast(value, ty) => return Node::Cast(boxed(value), ty.lowered()),
            Expr::Call(function, arguments) => return Node::Call(*function, all(arguments)),
            Expr::And(parts) => Condition::And(all(parts)),
            Expr::Or(parts) => Condition::Or(all(parts)),
            Expr::Not(inner) => Condition::Not(self.node(inner)),
            Expr::IsNull(inner) => Condition::IsNull(self.node(inner)),
            Expr::IsNotNull(inner) => Condition::IsNotNull(self.node(inner)),
            Expr::Is(inner, test) => Condition::Is(self.node(inner), *test),
            Expr::Compare { left, how, right, of } => {
                Condition::Compare(self.node(left), *how, self.node(right), of.locale())
            }
            Expr::In { value, list } => {
                let list = all(list);
                let constant = |node: &Node<'c>| {
                    if let Node::Constant(value) = node { Some(*value) } else { None }
                };
                match list.iter().map(constant).collect() {
                    Some(constants) => Condition::InConstants(self.node(value), constants),
                    None => Condition::In(self.node(value), list),
                }
            }
            Expr::Each { quantifier, array, test } => {
                Condition::Each(*quantifier, self.node(array), self.node(test))
            }
            Expr::Matches { text, pattern } => Condition::Matches(self.node(text), pattern.clone()),
        };
        Node::Condition(Box::new(condition))
    }

    fn column(self, name: &str) -> Node<'c> {
        match self.table.and_then(|table| table.column_index(name)) {
            Some(index) if self.before_triggers => Node::BeforeTriggers(index),
            Some(index) => Node::Column(index),
            None => Node::Constant(sql::UNKNOWN),
        }
    }

    fn literal(self, literal: &Literal) -> Value<'c> {
        let cx = self.cx;
        match literal {
            Literal::Null => sql::NULL,
            Literal::Bool(value) => sql::boolean(*value),
            Literal::Int2(value) => sql::int2(*value),
            Literal::Int4(value) => sql::int4(*value),
            Literal::Int8(value) => sql::int8(*value),
            Literal::Numeric(number) => {
                sql::input(cx, cx.keep_text(number.as_str()), &Type::Scalar(Scalar::Numeric))
            }
            Literal::Text(text) => sql::text(cx.keep_text(text)),
            Literal::Label(index, label) => sql::label(*index, cx.keep_text(label)),
            Literal::Typed(text, ty) => sql::input(cx, cx.keep_text(text), ty.lowered()),
        }
    }
}

/// Set when a primitive cannot compute its result although its operands are known. PostgreSQL may
/// raise an error there, so the rule is undecided even if it passes for every possible result.
pub type GaveUp = std::cell::Cell<bool>;

struct Evaluation<'a, 'e, Row> {
    cx: &'a Context,
    row: &'e Row,
    items: Option<&'e Items<'a, 'e>>,
    gave_up: &'e GaveUp,
}

/// The current item of each enclosing `Each`, innermost first.
struct Items<'a, 'e> {
    item: Value<'a>,
    outer: Option<&'e Self>,
}

impl<'a, Row: Columns<'a>> Evaluation<'a, '_, Row> {
    #[inline]
    fn value(&self, node: &Node<'a>) -> Value<'a> {
        // Most operands are leaves, so these are handled inline to save a call.
        match node {
            Node::Constant(value) => *value,
            Node::Column(index) => self.row.get(*index),
            _ => self.computed(node),
        }
    }

    fn computed(&self, node: &Node<'a>) -> Value<'a> {
        match node {
            Node::Constant(value) => *value,
            Node::BeforeTriggers(index) => self.row.before_triggers(*index),
            Node::Column(index) => self.row.get(*index),
            Node::Item(levels_up) => {
                let mut enclosing = std::iter::successors(self.items, |items| items.outer);
                enclosing.nth(*levels_up).map_or(sql::UNKNOWN, |items| items.item)
            }
            Node::Condition(condition) => self.condition(condition).value(),
            Node::Case(arms, otherwise) => self.case(arms, otherwise),
            Node::Field(record, index) => sql::field(self.value(record), *index),
            Node::Cast(value, ty) => {
                let value = self.value(value);
                self.note_if_given_up(sql::cast(self.cx, value, ty), &[value])
            }
            Node::Call(function, arguments) => {
                let operands = match arguments.as_slice() {
                    [only] => &[self.value(only)],
                    all => self.values(all),
                };
                self.note_if_given_up(function.call(self.cx, operands), operands)
            }
        }
    }

    #[inline]
    fn note_if_given_up(&self, result: Value<'a>, operands: &[Value<'a>]) -> Value<'a> {
        if matches!(result, Value::Unsure(sql::Unsure::NotNull | sql::Unsure::Anything))
            && !operands.iter().any(|operand| matches!(operand, Value::Unsure(_)))
        {
            self.gave_up.set(true);
        }
        result
    }

    #[inline]
    fn truth(&self, node: &Node<'a>) -> Truth {
        if let Node::Condition(condition) = node {
            self.condition(condition)
        } else {
            self.value(node).truth()
        }
    }

    fn condition(&self, condition: &Condition<'a>) -> Truth {
        match condition {
            Condition::And(parts) => self.junction(parts, Truth::FALSE, BitAnd::bitand),
            Condition::Or(parts) => self.junction(parts, Truth::TRUE, BitOr::bitor),
            Condition::Not(inner) => !self.truth(inner),
            Condition::IsNull(inner) => sql::is_null(self.value(inner)),
            Condition::IsNotNull(inner) => sql::is_not_null(self.value(inner)),
            Condition::Is(inner, TruthTest::True) => self.truth(inner).is_true(),
            Condition::Is(inner, TruthTest::False) => self.truth(inner).is_false(),
            Condition::Is(inner, TruthTest::Unknown) => self.truth(inner).is_unknown(),
            Condition::Compare(left, how, right, locale) => {
                sql::compare(self.value(left), *how, self.value(right), *locale)
            }
            Condition::In(value, list) => sql::is_in(self.value(value), self.values(list)),
            Condition::InConstants(value, list) => sql::is_in(self.value(value), list),
            Condition::Each(quantifier, array, test) => {
                let test = |item: Value<'a>| {
                    let items = Items { item, outer: self.items };
                    Evaluation { items: Some(&items), ..*self }.truth(test)
                };
                match quantifier {
                    Quantifier::Any => sql::any(self.value(array), test),
                    Quantifier::All => sql::all(self.value(array), test),
                }
            }
            Condition::Matches(text, pattern) => {
                sql::matches(self.value(text), pattern.translation().pattern())
            }
        }
    }

    /// Evaluates an AND or an OR. It stops once the result is `decisive`, so that an operand which
    /// PostgreSQL skips cannot leave the rule undecided.
    #[inline]
    fn junction(
        &self,
        parts: &[Node<'a>],
        decisive: Truth,
        join: impl Fn(Truth, Truth) -> Truth,
    ) -> Truth {
        let mut so_far = !decisive;
        for part in parts {
            so_far = join(so_far, self.truth(part));
            if so_far == decisive {
                break;
            }
        }
        so_far
    }

    fn case(&self, arms: &[(Node<'a>, Node<'a>)], otherwise: &Node<'a>) -> Value<'a> {
        let mut unsure = Vec::new();
        let mut last = otherwise;
        for (when, then) in arms {
            match self.truth(when) {
                Truth::TRUE => {
                    last = then;
                    break;
                }
                Truth::FALSE | Truth::NULL => {}
                when => unsure.push((when, self.value(then))),
            }
        }
        sql::case(self.cx, &unsure, self.value(last))
    }

    fn values(&self, nodes: &[Node<'a>]) -> &'a [Value<'a>] {
        self.cx.keep_all(nodes.iter().map(|node| self.value(node)))
    }
}
