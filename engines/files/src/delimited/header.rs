//! Finds a file's header, and from it the delimiter and the columns.

use std::collections::HashMap;

use checks_model::rejection::{AuthorError, NameKind, candidates};
use checks_script::quote;
use checks_values::Context;
use validator_runtime::dynamic::{Cell, Operation};

use super::{Container, Dialect, Rows, Slot, without_line_end};
use crate::format::Format;
use crate::input::{Text, WINDOW};
use crate::position::Span;
use crate::remark::{Remark, literal};
use crate::target::Target;
use crate::{Error, HeaderSpan, Job, Problem, STDIN};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// How many lines that are not blank are tried as the header.
const LINES_TRIED: usize = 30;

/// How many bytes are searched for the header: enough for PostgreSQL's widest table with the
/// longest names.
const HEAD: usize = 2 * WINDOW;

/// One line split at one delimiter, as a candidate for the header.
struct Header {
    delimiter: u8,
    /// The line's span, including its line end.
    span: Span,
    names: Vec<(String, Span)>,
}

/// Reads the header and leaves the input at the first row. Returns `None` for a blank file.
pub(super) fn read<'t>(
    job: &mut Job<'_, '_>,
    format: Format,
    target: &'t Target,
) -> Result<Option<Rows<'t>>, Error> {
    let head = Text::new(job.input.peek(HEAD)?.bytes.to_vec()).text;
    // Quoted cells hold line feeds even where rows end in carriage returns, but headers do not.
    let line_end = head.find(['\r', '\n']).map_or("", |at| &head[at..]);
    let newline =
        if line_end.starts_with('\r') && !line_end.trim_start_matches('\r').starts_with('\n') {
            b'\r'
        } else {
            b'\n'
        };
    job.input.end_lines_with(newline);
    let mut dialect =
        if format == Format::Text { Dialect::text(newline) } else { Dialect::csv(newline) };
    let usual = dialect.delimiter;
    dialect.delimiter =
        job.options.delimiter.unwrap_or(if format == Format::Tsv { b'\t' } else { usual });
    let mut delimiters = vec![dialect.delimiter];
    if job.options.delimiter.is_none() && format != Format::Text {
        delimiters.extend(DELIMITERS.iter().filter(|other| **other != dialect.delimiter));
    }

    let has_header = !job.options.no_header && format != Format::Text;
    let columns = Columns::new(target);
    let fit = |line: &Header| {
        if has_header {
            columns.count_in(line)
        } else {
            usize::from(line.names.len() == target.copy_columns().len())
        }
    };
    let lines =
        candidates_in(&head, &dialect, &delimiters, if has_header { LINES_TRIED } else { 1 });
    // On a tie, take the first line and the likeliest delimiter.
    let best = lines.iter().rev().max_by_key(|line| fit(line)).filter(|line| fit(line) > 0);
    dialect.delimiter = best.map_or(dialect.delimiter, |line| line.delimiter);
    let (slots, data) = match best {
        _ if !has_header => (target.copy_columns().into_iter().map(Some).collect(), 0),
        Some(header) => (columns.map_fields(job, &head, header)?, header.span.end),
        None if head.trim().is_empty() => return Ok(None),
        None => return Err(no_header_error(job, &head, &lines, target)),
    };

    let has_crlf =
        best.map_or(line_end.starts_with("\r\n"), |line| line.span.of(&head).ends_with("\r\n"));
    if has_crlf || newline == b'\r' {
        job.collector.note(Remark::CarriageReturns);
    }
    if dialect.delimiter != usual {
        job.collector.note(Remark::Delimiter(dialect.delimiter));
    }
    if let Some(null) = job.options.null.as_ref().filter(|null| **null != dialect.null) {
        dialect.null.clone_from(null);
        job.collector.note(Remark::Null(null.clone()));
    }
    let indexes: Vec<usize> = slots.iter().flatten().copied().collect();
    if format != Format::Text && !job.options.partial {
        job.collector.set_load_command(load_command(
            job.input.name(),
            target,
            &indexes,
            &dialect,
            has_header,
        ));
    }
    let has_data =
        head[data..].bytes().any(|byte| byte != dialect.delimiter && !byte.is_ascii_whitespace());
    let container = Container::File {
        has_crlf,
        skips_empty_fields: has_data && refuses_empty_fields(target, &indexes, &dialect),
    };
    job.input.take(data);
    let slots = slots.into_iter().map(|index| index.map(Slot::new)).collect();
    Ok(Some(Rows {
        target,
        operation: job.options.operation(Operation::Copy),
        dialect,
        slots,
        container,
    }))
}

