//! Checks SQL scripts: the literals of `INSERT` and `UPDATE`, and the data of `COPY`. Nothing is
//! run.

mod assignment;
mod catalog;
mod copy;
mod definition;
mod expression;
mod insert;
mod literal;
mod session;
mod statement;
mod string;
mod tokens;
mod types;
mod update;

use checks_script::{self as script, Item, ItemKind, Lexer};
use checks_values::Context;

pub(super) use self::catalog::Catalog;
use self::session::Session;
use self::statement::Statement;
pub(super) use self::statement::starts_like_a_script;
use self::tokens::Tokens;
use super::Job;
use super::input::Text;
use super::position::Span;
use super::remark::Remark;
use super::target::{Targets, has_secrets};
use crate::Error;

pub(super) fn check(
    job: &mut Job<'_, '_>,
    targets: &Targets,
    catalog: &Catalog<'_>,
) -> Result<(), Error> {
    job.collector.mark_as_script(targets.model().tables().iter().any(has_secrets));
    let mut session = Session::new(targets, catalog, job.options);
    let mut splitter = StatementSplitter { backslash_escapes: false };
    let mut cx = Context::new();
    let mut size = job.input.first_window();
    while !job.collector.should_stop() {
        let mut position = job.input.position();
        let window = job.input.peek(size)?;
        let (text, is_last) = (Text::new(window.bytes.to_vec()), window.is_last);
        let (mut done, mut block) = (0, None);
        while block.is_none()
            && let Some((item, end)) = splitter.next(&text.text, done, is_last)
        {
            let span = Span::from(item.span);
            position.advance(text.text.as_bytes(), span.start);
            let tokens = Tokens::new(&text.text, span, splitter.backslash_escapes);
            let mut statement = Statement {
                text: &text,
                span,
                position,
                collector: job.collector,
                session: &mut session,
                cx: &mut cx,
            };
            match item.kind {
                ItemKind::Statement => statement.judge(tokens),
                ItemKind::Command => statement.psql_command(tokens),
                ItemKind::Copy { data } => block = Some(statement.copy(tokens, data.start)),
            }
            done = end;
        }
        job.input.take(done);
        job.collector.show_progress(job.input.progress());
        match block {
            Some(block) => copy::read_data(job, block, &session)?,
            None if is_last => break,
            None => {}
        }
        size = if done == 0 { job.input.wider_window(size)? } else { job.input.first_window() };
    }
    if session.has_definitions {
        job.collector.note(Remark::Definitions);
    }
    Ok(())
}

/// Finds the statements that lie wholly within a window.
struct StatementSplitter {
    /// Whether `standard_conforming_strings` is off.
    backslash_escapes: bool,
}

impl StatementSplitter {
    /// The next complete item, and the offset to resume from: its end, or the start of its `COPY`
    /// data.
    fn next(&mut self, text: &str, from: usize, is_last: bool) -> Option<(Item, usize)> {
        let escapes = self.backslash_escapes;
        let mut tokens = Lexer::resume(text, from, escapes).skip_while(|token| token.is(";"));
        let first = tokens.next()?;
        // Unlike psql, do not let a row's missing parenthesis hide the rest of the file.
        if first.is("insert") || first.is("update") {
            let mut end = first.span().end;
            let stop = tokens.find(|token| {
                let stops = token.is(";") || token.is("\\");
                end = if stops { end } else { token.span().end };
                stops
            });
            return (is_last || stop.is_some())
                .then_some((Item { kind: ItemKind::Statement, span: first.start..end }, end));
        }
        let mut items = script::Split::resume(text, first.start, escapes);
        let item = items.next()?;
        let (is_whole, end) = match &item.kind {
            ItemKind::Statement => {
                let next = Lexer::resume(text, item.span.end, escapes).next();
                (next.is_some_and(|token| token.is(";") || token.is("\\")), item.span.end)
            }
            ItemKind::Command => (text[item.span.end..].contains('\n'), item.span.end),
            ItemKind::Copy { data } => (data.start < text.len(), data.start),
        };
        (is_whole || is_last).then(|| {
            self.backslash_escapes = items.has_backslash_escapes();
            (item, end)
        })
    }
}
