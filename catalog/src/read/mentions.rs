//! The names that rules use, found by their tokens alone.
//!
//! PostgreSQL records no dependency for a name inside a function's string body. Matching on bare
//! names, whatever their schema and arguments, may include too many objects but never too few.

use std::collections::HashSet;

use checks_script::{Lexer, Token, TokenKind};

use crate::{Generated, KeyTarget, Table};

/// The operators that `IN`, `BETWEEN`, `CASE`, `LIKE` and `SIMILAR TO` call implicitly.
const IMPLIED_OPERATORS: &[&str] =
    &["=", "<>", "<", "<=", ">", ">=", "~~", "!~~", "~~*", "!~~*", "~", "!~"];

#[derive(Default)]
pub(super) struct Mentions {
    functions: HashSet<String>,
    types: HashSet<String>,
    collations: HashSet<String>,
    /// Unbroken runs of operator characters, which may hold several operators.
    symbols: HashSet<String>,
}

impl Mentions {
    pub(super) fn calls(&self, function: &str) -> bool {
        self.functions.contains(function)
    }

    pub(super) fn casts_to(&self, ty: &str) -> bool {
        self.types.contains(ty)
    }

    pub(super) fn uses_collation(&self, collation: &str) -> bool {
        self.collations.contains(collation)
    }

    pub(super) fn uses_operator(&self, operator: &str) -> bool {
        IMPLIED_OPERATORS.contains(&operator)
            || self.symbols.iter().any(|run| run.contains(operator))
    }

    pub(super) fn add_function(&mut self, name: &str) {
        self.functions.insert(name.to_owned());
    }

    pub(super) fn add_table(&mut self, table: &Table) {
        let columns = table.columns.iter().flat_map(|column| {
            let generated = column.generated.iter();
            generated
                .map(|(Generated::Stored(sql) | Generated::Virtual(sql))| sql)
                .chain(&column.default)
        });
        let keys = table.keys.iter().map(|key| (&key.parts, &key.predicate));
        let exclusions = table.exclusions.iter().map(|it| (&it.parts, &it.predicate));
        let indexes = keys.chain(exclusions).flat_map(|(parts, predicate)| {
            let expressions = parts.iter().filter_map(|part| match &part.target {
                KeyTarget::Column(_) => None,
                KeyTarget::Expression(sql) => Some(sql),
            });
            expressions.chain(predicate)
        });
        columns
            .chain(indexes)
            .chain(table.checks.iter().map(|check| &check.expression))
            .chain(table.partition.iter().flat_map(|partition| &partition.constraint))
            .chain(table.triggers.iter().flat_map(|trigger| &trigger.when))
            .for_each(|sql| self.add_sql(sql));
        table.triggers.iter().for_each(|trigger| self.add_function(&trigger.function.name));
    }

    pub(super) fn add_sql(&mut self, sql: &str) {
        let tokens: Vec<Token<'_>> = Lexer::new(sql).collect();
        let is = |index: Option<usize>, text| {
            tokens.get(index.unwrap_or(usize::MAX)).is_some_and(|it| it.is(text))
        };
        for (index, token) in tokens.iter().enumerate() {
            let Some(mut name) = token.name().filter(|_| !is(Some(index + 1), ".")) else {
                continue;
            };
            checks_names::truncate(&mut name);
            let qualified = is(index.checked_sub(1), ".");
            let introducer = index.checked_sub(if qualified { 3 } else { 1 });
            if is(introducer, "collate") {
                self.collations.insert(name);
            } else if is(introducer, ":") {
                self.types.insert(name);
            } else if qualified || is(Some(index + 1), "(") {
                // `row.name` calls `name(row)` when the row has no such field.
                self.functions.insert(name);
            }
        }
        let is_operator = |token: &Token<'_>| {
            token.kind == TokenKind::Symbol && "+-*/<>=~!@#%^&|`?".contains(token.text)
        };
        for run in
            tokens.chunk_by(|a, b| is_operator(a) && is_operator(b) && a.span().end == b.start)
        {
            if run.iter().all(is_operator) {
                self.symbols.insert(run.iter().map(|token| token.text).collect());
            }
        }
    }
}
