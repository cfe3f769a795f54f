//! Dispatches each statement of a script: judges it, tracks its effect, or skips it.

use checks_script::{Lexer, TokenKind};
use checks_values::Context;

use super::copy::{self, CopyBlock};
use super::session::Session;
use super::tokens::Tokens;
use super::{definition, insert, string, update};
use crate::batch::Batch;
use crate::collector::Collector;
use crate::finding::{Fault, Skip};
use crate::input::Text;
use crate::position::{Position, Span};
use crate::target::Target;

/// The first words of statements that neither store nor remove rows.
const HARMLESS: &[&str] = &[
    "analyse",
    "analyze",
    "begin",
    "checkpoint",
    "close",
    "cluster",
    "comment",
    "commit",
    "deallocate",
    "declare",
    "end",
    "fetch",
    "grant",
    "listen",
    "load",
    "lock",
    "move",
    "notify",
    "reassign",
    "refresh",
    "reindex",
    "release",
    "revoke",
    "savepoint",
    "security",
    "show",
    "start",
    "table",
    "unlisten",
    "vacuum",
    "values",
];

/// The first words of statements that write no literal, but may remove rows.
const REMOVING: &[&str] = &["abort", "delete", "import", "rollback", "truncate", "("];

pub(super) struct Statement<'s, 'r, 't> {
    pub text: &'s Text,
    pub span: Span,
    /// The position of the statement's start.
    pub position: Position,
    pub collector: &'s mut Collector<'r>,
    pub session: &'s mut Session<'t>,
    pub cx: &'s mut Context,
}

/// The rows of an `INSERT` or an `UPDATE`.
pub(super) struct WrittenRows<'t> {
    pub target: &'t Target,
    pub batch: Batch,
    /// Whether the statement may change the keys of rows that are already stored.
    pub changes_keys: bool,
}

/// Whether a file of no known kind starts with SQL, and not with a header such as `start,end`.
pub(crate) fn starts_like_a_script(mut tokens: Lexer<'_>) -> bool {
    let Some(first) = tokens.next() else {
        return false;
    };
    let is = |words: &[&str]| words.iter().any(|word| first.is(word));
    match tokens.next() {
        Some(second) if second.is(";") => {
            is(&["begin"]) && tokens.nth(1).is_some_and(|fourth| !fourth.is(";"))
        }
        Some(second) if is(&["insert"]) => second.is("into"),
        Some(second) => {
            let is_verb = is(&[
                "\\", "alter", "begin", "copy", "create", "delete", "do", "drop", "select", "set",
                "start", "truncate", "update", "with",
            ]);
            let goes_on = matches!(
                second.kind,
                TokenKind::Word | TokenKind::QuotedName | TokenKind::String | TokenKind::Digits
            );
            is_verb
                && goes_on
                && tokens.next().is_some_and(|third| !third.is(","))
                && (is(&["\\", "update"]) || tokens.any(|token| token.is(";")))
        }
        None => false,
    }
}

impl<'t> Statement<'_, '_, 't> {
    pub fn judge(&mut self, tokens: Tokens<'_>) {
        if let Some(offset) = self.text.first_invalid(self.span) {
            let mut batch = Batch::default();
            batch.refuse(self.span, Fault::bad_encoding(offset));
            self.collector.forget_keys();
            return self.collect(None, batch);
        }
        if let Err(skip) = self.dispatch(tokens) {
            self.skip(skip);
        }
    }

    pub fn psql_command(&mut self, mut tokens: Tokens<'_>) {
        tokens.next();
        if tokens.at_any(&["i", "ir", "include", "include_relative", "gexec"]) {
            self.skip(Skip::unchecked(
                "psql would run statements from elsewhere; give that file to this command too",
                self.span,
            ));
        } else if tokens.at("copy") {
            self.judge(tokens);
        } else if tokens.at_any(&["c", "connect", "if", "elif", "else", "endif"]) {
            self.collector.forget_keys();
        }
    }

