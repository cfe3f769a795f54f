//! Writes expressions as calls of the runtime's primitives.

use std::collections::BTreeSet;

use checks_model::{
    Comparison, Expr, Function, Literal, Locale, Pattern, Quantifier, Scalar, Table, TruthTest,
    Type,
};
use checks_values::Arity;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::ids::distinct;
use super::{number, types};
use crate::naming::identifier;

/// A chain of `&` or `|` nests to the left, so a longer chain is split into groups to save rustc's
/// stack.
const MAX_CHAIN_LENGTH: usize = 32;

pub(super) struct Writer<'a> {
    table: &'a Table,
    fields: &'a [String],
    /// The closures' parameters, innermost last.
    items: Vec<Ident>,
    /// The name of the rule or column whose expression is being written. Its patterns are named
    /// after it.
    subject: &'a str,
    /// Where that subject's patterns start in `patterns`.
    own_patterns: usize,
    pattern_stems: BTreeSet<String>,
    pub(super) patterns: Vec<(Ident, Pattern)>,
    pub(super) uses_context: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn new(table: &'a Table, fields: &'a [String]) -> Self {
        Self {
            table,
            fields,
            items: Vec::new(),
            subject: "",
            own_patterns: 0,
            pattern_stems: BTreeSet::new(),
            patterns: Vec::new(),
            uses_context: false,
        }
    }

    /// Starts the expressions of a rule or column. No two subjects share a pattern constant, so
    /// dropping one subject does not affect another.
    pub(super) fn begin(&mut self, subject: &'a str) {
        (self.subject, self.own_patterns) = (subject, self.patterns.len());
    }

    /// A column's index and Rust name.
    pub(super) fn field(&self, column: &str) -> Option<(usize, &'a str)> {
        let index = self.table.column_index(column)?;
        Some((index, self.fields.get(index)?))
    }

    /// An expression of type `Truth`.
    pub(super) fn truth(&mut self, expr: &Expr) -> TokenStream {
        match self.write(expr) {
            Written::Truth(tokens) | Written::Operators(tokens) => tokens,
            Written::Value(tokens) => quote!(#tokens.truth()),
        }
    }

    /// An expression of type `Value`.
    pub(super) fn value(&mut self, expr: &Expr) -> TokenStream {
        match self.write(expr) {
            Written::Value(tokens) => tokens,
            Written::Truth(tokens) => quote!(#tokens.value()),
            Written::Operators(tokens) => quote!((#tokens).value()),
        }
    }

    pub(super) fn values(&mut self, exprs: &[Expr]) -> Vec<TokenStream> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    /// A `Truth` that an operator or a method can be applied to.
    fn operand(&mut self, expr: &Expr) -> TokenStream {
        match self.write(expr) {
            Written::Truth(tokens) => tokens,
            Written::Operators(tokens) => quote!((#tokens)),
            Written::Value(tokens) => quote!(#tokens.truth()),
        }
    }

    fn write(&mut self, expr: &Expr) -> Written {
        match expr {
            Expr::Column(name) => Written::Value(match self.field(name) {
                Some((_, field)) => local(field).into_token_stream(),
                None => quote!(sql::UNKNOWN),
            }),
            Expr::Item(levels_up) => {
                let item = self.items.iter().rev().nth(*levels_up);
                Written::Value(item.map_or_else(|| quote!(sql::UNKNOWN), |item| quote!(#item)))
            }
            Expr::Literal(value) => Written::Value(literal(value)),
            Expr::And(parts) => self.chain(parts, &quote!(&), quote!(Truth::TRUE)),
            Expr::Or(parts) => self.chain(parts, &quote!(|), quote!(Truth::FALSE)),
            Expr::Not(inner) => {
                let inner = self.operand(inner);
                Written::Operators(quote!(!#inner))
            }
            Expr::IsNull(inner) => self.test("is_null", inner, TokenStream::new()),
            Expr::IsNotNull(inner) => self.test("is_not_null", inner, TokenStream::new()),
            Expr::Is(inner, test) => {
                let inner = self.operand(inner);
                Written::Truth(match test {
                    TruthTest::True => quote!(#inner.is_true()),
                    TruthTest::False => quote!(#inner.is_false()),
                    TruthTest::Unknown => quote!(#inner.is_unknown()),
                })
            }
            Expr::Compare { left, how, right, of } => {
                self.comparison(left, *how, right, of.locale())
            }
            Expr::In { value, list } => self.membership(value, list),
            Expr::Each { quantifier, array, test } => self.each(*quantifier, array, test),
            Expr::Matches { text, pattern } => {
                let name = self.pattern(pattern);
                self.test("matches", text, quote!(, #name))
            }
            Expr::Case { arms, otherwise } => {
                let (whens, thens): (Vec<_>, Vec<_>) =
                    arms.iter().map(|(when, then)| (self.truth(when), self.value(then))).unzip();
                let otherwise = self.value(otherwise);
                self.with_context("case", [quote!(&[#((#whens, #thens)),*]), otherwise])
            }
            Expr::Field { record, index, .. } => {
                let (record, index) =
                    (self.value(record), proc_macro2::Literal::usize_unsuffixed(*index));
                Written::Value(quote!(sql::field(#record, #index)))
            }
            Expr::Cast(value, ty) => {
                let (value, ty) = (self.value(value), types::value(ty.lowered()));
                self.with_context("cast", [value, quote!(&#ty)])
            }
            Expr::Call(function, arguments) => {
                let values = self.values(arguments);
                let values = match function.arity() {
                    Arity::Fixed(_) => values,
                    Arity::Variadic => vec![quote!(&[#(#values),*])],
                };
                self.with_context(
                    function.name(),
                    values.into_iter().chain(function.locale().map(locale)),
                )
            }
        }
    }

    /// The name of a constant for the pattern.
    fn pattern(&mut self, pattern: &Pattern) -> Ident {
        let mut own = self.patterns.iter().skip(self.own_patterns);
        if let Some((name, _)) = own.find(|(_, known)| known == pattern) {
            return name.clone();
        }
        let stem = distinct(self.subject, &mut self.pattern_stems);
        let name = format_ident!("{}_PATTERN", stem.to_ascii_uppercase());
        self.patterns.push((name.clone(), pattern.clone()));
        name
    }

    /// `sql::name(value rest)`, which gives a `Truth`.
    fn test(&mut self, name: &str, value: &Expr, rest: TokenStream) -> Written {
        let (name, value) = (identifier(name), self.value(value));
        Written::Truth(quote!(sql::#name(#value #rest)))
    }

    fn with_context(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = TokenStream>,
    ) -> Written {
        self.uses_context = true;
        let (name, arguments) = (identifier(name), arguments.into_iter());
        Written::Value(quote!(sql::#name(cx #(, #arguments)*)))
    }

    fn chain(&mut self, parts: &[Expr], operator: &TokenStream, if_empty: TokenStream) -> Written {
        let link = |operands: &[TokenStream]| match operands.split_first() {
            Some((first, rest)) => quote!(#first #(#operator #rest)*),
            None => if_empty.clone(),
        };
        if let [only] = parts {
            return self.write(only);
        }
        let mut operands: Vec<TokenStream> = Vec::new();
        for part in parts {
            // `!` binds more tightly than either operator.
            operands.push(if matches!(part, Expr::Not(_)) {
                self.truth(part)
            } else {
                self.operand(part)
            });
        }
        while operands.len() > MAX_CHAIN_LENGTH {
            let group = |group: &[TokenStream]| match (link(group), group.len()) {
                (only, 1) => only,
                (linked, _) => quote!((#linked)),
            };
            operands = operands.chunks(MAX_CHAIN_LENGTH).map(group).collect();
        }
        Written::Operators(link(&operands))
    }

    fn comparison(&mut self, left: &Expr, how: Comparison, right: &Expr, under: Locale) -> Written {
        if let (Expr::Call(Function::CharLength, arguments), Expr::Literal(Literal::Int4(limit))) =
            (left, right)
            && let ([text], Ok(limit), Comparison::Le | Comparison::Ge) =
                (arguments.as_slice(), u32::try_from(*limit), how)
        {
            let (name, limit) = (
                if how == Comparison::Le { "chars_at_most" } else { "chars_at_least" },
                number(limit),
            );
            return self.test(name, text, quote!(, #limit));
        }
        let (shorthand, variant, is_ordering) = match how {
            Comparison::Eq => ("eq", quote!(Eq), false),
            Comparison::Ne => ("ne", quote!(Ne), false),
            Comparison::Distinct => ("distinct", quote!(Distinct), false),
            Comparison::NotDistinct => ("not_distinct", quote!(NotDistinct), false),
            Comparison::Lt => ("lt", quote!(Lt), true),
            Comparison::Le => ("le", quote!(Le), true),
            Comparison::Gt => ("gt", quote!(Gt), true),
            Comparison::Ge => ("ge", quote!(Ge), true),
        };
        let is_bytewise = match under {
            Locale::C | Locale::CodePoint => true,
            Locale::Unknown | Locale::NotTurkish => !is_ordering,
            Locale::Nondeterministic => false,
        };
        let (right, under) = (self.value(right), locale(under));
        if is_bytewise {
            self.test(shorthand, left, quote!(, #right))
        } else {
            self.test("compare", left, quote!(, Comparison::#variant, #right, #under))
        }
    }

    fn membership(&mut self, value: &Expr, list: &[Expr]) -> Written {
        fn text(item: &Expr) -> Option<&String> {
            if let Expr::Literal(Literal::Text(text) | Literal::Label(_, text)) = item {
                Some(text)
            } else {
                None
            }
        }
        if let Some(texts @ [_, ..]) = list.iter().map(text).collect::<Option<Vec<_>>>().as_deref()
        {
            return self.test("text_in", value, quote!(, &[#(#texts),*]));
        }
        let is_integer = |item: &Expr| {
            matches!(item, Expr::Literal(Literal::Int2(_) | Literal::Int4(_) | Literal::Int8(_)))
        };
        let items = self.values(list);
        // A long list should not be rebuilt on the stack at every call.
        if list.len() > MAX_CHAIN_LENGTH && list.iter().all(is_integer) {
            return self.test("is_in", value, quote!(, const { &[#(#items),*] }));
        }
        self.test("is_in", value, quote!(, &[#(#items),*]))
    }

    fn each(&mut self, quantifier: Quantifier, array: &Expr, test: &Expr) -> Written {
        let item = if self.items.is_empty() {
            format_ident!("item")
        } else {
            format_ident!("item{}", self.items.len())
        };
        self.items.push(item.clone());
        let body = self.truth(test);
        self.items.pop();
        let parameter = if uses_item(test, 0) { quote!(#item) } else { quote!(_) };
        let name = match quantifier {
            Quantifier::Any => "any",
            Quantifier::All => "all",
        };
        self.test(name, array, quote!(, |#parameter| #body))
    }
}

enum Written {
    Value(TokenStream),
    Truth(TokenStream),
    /// A `Truth` that needs parentheses to be an operand.
    Operators(TokenStream),
}

fn uses_item(expr: &Expr, levels_up: usize) -> bool {
    if let Expr::Each { array, test, .. } = expr {
        return uses_item(array, levels_up) || uses_item(test, levels_up + 1);
    }
    *expr == Expr::Item(levels_up)
        || expr.children().into_iter().any(|child| uses_item(child, levels_up))
}

fn literal(literal: &Literal) -> TokenStream {
    let call = |name: TokenStream, argument: i64| {
        let argument = number(argument);
        quote!(sql::#name(#argument))
    };
    let read_once = |text: &str, ty: &Type| {
        let ty = types::value(ty.lowered());
        quote!(constant!(#text, #ty))
    };
    match literal {
        Literal::Null => quote!(sql::NULL),
        Literal::Bool(value) => quote!(sql::boolean(#value)),
        Literal::Int2(value) => call(quote!(int2), (*value).into()),
        Literal::Int4(value) => call(quote!(int4), (*value).into()),
        Literal::Int8(value) => call(quote!(int8), *value),
        Literal::Numeric(value) => match value.to_scaled() {
            Some((digits, scale)) => {
                let (digits, scale) = (number(digits), number(scale));
                quote!(sql::numeric(#digits, #scale))
            }
            None => read_once(value.as_str(), &Type::Scalar(Scalar::Numeric)),
        },
        Literal::Text(text) => quote!(sql::text(#text)),
        Literal::Label(index, label) => {
            let index = number(*index);
            quote!(sql::label(#index, #label))
        }
        Literal::Typed(text, ty) => read_once(text, ty),
    }
}

fn locale(locale: Locale) -> TokenStream {
    match locale {
        Locale::Unknown => quote!(Locale::Unknown),
        Locale::NotTurkish => quote!(Locale::NotTurkish),
        Locale::CodePoint => quote!(Locale::CodePoint),
        Locale::C => quote!(Locale::C),
        Locale::Nondeterministic => quote!(Locale::Nondeterministic),
    }
}

/// The variable for a column. A name that generated code already uses, or that lints object to,
/// gets the prefix `Column_`. That cannot collide, since no other variable has a capital letter.
pub(super) fn local(field: &str) -> Ident {
    let is_item = field
        .strip_prefix("item")
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    if is_item || field.starts_with('_') || ["row", "cx", "foo", "baz", "quux"].contains(&field) {
        format_ident!("Column_{field}")
    } else {
        identifier(field)
    }
}
