//! Judges the assignments of an `UPDATE`.

use checks_model::{KeyValues, WhenOmitted};
use checks_values::Context;
use checks_values::wording::count;
use validator_runtime::Code;
use validator_runtime::dynamic::Operation;

use super::assignment::{Assignments, Destination, MAX_LIST_LENGTH};
use super::expression::{self, ListKind};
use super::session::Session;
use super::statement::WrittenRows;
use super::tokens::Tokens;
use crate::batch::{Batch, Row};
use crate::finding::{Fault, FaultKind, Skip};
use crate::target::Target;

pub(super) fn judge<'t>(
    tokens: Tokens<'_>,
    session: &Session<'t>,
    cx: &mut Context,
) -> Result<WrittenRows<'t>, Skip> {
    cx.reset();
    let mut tokens = tokens;
    let start = tokens.here().start;
    tokens.next();
    tokens.eat("only");
    let target = session.target(&tokens.qualified_name()?)?;
    tokens.eat("*");
    if tokens.eat("as") || !tokens.at("set") {
        tokens.name()?;
    }
    tokens.expect("set")?;
    let changes_keys = may_change_keys(tokens.clone(), target);
    let (mut row, mut assigned) = (Assignments::new(cx, session, target), Vec::new());
    loop {
        let left = tokens.here().start;
        let is_list = tokens.at("(");
        let columns = if is_list {
            Destination::list(&mut tokens, session, target, &mut row.faults)?
        } else {
            vec![Destination::read(&mut tokens, session, target, &mut row.faults)?]
        };
        for column in &columns {
            if let Destination::Column(index) = *column
                && assigned.contains(column)
            {
                let name = &target.column(index).name;
                row.faults.push(
                    Fault::malformed(
                        "42601",
                        format!("{name} must be assigned only once"),
                        tokens.since(left),
                    )
                    .on(name),
                );
            } else if !assigned.contains(column) {
                assigned.push(*column);
            }
        }
        tokens.expect("=")?;
        match columns[..] {
            [only] if !is_list => row.read(&mut tokens, only, ListKind::Set)?,
            _ => read_row(&mut tokens, &columns, &mut row)?,
        }
        if row.faults.len() > MAX_LIST_LENGTH || !tokens.eat(",") {
            break;
        }
    }
    let span = tokens.since(start);
    if !tokens.is_done() && !tokens.at_any(expression::CLAUSES) {
        return Err(tokens.unexpected("`,`, `WHERE` or `;`"));
    }
    tokens.finish()?;
    for given in &row.cells {
        let column = target.column(given.index);
        if matches!(
            column.when_omitted,
            WhenOmitted::Generated(_) | WhenOmitted::Identity { always: true }
        ) {
            let rule = format!("{} must be left out, since the database generates it", column.name);
            row.faults.push(
                Fault::new(FaultKind::Rule(Code::Generated), "428C9", rule, given.span)
                    .on(&column.name),
            );
        }
    }
    let mut batch = Batch::default();
    batch.judge(
        cx,
        target,
        &Row { span, operation: Operation::Update, cells: &row.cells, is_delimited: false },
        row.faults,
    );
    Ok(WrittenRows { target, batch, changes_keys })
}

/// Reads the right side of `(a, b) = (1, 2)`.
fn read_row<'a>(
    tokens: &mut Tokens<'a>,
    columns: &[Destination],
    row: &mut Assignments<'a, '_>,
) -> Result<(), Skip> {
    let start = tokens.here().start;
    tokens.eat("row");
    let mut ahead = tokens.clone();
    ahead.expect("(")?;
    if ahead.at_any(&["select", "with", "values", "table"])
        || ahead.clone().take(3).last().is_some_and(|token| token.is("*"))
    {
        tokens.skip_one()?;
        columns.iter().for_each(|column| row.unknown(*column, tokens.since(start)));
        return Ok(());
    }
    *tokens = ahead;
    let mut found = 0;
    while found == 0 || tokens.eat(",") {
        row.read(
            tokens,
            columns.get(found).copied().unwrap_or(Destination::Nowhere),
            ListKind::SetRow,
        )?;
        found += 1;
    }
    tokens.expect(")")?;
    if found != columns.len() {
        let rule = format!("a row must have {}", count(columns.len(), "value"));
        row.faults.push(
            Fault::malformed("42601", rule, tokens.since(start))
                .because(&format!("it has {found}")),
        );
    }
    Ok(())
}

/// Whether the list after `SET` may change a unique key, here or through a cascade.
pub(super) fn may_change_keys(mut tokens: Tokens<'_>, target: &Target) -> bool {
    let table = &target.table;
    let is_plain = |name: &String| table.column(name).is_some_and(|column| !column.is_generated());
    let has_plain_keys = table
        .keys
        .iter()
        .all(|key| key.values == KeyValues::Columns && key.columns.iter().all(is_plain));
    if !has_plain_keys
        || !table.triggers.is_empty()
        || table.keys.is_empty()
        || table.is_partitioned
    {
        return true;
    }
    loop {
        let is_free = tokens
            .name()
            .is_ok_and(|(name, _)| table.keys.iter().all(|key| !key.columns.contains(&name)));
        if !is_free || tokens.skip_to(&[",", "where", "returning"]).is_err() {
            return true;
        }
        if !tokens.eat(",") {
            return false;
        }
    }
}
