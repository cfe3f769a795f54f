//! Counts the rows that break a rule on a live database, with one read-only transaction per rule.

use std::time::Duration;

use checks_catalog::{Database, DatabaseError, Row, ServerError, render};

use super::query::primary_key;
use super::verdict::{Count, Sample};
use super::{Secrets, Verdict, ViolationQuery};

const SAMPLES: usize = 5;
const SAMPLE_CHARACTERS: usize = 80;

/// How much longer than the statement timeout the client waits, so that the server times out first.
const GRACE: Duration = Duration::from_secs(30);

/// The SQLSTATE classes that a row's data does not cause: connections, privileges, resources and so
/// on.
const NON_DATA_CLASSES: [&str; 11] =
    ["08", "0A", "25", "28", "40", "42", "53", "55", "57", "58", "XX"];

/// Evaluates the rule on each row separately, since a row on which it raises an error breaks it
/// too. A read-only transaction cannot create a function, so this is a DO block, which takes its
/// arguments and returns its results through `set_config`.
const ROW_BY_ROW: &str = "
    SELECT WHERE pg_catalog.set_config('checks.rows', $1, true) || pg_catalog.set_config('checks.judge', $2, true)
        || pg_catalog.set_config('checks.classes', $3, true) || pg_catalog.set_config('checks.most', $4, true) IS NULL;
    DO $$
    DECLARE stored record; broken boolean; total bigint := 0; samples text[] := '{}';
    BEGIN
        FOR stored IN EXECUTE current_setting('checks.rows') LOOP
            BEGIN
                EXECUTE current_setting('checks.judge') INTO broken USING stored.relation, stored.place;
            EXCEPTION WHEN OTHERS THEN
                IF left(SQLSTATE, 2) = ANY (string_to_array(current_setting('checks.classes'), ' ')) THEN
                    RAISE;
                END IF;
                broken := true;
            END;
            CONTINUE WHEN broken IS NOT TRUE;
            total := total + 1;
            IF total <= current_setting('checks.most')::int THEN
                samples := samples || stored.sample;
            END IF;
        END LOOP;
        PERFORM set_config('checks.total', total::text, true), set_config('checks.samples', samples::text, true);
    END $$;
    SELECT pg_catalog.current_setting('checks.total'), pg_catalog.unnest(pg_catalog.current_setting('checks.samples')::text[])";

/// Runs each [`ViolationQuery`] under a statement timeout, and keeps a few sample rows.
pub struct RowCounter<'d> {
    database: &'d mut Database,
    seconds: u32,
    secrets: Secrets,
}

impl<'d> RowCounter<'d> {
    /// `seconds` is the statement timeout for each count; 0 means none.
    pub fn new(database: &'d mut Database, seconds: u32, secrets: Secrets) -> Self {
        database.set_timeout((seconds > 0).then(|| Duration::from_secs(seconds.into()) + GRACE));
        Self { database, seconds, secrets }
    }

    /// Fails only if the database stops answering properly. A timeout or a server error that
    /// affects only this rule is returned as a [`Verdict`].
    pub fn count(&mut self, query: &ViolationQuery<'_>) -> Result<Verdict, DatabaseError> {
        let mut columns = primary_key(query.table);
        if columns.is_empty() {
            columns.push("ctid".to_owned());
        }
        for column in &query.columns {
            if !columns.contains(column) {
                columns.push(column.clone());
            }
        }
        let (hidden, shown): (Vec<String>, Vec<String>) =
            columns.into_iter().partition(|column| self.secrets.hides(query.table, column));
        match self.fetch_samples(query, &shown) {
            Ok(rows) => parse_verdict(&rows, &shown, hidden),
            Err(DatabaseError::Server(error)) => Ok(self.verdict_for_error(&error, query)),
            Err(DatabaseError::Timeout { .. }) => Ok(self.timed_out()),
            Err(other) => Err(other),
        }
    }

