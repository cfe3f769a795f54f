//! Finds the columns of `NEW` that a PL/pgSQL body may write. When in doubt, it may write any.

use std::collections::{BTreeSet, HashSet};

use checks_catalog::{ArgumentMode, Event};
use checks_model::{Opacity, Writes};
use sqlparser::ast::Expr;
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::{Effects, condition};
use crate::limits::MAX_NESTING;
use crate::resolve::bare;
use crate::schema::Schema;
use crate::syntax::{self, Cursor, is_operator, is_word, name};

type Read<T = ()> = Result<T, Opacity>;

pub(super) fn effects(schema: &Schema<'_>, body: &str) -> Effects {
    let tokens = syntax::tokenize(body);
    let writes = |event| {
        let mut reader = Reader {
            schema,
            event,
            cursor: Cursor::new(tokens.as_deref().ok_or(Opacity::Unreadable)?),
            rows: HashSet::from(["new"]),
            variables: HashSet::new(),
            written: BTreeSet::new(),
            exits: 0,
            depth: 0,
        };
        reader.body()?;
        Ok(reader.written.into_iter().map(str::to_owned).collect())
    };
    let [insert, update] = [Event::Insert, Event::Update]
        .map(|event| writes(event).map_or_else(Writes::Opaque, Writes::Columns));
    Effects { insert, update }
}

