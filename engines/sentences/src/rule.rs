//! Resolves a sentence against a table: looks up its names, and reads its values as the columns'
//! types.

mod condition;
#[cfg(test)]
mod tests;
mod value;

use std::ops::Range;

use checks_catalog::{Snapshot, render};
use checks_model::rejection::{AuthorError, NameKind};
use checks_model::{Column, Comparison, KeyKind, KeyValues, Model, QualifiedName, Table, lookup};

use super::sentence::{self, Phrase, Quotes, Sentence};
use crate::Error;

const FORMS: &str = "`cargo checks add --help` lists the sentences";

/// A constraint on some columns of a table. Sentences that mean the same give equal rules.
#[derive(Debug, PartialEq)]
pub struct Rule {
    pub columns: Vec<String>,
    pub constraint: Constraint,
}

/// The kind of constraint that a [`Rule`] needs.
#[derive(Debug, PartialEq)]
pub enum Constraint {
    NotNull,
    /// The SQL of its condition.
    Check(String),
    Unique,
    /// A foreign key to the columns `key` of `table`.
    Reference {
        table: QualifiedName,
        key: Vec<String>,
    },
}

/// The table that a sentence is about, with the schema that it belongs to.
#[derive(Clone, Copy)]
pub struct TargetTable<'a> {
    pub snapshot: &'a Snapshot,
    pub model: &'a Model,
    pub table: &'a Table,
}

struct Resolver<'a> {
    target: TargetTable<'a>,
    text: &'a str,
}

impl TargetTable<'_> {
    /// Parses `text` and resolves it to a rule. An error's span is a byte range of `text`.
    pub fn read(self, text: &str) -> Result<Rule, Error> {
        let resolver = Resolver { target: self, text };
        let columns: Vec<&str> = self.table.columns.iter().map(|it| it.name.as_str()).collect();
        let sentence = sentence::parse(text, &columns).map_err(|error| {
            resolver.invalid(
                &error.span,
                format!("cannot read the rule: expected {}", error.expected),
                FORMS,
            )
        })?;
        resolver.rule(sentence)
    }
}

impl Resolver<'_> {
    fn rule(&self, sentence: Sentence) -> Result<Rule, Error> {
        let own = self.target.table;
        match sentence {
            Sentence::Must { column, negated, assertion, span } => {
                self.check(self.column(own, &column)?, negated, &assertion, &span)
            }
            Sentence::Unique(names) => {
                Ok(Rule { columns: self.columns(own, &names)?, constraint: Constraint::Unique })
            }
            Sentence::References { columns, table, key } => self.reference(&columns, &table, &key),
            Sentence::OnePresent(comparison, names) => {
                let columns = self.columns(own, &names)?;
                let condition =
                    format!("num_nonnulls({}) {} 1", render::names(&columns), operator(comparison));
                Ok(Rule { columns, constraint: Constraint::Check(condition) })
            }
        }
    }

    fn reference(&self, names: &[Phrase], table: &Phrase, key: &[Phrase]) -> Result<Rule, Error> {
        let columns = self.columns(self.target.table, names)?;
        let TargetTable { snapshot, model, .. } = self.target;
        // A foreign key may refer to a table that the config excludes from the model.
        let whole = (snapshot.tables.len() > model.tables().len())
            .then(|| checks_recognizer::recognize(snapshot, &Default::default()))
            .transpose()
            .map_err(|error| Error::Snapshot(error.to_string()))?;
        let other = lookup::table(whole.as_ref().unwrap_or(model), &table.text)
            .map_err(|error| self.reject(&table.span, error))?;
        let key = if key.is_empty() {
            implied_key(other, &columns).ok_or_else(|| {
                let detail = format!("nothing shows which key of `{}` is meant", other.name);
                self.invalid(&table.span, detail, "name its columns, as in `references users (id)`")
            })?
        } else {
            self.columns(other, key)?
        };
        if key.len() != columns.len() {
            let detail = format!("the key of `{}` has a different number of columns", other.name);
            return Err(self.invalid(&table.span, detail, "name one column for each of the key's"));
        }
        let table = other.name.clone();
        Ok(Rule { columns, constraint: Constraint::Reference { table, key } })
    }

    fn columns(&self, table: &Table, names: &[Phrase]) -> Result<Vec<String>, Error> {
        let mut columns = Vec::new();
        for name in names {
            let column = self.column(table, name)?;
            if columns.contains(&column.name) {
                return Err(self.duplicate_column(name));
            }
            columns.push(column.name.clone());
        }
        Ok(columns)
    }

    fn column<'t>(&self, table: &'t Table, name: &Phrase) -> Result<&'t Column, Error> {
        find_column(table, name).ok_or_else(|| {
            let known = table.columns.iter().map(|column| &column.name);
            self.reject(&name.span, AuthorError::unknown(NameKind::Column, &name.text, known))
        })
    }

    fn duplicate_column(&self, name: &Phrase) -> Error {
        self.invalid(
            &name.span,
            format!("the rule names `{}` twice", name.text),
            "name each column once",
        )
    }

    fn invalid(&self, span: &Range<usize>, detail: String, advice: &str) -> Error {
        self.reject(span, AuthorError::InvalidRule { detail, advice: advice.to_owned() })
    }

    fn reject(&self, span: &Range<usize>, error: AuthorError) -> Error {
        Error::Sentence { error: Box::new(error), span: Some(span.clone()) }
    }
}

/// An unquoted name with no exact match is folded to lower case, as in SQL.
fn find_column<'a>(table: &'a Table, name: &Phrase) -> Option<&'a Column> {
    let folded = || table.column(&name.text.to_ascii_lowercase());
    table.column(&name.text).or_else(|| folded().filter(|_| name.quotes == Quotes::None))
}

/// The primary key, or else the only unique key that has as many columns.
fn implied_key(table: &Table, columns: &[String]) -> Option<Vec<String>> {
    let is_partial =
        |values: &KeyValues| matches!(values, KeyValues::Computed { filter: Some(_), .. });
    let keys = table.keys.iter();
    let keys: Vec<_> =
        keys.filter(|key| key.columns.len() == columns.len() && !is_partial(&key.values)).collect();
    let key = match keys[..] {
        [only] => only,
        _ => *keys.iter().find(|key| key.kind == KeyKind::Primary)?,
    };
    // If the columns have the same names as the key's, pair them by name.
    let is_reordered = columns.iter().all(|column| key.columns.contains(column));
    Some(if is_reordered { columns } else { &key.columns }.to_vec())
}

fn operator(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Eq => "=",
        Comparison::Ne => "<>",
        Comparison::Lt => "<",
        Comparison::Le => "<=",
        Comparison::Gt => ">",
        Comparison::Ge => ">=",
        Comparison::Distinct => "IS DISTINCT FROM",
        Comparison::NotDistinct => "IS NOT DISTINCT FROM",
    }
}
