//! Lowers a table to the description that the runtime reads. The emitter and the evaluator both use
//! it.

use checks_description::{self as description, Rule, RuleKind, flag, rule};
use checks_values::Context;

use crate::{
    Bound, Column, Exclusion, ForeignKey, Key, KeyKind, KeyValues, Number, Origin, Requirement,
    RequirementKind, Table, Type, WhenOmitted, english,
};

/// A table's columns and rules. Their text is kept in a [`Context`].
#[derive(Debug)]
pub struct Description<'a> {
    pub columns: &'a [description::Column<'a>],
    /// The requirements, the keys, the foreign keys and the exclusions, in that order.
    pub rules: &'a [Rule<'a>],
}

impl Table {
    /// `requirements` must be the result of [`Table::requirements`]. It is a parameter because
    /// callers need it too.
    pub fn describe<'a>(
        &self,
        requirements: &[Requirement<'_>],
        cx: &'a Context,
    ) -> Description<'a> {
        let lower = Lowering { table: self, cx };
        let rules: Vec<Rule<'a>> =
            (requirements.iter().map(|requirement| lower.requirement(requirement)))
                .chain(self.keys.iter().map(|key| lower.key(key)))
                .chain(self.foreign_keys.iter().map(|key| lower.foreign_key(key)))
                .chain(self.exclusions.iter().map(|exclusion| lower.exclusion(exclusion)))
                .collect();
        Description {
            columns: cx
                .keep_all(self.columns.iter().map(|column| lower.column(column, requirements))),
            rules: cx.keep_all(rules.into_iter()),
        }
    }
}

struct Lowering<'t, 'a> {
    table: &'t Table,
    cx: &'a Context,
}

