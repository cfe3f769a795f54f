//! Judges the rows of an `INSERT`.

use checks_values::Context;
use checks_values::wording::count;
use validator_runtime::dynamic::Operation;

use super::assignment::{Assignments, Destination};
use super::session::Session;
use super::statement::WrittenRows;
use super::tokens::Tokens;
use super::{expression, update};
use crate::batch::{Batch, Row};
use crate::finding::{Fault, Skip};
use crate::position::Span;
use crate::target::Target;

const QUERIES: &[&str] = &["select", "with", "table", "values", "("];

/// The part of an `INSERT` before its rows.
struct Insert<'t> {
    target: &'t Target,
    operation: Operation,
    columns: Vec<Destination>,
    has_list: bool,
    /// `OVERRIDING USER VALUE`.
    ignores_identity: bool,
    /// The faults in the column list, to be reported with the first row.
    faults: Vec<Fault>,
    /// The number of values in the first row that fits the columns.
    width: Option<usize>,
}

/// Judges one statement. `tokens` starts after the word `INSERT`.
pub(super) fn judge<'t>(
    mut tokens: Tokens<'_>,
    session: &Session<'t>,
    cx: &mut Context,
) -> Result<WrittenRows<'t>, Skip> {
    let mut insert = Insert::read(&mut tokens, session)?;
    let (target, mut batch, source) = (insert.target, Batch::default(), tokens.here());
    if tokens.eat_all(&["default", "values"]) {
        let row = Row {
            span: tokens.since(source.start),
            operation: insert.operation,
            cells: &[],
            is_delimited: false,
        };
        batch.judge(cx, target, &row, insert.faults);
    } else if tokens.eat("values") {
        loop {
            cx.reset();
            let end = insert.judge_row(tokens.clone(), session, cx, &mut batch)?;
            tokens.move_to(end);
            if !tokens.eat(",") {
                break;
            }
        }
    } else if tokens.at_any(QUERIES) {
        tokens.finish()?;
        let Some(fault) = insert.faults.into_iter().next() else {
            return Err(Skip::unchecked(
                "its rows come from a query, which only the database can run",
                source,
            ));
        };
        batch.refuse(fault.span, fault);
    } else {
        return Err(tokens.unexpected("`VALUES`"));
    }
    if tokens.at_any(&["union", "intersect", "except", "order", "limit", "offset", "fetch"]) {
        return Err(Skip::unchecked(
            "its rows pass through a query, which only the database can run",
            tokens.here(),
        ));
    }
    let mut changes_keys = false;
    if tokens.eat_all(&["on", "conflict"]) {
        // Which rows are stored depends on the existing rows, so duplicate keys are not faults.
        batch.keys.clear();
        tokens.skip_to(&["do"])?;
        tokens.expect("do")?;
        if tokens.eat_all(&["update", "set"]) {
            changes_keys = update::may_change_keys(tokens.clone(), target);
            tokens.finish()?;
        } else {
            tokens.expect("nothing")?;
        }
    }
    if !tokens.is_done() && !tokens.at("returning") {
        return Err(tokens.unexpected("`,` or `;`"));
    }
    tokens.finish()?;
    Ok(WrittenRows { target, batch, changes_keys })
}

impl<'t> Insert<'t> {
    fn read(tokens: &mut Tokens<'_>, session: &Session<'t>) -> Result<Self, Skip> {
        tokens.expect("into")?;
        let target = session.target(&tokens.qualified_name()?)?;
        if tokens.eat("as") {
            tokens.name()?;
        }
        let (mut ahead, mut faults) = (tokens.clone(), Vec::new());
        let has_list = ahead.eat("(")
            && !ahead.at_any(&["select", "with", "table", "("])
            && !ahead.eat_all(&["values", "("]);
        let columns = if has_list {
            Destination::list(tokens, session, target, &mut faults)?
        } else {
            (0..target.table.columns.len()).map(Destination::Column).collect()
        };
        let overrides = tokens.eat_all(&["overriding", "system", "value"]);
        let ignores_identity = tokens.eat_all(&["overriding", "user", "value"]);
        let operation = match (faults.is_empty(), overrides) {
            // Do not also report a misspelt column as a missing one.
            (false, _) => Operation::Partial,
            (true, true) => session.operation(target, Operation::Copy),
            (true, false) => session.operation(target, Operation::Insert),
        };
        Ok(Self { target, operation, columns, has_list, ignores_identity, faults, width: None })
    }

    /// Returns the offset after the row.
    fn judge_row<'a>(
        &mut self,
        mut tokens: Tokens<'a>,
        session: &Session<'_>,
        cx: &'a Context,
        batch: &mut Batch,
    ) -> Result<usize, Skip> {
        let start = tokens.here().start;
        // The faults of the column list come before the first row.
        let record = self.faults.first().map_or(start, |fault| fault.span.start);
        tokens.expect("(")?;
        let mut row = Assignments::new(cx, session, self.target);
        let mut found = 0;
        loop {
            let destination = match self.columns.get(found).copied() {
                Some(Destination::Column(index))
                    if self.ignores_identity && self.target.is_identity(index) =>
                {
                    Destination::Nowhere
                }
                destination => destination.unwrap_or(Destination::Nowhere),
            };
            row.read(&mut tokens, destination, expression::ListKind::Values)?;
            found += 1;
            if !tokens.eat(",") {
                break;
            }
        }
        tokens.expect(")")?;
        let span = tokens.since(start);
        let expected = if self.has_list {
            self.columns.len()
        } else {
            self.width.unwrap_or(found.min(self.columns.len()))
        };
        if found != expected {
            if !self.has_list {
                session.require_known_columns(self.target, span)?;
            }
            let rule = format!("a row must have {}", count(expected, "value"));
            batch.refuse(
                span,
                Fault::malformed("42601", rule, span).because(&format!("it has {found}")),
            );
            return Ok(span.end);
        }
        self.width = Some(found);
        let mut faults = std::mem::take(&mut self.faults);
        faults.append(&mut row.faults);
        batch.judge(
            cx,
            self.target,
            &Row {
                span: Span::new(record, span.end),
                operation: self.operation,
                cells: &row.cells,
                is_delimited: false,
            },
            faults,
        );
        Ok(span.end)
    }
}
