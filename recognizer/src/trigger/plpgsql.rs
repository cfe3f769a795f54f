//! Finds the columns of `NEW` that a PL/pgSQL body may write. A body that cannot be analyzed is
//! assumed to write any column.

use std::collections::{BTreeSet, HashSet};

use checks_catalog::{ArgumentMode, Event};
use checks_model::{Opacity, Writes};
use sqlparser::ast::Expr;
use sqlparser::tokenizer::{Token, TokenWithSpan};

use super::{Effects, condition};
use crate::limits::MAX_NESTING;
use crate::resolve::unparenthesized;
use crate::schema::Schema;
use crate::syntax::{self, Cursor, is_operator, is_word, name};

type Analyzed<T = ()> = Result<T, Opacity>;

pub(super) fn effects(schema: &Schema<'_>, body: &str) -> Effects {
    let tokens = syntax::tokenize(body);
    let writes = |event| {
        let mut analyzer = Analyzer {
            schema,
            event,
            cursor: Cursor::new(tokens.as_deref().ok_or(Opacity::Unreadable)?),
            rows: HashSet::from(["new"]),
            variables: HashSet::new(),
            written: BTreeSet::new(),
            exits: 0,
            depth: 0,
        };
        analyzer.body()?;
        Ok(analyzer.written.into_iter().map(str::to_owned).collect())
    };
    let [insert, update] = [Event::Insert, Event::Update]
        .map(|event| writes(event).map_or_else(Writes::Opaque, Writes::Columns));
    Effects { insert, update }
}

/// Walks a body for one event. Each method that reads statements takes whether they are reachable,
/// and returns whether control can fall through them.
struct Analyzer<'a> {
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

impl<'a> Analyzer<'a> {
    fn body(&mut self) -> Analyzed {
        // Options such as `#variable_conflict use_column`.
        while self.cursor.eat_if(|token| is_operator(token, "#")) {
            self.cursor.skip(2);
        }
        self.statements(true)?;
        require(self.cursor.rest().is_empty())?;
        if self.rows.is_disjoint(&self.variables) { Ok(()) } else { Err(Opacity::ReplacesRow) }
    }