/// Whether a type or a NOT NULL refuses a row of nothing but delimiters.
fn refuses_empty_fields(target: &Target, indexes: &[usize], dialect: &Dialect) -> bool {
    let cell = if dialect.null.is_empty() { Cell::Null } else { Cell::Text("") };
    let cells = indexes.iter().map(|index| (*index, cell));
    let outcome = target.validator.judge(&Context::new(), Operation::Partial, cells, None);
    outcome.violations.iter().any(|violation| violation.constraint().is_none())
}

/// Splits each of the first lines at each delimiter. Every physical line starts a candidate, so a
/// stray quote in a title does not hide the line after it.
fn candidates_in(head: &str, dialect: &Dialect, delimiters: &[u8], lines: usize) -> Vec<Header> {
    let mut end = 0;
    let starts = head.split_inclusive(char::from(dialect.newline)).filter_map(|line| {
        end += line.len();
        (!line.trim().is_empty()).then_some(end - line.len())
    });
    let (cx, mut found) = (Context::new(), Vec::new());
    for start in starts.take(lines) {
        let length = dialect.record_length(&head.as_bytes()[start..]).unwrap_or(head.len() - start);
        let span = Span::new(start, start + length);
        for &delimiter in delimiters {
            let dialect = Dialect { delimiter, ..dialect.clone() };
            let fields = dialect.fields(&cx, without_line_end(span.of(head)), start);
            let names: Result<_, _> = fields
                .map(|field| field.map(|field| (field.text.to_owned(), field.span)))
                .collect();
            found.extend(names.ok().map(|names| Header { delimiter, span, names }));
        }
    }
    found
}

/// Finds columns by name, ignoring differences in case, spacing and punctuation.
struct Columns<'t> {
    target: &'t Target,
    by_normalized_name: HashMap<String, Vec<usize>>,
}

impl<'t> Columns<'t> {
    fn new(target: &'t Target) -> Self {
        let mut by_normalized_name: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, name) in target.names().enumerate() {
            by_normalized_name.entry(normalize(name)).or_default().push(index);
        }
        Self { target, by_normalized_name }
    }

    /// The columns that the name fits best.
    fn named(&self, name: &str) -> Vec<usize> {
        if let Some(index) =
            self.target.column_index(name).or_else(|| self.target.column_index(name.trim()))
        {
            return vec![index];
        }
        let key = normalize(name);
        let near = self
            .by_normalized_name
            .get(&key)
            .filter(|_| !key.is_empty())
            .cloned()
            .unwrap_or_default();
        let spaced = |name: &str| name.trim().to_lowercase().replace([' ', '-'], "_");
        let nearer: Vec<usize> = near
            .iter()
            .copied()
            .filter(|index| spaced(&self.target.column(*index).name) == spaced(name))
            .collect();
        if nearer.is_empty() { near } else { nearer }
    }

    fn count_in(&self, line: &Header) -> usize {
        let mut indexes: Vec<usize> =
            line.names.iter().filter_map(|(name, _)| self.named(name).first().copied()).collect();
        indexes.sort_unstable();
        indexes.dedup();
        indexes.len()
    }

    /// The column index for each field of the header, or `None` for a field to skip.
    fn map_fields(
        &self,
        job: &mut Job<'_, '_>,
        head: &str,
        header: &Header,
    ) -> Result<Vec<Option<usize>>, Error> {
        let (mut slots, mut errors) = (Vec::new(), Vec::new());
        let (mut renamed, mut ignored) = (Vec::new(), Vec::new());
        for (name, span) in &header.names {
            let (kind, attempt) = (NameKind::Column, name.trim().to_owned());
            let column = |index: usize| self.target.column(index).name.clone();
            let slot = match self.named(name)[..] {
                [index] if slots.contains(&Some(index)) => Err(AuthorError::UnreadableData {
                    path: job.input.name().to_owned(),
                    detail: format!("the header names `{}` twice", column(index)),
                    advice: "remove one of the two columns".to_owned(),
                }),
                [index] => {
                    renamed.extend((column(index) != *name).then(|| (name.clone(), column(index))));
                    Ok(Some(index))
                }
                [] if attempt.is_empty() => {
                    job.collector.note(Remark::Unnamed);
                    Ok(None)
                }
                [] if job.options.ignore_unknown => {
                    ignored.push(attempt);
                    Ok(None)
                }
                [] => Err(AuthorError::unknown(kind, &attempt, self.target.names())),
                ref several => Err(AuthorError::AmbiguousName {
                    kind,
                    attempt,
                    candidates: several.iter().copied().map(column).collect(),
                }),
            };
            match slot {
                Ok(slot) => slots.push(slot),
                Err(error) if errors.len() < LINES_TRIED => {
                    errors.push(located(job, head, *span, error, self.target))
                }
                Err(_) => {}
            }
        }
        if !errors.is_empty() {
            return Err(Error(errors));
        }
        let indexes: Vec<usize> = slots.iter().flatten().copied().collect();
        let above = head[..header.span.start]
            .matches(char::from(job.input.position().newline))
            .count() as u64;
        let remarks = [
            (above > 0).then_some(Remark::Title(above)),
            (!renamed.is_empty()).then_some(Remark::Renamed(renamed)),
            (!ignored.is_empty()).then_some(Remark::Ignored(ignored)),
            (!indexes.is_sorted()).then_some(Remark::Reordered),
            (indexes.is_sorted() && indexes.len() < self.target.copy_columns().len())
                .then_some(Remark::SomeColumns),
        ];
        remarks.into_iter().flatten().for_each(|remark| job.collector.note(remark));
        Ok(slots)
    }
}

