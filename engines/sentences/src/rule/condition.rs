//! The SQL of a demand on one column, in the form that the recognizer reads back as that demand.

use std::ops::Range;

use checks_catalog::TypeRef;
use checks_catalog::spell;
use checks_model::rejection::AuthorError;
use checks_model::{Characters, Column, Comparison, Pattern, Scalar, Source, Syntax, Type, Unit};

use super::value::{Family, family};
use super::{Constraint, Reader, Rule, find_column, operator};
use crate::Error;
use crate::sentence::{Assertion, Phrase, Quotes};

impl<'a> Reader<'a> {
    pub(super) fn check(
        &self,
        column: &'a Column,
        negated: bool,
        assertion: &Assertion,
        span: &Range<usize>,
    ) -> Result<Rule, Error> {
        let turned = |how: Comparison| if negated { how.opposite() } else { how };
        let condition = match assertion {
            Assertion::Present | Assertion::Absent
                if matches!(assertion, Assertion::Absent) == negated =>
            {
                return Ok(Rule {
                    columns: vec![column.name.clone()],
                    constraint: Constraint::NotNull,
                });
            }
            Assertion::Present | Assertion::Absent => {
                format!("{} IS NULL", spell::name(&column.name))
            }
            Assertion::Empty if negated => {
                let unit =
                    if family(column) == Family::Bytes { Unit::Bytes } else { Unit::Characters };
                self.length(column, Comparison::Ge, 1, unit, span)?
            }
            Assertion::Empty => self.length(column, Comparison::Eq, 0, Unit::Characters, span)?,
            Assertion::Length(..) if negated => {
                let detail = "a rule on length cannot have `not`".to_owned();
                return Err(self.invalid(span, detail, "say what the length must be"));
            }
            Assertion::Length(how, limit, unit) => {
                self.length(column, *how, *limit, *unit, span)?
            }
            Assertion::OneOf { values, ignore_case } => {
                self.one_of(column, values, negated, *ignore_case, span)?
            }
            Assertion::EqualTo(with) => match find_column(self.target.table, with) {
                Some(other) => return self.between(column, turned(Comparison::Eq), other, with),
                None => self.one_of(column, std::slice::from_ref(with), negated, false, span)?,
            },
            Assertion::Compare { how, in_time, with } => {
                if *in_time && !matches!(family(column), Family::Moment | Family::TimeOfDay) {
                    return Err(self.misfit(column, "a date or a time", span));
                }
                match self.compared_column(column, with)? {
                    Some(other) => return self.between(column, turned(*how), other, with),
                    None => self.bound(column, turned(*how), with, span)?,
                }
            }
            Assertion::Regex { pattern, whole, ignore_case } => {
                let text = self.text_of(column, span)?;
                let regex =
                    if *whole { format!("^(?:{})$", pattern.text) } else { pattern.text.clone() };
                // By itself too, or `a)|(b` would slip out of its anchors.
                for regex in [&pattern.text, &regex] {
                    self.translate(regex, Syntax::Regex, *ignore_case, &pattern.span)?;
                }
                let (not, case) =
                    (if negated { "!" } else { "" }, if *ignore_case { "*" } else { "" });
                format!("{text} {not}~{case} {}", spell::literal(&regex))
            }
            Assertion::Like { pattern, ignore_case } => {
                let text = self.text_of(column, span)?;
                self.translate(pattern, Syntax::Like { escape: Some('\\') }, *ignore_case, span)?;
                let (not, case) =
                    (if negated { "NOT " } else { "" }, if *ignore_case { "I" } else { "" });
                format!("{text} {not}{case}LIKE {}", spell::literal(pattern))
            }
        };
        Ok(Rule { columns: vec![column.name.clone()], constraint: Constraint::Check(condition) })
    }

    fn length(
        &self,
        column: &Column,
        how: Comparison,
        limit: u32,
        unit: Unit,
        span: &Range<usize>,
    ) -> Result<String, Error> {
        let is_not_empty = (how, limit) == (Comparison::Ge, 1);
        let function = match (family(column), unit == Unit::Bytes) {
            (Family::Text, true) if !is_not_empty => "octet_length",
            (Family::Text, _) => "char_length",
            (Family::Bytes, true) => "octet_length",
            (Family::Array, false) => "cardinality",
            (_, true) => return Err(self.misfit(column, "text or bytea", span)),
            (_, false) => return Err(self.misfit(column, "text or an array", span)),
        };
        Ok(format!("{function}({}) {} {limit}", spell::name(&column.name), operator(how)))
    }

    fn one_of(
        &self,
        column: &Column,
        values: &[Phrase],
        negated: bool,
        ignore_case: bool,
        span: &Range<usize>,
    ) -> Result<String, Error> {
        let mut literals = Vec::new();
        for value in values {
            let literal = self.value(column, value, span)?;
            if !literals.contains(&literal) {
                literals.push(literal);
            }
        }
        let how = if negated { Comparison::Ne } else { Comparison::Eq };
        let (name, list) = (spell::name(&column.name), literals.join(", "));
        let is_citext = column.ty == Type::Scalar(Scalar::Citext);
        if negated && list == "''" {
            return self.length(column, Comparison::Ge, 1, Unit::Characters, span);
        }
        if ignore_case {
            let ty = self.base(column).filter(|_| is_citext);
            let ty = ty
                .ok_or_else(|| self.misfit(column, "citext, for a list that ignores case", span))?;
            let (operator, each) =
                (spell::operator(ty, operator(how)), if negated { "ALL" } else { "ANY" });
            return Ok(format!(
                "{name} {operator} {each} (ARRAY[{list}]::{}[])",
                spell::type_name(ty)
            ));
        }
        let subject = if is_citext { format!("{name}::text") } else { self.operand(column) };
        Ok(match (literals.len(), negated) {
            (1, _) => format!("{subject} {} {list}", operator(how)),
            (_, false) => format!("{subject} IN ({list})"),
            (_, true) => format!("{subject} NOT IN ({list})"),
        })
    }

