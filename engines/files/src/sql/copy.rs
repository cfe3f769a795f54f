//! `COPY ... FROM STDIN` and the lines after it.

use checks_script::TokenKind;
use checks_values::Context;
use validator_runtime::dynamic::Operation;

use super::assignment::Destination;
use super::session::Session;
use super::string;
use super::tokens::Tokens;
use crate::batch::Batch;
use crate::delimited::{Container, Dialect, Quoting, Rows, Slot, is_end_marker};
use crate::finding::{Fault, Skip};
use crate::input::Boundary;
use crate::pipeline::{self, RecordReader};
use crate::position::Span;
use crate::target::Target;
use crate::{Error, Job};

pub(super) struct CopyBlock<'t> {
    rows: Rows<'t>,
    has_header: bool,
}

/// A `COPY` statement that PostgreSQL refuses, whatever its data.
pub(super) type Refused<'t> = (&'t Target, Box<Fault>);

#[derive(Default)]
struct CopyOptions {
    is_csv: bool,
    has_header: bool,
    delimiter: Option<u8>,
    quote: Option<u8>,
    escape: Option<u8>,
    null: Option<String>,
    default: Option<String>,
}

pub(super) fn read_statement<'t>(
    mut tokens: Tokens<'_>,
    session: &Session<'t>,
    newline: u8,
) -> Result<Result<CopyBlock<'t>, Refused<'t>>, Skip> {
    tokens.expect("copy")?;
    let target = session.target(&tokens.qualified_name()?)?;
    let mut faults = Vec::new();
    let mut slots: Vec<Slot> = if tokens.at("(") {
        let list = Destination::list(&mut tokens, session, target, &mut faults)?;
        let index = |destination| {
            if let Destination::Column(index) = destination { Some(index) } else { None }
        };
        list.into_iter().filter_map(index).map(Slot::new).collect()
    } else {
        target.copy_columns().into_iter().map(Slot::new).collect()
    };
    if let Some(fault) = faults.into_iter().next() {
        return Ok(Err((target, Box::new(fault))));
    }
    tokens.expect("from")?;
    tokens.expect("stdin")?;
    tokens.eat_any(&["with", "using"]);
    let mut options = CopyOptions::default();
    // The options in parentheses and the pre-9.0 syntax differ in little but punctuation.
    let is_list = tokens.eat("(");
    while !tokens.is_done() {
        if !(tokens.eat(";") || (is_list && tokens.eat_any(&[",", ")"]))) {
            options.read(&mut tokens, target, &mut slots)?;
        }
    }
    let mut dialect = if options.is_csv { Dialect::csv(newline) } else { Dialect::text(newline) };
    let quote = options.quote.unwrap_or(b'"');
    dialect.quoting =
        options.is_csv.then_some(Quoting { quote, escape: options.escape.unwrap_or(quote) });
    dialect.delimiter = options.delimiter.unwrap_or(dialect.delimiter);
    dialect.null = options.null.unwrap_or(dialect.null);
    dialect.default = options.default;
    let operation = session.operation(target, Operation::Copy);
    let rows = Rows {
        target,
        operation,
        dialect,
        slots: slots.into_iter().map(Some).collect(),
        container: Container::Script,
    };
    Ok(Ok(CopyBlock { rows, has_header: options.has_header }))
}