fn normalize(name: &str) -> String {
    let is_spacing = |character: &char| {
        character.is_whitespace()
            || matches!(character, '_' | '-' | '.' | '\'' | '\u{feff}' | '\u{200b}')
    };
    name.chars().filter(|character| !is_spacing(character)).flat_map(char::to_lowercase).collect()
}

/// The error for a file in which no line names a column. The first line may be data, so only those
/// of its fields that resemble a column's name are quoted.
fn no_header_error(job: &Job<'_, '_>, head: &str, lines: &[Header], target: &Target) -> Error {
    let first = lines
        .iter()
        .filter(|line| line.span.start == lines[0].span.start)
        .rev()
        .max_by_key(|line| line.names.len());
    let names = first.into_iter().flat_map(|line| &line.names).take(LINES_TRIED);
    let misses = names.filter(|(name, _)| {
        name.contains(char::is_alphabetic) && !candidates(name, target.names()).is_empty()
    });
    let mut errors: Vec<Problem> = misses
        .map(|(name, span)| {
            located(
                job,
                head,
                *span,
                AuthorError::unknown(NameKind::Column, name, target.names()),
                target,
            )
        })
        .collect();
    let columns: Vec<&str> = target.names().take(LINES_TRIED).collect();
    let advice = format!(
        "its columns are {}; pass --no-header if the file starts with its data, or --table for another table",
        columns.join(", ")
    );
    errors.extend(
        job.input
            .unreadable(
                format!("it has no header that names a column of `{}`", target.table.name),
                &advice,
            )
            .0,
    );
    Error(errors)
}

fn located(
    job: &Job<'_, '_>,
    head: &str,
    span: Span,
    error: AuthorError,
    target: &Target,
) -> Problem {
    let newline = char::from(job.input.position().newline);
    // The supposed header may be a row of data, so it is not shown if the table has secrets.
    let header =
        (!target.has_secrets).then(|| HeaderSpan { text: head.replace(newline, "\n"), span });
    Problem { rejection: error.into(), header }
}

/// psql's `\copy` command for the file. The closing parenthesis is left off, because the encoding
/// is not yet known.
fn load_command(
    file: &str,
    target: &Target,
    indexes: &[usize],
    dialect: &Dialect,
    has_header: bool,
) -> String {
    let columns: Vec<String> =
        indexes.iter().map(|index| quote::identifier(&target.column(*index).name)).collect();
    let name = &target.table.name;
    let source = if file == STDIN { "pstdin".to_owned() } else { literal(file) };
    let options = [
        Some("FORMAT csv".to_owned()),
        has_header.then(|| "HEADER".to_owned()),
        (dialect.delimiter != b',')
            .then(|| format!("DELIMITER {}", literal(&char::from(dialect.delimiter).to_string()))),
        (!dialect.null.is_empty()).then(|| format!("NULL {}", literal(&dialect.null))),
    ];
    let options: Vec<String> = options.into_iter().flatten().collect();
    format!(
        "\\copy {} ({}) FROM {source} ({}",
        quote::qualified(&name.schema, &name.name),
        columns.join(", "),
        options.join(", ")
    )
}
