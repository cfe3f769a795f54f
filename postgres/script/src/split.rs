//! Splits a script into statements, as psql would.

use std::ops::Range;

use super::{Lexer, Token};

/// The statements and psql commands of a script, in time linear in its length.
///
/// Nothing is refused here: malformed SQL comes out as a statement for PostgreSQL to judge.
///
/// ```
/// let script = "SELECT ';'; -- one\nSELECT 2";
/// let items = checks_script::split(script);
/// let texts: Vec<_> = items.map(|item| &script[item.span]).collect();
/// assert_eq!(texts, ["SELECT ';'", "SELECT 2"]);
/// ```
pub fn split(text: &str) -> Split<'_> {
    Split { text, position: 0, backslash_escapes: false, pending_copy_data: None }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    /// The bytes from the item's first token to its last, without the semicolon.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Statement,
    /// `COPY ... FROM STDIN` or `\copy ... from stdin`, and the lines up to `\.`.
    Copy {
        data: Range<usize>,
    },
    /// A psql command: a backslash and the rest of its line.
    Command,
}

/// The iterator that [`split`] returns.
#[derive(Clone, Debug)]
pub struct Split<'a> {
    text: &'a str,
    position: usize,
    backslash_escapes: bool,
    /// The COPY data that lexing has yet to skip. It starts on the line after the COPY statement,
    /// and the rest of the statement's own line is still SQL.
    pending_copy_data: Option<Range<usize>>,
}

impl Iterator for Split<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        loop {
            let limit = self.pending_copy_data.as_ref().map_or(self.text.len(), |gap| gap.start);
            let mut tokens =
                Lexer::resume(self.text.get(..limit)?, self.position, self.backslash_escapes);
            match tokens.find(|token| !token.is(";")) {
                Some(first) if first.is("\\") => return self.command(first.start),
                Some(first) => return Some(self.statement(first, tokens)),
                None => self.position = self.pending_copy_data.take()?.end,
            }
        }
    }
}

impl<'a> Split<'a> {
    /// Like [`split`], but starts at a byte offset between two statements.
    pub fn resume(text: &'a str, position: usize, backslash_escapes: bool) -> Self {
        Self { position, backslash_escapes, ..split(text) }
    }

    /// Whether `standard_conforming_strings` is off after the items so far.
    pub fn has_backslash_escapes(&self) -> bool {
        self.backslash_escapes
    }

    fn command(&mut self, start: usize) -> Option<Item> {
        let line = self.text.get(start..self.next_line(start))?.trim_end();
        self.position = start + line.len();
        let span = start..self.position;
        Some(Item { kind: self.copy_data(line.get(1..)?).unwrap_or(ItemKind::Command), span })
    }

    fn statement(&mut self, first: Token<'_>, tokens: Lexer<'_>) -> Item {
        let mut nesting = Nesting::default();
        let mut last = first;
        for token in tokens {
            if token.is("\\") || (token.is(";") && nesting.is_closed()) {
                break;
            }
            nesting.step(last, token, first.is("create"));
            last = token;
        }
        self.position = last.span().end;
        let span = first.start..self.position;
        let sql = self.text.get(span.clone()).unwrap_or_default();
        if let Some(conforming) = sets_conforming_strings(sql) {
            self.backslash_escapes = !conforming;
        }
        Item { kind: self.copy_data(sql).unwrap_or(ItemKind::Statement), span }
    }

    fn copy_data(&mut self, sql: &str) -> Option<ItemKind> {
        if !copies_from_stdin(sql) {
            return None;
        }
        let gap = self.pending_copy_data.take().unwrap_or_else(|| {
            // The semicolon need not be on the line of the last word.
            let next = Lexer::resume(self.text, self.position, false).next();
            let is_command = self
                .text
                .get(..self.position - sql.len())
                .is_some_and(|before| before.ends_with('\\'));
            let semicolon = next.filter(|token| token.is(";") && !is_command);
            let start = self.next_line(semicolon.map_or(self.position, |token| token.start));
            start..start
        });
        let (mut end, mut resume) = (gap.end, gap.end);
        for line in self.text.get(gap.end..)?.split_inclusive('\n') {
            resume += line.len();
            if line.trim_end() == "\\." {
                break;
            }
            end = resume;
        }
        self.pending_copy_data = Some(gap.start..resume);
        Some(ItemKind::Copy { data: gap.end..end })
    }

    fn next_line(&self, from: usize) -> usize {
        let line_break = self.text.get(from..).and_then(|rest| rest.find('\n'));
        line_break.map_or(self.text.len(), |offset| from + offset + 1)
    }
}

/// The open parentheses and blocks, inside which a semicolon does not end the statement.
#[derive(Default)]
struct Nesting {
    parentheses: usize,
    /// Counts `BEGIN ATOMIC` and each `CASE` inside it, since both close with `END`.
    blocks: usize,
}

impl Nesting {
    fn is_closed(&self) -> bool {
        self.parentheses == 0 && self.blocks == 0
    }

    fn step(&mut self, previous: Token<'_>, token: Token<'_>, is_definition: bool) {
        if token.is("(") {
            self.parentheses += 1;
        } else if token.is(")") {
            self.parentheses = self.parentheses.saturating_sub(1);
        } else if is_definition && self.parentheses == 0 && !previous.is(".") && !previous.is("as")
        {
            if (token.is("atomic") && previous.is("begin")) || (token.is("case") && self.blocks > 0)
            {
                self.blocks += 1;
            } else if token.is("end") {
                self.blocks = self.blocks.saturating_sub(1);
            }
        }
    }
}

fn copies_from_stdin(sql: &str) -> bool {
    let mut tokens = Lexer::new(sql);
    tokens.next().is_some_and(|first| first.is("copy"))
        && !tokens.clone().next().is_some_and(|query| query.is("("))
        && tokens.any(|token| token.is("from"))
        && tokens.next().is_some_and(|source| source.is("stdin"))
}

fn sets_conforming_strings(sql: &str) -> Option<bool> {
    let mut tokens = Lexer::new(sql).filter(|token| !token.is("session") && !token.is("local"));
    let (verb, name) = (tokens.next()?, tokens.next()?);
    if !name.is("standard_conforming_strings") || !(verb.is("set") || verb.is("reset")) {
        return None;
    }
    let value = tokens.nth(1).map(|value| value.text.trim_matches('\'').to_ascii_lowercase());
    Some(!matches!(value.as_deref(), Some("off" | "false" | "no" | "0")))
}

#[cfg(test)]
mod tests;
