//! Builds one query that covers many rows, whose values are bound as a text array for each column.

use checks_script::quote;
use sqlx::{AssertSqlSafe, PgConnection};

use super::WrittenRow;
use super::definition::{KeyDefinition, TypedColumn};
use crate::capture::CapturedValue;

#[derive(Default)]
pub(super) struct Lookup<'a> {
    arrays: Vec<Vec<Option<&'a str>>>,
}

impl<'a> Lookup<'a> {
    /// Binds the rows' values, and returns a subquery that has them under their columns' names and
    /// types. Its `ctid`, a name that no column can have, counts the rows from 1.
    pub(super) fn rows(&mut self, rows: &[WrittenRow<'a>], columns: &[TypedColumn]) -> String {
        self.subquery(columns, |column| {
            let values = rows.iter().map(|row| match row.value(&column.name) {
                CapturedValue::Known(text) => Some(text.as_str()),
                CapturedValue::Null
                | CapturedValue::GivenUnknown
                | CapturedValue::Unchanged
                | CapturedValue::Unknown => None,
            });
            (values.collect(), &column.cast)
        })
    }

    /// As [`Lookup::rows`], with booleans that say which columns each row leaves unchanged.
    pub(super) fn unchanged(&mut self, rows: &[WrittenRow<'a>], columns: &[TypedColumn]) -> String {
        self.subquery(columns, |column| {
            let flag = |row: &WrittenRow<'_>| {
                Some(if *row.value(&column.name) == CapturedValue::Unchanged { "t" } else { "f" })
            };
            (rows.iter().map(flag).collect(), "::boolean")
        })
    }

    /// Runs a query that selects a `ctid` of `rows`, and returns those rows.
    pub(super) async fn select(
        self,
        connection: &mut PgConnection,
        sql: String,
        rows: &[WrittenRow<'a>],
    ) -> sqlx::Result<Vec<WrittenRow<'a>>> {
        // The best plan depends on how many rows there are, so the statement is not cached.
        let mut query = sqlx::query_scalar(AssertSqlSafe(sql)).persistent(false);
        for array in self.arrays {
            query = query.bind(array);
        }
        let numbers: Vec<i64> = query.fetch_all(connection).await?;
        let row = |number: i64| rows.get(usize::try_from(number).ok()?.checked_sub(1)?).copied();
        Ok(numbers.into_iter().filter_map(row).collect())
    }

    fn subquery<'c>(
        &mut self,
        columns: &'c [TypedColumn],
        array: impl Fn(&'c TypedColumn) -> (Vec<Option<&'a str>>, &'c str),
    ) -> String {
        let (mut parameters, mut names, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for column in columns {
            let (array, cast) = array(column);
            self.arrays.push(array);
            let name = quote::identifier(&column.name);
            parameters.push(format!("${}::text[]", self.arrays.len()));
            values.push(format!("{name}{cast} AS {name}"));
            names.push(name);
        }
        format!(
            "(SELECT ctid, {} FROM unnest({}) WITH ORDINALITY AS bound ({}, ctid))",
            values.join(", "),
            parameters.join(", "),
            names.join(", "),
        )
    }
}

impl KeyDefinition {
    /// The SQL condition that each part of the key equals the same part of `others`.
    pub(super) fn equals(&self, others: impl Iterator<Item = String>) -> String {
        let equalities = self.parts.iter().zip(others).map(|((part, equals), other)| {
            if self.nulls_are_equal {
                // `IS NULL` would also hold for a composite of NULLs.
                format!(
                    "({part} {equals} {other} OR {part} IS NOT DISTINCT FROM NULL AND {other} IS NOT DISTINCT FROM NULL)"
                )
            } else {
                format!("{part} {equals} {other}")
            }
        });
        equalities.collect::<Vec<_>>().join(" AND ")
    }

    /// The select list of the key's parts, as `"#0"` and so on.
    pub(super) fn select_parts(&self) -> String {
        let parts =
            self.parts.iter().enumerate().map(|(at, (part, _))| format!("{part} AS \"#{at}\""));
        parts.collect::<Vec<_>>().join(", ")
    }

    /// The SQL condition that the key's parts equal the columns that `relation` selects with
    /// [`KeyDefinition::select_parts`].
    pub(super) fn equals_parts_of(&self, relation: &str) -> String {
        self.equals((0..).map(|at: usize| format!("{relation}.\"#{at}\"")))
    }
}