    /// Returns one row per sample: the total count, and the sample's values as a JSON array.
    fn fetch_samples(
        &mut self,
        query: &ViolationQuery<'_>,
        shown: &[String],
    ) -> Result<Vec<Row>, DatabaseError> {
        let ViolationQuery { from, broken, .. } = query;
        let values = shown.iter().map(|column| {
            format!(
                "pg_catalog.left({}::pg_catalog.text, {})",
                render::name(column),
                SAMPLE_CHARACTERS + 1
            )
        });
        let values = values.collect::<Vec<_>>().join(", ");
        let sample =
            format!("pg_catalog.to_json(ARRAY[{values}]::pg_catalog.text[])::pg_catalog.text");
        let order =
            query.order.iter().map(|column| render::name(column) + ", ").collect::<String>()
                + "tableoid, ctid";
        // With row security off, a policy that would hide rows raises an error instead.
        let settings = format!(
            "SET LOCAL statement_timeout = '{}s'; SET LOCAL row_security = off; SET LOCAL IntervalStyle = postgres;",
            self.seconds
        );
        let at_once = format!(
            "{settings} SELECT pg_catalog.count(*) OVER () AS \"checks.total\", {sample} AS \"checks.sample\"
             FROM {from} WHERE {broken} ORDER BY {order} LIMIT {SAMPLES}"
        );
        match self.database.query(&at_once, &[]) {
            Err(DatabaseError::Server(error))
                if !NON_DATA_CLASSES.iter().any(|it| error.sqlstate.starts_with(it)) =>
            {
                let rows = format!(
                    "SELECT * FROM (SELECT tableoid, ctid, {sample} AS \"checks.sample\" FROM {from} ORDER BY {order})
                     AS stored (relation, place, sample)"
                );
                let row_query =
                    format!("SELECT {broken} FROM {from} WHERE tableoid = $1 AND ctid = $2");
                let parameters = [rows, row_query, NON_DATA_CLASSES.join(" "), SAMPLES.to_string()];
                self.database.query(
                    &(settings + ROW_BY_ROW),
                    &parameters.each_ref().map(|it| Some(it.as_str())),
                )
            }
            answer => answer,
        }
    }

    fn verdict_for_error(&self, error: &ServerError, query: &ViolationQuery<'_>) -> Verdict {
        // An error raised by one of the schema's functions may quote any value of the row.
        let has_secrets =
            query.table.columns.iter().any(|it| self.secrets.hides(query.table, &it.name));
        let reason = if has_secrets && error.context.is_some() {
            format!("a function raised SQLSTATE {}", error.sqlstate)
        } else {
            error.message.clone()
        };
        match error.sqlstate.as_str() {
            "57014" | "55P03" => self.timed_out(),
            "42501" => Verdict::Denied { reason },
            _ => Verdict::Failed { reason },
        }
    }

    fn timed_out(&self) -> Verdict {
        let reason = format!("it timed out; --statement-timeout is {} s", self.seconds);
        Verdict::TimedOut { reason }
    }
}

fn parse_verdict(
    rows: &[Row],
    shown: &[String],
    hidden: Vec<String>,
) -> Result<Verdict, DatabaseError> {
    let mut count = Count { rows: 0, samples: Vec::new(), hidden };
    for row in rows {
        let read = || {
            let [Some(total), Some(values)] = &row[..] else {
                return None;
            };
            Some((total.parse().ok()?, serde_json::from_str::<Vec<Option<String>>>(values).ok()?))
        };
        let (total, values) = read().ok_or_else(|| DatabaseError::Catalog {
            reason: "a count came back in another form".to_owned(),
        })?;
        let values = values.into_iter().map(|value| value.map(truncated));
        count.rows = total;
        count.samples.push(Sample(shown.iter().cloned().zip(values).collect()));
    }
    Ok(if count.rows == 0 { Verdict::Clean(count) } else { Verdict::Broken(count) })
}

fn truncated(mut value: String) -> String {
    if let Some((cut, _)) = value.char_indices().nth(SAMPLE_CHARACTERS) {
        value.replace_range(cut.., "…");
    }
    value
}
