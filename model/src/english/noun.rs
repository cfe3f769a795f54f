//! Renders values and function calls as English noun phrases.

use checks_values::wording::{join, printable, quote};

use super::clause::{Clause, Mood};
use crate::{Expr, Function, Literal, Scalar, Type};

pub(super) fn render(expr: &Expr) -> String {
    Renderer::default().noun(expr)
}

/// Renders expressions as English. Its methods for conditions are in `predicate.rs`.
#[derive(Clone, Default)]
pub(super) struct Renderer {
    /// The phrase for the current item of each enclosing `Expr::Each`, innermost last.
    items: Vec<String>,
}

/// The English template of a function. `{0}`, `{1}` and `{2}` stand for arguments, and `{all}` for
/// the whole argument list.
enum Wording {
    Noun(&'static str),
    /// An operator written between its operands. It needs parentheses when it is itself an operand.
    Infix(&'static str),
    /// A statement about the first argument: a verb and what follows it.
    Relation(&'static str, &'static str),
}

impl Renderer {
    pub(super) fn with_item(&self, item: String) -> Self {
        let mut inner = self.clone();
        inner.items.push(item);
        inner
    }

    pub(super) fn noun(&self, expr: &Expr) -> String {
        match expr {
            Expr::Column(name) => printable(name),
            Expr::Literal(literal) => render_literal(literal),
            Expr::Item(levels_up) => {
                self.items.iter().rev().nth(*levels_up).cloned().unwrap_or_default()
            }
            Expr::Field { record, name, .. } => {
                format!("the {} of {}", printable(name), self.noun(record))
            }
            Expr::Cast(value, Type::Scalar(Scalar::Date)) => {
                if matches!(**value, Expr::Call(Function::Now, _)) {
                    "today".to_owned()
                } else {
                    format!("the date of {}", self.noun(value))
                }
            }
            Expr::Cast(value, _) => self.noun(value),
            Expr::Case { arms, otherwise } => {
                let arm = |(when, then): &(Expr, Expr)| {
                    format!("{} if {}", self.noun(then), self.sentence(when, false, Mood::Is))
                };
                format!(
                    "({}, otherwise {})",
                    arms.iter().map(arm).collect::<Vec<_>>().join(", "),
                    self.noun(otherwise)
                )
            }
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::And(_)
            | Expr::Or(_)
            | Expr::Not(_)
            | Expr::IsNull(_)
            | Expr::IsNotNull(_)
            | Expr::Is(..)
            | Expr::Compare { .. }
            | Expr::In { .. }
            | Expr::Each { .. }
            | Expr::Matches { .. } => format!("(whether {})", self.sentence(expr, false, Mood::Is)),
        }
    }

    /// Renders the values as "a, b and c".
    pub(super) fn all(&self, values: &[Expr]) -> String {
        join(&self.each(values), "and")
    }

    /// Renders the values as "[a, b, c]".
    pub(super) fn list(&self, values: &[Expr]) -> String {
        format!("[{}]", self.each(values).join(", "))
    }

    fn each(&self, values: &[Expr]) -> Vec<String> {
        values.iter().map(|value| self.noun(value)).collect()
    }

    /// Renders a call of a boolean function as a clause. Returns `None` for any other function.
    pub(super) fn relation(&self, function: Function, arguments: &[Expr]) -> Option<Clause> {
        let Wording::Relation(verb, rest) = wording(function) else {
            return None;
        };
        let first = arguments.first()?;
        if let (Function::ArrayContains, [_, inner]) = (function, arguments)
            && first.columns().is_empty()
        {
            return Some(Clause::new(
                self.noun(inner),
                "contain",
                format!("only items of {}", self.noun(first)),
            ));
        }
        Some(Clause::new(self.noun(first), verb, self.fill(rest, arguments)))
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> String {
        let is_space =
            |expr: &Expr| matches!(expr, Expr::Literal(Literal::Text(text)) if text == " ");
        match (function, arguments) {
            (Function::Array, items) => return self.list(items),
            (Function::Record, fields) => return format!("({})", self.each(fields).join(", ")),
            (Function::Coalesce, [value, fallback]) => {
                return format!(
                    "{} (or {} if it is absent)",
                    self.noun(value),
                    self.noun(fallback)
                );
            }
            (Function::Subscript, [array, indexes @ ..]) => {
                return format!("item {} of {}", self.each(indexes).join(", "), self.noun(array));
            }
            (Function::Slice, [array, first, last]) => {
                let end = |end: &Expr, open: i32, word: &str| {
                    if *end == Expr::Literal(Literal::Int4(open)) {
                        word.to_owned()
                    } else {
                        format!("item {}", self.noun(end))
                    }
                };
                let first = end(first, i32::MIN, "its start");
                let last = end(last, i32::MAX, "its end");
                return format!("{} from {first} to {last}", self.noun(array));
            }
            (Function::Btrim, [text, space]) if is_space(space) => {
                return format!("{} without its outer spaces", self.noun(text));
            }
            (Function::ArrayLength, [array, Expr::Literal(Literal::Int4(1))]) => {
                return format!("the length of {}", self.noun(array));
            }
            (
                Function::Extract | Function::DatePart,
                [Expr::Literal(Literal::Text(field)), time],
            ) => {
                return format!("the {} of {}", printable(&field.to_lowercase()), self.noun(time));
            }
            (Function::DateTrunc, [Expr::Literal(Literal::Text(field)), time]) => {
                return format!(
                    "the start of the {} of {}",
                    printable(&field.to_lowercase()),
                    self.noun(time)
                );
            }
            _ => {}
        }
        match wording(function) {
            Wording::Noun(template) => self.fill(template, arguments),
            Wording::Infix(word) => arguments
                .iter()
                .map(|operand| self.operand(operand))
                .collect::<Vec<_>>()
                .join(&format!(" {word} ")),
            Wording::Relation(..) => {
                let statement =
                    self.relation(function, arguments).map(|clause| clause.render(Mood::Is));
                format!("(whether {})", statement.unwrap_or_default())
            }
        }
    }

    fn operand(&self, expr: &Expr) -> String {
        if let Expr::Cast(inner, ty) = expr
            && *ty != Type::Scalar(Scalar::Date)
        {
            return self.operand(inner);
        }
        let is_infix = matches!(expr, Expr::Call(function, _) if matches!(wording(*function), Wording::Infix(_)));
        if is_infix { format!("({})", self.noun(expr)) } else { self.noun(expr) }
    }

    /// Fills in the template in one pass, so that braces within an argument are not expanded.
    fn fill(&self, template: &str, arguments: &[Expr]) -> String {
        let mut pieces = template.split(['{', '}']);
        let mut filled = String::new();
        while let Some(words) = pieces.next() {
            filled.push_str(words);
            match pieces.next().map(str::parse::<usize>) {
                Some(Ok(index)) => {
                    filled.extend(arguments.get(index).map(|argument| self.operand(argument)))
                }
                Some(Err(_)) => filled.push_str(&self.all(arguments)),
                None => {}
            }
        }
        filled
    }
}

fn render_literal(literal: &Literal) -> String {
    match literal {
        Literal::Null => "null".to_owned(),
        Literal::Bool(value) => value.to_string(),
        Literal::Int2(value) => value.to_string(),
        Literal::Int4(value) => value.to_string(),
        Literal::Int8(value) => value.to_string(),
        Literal::Numeric(value) => value.to_string(),
        Literal::Text(text) | Literal::Label(_, text) => quote(text),
        Literal::Typed(text, Type::Array(_)) if text == "{}" => "[]".to_owned(),
        Literal::Typed(text, _) => printable(text),
    }
}

fn wording(function: Function) -> Wording {
    use Function as F;
    use Wording::{Infix, Noun, Relation};
    match function {
        F::Coalesce => Noun("the first present of {all}"),
        F::Greatest(_) => Noun("the greatest of {all}"),
        F::Least(_) => Noun("the least of {all}"),
        F::NumNulls => Noun("the number absent among {all}"),
        F::NumNonNulls => Noun("the number present among {all}"),
        F::Record | F::Array | F::Subscript => Noun("{all}"),
        F::Add | F::TimeAdd => Infix("plus"),
        F::Subtract | F::TimeSubtract => Infix("minus"),
        F::Multiply | F::IntervalMultiply => Infix("times"),
        F::Divide | F::IntervalDivide => Infix("divided by"),
        F::Remainder => Infix("modulo"),
        F::Power => Infix("to the power of"),
        F::Negate | F::IntervalNegate => Noun("the negative of {0}"),
        F::Abs => Noun("the absolute value of {0}"),
        F::Sign => Noun("the sign of {0}"),
        F::Round => Noun("{0} rounded"),
        F::RoundTo => Noun("{0} rounded to {1} decimal places"),
        F::Trunc => Noun("the whole part of {0}"),
        F::TruncTo => Noun("{0} cut to {1} decimal places"),
        F::Floor => Noun("{0} rounded down"),
        F::Ceil => Noun("{0} rounded up"),
        F::Sqrt => Noun("the square root of {0}"),
        F::Scale => Noun("the number of decimal places in {0}"),
        F::MinScale => Noun("the number of decimal places needed for {0}"),
        F::TrimScale => Noun("{0} without trailing zeros"),
        F::BitAnd => Noun("the bits set in both {0} and {1}"),
        F::BitOr => Noun("the bits set in {0} or {1}"),
        F::BitXor => Noun("the bits that differ between {0} and {1}"),
        F::BitNot => Noun("{0} with its bits inverted"),
        F::ShiftLeft => Infix("shifted left by"),
        F::ShiftRight => Infix("shifted right by"),
        F::CharLength | F::Cardinality | F::JsonArrayLength => Noun("the length of {0}"),
        F::OctetLength => Noun("the size in bytes of {0}"),
        F::BitLength => Noun("the size in bits of {0}"),
        F::Unpad | F::FoldCase(_) | F::Checked | F::Required => Noun("{0}"),
        F::Lower(_) => Noun("{0} in lower case"),
        F::Upper(_) => Noun("{0} in upper case"),
        F::Initcap(_) => Noun("{0} with each word capitalized"),
        F::Btrim => Noun("{0} with {1} trimmed from both ends"),
        F::Ltrim => Noun("{0} with {1} trimmed from its start"),
        F::Rtrim => Noun("{0} with {1} trimmed from its end"),
        F::Append | F::Concat | F::ArrayConcat | F::ArrayAppend | F::ArrayPrepend => {
            Infix("followed by")
        }
        F::Left => Noun("the first {1} characters of {0}"),
        F::Right => Noun("the last {1} characters of {0}"),
        F::SubstringFrom => Noun("the part of {0} from position {1}"),
        F::Substring => Noun("the part of {0} of length {2} at position {1}"),
        F::Position | F::ArrayPosition => Noun("the position of {1} in {0}"),
        F::StartsWith => Relation("start", "with {1}"),
        F::Replace | F::ReplaceAnyCase(_) => Noun("{0} with {1} replaced by {2}"),
        F::Translate => Noun("{0} with the characters {1} replaced by {2}"),
        F::SplitPart | F::SplitPartAnyCase(_) => Noun("part {2} of {0} split at {1}"),
        F::Reverse => Noun("{0} reversed"),
        F::Repeat => Noun("{0} repeated {1} times"),
        F::Lpad => Noun("{0} padded on the left with {2} to length {1}"),
        F::Rpad => Noun("{0} padded on the right with {2} to length {1}"),
        F::Ascii => Noun("the code of the first character of {0}"),
        F::Chr => Noun("the character with code {0}"),
        F::GetByte => Noun("byte {1} of {0}"),
        F::Like => Relation("have", "the form {1}"),
        F::StringToArray => Noun("{0} split at {1}"),
        F::ArrayLength => Noun("the length of dimension {1} of {0}"),
        F::ArrayLower => Noun("the first index in dimension {1} of {0}"),
        F::ArrayUpper => Noun("the last index in dimension {1} of {0}"),
        F::ArrayDimensions => Noun("the number of dimensions of {0}"),
        F::ArrayRemove | F::JsonRemove => Infix("without"),
        F::ArrayPositionFrom => Noun("the first position from {2} of {1} in {0}"),
        F::Slice => Noun("a part of {0}"),
        F::ArrayToString => Noun("{0} joined with {1}"),
        F::ArrayContains => Relation("contain", "all of {1}"),
        F::ArrayOverlaps => Relation("contain", "any of {1}"),
        F::JsonTypeof => Noun("the JSON type of {0}"),
        F::JsonGet | F::JsonGetText | F::HstoreGet => Noun("the entry {1} of {0}"),
        F::JsonPath | F::JsonPathText => Noun("the entry at {1} in {0}"),
        F::JsonHas | F::HstoreHas => Relation("have", "the key {1}"),
        F::JsonHasAll | F::HstoreHasAll => Relation("have", "all of the keys {1}"),
        F::JsonHasAny | F::HstoreHasAny => Relation("have", "any of the keys {1}"),
        F::JsonContains | F::HstoreContains | F::RangeContains => Relation("contain", "{1}"),
        F::HstoreDefined => Relation("have", "a value for {1}"),
        F::HstoreKeys => Noun("the list of keys of {0}"),
        F::HstoreValues => Noun("the list of values of {0}"),
        F::Family => Noun("the IP version of {0}"),
        F::Masklen => Noun("the prefix length of {0}"),
        F::Host => Noun("the address of {0}"),
        F::Network => Noun("the network of {0}"),
        F::Broadcast => Noun("the broadcast address of {0}"),
        F::SubnetOf => Relation("be", "inside {1}"),
        F::SubnetOrEqual => Relation("be", "inside or equal to {1}"),
        F::NetworksOverlap | F::RangeOverlaps => Relation("overlap", "{1}"),
        F::Range => Noun("the range from {0} to {1}"),
        F::RangeLower => Noun("the start of {0}"),
        F::RangeUpper => Noun("the end of {0}"),
        F::RangeIsEmpty => Relation("be", "empty"),
        F::RangeLowerInclusive => Relation("include", "its start"),
        F::RangeUpperInclusive => Relation("include", "its end"),
        F::RangeLowerInfinite => Relation("be", "unbounded below"),
        F::RangeUpperInfinite => Relation("be", "unbounded above"),
        F::RangeBefore => Relation("be", "wholly before {1}"),
        F::RangeAdjacent => Relation("be", "adjacent to {1}"),
        F::RangeEndsBy => Relation("end", "no later than {1}"),
        F::RangeStartsFrom => Relation("start", "no earlier than {1}"),
        F::RangeIntersection => Noun("the overlap of {0} and {1}"),
        F::RangeUnion => Noun("the union of {0} and {1}"),
        F::Extract | F::DatePart => Noun("the {0} of {1}"),
        F::DateTrunc => Noun("the start of the {0} of {1}"),
        F::AtTimeZone => Noun("{0} in time zone {1}"),
        F::IsFinite => Relation("be", "finite"),
        F::Age => Noun("the time from {1} to {0}"),
        F::Now => Noun("now"),
        F::UuidVersion => Noun("the UUID version of {0}"),
    }
}