/// Methods that read statements take whether control can reach them, and say whether it can go on.
struct Reader<'a> {
    schema: &'a Schema<'a>,
    event: Event,
    cursor: Cursor<'a>,
    /// `NEW` and its aliases, in any block.
    rows: HashSet<&'a str>,
    /// The other names that are declared, in any block.
    variables: HashSet<&'a str>,
    written: BTreeSet<&'a str>,
    /// How many EXIT statements have been read.
    exits: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn body(&mut self) -> Read {
        // Options such as `#variable_conflict use_column`.
        while self.cursor.eat_if(|token| is_operator(token, "#")) {
            self.cursor.skip(2);
        }
        self.statements(true)?;
        require(self.cursor.rest().is_empty())?;
        if self.rows.is_disjoint(&self.variables) { Ok(()) } else { Err(Opacity::ReplacesRow) }
    }

    fn statements(&mut self, mut reached: bool) -> Read<bool> {
        self.depth += 1;
        require(self.depth <= MAX_NESTING)?;
        let ends = |token: &Token| {
            ["end", "else", "elsif", "elseif", "when", "exception"]
                .iter()
                .any(|word| is_word(token, word))
        };
        while self.cursor.rest().first().is_some_and(|next| !ends(&next.token))
            || self.is_assignment()
        {
            reached = self.statement(reached)?;
        }
        self.depth -= 1;
        Ok(reached)
    }

    fn statement(&mut self, reached: bool) -> Read<bool> {
        if self.cursor.eat_if(|token| is_operator(token, "<<")) {
            self.cursor.skip(2);
        }
        let first = self.cursor.rest().first().filter(|_| !self.is_assignment());
        let starts = |word| first.is_some_and(|first| is_word(&first.token, word));
        let goes_on = if starts("declare") || starts("begin") {
            self.block(reached)?
        } else if starts("if") {
            self.conditional(reached)?
        } else if starts("case") {
            self.case(reached)?
        } else if starts("loop") || starts("while") || starts("for") || starts("foreach") {
            let head = self.cursor.until(|token| is_word(token, "loop"));
            if reached && !starts("while") {
                let targets = Cursor::new(head).until(|token| is_word(token, "in"));
                self.write_list(targets.get(1..).unwrap_or_default())?;
            }
            self.expect("loop")?;
            self.statements(reached)?;
            self.expect("end")?;
            reached
        } else {
            let tokens = self.cursor.until(|token| *token == Token::SemiColon);
            self.exits += usize::from(starts("exit"));
            reached && self.simple(tokens, first.is_none())?
        };
        // What follows END: IF, LOOP or CASE, and a label.
        self.cursor.eat_if(|token| ["if", "loop", "case"].iter().any(|word| is_word(token, word)));
        self.cursor.eat_if(|token| name(token).is_some());
        require(self.cursor.eat_semicolon() || self.cursor.rest().is_empty())?;
        Ok(goes_on)
    }

    fn block(&mut self, reached: bool) -> Read<bool> {
        while !self.cursor.eat("begin") {
            if !self.cursor.eat("declare") {
                let declaration = self.cursor.until(|token| *token == Token::SemiColon);
                self.declare(declaration)?;
                require(self.cursor.eat_semicolon())?;
            }
        }
        let exits = self.exits;
        let mut goes_on = self.statements(reached)?;
        if self.cursor.eat("exception") {
            while self.cursor.eat("when") {
                self.until_then()?;
                goes_on |= self.statements(reached)?;
            }
        }
        self.expect("end")?;
        Ok(goes_on || (reached && self.exits > exits))
    }

    fn declare(&mut self, declaration: &'a [TokenWithSpan]) -> Read {
        let [first, rest @ ..] = declaration else {
            return Err(Opacity::Unreadable);
        };
        let declared = name(&first.token)
            .filter(|declared| !condition::KNOWN.contains(declared))
            .ok_or(Opacity::Unreadable)?;
        match rest {
            [alias, _for, target @ ..] if is_word(&alias.token, "alias") => {
                if self.target(target)?.is_some_and(|column| column.is_some()) {
                    return Err(Opacity::Unreadable);
                }
                if self.target(target)?.is_some() { &mut self.rows } else { &mut self.variables }
                    .insert(declared);
            }
            _ => {
                self.variables.insert(declared);
            }
        }
        Ok(())
    }

    fn conditional(&mut self, mut untaken: bool) -> Read<bool> {
        let mut goes_on = false;
        self.expect("if")?;
        loop {
            let holds =
                known(self.until_then()?).and_then(|test| condition::holds(&test, self.event));
            goes_on |= self.statements(untaken && holds != Some(false))?;
            untaken &= holds != Some(true);
            if !self.cursor.eat("elsif") && !self.cursor.eat("elseif") {
                break;
            }
        }
        goes_on |= if self.cursor.eat("else") { self.statements(untaken)? } else { untaken };
        self.expect("end")?;
        Ok(goes_on)
    }

    fn case(&mut self, mut untaken: bool) -> Read<bool> {
        let mut goes_on = false;
        self.expect("case")?;
        let subject = self.cursor.until(|token| is_word(token, "when"));
        let (is_searched, subject) = (subject.is_empty(), known(subject));
        while self.cursor.eat("when") {
            let test = self.until_then()?;
            let holds = if is_searched {
                known(test).and_then(|test| condition::holds(&test, self.event))
            } else {
                let equal = |value| {
                    condition::equal(subject.as_ref()?, &syntax::parse(value).ok()?, self.event)
                };
                test.split(|token| token.token == Token::Comma)
                    .map(equal)
                    .collect::<Option<Vec<_>>>()
                    .map(|all| all.contains(&true))
            };
            goes_on |= self.statements(untaken && holds != Some(false))?;
            untaken &= holds != Some(true);
        }
        // With no ELSE, a case that is not listed raises.
        if self.cursor.eat("else") {
            goes_on |= self.statements(untaken)?;
        }
        self.expect("end")?;
        Ok(goes_on)
    }

    fn simple(&mut self, tokens: &'a [TokenWithSpan], is_assignment: bool) -> Read<bool> {
        let [first, rest @ ..] = tokens else {
            return Ok(true);
        };
        let starts = |word| !is_assignment && is_word(&first.token, word);
        if starts("return") {
            return self.returned(rest).map(|()| false);
        }
        if starts("raise") {
            let levels = ["debug", "log", "info", "notice", "warning"];
            return Ok(rest
                .first()
                .is_some_and(|level| levels.iter().any(|word| is_word(&level.token, word))));
        }
        self.write(tokens)?;
        let passes_out = starts("get") || (starts("call") && !self.only_reads(rest));
        for (at, token) in tokens.iter().enumerate() {
            let after = &tokens[at + 1..];
            if is_word(&token.token, "into") {
                self.write_list(
                    after
                        .iter()
                        .position(|next| !is_word(&next.token, "strict"))
                        .map_or(&[], |start| &after[start..]),
                )?;
            } else if passes_out && token.token != Token::Period {
                self.write(after)?;
            }
        }
        Ok(true)
    }

    fn returned(&self, tokens: &[TokenWithSpan]) -> Read {
        let returned = syntax::parse(tokens).map_err(|_| Opacity::ReplacesRow)?;
        let is_row = |expr: &Expr| matches!(bare(expr), Expr::Identifier(name) if self.rows.contains(name.value.as_str()));
        condition::results(&returned, self.event, &is_row).into_iter().try_for_each(|result| {
            match result {
                Some(row) if is_row(row) => Ok(()),
                // An insert has no old row.
                Some(Expr::Identifier(name))
                    if name.value == "old" && self.event == Event::Insert =>
                {
                    Err(Opacity::SkipsRow)
                }
                Some(_) => Err(Opacity::ReplacesRow),
                None => Err(Opacity::SkipsRow),
            }
        })
    }

    /// Whether the procedure that these tokens call is known to have no output parameter.
    fn only_reads(&self, call: &[TokenWithSpan]) -> bool {
        let callee = call
            .iter()
            .take_while(|token| token.token != Token::LParen)
            .last()
            .and_then(|token| name(&token.token));
        let namesakes = callee.map_or(&[][..], |callee| self.schema.routines(callee));
        let mut arguments = namesakes.iter().flat_map(|routine| &routine.source.arguments);
        !namesakes.is_empty()
            && arguments
                .all(|argument| matches!(argument.mode, ArgumentMode::In | ArgumentMode::Variadic))
    }

    /// Notes each of the targets that these tokens start with, which have commas between them.
    fn write_list(&mut self, mut tokens: &'a [TokenWithSpan]) -> Read {
        loop {
            self.write(tokens)?;
            match &tokens[path(tokens).len().saturating_mul(2).saturating_sub(1)..] {
                [comma, rest @ ..] if comma.token == Token::Comma => tokens = rest,
                _ => return Ok(()),
            }
        }
    }

    /// Notes the target that these tokens start with, if it is in the row.
    fn write(&mut self, tokens: &'a [TokenWithSpan]) -> Read {
        if let Some(column) = self.target(tokens)? {
            self.written.insert(column.ok_or(Opacity::ReplacesRow)?);
        }
        Ok(())
    }

    /// The column that these tokens start by naming, or `Some(None)` for the whole row.
    fn target(&self, tokens: &'a [TokenWithSpan]) -> Read<Option<Option<&'a str>>> {
        let path = path(tokens);
        require(!path.iter().take(2).any(|name| condition::KNOWN.contains(name)))?;
        // The row's name may follow a label or the function's name.
        let row = path.iter().take(2).position(|name| self.rows.contains(name));
        Ok(row.map(|row| path.get(row + 1).copied()))
    }

    /// A variable may have the name of a keyword that PL/pgSQL does not reserve.
    fn is_assignment(&self) -> bool {
        let assigns = |token: &Token| {
            matches!(token, Token::Assignment | Token::Period | Token::LBracket)
                || is_operator(token, "=")
        };
        self.cursor.rest().get(1).is_some_and(|second| assigns(&second.token))
    }

    fn until_then(&mut self) -> Read<&'a [TokenWithSpan]> {
        let tokens = self.cursor.until(|token| is_word(token, "then"));
        self.expect("then").map(|()| tokens)
    }

    fn expect(&mut self, word: &str) -> Read {
        require(self.cursor.eat(word))
    }
}

/// The names of `a.b.c` at the start of the tokens.
fn path(tokens: &[TokenWithSpan]) -> Vec<&str> {
    let mut names = Vec::new();
    for pair in tokens.chunks(2) {
        let Some(next) = name(&pair[0].token) else {
            break;
        };
        names.push(next);
        if pair.get(1).is_none_or(|after| after.token != Token::Period) {
            break;
        }
    }
    names
}

/// Parses an expression if it may be decided without a row.
fn known(tokens: &[TokenWithSpan]) -> Option<Expr> {
    let is_known = |token: &TokenWithSpan| {
        name(&token.token).is_some_and(|name| condition::KNOWN.contains(&name))
    };
    tokens.iter().any(is_known).then(|| syntax::parse(tokens).ok())?
}

fn require(holds: bool) -> Read {
    if holds { Ok(()) } else { Err(Opacity::Unreadable) }
}