    fn statements(&mut self, mut reachable: bool) -> Analyzed<bool> {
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
            reachable = self.statement(reachable)?;
        }
        self.depth -= 1;
        Ok(reachable)
    }

    fn statement(&mut self, reachable: bool) -> Analyzed<bool> {
        if self.cursor.eat_if(|token| is_operator(token, "<<")) {
            self.cursor.skip(2);
        }
        let first = self.cursor.rest().first().filter(|_| !self.is_assignment());
        let starts = |word| first.is_some_and(|first| is_word(&first.token, word));
        let falls_through = if starts("declare") || starts("begin") {
            self.block(reachable)?
        } else if starts("if") {
            self.conditional(reachable)?
        } else if starts("case") {
            self.case(reachable)?
        } else if starts("loop") || starts("while") || starts("for") || starts("foreach") {
            let head = self.cursor.until(|token| is_word(token, "loop"));
            if reachable && !starts("while") {
                let targets = Cursor::new(head).until(|token| is_word(token, "in"));
                self.write_list(targets.get(1..).unwrap_or_default())?;
            }
            self.expect("loop")?;
            self.statements(reachable)?;
            self.expect("end")?;
            reachable
        } else {
            let tokens = self.cursor.until(|token| *token == Token::SemiColon);
            self.exits += usize::from(starts("exit"));
            reachable && self.simple(tokens, first.is_none())?
        };
        // Skip what may follow END: IF, LOOP or CASE, and a label.
        self.cursor.eat_if(|token| ["if", "loop", "case"].iter().any(|word| is_word(token, word)));
        self.cursor.eat_if(|token| name(token).is_some());
        require(self.cursor.eat_semicolon() || self.cursor.rest().is_empty())?;
        Ok(falls_through)
    }

    fn block(&mut self, reachable: bool) -> Analyzed<bool> {
        while !self.cursor.eat("begin") {
            if !self.cursor.eat("declare") {
                let declaration = self.cursor.until(|token| *token == Token::SemiColon);
                self.declare(declaration)?;
                require(self.cursor.eat_semicolon())?;
            }
        }
        let exits = self.exits;
        let mut falls_through = self.statements(reachable)?;
        if self.cursor.eat("exception") {
            while self.cursor.eat("when") {
                self.until_then()?;
                falls_through |= self.statements(reachable)?;
            }
        }
        self.expect("end")?;
        Ok(falls_through || (reachable && self.exits > exits))
    }

    fn declare(&mut self, declaration: &'a [TokenWithSpan]) -> Analyzed {
        let [first, rest @ ..] = declaration else {
            return Err(Opacity::Unreadable);
        };
        let declared = name(&first.token)
            .filter(|declared| !condition::KNOWN_VARIABLES.contains(declared))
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

    fn conditional(&mut self, mut none_taken: bool) -> Analyzed<bool> {
        let mut falls_through = false;
        self.expect("if")?;
        loop {
            let holds = parse_if_decidable(self.until_then()?)
                .and_then(|test| condition::holds(&test, self.event));
            falls_through |= self.statements(none_taken && holds != Some(false))?;
            none_taken &= holds != Some(true);
            if !self.cursor.eat("elsif") && !self.cursor.eat("elseif") {
                break;
            }
        }
        falls_through |=
            if self.cursor.eat("else") { self.statements(none_taken)? } else { none_taken };
        self.expect("end")?;
        Ok(falls_through)
    }

    fn case(&mut self, mut none_taken: bool) -> Analyzed<bool> {
        let mut falls_through = false;
        self.expect("case")?;
        let subject = self.cursor.until(|token| is_word(token, "when"));
        let (is_searched, subject) = (subject.is_empty(), parse_if_decidable(subject));
        while self.cursor.eat("when") {
            let test = self.until_then()?;
            let holds = if is_searched {
                parse_if_decidable(test).and_then(|test| condition::holds(&test, self.event))
            } else {
                let equal = |value| {
                    condition::equal(subject.as_ref()?, &syntax::parse(value).ok()?, self.event)
                };
                test.split(|token| token.token == Token::Comma)
                    .map(equal)
                    .collect::<Option<Vec<_>>>()
                    .map(|all| all.contains(&true))
            };
            falls_through |= self.statements(none_taken && holds != Some(false))?;
            none_taken &= holds != Some(true);
        }
        // With no ELSE, an unmatched CASE raises an error, so control does not fall through.
        if self.cursor.eat("else") {
            falls_through |= self.statements(none_taken)?;
        }
        self.expect("end")?;
        Ok(falls_through)
    }

    fn simple(&mut self, tokens: &'a [TokenWithSpan], is_assignment: bool) -> Analyzed<bool> {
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
        let has_output_targets = starts("get") || (starts("call") && !self.only_reads(rest));
        for (index, token) in tokens.iter().enumerate() {
            let after = &tokens[index + 1..];
            if is_word(&token.token, "into") {
                self.write_list(
                    after
                        .iter()
                        .position(|next| !is_word(&next.token, "strict"))
                        .map_or(&[], |start| &after[start..]),
                )?;
            } else if has_output_targets && token.token != Token::Period {
                self.write(after)?;
            }
        }
        Ok(true)
    }

    fn returned(&self, tokens: &[TokenWithSpan]) -> Analyzed {
        let returned = syntax::parse(tokens).map_err(|_| Opacity::ReplacesRow)?;
        let is_row = |expr: &Expr| matches!(unparenthesized(expr), Expr::Identifier(name) if self.rows.contains(name.value.as_str()));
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
        let overloads = callee.map_or(&[][..], |callee| self.schema.routines(callee));
        let mut arguments = overloads.iter().flat_map(|routine| &routine.source.arguments);
        !overloads.is_empty()
            && arguments
                .all(|argument| matches!(argument.mode, ArgumentMode::In | ArgumentMode::Variadic))
    }

    /// Records a write to each target in the comma-separated list at the start of `tokens`.
    fn write_list(&mut self, mut tokens: &'a [TokenWithSpan]) -> Analyzed {
        loop {
            self.write(tokens)?;
            match &tokens[path(tokens).len().saturating_mul(2).saturating_sub(1)..] {
                [comma, rest @ ..] if comma.token == Token::Comma => tokens = rest,
                _ => return Ok(()),
            }
        }
    }

    /// Records a write to the target at the start of `tokens`, if it is part of `NEW`.
    fn write(&mut self, tokens: &'a [TokenWithSpan]) -> Analyzed {
        if let Some(column) = self.target(tokens)? {
            self.written.insert(column.ok_or(Opacity::ReplacesRow)?);
        }
        Ok(())
    }

    /// The part of `NEW` named at the start of `tokens`: `Some(Some(column))`, `Some(None)` for the
    /// whole row, or `None` if the tokens name something else.
    fn target(&self, tokens: &'a [TokenWithSpan]) -> Analyzed<Option<Option<&'a str>>> {
        let path = path(tokens);
        require(!path.iter().take(2).any(|name| condition::KNOWN_VARIABLES.contains(name)))?;
        // The row's name may follow a label or the function's name.
        let row = path.iter().take(2).position(|name| self.rows.contains(name));
        Ok(row.map(|row| path.get(row + 1).copied()))
    }

    /// Whether the next statement is an assignment. This looks at the second token, because a
    /// variable may be named like a keyword that PL/pgSQL does not reserve.
    fn is_assignment(&self) -> bool {
        let assigns = |token: &Token| {
            matches!(token, Token::Assignment | Token::Period | Token::LBracket)
                || is_operator(token, "=")
        };
        self.cursor.rest().get(1).is_some_and(|second| assigns(&second.token))
    }

    fn until_then(&mut self) -> Analyzed<&'a [TokenWithSpan]> {
        let tokens = self.cursor.until(|token| is_word(token, "then"));
        self.expect("then").map(|()| tokens)
    }

    fn expect(&mut self, word: &str) -> Analyzed {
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

/// Parses an expression if it mentions a known variable, and so may be decidable without a row.
fn parse_if_decidable(tokens: &[TokenWithSpan]) -> Option<Expr> {
    let is_known = |token: &TokenWithSpan| {
        name(&token.token).is_some_and(|name| condition::KNOWN_VARIABLES.contains(&name))
    };
    tokens.iter().any(is_known).then(|| syntax::parse(tokens).ok())?
}

fn require(holds: bool) -> Analyzed {
    if holds { Ok(()) } else { Err(Opacity::Unreadable) }
}