    /// Reads a `COPY` whose data starts at the offset `data`. Returns `None` if the data is to be
    /// skipped.
    pub fn copy(&mut self, mut tokens: Tokens<'_>, data: usize) -> Option<CopyBlock<'t>> {
        let mut rest = Tokens::new(&self.text.text, Span::new(self.span.end, data), false);
        rest.eat(";");
        if !rest.is_done() {
            self.skip(Skip::unchecked("it shares its line with a COPY", rest.here()));
        }
        tokens.eat("\\");
        match copy::read_statement(tokens, self.session, self.position.newline) {
            Ok(Ok(block)) => return Some(block),
            Ok(Err((target, fault))) => {
                let mut batch = Batch::default();
                batch.refuse(self.span, *fault);
                self.collect(Some(target), batch);
            }
            Err(skip) => self.skip(skip),
        }
        None
    }

    fn dispatch(&mut self, mut tokens: Tokens<'_>) -> Result<(), Skip> {
        let verb = tokens.here();
        let unchecked = |reason: &str| Err(Skip::unchecked(reason, verb));
        if tokens.at_any(&["commit", "end", "rollback", "abort"])
            && !tokens.clone().any(|token| token.is("to"))
        {
            self.session.end_transaction();
        }
        if tokens.at_any(&["insert", "update"]) {
            return self.write(tokens);
        } else if tokens.eat("with") {
            return self.with(tokens);
        } else if tokens.at_any(&["set", "reset", "discard"]) {
            self.session.observe_setting(tokens.clone());
        } else if tokens.at("select") {
            if !self.session.observe_select(tokens.clone()) {
                self.collector.forget_keys();
            }
        } else if tokens.at_any(&["create", "alter", "drop"]) {
            if definition::observe(self.session, tokens.clone()) {
                self.collector.forget_keys();
            }
            // A rule or a function may hold whole statements.
            if tokens
                .clone()
                .take(4)
                .any(|token| token.is("rule") || token.is("function") || token.is("procedure"))
            {
                return tokens.skip_to(&[]);
            }
        } else if tokens.at_any(REMOVING) {
            self.collector.forget_keys();
        } else if tokens.eat("do") {
            return self.do_block(tokens, verb);
        } else if tokens.at("merge") {
            return unchecked("what MERGE writes depends on the stored rows");
        } else if tokens.at_any(&["call", "execute", "explain", "prepare"]) {
            return unchecked("only the database knows what it writes");
        } else if tokens.at("copy") {
            tokens.skip_to(&["from"])?;
            if !tokens.is_done() {
                return unchecked("its data is elsewhere; give that file to this command too");
            }
        } else if !tokens.at_any(HARMLESS) {
            return Err(tokens.unexpected("a statement, such as INSERT"));
        }
        tokens.finish()
    }

    fn write(&mut self, mut tokens: Tokens<'_>) -> Result<(), Skip> {
        let WrittenRows { target, mut batch, changes_keys } = if tokens.eat("insert") {
            insert::judge(tokens, self.session, self.cx)?
        } else {
            update::judge(tokens, self.session, self.cx)?
        };
        if changes_keys {
            self.collector.forget_keys();
        }
        self.session.defer_uncertain_constraints(target, &mut batch);
        self.collect(Some(target), batch);
        Ok(())
    }

    /// Judges each writing part of a `WITH` separately, since the parts run in no defined order.
    fn with(&mut self, mut tokens: Tokens<'_>) -> Result<(), Skip> {
        let mut parts = Vec::new();
        loop {
            tokens.skip_to(&["as"])?;
            tokens.expect("as")?;
            tokens.skip_to(&["("])?;
            let body = tokens.skip_one()?;
            parts.push(tokens.within(body));
            if tokens.at_any(&["search", "cycle"]) {
                return Err(Skip::unchecked("it has a recursive query", tokens.here()));
            }
            if !tokens.eat(",") {
                break;
            }
        }
        parts.push(tokens);
        for mut part in parts {
            self.collector.forget_keys();
            self.span.start = part.here().start;
            self.position.advance(self.text.text.as_bytes(), self.span.start);
            let judged = if part.at_any(&["insert", "update"]) {
                self.write(part)
            } else if part.at_any(&["merge", "with"]) {
                Err(Skip::unchecked("only the database knows what it writes", part.here()))
            } else {
                part.finish()
            };
            judged.unwrap_or_else(|skip| self.skip(skip));
        }
        self.collector.forget_keys();
        Ok(())
    }

    fn do_block(&mut self, mut tokens: Tokens<'_>, verb: Span) -> Result<(), Skip> {
        self.collector.forget_keys();
        let mut ahead = tokens.clone();
        tokens.finish()?;
        let quoted = ahead
            .find(|token| token.kind == TokenKind::String)
            .ok_or_else(|| tokens.unexpected("a block of code"))?;
        let body = string::text(self.cx, quoted.text, tokens.backslash_escapes).unwrap_or_default();
        let (mut inner, mut may_write) =
            (Tokens::new(body, Span::new(0, body.len()), false), false);
        while !inner.is_done() {
            may_write |= inner.at_any(&["insert", "update", "merge", "execute", "call", "perform"]);
            if inner.at_any(&["create", "alter", "drop"]) {
                let start = inner.here().start;
                let end = inner.find(|token| token.is(";")).map_or(body.len(), |token| token.start);
                definition::observe(self.session, inner.within(Span::new(start, end)));
            } else {
                inner.next();
            }
        }
        self.cx.reset();
        if may_write {
            Err(Skip::unchecked("only the database can run a DO block", verb))
        } else {
            Ok(())
        }
    }

    fn skip(&mut self, skip: Skip) {
        let mut batch = Batch::default();
        batch.skip(self.span, skip);
        self.collector.forget_keys();
        self.collect(None, batch);
    }

    fn collect(&mut self, target: Option<&Target>, batch: Batch) {
        self.collector.collect(&self.text.text, self.position, target, batch);
    }
}