impl<'a> Lowering<'_, 'a> {
    fn column(&self, column: &Column, requirements: &[Requirement<'_>]) -> description::Column<'a> {
        use description::WhenOmitted as Lowered;
        let assigned = self.table.assigned(&column.name);
        let flags = [
            (column.not_null, flag::NOT_NULL),
            (column.nullable_in_child, flag::NULLABLE_IN_CHILD),
            (assigned.insert, flag::ASSIGNED_ON_INSERT),
            (assigned.update, flag::ASSIGNED_ON_UPDATE),
            (column.sensitive, flag::SENSITIVE),
            (
                !assigned.any() && requirements.iter().any(|rule| rejects_nul(rule, column)),
                flag::RULE_REJECTS_NUL,
            ),
        ];
        description::Column {
            name: self.text(&column.name),
            ty: *column.ty.lowered(),
            when_omitted: match column.when_omitted {
                WhenOmitted::Null => Lowered::Null,
                WhenOmitted::Default(_) | WhenOmitted::Unknown => Lowered::Default,
                WhenOmitted::Present | WhenOmitted::Identity { always: false } => Lowered::Present,
                WhenOmitted::Identity { always: true } => Lowered::Identity,
                WhenOmitted::Generated(_) if column.is_virtual => Lowered::Virtual,
                WhenOmitted::Generated(_) => Lowered::Generated,
            },
            flags: flags.iter().filter(|(is_set, _)| *is_set).fold(0, |all, (_, flag)| all | flag),
        }
    }

    fn requirement(&self, requirement: &Requirement<'_>) -> Rule<'a> {
        let check = requirement.check;
        let kind = self.kind(requirement.kind);
        Rule {
            constraint: check.reported_name().map(|name| self.text(name)),
            domain: match &check.origin {
                Origin::Domain(domain) | Origin::DomainNotNull(domain) => {
                    Some((self.text(&domain.schema), self.text(&domain.name)))
                }
                Origin::Declared | Origin::Inherited(_) | Origin::PartitionBound => None,
            },
            insert_only: check.insert_only,
            ..self.rule(
                &check.name,
                requirement.columns,
                kind,
                &requirement.sentence,
                &check.message,
            )
        }
    }

    fn key(&self, key: &Key) -> Rule<'a> {
        let values = match key.values {
            KeyValues::Columns => description::Key::Columns,
            KeyValues::Computed { .. } => description::Key::Computed,
            KeyValues::Unknown => description::Key::Unknown,
        };
        let kind = if key.nulls_not_distinct {
            RuleKind::UniqueWithNulls(values)
        } else {
            RuleKind::Unique(values)
        };
        Rule {
            is_primary: key.kind == KeyKind::Primary,
            aliases: self.texts(&key.aliases),
            ..self.rule(&key.name, &key.columns, kind, &english::key(key), &key.message)
        }
    }

    fn foreign_key(&self, key: &ForeignKey) -> Rule<'a> {
        let kind = RuleKind::References {
            schema: self.text(&key.target.schema),
            table: self.text(&key.target.name),
            columns: self.texts(&key.target_columns),
        };
        Rule {
            aliases: self.texts(&key.aliases),
            ..self.rule(&key.name, &key.columns, kind, &english::foreign_key(key), &key.message)
        }
    }

    fn exclusion(&self, exclusion: &Exclusion) -> Rule<'a> {
        let Exclusion { name, columns, aliases, message } = exclusion;
        Rule {
            aliases: self.texts(aliases),
            ..self.rule(name, columns, RuleKind::Exclusion, &english::exclusion(exclusion), message)
        }
    }

    fn rule(
        &self,
        name: &str,
        columns: &[String],
        kind: RuleKind<'a>,
        sentence: &str,
        message: &Option<String>,
    ) -> Rule<'a> {
        let indexes: Vec<usize> =
            columns.iter().filter_map(|name| self.table.column_index(name)).collect();
        Rule {
            message: message.as_deref().map(|message| self.text(message)),
            ..rule::named(
                self.text(name),
                self.cx.keep_all(indexes.into_iter()),
                kind,
                self.text(sentence),
            )
        }
    }

    fn kind(&self, kind: RequirementKind<'_>) -> RuleKind<'a> {
        use RequirementKind as Kind;
        let number = |number: &Number| self.text(number.as_str());
        match kind {
            Kind::TextIn { values, .. } => RuleKind::TextIn(self.texts(values)),
            Kind::NumberIn(values) => {
                RuleKind::NumberIn(self.cx.keep_all(values.iter().map(number)))
            }
            Kind::Min(Bound::Closed(min)) => RuleKind::AtLeast(number(min)),
            Kind::Min(Bound::Open(min)) => RuleKind::GreaterThan(number(min)),
            Kind::Max(Bound::Closed(max)) => RuleKind::AtMost(number(max)),
            Kind::Max(Bound::Open(max)) => RuleKind::LessThan(number(max)),
            Kind::MinLength(min, unit) => RuleKind::MinLength(min, unit),
            Kind::MaxLength(max, unit) => RuleKind::MaxLength(max, unit),
            Kind::ExactLength(length, unit) => RuleKind::ExactLength(length, unit),
            Kind::Pattern { pattern, negated: false } => {
                RuleKind::Matches(self.text(&pattern.source().text))
            }
            Kind::Pattern { pattern, negated: true } => {
                RuleKind::Avoids(self.text(&pattern.source().text))
            }
            Kind::Present => RuleKind::Present,
            Kind::Predicate(_) => RuleKind::Predicate,
            Kind::Unrecognized => RuleKind::Unrecognized,
        }
    }

    fn text(&self, text: &str) -> &'a str {
        self.cx.keep_text(text)
    }

    fn texts(&self, texts: &[String]) -> &'a [&'a str] {
        self.cx.keep_all(texts.iter().map(|text| self.text(text)))
    }
}

/// Whether the rule is false for every value of the column that contains a NUL.
fn rejects_nul(rule: &Requirement<'_>, column: &Column) -> bool {
    matches!(column.ty, Type::Scalar(scalar) if scalar.is_text())
        && rule.columns == std::slice::from_ref(&column.name)
        && (matches!(rule.kind, RequirementKind::TextIn { ignore_case: None, .. })
            || matches!(rule.kind, RequirementKind::Pattern { pattern, negated: false } if pattern.translation().refuses_nul()))
}