    fn bound(
        &self,
        column: &Column,
        how: Comparison,
        limit: &Phrase,
        span: &Range<usize>,
    ) -> Result<String, Error> {
        if family(column) == Family::Text && limit.quotes == Quotes::None {
            return Err(self.misfit(column, "a number, a date or a time", span));
        }
        let (subject, literal) = (self.operand(column), self.value(column, limit, span)?);
        // A plain bound would be read back as a double, with all the digits that a real lacks.
        if family(column) == Family::Number && literal.ends_with("::real") {
            return Ok(format!("({subject} {} {literal}) IS NOT TRUE", operator(how.opposite())));
        }
        Ok(format!("{subject} {} {literal}", self.operator_for(column, how)))
    }

    /// The column that `with` names, unless it is a value.
    fn compared_column(&self, column: &Column, with: &Phrase) -> Result<Option<&'a Column>, Error> {
        let is_textual = matches!(family(column), Family::Text | Family::Label);
        let is_word = with.text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let found = find_column(self.target.table, with);
        match with.quotes {
            Quotes::Text => Ok(found.filter(|_| !is_textual)),
            Quotes::None if !is_word || self.value(column, with, &with.span).is_ok() => Ok(found),
            Quotes::None | Quotes::Name => self.column(self.target.table, with).map(Some),
        }
    }

    fn between(
        &self,
        left: &Column,
        how: Comparison,
        right: &Column,
        name: &Phrase,
    ) -> Result<Rule, Error> {
        if left.name == right.name {
            return Err(self.twice(name));
        }
        let is_mixable = matches!(
            family(left),
            Family::Number | Family::Text | Family::Moment | Family::TimeOfDay | Family::Interval
        );
        let is_alike = left.ty == right.ty;
        if !(is_alike || is_mixable && family(left) == family(right)) {
            let expected =
                format!("comparable with `{}`, which is {}", left.name, self.type_of(left));
            return Err(self.misfit(right, &expected, &name.span));
        }
        let operator =
            if is_alike { self.operator_for(left, how) } else { operator(how).to_owned() };
        Ok(Rule {
            columns: vec![left.name.clone(), right.name.clone()],
            constraint: Constraint::Check(format!(
                "{} {operator} {}",
                self.operand(left),
                self.operand(right)
            )),
        })
    }

    /// A column as a pattern should see it: without a `char(n)`'s padding or a citext's folding.
    fn text_of(&self, column: &Column, span: &Range<usize>) -> Result<String, Error> {
        let name = spell::name(&column.name);
        if family(column) != Family::Text {
            Err(self.misfit(column, "text", span))
        } else if matches!(column.ty, Type::Scalar(Scalar::Text | Scalar::Varchar(_))) {
            Ok(name)
        } else {
            Ok(format!("{name}::text"))
        }
    }

    fn translate(
        &self,
        text: &str,
        syntax: Syntax,
        ignore_case: bool,
        span: &Range<usize>,
    ) -> Result<(), Error> {
        let source =
            Source { text: text.to_owned(), syntax, ignore_case, characters: Characters::Unknown };
        Pattern::try_from(source).map(drop).map_err(|reason| {
            self.reject(
                span,
                AuthorError::InvalidPattern {
                    pattern: text.to_owned(),
                    reason: reason.to_string(),
                },
            )
        })
    }

    /// PostgreSQL has no operators for a domain over an enum.
    fn operand(&self, column: &Column) -> String {
        let name = spell::name(&column.name);
        match self.base(column) {
            Some(base)
                if family(column) == Family::Label && self.declared(column) != Some(base) =>
            {
                format!("{name}::{}", spell::type_name(base))
            }
            Some(_) | None => name,
        }
    }

    fn operator_for(&self, column: &Column, how: Comparison) -> String {
        let plain = operator(how);
        self.base(column).map_or_else(|| plain.to_owned(), |ty| spell::operator(ty, plain))
    }

    pub(super) fn misfit(&self, column: &Column, expected: &str, span: &Range<usize>) -> Error {
        let conflict = AuthorError::TypeConflict {
            subject: format!("for this rule, `{}`", column.name),
            expected: expected.to_owned(),
            found: self.type_of(column),
        };
        self.reject(span, conflict)
    }

    pub(super) fn type_of(&self, column: &Column) -> String {
        self.base(column).map_or_else(
            || "of another type".to_owned(),
            |ty| format!("of type {}{}", ty.name.name, if ty.array { "[]" } else { "" }),
        )
    }

    fn base(&self, column: &Column) -> Option<&'a TypeRef> {
        Some(self.target.snapshot.base_type(self.declared(column)?))
    }

    fn declared(&self, column: &Column) -> Option<&'a TypeRef> {
        let table = self
            .target
            .snapshot
            .table(&self.target.table.name.schema, &self.target.table.name.name)?;
        Some(&table.columns.iter().find(|it| it.name == column.name)?.ty)
    }
}
