//! Renders an assertion about a column as SQL that the recognizer reads back as the same assertion.

use std::ops::Range;

use checks_catalog::{TypeRef, render};
use checks_model::rejection::AuthorError;
use checks_model::{Characters, Column, Comparison, Pattern, Scalar, Source, Syntax, Type, Unit};

use super::value::{TypeFamily, family};
use super::{Constraint, Resolver, Rule, find_column, operator};
use crate::Error;
use crate::sentence::{Assertion, Phrase, Quotes};

impl<'a> Resolver<'a> {
    pub(super) fn check(
        &self,
        column: &'a Column,
        negated: bool,
        assertion: &Assertion,
        span: &Range<usize>,
    ) -> Result<Rule, Error> {
        let maybe_negated =
            |comparison: Comparison| if negated { comparison.opposite() } else { comparison };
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
                format!("{} IS NULL", render::name(&column.name))
            }
            Assertion::Empty if negated => {
                let unit = if family(column) == TypeFamily::Bytes {
                    Unit::Bytes
                } else {
                    Unit::Characters
                };
                self.length(column, Comparison::Ge, 1, unit, span)?
            }
            Assertion::Empty => self.length(column, Comparison::Eq, 0, Unit::Characters, span)?,
            Assertion::Length(..) if negated => {
                let detail = "a rule on length cannot have `not`".to_owned();
                return Err(self.invalid(span, detail, "say what the length must be"));
            }
            Assertion::Length(comparison, limit, unit) => {
                self.length(column, *comparison, *limit, *unit, span)?
            }
            Assertion::OneOf { values, ignore_case } => {
                self.one_of(column, values, negated, *ignore_case, span)?
            }
            Assertion::EqualTo(with) => match find_column(self.target.table, with) {
                Some(other) => {
                    return self.compare_columns(
                        column,
                        maybe_negated(Comparison::Eq),
                        other,
                        with,
                    );
                }
                None => self.one_of(column, std::slice::from_ref(with), negated, false, span)?,
            },
            Assertion::Compare { comparison, is_temporal, with } => {
                if *is_temporal
                    && !matches!(family(column), TypeFamily::DateTime | TypeFamily::TimeOfDay)
                {
                    return Err(self.type_conflict(column, "a date or a time", span));
                }
                match self.compared_column(column, with)? {
                    Some(other) => {
                        return self.compare_columns(
                            column,
                            maybe_negated(*comparison),
                            other,
                            with,
                        );
                    }
                    None => self.bound(column, maybe_negated(*comparison), with, span)?,
                }
            }
            Assertion::Regex { pattern, whole, ignore_case } => {
                let text = self.text_of(column, span)?;
                let regex =
                    if *whole { format!("^(?:{})$", pattern.text) } else { pattern.text.clone() };
                // Check the bare pattern too: `a)|(b` is valid once wrapped, but escapes the
                // anchors.
                for regex in [&pattern.text, &regex] {
                    self.validate_pattern(regex, Syntax::Regex, *ignore_case, &pattern.span)?;
                }
                let (not, case) =
                    (if negated { "!" } else { "" }, if *ignore_case { "*" } else { "" });
                format!("{text} {not}~{case} {}", render::literal(&regex))
            }
            Assertion::Like { pattern, ignore_case } => {
                let text = self.text_of(column, span)?;
                self.validate_pattern(
                    pattern,
                    Syntax::Like { escape: Some('\\') },
                    *ignore_case,
                    span,
                )?;
                let (not, case) =
                    (if negated { "NOT " } else { "" }, if *ignore_case { "I" } else { "" });
                format!("{text} {not}{case}LIKE {}", render::literal(pattern))
            }
        };
        Ok(Rule { columns: vec![column.name.clone()], constraint: Constraint::Check(condition) })
    }

    fn length(
        &self,
        column: &Column,
        comparison: Comparison,
        limit: u32,
        unit: Unit,
        span: &Range<usize>,
    ) -> Result<String, Error> {
        let is_not_empty = (comparison, limit) == (Comparison::Ge, 1);
        let function = match (family(column), unit == Unit::Bytes) {
            (TypeFamily::Text, true) if !is_not_empty => "octet_length",
            (TypeFamily::Text, _) => "char_length",
            (TypeFamily::Bytes, true) => "octet_length",
            (TypeFamily::Array, false) => "cardinality",
            (_, true) => return Err(self.type_conflict(column, "text or bytea", span)),
            (_, false) => return Err(self.type_conflict(column, "text or an array", span)),
        };
        Ok(format!("{function}({}) {} {limit}", render::name(&column.name), operator(comparison)))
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
        let comparison = if negated { Comparison::Ne } else { Comparison::Eq };
        let (name, list) = (render::name(&column.name), literals.join(", "));
        let is_citext = column.ty == Type::Scalar(Scalar::Citext);
        if negated && list == "''" {
            return self.length(column, Comparison::Ge, 1, Unit::Characters, span);
        }
        if ignore_case {
            let ty = self.base(column).filter(|_| is_citext);
            let ty = ty.ok_or_else(|| {
                self.type_conflict(column, "citext, for a list that ignores case", span)
            })?;
            let (operator, each) =
                (render::operator(ty, operator(comparison)), if negated { "ALL" } else { "ANY" });
            return Ok(format!(
                "{name} {operator} {each} (ARRAY[{list}]::{}[])",
                render::type_name(ty)
            ));
        }
        let subject = if is_citext { format!("{name}::text") } else { self.operand(column) };
        Ok(match (literals.len(), negated) {
            (1, _) => format!("{subject} {} {list}", operator(comparison)),
            (_, false) => format!("{subject} IN ({list})"),
            (_, true) => format!("{subject} NOT IN ({list})"),
        })
    }

    fn bound(
        &self,
        column: &Column,
        comparison: Comparison,
        limit: &Phrase,
        span: &Range<usize>,
    ) -> Result<String, Error> {
        if family(column) == TypeFamily::Text && limit.quotes == Quotes::None {
            return Err(self.type_conflict(column, "a number, a date or a time", span));
        }
        let (subject, literal) = (self.operand(column), self.value(column, limit, span)?);
        // A plain comparison would be read back with the bound widened to a double, and its extra
        // digits.
        if family(column) == TypeFamily::Number && literal.ends_with("::real") {
            return Ok(format!(
                "({subject} {} {literal}) IS NOT TRUE",
                operator(comparison.opposite())
            ));
        }
        Ok(format!("{subject} {} {literal}", self.operator_for(column, comparison)))
    }

    /// The column that `with` names, or `None` if `with` is a value.
    fn compared_column(&self, column: &Column, with: &Phrase) -> Result<Option<&'a Column>, Error> {
        let is_textual = matches!(family(column), TypeFamily::Text | TypeFamily::Enum);
        let is_word = with.text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let found = find_column(self.target.table, with);
        match with.quotes {
            Quotes::Text => Ok(found.filter(|_| !is_textual)),
            Quotes::None if !is_word || self.value(column, with, &with.span).is_ok() => Ok(found),
            Quotes::None | Quotes::Name => self.column(self.target.table, with).map(Some),
        }
    }

    fn compare_columns(
        &self,
        left: &Column,
        comparison: Comparison,
        right: &Column,
        name: &Phrase,
    ) -> Result<Rule, Error> {
        if left.name == right.name {
            return Err(self.duplicate_column(name));
        }
        let is_mixable = matches!(
            family(left),
            TypeFamily::Number
                | TypeFamily::Text
                | TypeFamily::DateTime
                | TypeFamily::TimeOfDay
                | TypeFamily::Interval
        );
        let is_alike = left.ty == right.ty;
        if !(is_alike || is_mixable && family(left) == family(right)) {
            let expected =
                format!("comparable with `{}`, which is {}", left.name, self.type_of(left));
            return Err(self.type_conflict(right, &expected, &name.span));
        }
        let operator = if is_alike {
            self.operator_for(left, comparison)
        } else {
            operator(comparison).to_owned()
        };
        Ok(Rule {
            columns: vec![left.name.clone(), right.name.clone()],
            constraint: Constraint::Check(format!(
                "{} {operator} {}",
                self.operand(left),
                self.operand(right)
            )),
        })
    }

    /// The column as a pattern's operand: cast to `text` to drop `char(n)` padding or citext's case
    /// folding.
    fn text_of(&self, column: &Column, span: &Range<usize>) -> Result<String, Error> {
        let name = render::name(&column.name);
        if family(column) != TypeFamily::Text {
            Err(self.type_conflict(column, "text", span))
        } else if matches!(column.ty, Type::Scalar(Scalar::Text | Scalar::Varchar(_))) {
            Ok(name)
        } else {
            Ok(format!("{name}::text"))
        }
    }

    fn validate_pattern(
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

    /// The column as an operand. A domain over an enum has no operators, so it is cast to the enum.
    fn operand(&self, column: &Column) -> String {
        let name = render::name(&column.name);
        match self.base(column) {
            Some(base)
                if family(column) == TypeFamily::Enum && self.declared(column) != Some(base) =>
            {
                format!("{name}::{}", render::type_name(base))
            }
            Some(_) | None => name,
        }
    }

    fn operator_for(&self, column: &Column, comparison: Comparison) -> String {
        let plain = operator(comparison);
        self.base(column).map_or_else(|| plain.to_owned(), |ty| render::operator(ty, plain))
    }

    pub(super) fn type_conflict(
        &self,
        column: &Column,
        expected: &str,
        span: &Range<usize>,
    ) -> Error {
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
