//! Renders conditions as English sentences.

use checks_values::wording::join;

use super::clause::{Clause, Mood};
use super::noun::Renderer;
use super::pattern;
use crate::{Compared, Comparison, Expr, Function, Literal, Quantifier, TruthTest};

pub(super) fn render(expr: &Expr, mood: Mood) -> String {
    Renderer::default().sentence(expr, false, mood)
}

/// An operand of AND or OR, and whether a NOT has been pushed onto it.
type Term<'a> = (&'a Expr, bool);

impl Renderer {
    pub(super) fn sentence(&self, expr: &Expr, negated: bool, mood: Mood) -> String {
        let clause = match expr {
            Expr::Not(inner) => return self.sentence(inner, !negated, mood),
            Expr::And(parts) | Expr::Or(parts) => {
                let terms: Vec<Term<'_>> = parts.iter().map(|part| (part, negated)).collect();
                let is_conjunction = matches!(expr, Expr::And(_)) != negated;
                return if is_conjunction {
                    self.join_terms(&terms, "and", mood)
                } else {
                    self.disjunction(&terms, mood)
                };
            }
            Expr::Case { arms, otherwise } => return self.cases(arms, otherwise, negated, mood),
            Expr::Each { quantifier, array, test } => {
                let which =
                    if (*quantifier == Quantifier::All) == negated { "some" } else { "each" };
                return self
                    .with_item(format!("{which} item of {}", self.noun(array)))
                    .sentence(test, negated, mood);
            }
            Expr::Is(inner, TruthTest::True) if inner.is_condition() => {
                return self.sentence(inner, negated, mood);
            }
            Expr::Is(inner, TruthTest::False) if inner.is_condition() => {
                return self.sentence(inner, !negated, mood);
            }
            Expr::Is(inner, TruthTest::True) => Clause::be(self.noun(inner), "true"),
            Expr::Is(inner, TruthTest::False) => Clause::be(self.noun(inner), "false"),
            Expr::IsNull(inner) | Expr::Is(inner, TruthTest::Unknown) => {
                return self.presence(inner, negated, mood);
            }
            Expr::IsNotNull(inner) => return self.presence(inner, !negated, mood),
            Expr::Compare { left, how, right, of } => {
                let how = if negated { how.opposite() } else { *how };
                return self.comparison(left, how, right, *of, mood);
            }
            Expr::In { value, list } => {
                Clause::be(self.noun(value), format!("one of {}", self.list(list)))
            }
            Expr::Matches { text, pattern } => pattern::clause(self.noun(text), pattern.source()),
            Expr::Literal(Literal::Bool(holds)) => {
                Clause::be("the row".to_owned(), if *holds { "allowed" } else { "ruled out" })
            }
            Expr::Call(function, arguments)
                if let Some(clause) = self.relation(*function, arguments) =>
            {
                clause
            }
            Expr::Call(..)
            | Expr::Column(_)
            | Expr::Literal(_)
            | Expr::Item(_)
            | Expr::Field { .. }
            | Expr::Cast(..) => {
                return Clause::be(self.noun(expr), if negated { "false" } else { "true" })
                    .render(mood);
            }
        };
        clause.negated(negated).render(mood)
    }

    /// Renders a term, in parentheses if it is compound and could be confused with its neighbours.
    fn grouped(&self, (expr, negated): Term<'_>, mood: Mood) -> String {
        let sentence = self.sentence(expr, negated, mood);
        let is_compound =
            matches!(strip_not((expr, negated)).0, Expr::And(_) | Expr::Or(_) | Expr::Case { .. });
        if is_compound { format!("({sentence})") } else { sentence }
    }