impl CopyOptions {
    fn read(
        &mut self,
        tokens: &mut Tokens<'_>,
        target: &Target,
        slots: &mut [Slot],
    ) -> Result<(), Skip> {
        let (option, span) = tokens.name()?;
        match option.as_str() {
            "csv" => self.is_csv = true,
            "format" => match value(tokens)?.to_ascii_lowercase().as_str() {
                "csv" => self.is_csv = true,
                "text" => {}
                _ => return Err(Skip::unchecked("its data is neither CSV nor text", span)),
            },
            "header" => self.has_header = flag(tokens),
            "freeze" => _ = flag(tokens),
            "delimiter" | "delimiters" => self.delimiter = Some(character(tokens)?),
            "quote" => self.quote = Some(character(tokens)?),
            "escape" => self.escape = Some(character(tokens)?),
            "null" => self.null = Some(value(tokens)?),
            "default" => self.default = Some(value(tokens)?),
            "encoding" | "log_verbosity" => _ = value(tokens)?,
            "force" | "force_null" | "force_not_null" => {
                let is_negated = option == "force_not_null" || tokens.eat("not");
                let is_list = !tokens.eat("null") && tokens.eat("(");
                loop {
                    let chosen = if tokens.eat("*") {
                        None
                    } else {
                        Some(target.column_index(&tokens.name()?.0))
                    };
                    for slot in slots
                        .iter_mut()
                        .filter(|slot| chosen.is_none_or(|index| index == Some(slot.index)))
                    {
                        *(if is_negated {
                            &mut slot.force_not_null
                        } else {
                            &mut slot.force_null
                        }) = true;
                    }
                    if !((is_list || option == "force") && tokens.eat(",")) {
                        break;
                    }
                }
            }
            "on_error" if value(tokens)?.eq_ignore_ascii_case("stop") => {}
            "where" | "on_error" | "reject_limit" | "binary" => {
                return Err(Skip::unchecked("it may pass over some of its rows", span));
            }
            _ => return Err(Skip::unreadable("expected an option of COPY", span)),
        }
        Ok(())
    }
}

fn value(tokens: &mut Tokens<'_>) -> Result<String, Skip> {
    tokens.eat("as");
    match tokens.peek().filter(|token| token.kind == TokenKind::String) {
        Some(token) => {
            let text = string::text(&Context::new(), token.text, tokens.backslash_escapes)
                .map(str::to_owned);
            let text = text.map_err(|_| tokens.unexpected("valid escapes"))?;
            tokens.next();
            Ok(text)
        }
        None => Ok(tokens.name()?.0),
    }
}

fn character(tokens: &mut Tokens<'_>) -> Result<u8, Skip> {
    let span = tokens.here();
    match *value(tokens)?.as_bytes() {
        [byte] if byte != b'\r' && byte != b'\n' => Ok(byte),
        _ => Err(Skip::unreadable("expected one ASCII character", span)),
    }
}

fn flag(tokens: &mut Tokens<'_>) -> bool {
    tokens.eat_any(&["true", "on", "1", "match", "'true'", "'on'", "'match'"])
        || !tokens.eat_any(&["false", "off", "0", "'false'", "'off'"])
}

/// Reads the data up to `\.` and judges its rows. With no `block`, it skips them.
pub(super) fn read_data(
    job: &mut Job<'_, '_>,
    block: Option<CopyBlock<'_>>,
    session: &Session<'_>,
) -> Result<(), Error> {
    let Some(CopyBlock { rows, has_header }) = block else {
        let line = |bytes: &[u8]| {
            let length = memchr::memchr(b'\n', bytes)? + 1;
            Some(if is_end_marker(&bytes[..length]) {
                Boundary::Last(length)
            } else {
                Boundary::Record(length)
            })
        };
        while !job.input.chunk(&line)?.is_last {}
        return Ok(());
    };
    if has_header
        && is_end_marker(
            &job.input.chunk(&|bytes| rows.dialect.record_length(bytes).map(Boundary::Last))?.bytes,
        )
    {
        return Ok(());
    }
    pipeline::run(job, rows.target, &ScriptRows { rows: &rows, session }).map(drop)
}

/// The rows of a `COPY`, judged in the light of what the script has done before it.
struct ScriptRows<'s, 't> {
    rows: &'s Rows<'s>,
    session: &'s Session<'t>,
}

impl RecordReader for ScriptRows<'_, '_> {
    fn find_boundary(&self, bytes: &[u8]) -> Option<Boundary> {
        self.rows.find_boundary(bytes)
    }

    fn judge<'a>(&self, cx: &'a Context, text: &'a str, record: Span, batch: &mut Batch) {
        self.rows.judge(cx, text, record, batch);
    }

    fn amend(&self, batch: &mut Batch) {
        self.session.defer_uncertain_constraints(self.rows.target, batch);
    }
}