    fn join_terms(&self, terms: &[Term<'_>], conjunction: &str, mood: Mood) -> String {
        match terms {
            [(only, negated)] => self.sentence(only, *negated, mood),
            _ => join(
                &terms.iter().map(|term| self.grouped(*term, mood)).collect::<Vec<_>>(),
                conjunction,
            ),
        }
    }

    /// Renders an OR. Negative terms read better as a condition on the others: `a IS NULL OR b > 0`
    /// becomes "if a is present, b must be greater than 0".
    fn disjunction(&self, terms: &[Term<'_>], mood: Mood) -> String {
        let present: Option<Vec<String>> =
            terms.iter().map(|term| Some(self.noun(null_tested_value(*term, true)?))).collect();
        if let Some(present @ [_, _, ..]) = present.as_deref() {
            return Clause::be(format!("at least one of {}", join(present, "and")), "present")
                .render(mood);
        }
        let (mut negatives, mut consequents): (Vec<Term<'_>>, Vec<Term<'_>>) =
            terms.iter().partition(|term| is_negative(**term));
        if consequents.is_empty() {
            consequents.extend(negatives.pop());
        }
        if mood == Mood::Is || negatives.is_empty() {
            let lead = if mood == Mood::Must && terms.len() == 2 { "either " } else { "" };
            return format!("{lead}{}", self.join_terms(terms, "or", mood));
        }
        let conditions: Vec<Term<'_>> =
            negatives.iter().map(|(expr, negated)| (*expr, !negated)).collect();
        format!(
            "if {}, {}",
            self.join_terms(&conditions, "and", Mood::Is),
            self.join_terms(&consequents, "or", Mood::Must)
        )
    }

    fn cases(&self, arms: &[(Expr, Expr)], otherwise: &Expr, negated: bool, mood: Mood) -> String {
        let branch =
            |lead: String, condition: Option<String>, result: &Expr| match (result, condition) {
                (Expr::Literal(Literal::Bool(holds)), Some(condition)) if *holds == negated => {
                    format!("it is not allowed that {condition}")
                }
                (Expr::Literal(Literal::Bool(holds)), None) if *holds == negated => {
                    "nothing else is allowed".to_owned()
                }
                (Expr::Literal(_), _) => format!("{lead}, anything is allowed"),
                _ => format!("{lead}, {}", self.sentence(result, negated, mood)),
            };
        let mut parts = Vec::new();
        for (when, then) in arms {
            let condition = self.sentence(when, false, Mood::Is);
            parts.push(branch(format!("if {condition}"), Some(condition), then));
        }
        if !matches!(otherwise, Expr::Literal(Literal::Null))
            && *otherwise != Expr::Literal(Literal::Bool(!negated))
        {
            parts.push(branch("otherwise".to_owned(), None, otherwise));
        }
        parts.join("; ")
    }

    fn presence(&self, value: &Expr, present: bool, mood: Mood) -> String {
        if let Expr::Call(Function::ArrayPosition, arguments) = value
            && let [array, item] = arguments.as_slice()
        {
            let item = if *item == Expr::Literal(Literal::Null) {
                "a null".to_owned()
            } else {
                self.noun(item)
            };
            return Clause::new(self.noun(array), "contain", item).negated(!present).render(mood);
        }
        Clause::be(self.noun(value), if present { "present" } else { "absent" }).render(mood)
    }

    fn comparison(
        &self,
        left: &Expr,
        how: Comparison,
        right: &Expr,
        of: Compared,
        mood: Mood,
    ) -> String {
        // The sentence's subject is the side that a person can change: an array item, else a
        // column.
        if subject_rank(right) > subject_rank(left) {
            return self.comparison(right, how.mirrored(), left, of, mood);
        }
        let is_equality = matches!(how, Comparison::Eq | Comparison::NotDistinct);
        let is_inequality = matches!(how, Comparison::Ne | Comparison::Distinct);
        if (is_equality || is_inequality) && (left.is_condition() || right.is_condition()) {
            return self.equivalence(left, (right, is_inequality), mood);
        }
        if let Some(count) = self.count(left, how, right) {
            return count.render(mood);
        }
        if (is_equality || is_inequality)
            && let Some(clause) = self.special_equality(left, right)
        {
            return clause.negated(is_inequality).render(mood);
        }
        let relation = match (how, of == Compared::Moments) {
            (
                Comparison::Eq | Comparison::Ne | Comparison::Distinct | Comparison::NotDistinct,
                _,
            ) => {
                if subject_rank(right) == 0 {
                    ""
                } else {
                    "equal to "
                }
            }
            (Comparison::Lt, true) => "before ",
            (Comparison::Le, true) => "no later than ",
            (Comparison::Gt, true) => "after ",
            (Comparison::Ge, true) => "no earlier than ",
            (Comparison::Lt, false) => "less than ",
            (Comparison::Le, false) => "at most ",
            (Comparison::Gt, false) => "greater than ",
            (Comparison::Ge, false) => "at least ",
        };
        Clause::be(self.noun(left), format!("{relation}{}", self.noun(right)))
            .negated(is_inequality)
            .render(mood)
    }

    fn equivalence(&self, left: &Expr, right: Term<'_>, mood: Mood) -> String {
        if let Expr::Literal(Literal::Bool(holds)) = right.0 {
            return self.sentence(left, *holds == right.1, mood);
        }
        for left_present in [true, false] {
            if let Some(a) = null_tested_value((left, false), left_present)
                && let Some(b) = null_tested_value(right, !left_present)
            {
                let subject = format!("exactly one of {} and {}", self.noun(a), self.noun(b));
                return Clause::be(subject, "present").render(mood);
            }
        }
        // Negating both sides keeps the meaning, and "present" reads better than "absent".
        let flip = null_tested_value(right, false).is_some() && is_negative((left, false));
        format!(
            "{} exactly when {}",
            self.grouped((right.0, right.1 != flip), mood),
            self.grouped((left, flip), Mood::Is)
        )
    }

    /// Renders a comparison on `num_nulls` or `num_nonnulls`, such as "exactly one of a, b and c
    /// must be present".
    fn count(&self, left: &Expr, how: Comparison, right: &Expr) -> Option<Clause> {
        let Expr::Call(function @ (Function::NumNonNulls | Function::NumNulls), counted) = left
        else {
            return None;
        };
        let Expr::Literal(Literal::Int4(count)) = right else {
            return None;
        };
        let count = i64::from(*count);
        let (relation, count) = match how {
            Comparison::Eq | Comparison::NotDistinct => ("exactly", count),
            Comparison::Ge => ("at least", count),
            Comparison::Gt => ("at least", count + 1),
            Comparison::Le => ("at most", count),
            Comparison::Lt => ("at most", count - 1),
            Comparison::Ne | Comparison::Distinct => return None,
        };
        let amount = match count {
            0 if relation != "at least" => "none".to_owned(),
            1 => format!("{relation} one"),
            _ => format!("{relation} {count}"),
        };
        let state = if *function == Function::NumNulls { "absent" } else { "present" };
        Some(Clause::be(format!("{amount} of {}", self.all(counted)), state))
    }

    /// Renders the equalities that have a simpler phrase, such as "be empty" for `x = ''`.
    fn special_equality(&self, left: &Expr, right: &Expr) -> Option<Clause> {
        if *right == Expr::Literal(Literal::Text(String::new())) {
            return Some(Clause::be(self.noun(left), "empty"));
        }
        if let (Expr::Call(Function::JsonTypeof, json), Expr::Literal(Literal::Text(kind))) =
            (left, right)
            && ["object", "array", "string", "number", "boolean", "null"].contains(&kind.as_str())
        {
            return Some(Clause::be(self.all(json), format!("a JSON {kind}")));
        }
        [(left, right), (right, left)].into_iter().find_map(|(plain, changed)| {
            let Expr::Call(function, arguments) = changed else {
                return None;
            };
            let case = match (function, arguments.as_slice()) {
                (Function::Lower(_), [same]) if same == plain => "in lower case",
                (Function::Upper(_), [same]) if same == plain => "in upper case",
                _ => return None,
            };
            Some(Clause::be(self.noun(plain), case))
        })
    }
}

fn strip_not((expr, negated): Term<'_>) -> Term<'_> {
    if let Expr::Not(inner) = expr { strip_not((inner, !negated)) } else { (expr, negated) }
}

/// The value that the term tests with IS NOT NULL (if `present`) or with IS NULL (if not).
fn null_tested_value(term: Term<'_>, present: bool) -> Option<&Expr> {
    match strip_not(term) {
        (Expr::IsNotNull(value), negated) if negated != present => Some(value),
        (Expr::IsNull(value), negated) if negated == present => Some(value),
        _ => None,
    }
}

/// Whether the term is a negative statement: a NOT, an IS NULL or an inequality.
fn is_negative(term: Term<'_>) -> bool {
    let (expr, negated) = strip_not(term);
    negated
        != matches!(
            expr,
            Expr::IsNull(_) | Expr::Compare { how: Comparison::Ne | Comparison::Distinct, .. }
        )
}

/// How well an expression suits as a sentence's subject: 2 with an array item, 1 with a column,
/// else 0.
fn subject_rank(expr: &Expr) -> u8 {
    let of = |node: &Expr| {
        2 * u8::from(matches!(node, Expr::Item(_))) + u8::from(matches!(node, Expr::Column(_)))
    };
    expr.nodes().map(of).max().unwrap_or(0)
}
