//! Reads JSON Lines and JSON arrays. A record is interpreted as `json_to_record` would.

use std::borrow::Cow;
use std::fmt;

use checks_values::{self as sql, Context, Value};
use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;
use validator_runtime::dynamic::{Cell, Operation};

use super::Job;
use super::batch::{Batch, InputCell, Row};
use super::finding::Fault;
use super::format::Format;
use super::input::{Boundary, WINDOW};
use super::pipeline::{self, RecordReader};
use super::position::Span;
use super::remark::Remark;
use super::target::Target;
use crate::Error;

/// How much of an unknown key is kept, in bytes.
const KEY_SHOWN: usize = 100;

struct Objects<'t> {
    target: &'t Target,
    operation: Operation,
    layout: Layout,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// One object on each line. Lines end with this byte.
    Lines(u8),
    Array,
    /// One object after another over any number of lines, as `jq` prints them.
    MultiLine,
}

pub(super) fn check(job: &mut Job<'_, '_>, format: Format, target: &Target) -> Result<(), Error> {
    let first = job.input.skip_spaces()?;
    let newline = job.input.position().newline;
    let head = job.input.peek(WINDOW)?.bytes;
    let layout = match first {
        Some(b'[') if format == Format::Json || is_one_array(head, newline) => Layout::Array,
        Some(b'{') if is_multi_line(head, newline) => Layout::MultiLine,
        Some(_) | None => Layout::Lines(newline),
    };
    let objects = Objects { target, operation: job.options.operation(Operation::Insert), layout };
    match layout {
        Layout::Array => return check_array(job, &objects),
        Layout::MultiLine if format == Format::Jsonl => {
            job.collector.note(Remark::MultiLineObjects)
        }
        Layout::MultiLine | Layout::Lines(_) => {}
    }
    pipeline::run(job, target, &objects).map(drop)
}

fn check_array(job: &mut Job<'_, '_>, objects: &Objects<'_>) -> Result<(), Error> {
    job.input.take(1);
    let last = if job.input.skip_spaces()? == Some(b']') {
        job.input.take(1);
        Some(b']')
    } else {
        pipeline::run(job, objects.target, objects)?
    };
    let rule = match (last, job.input.skip_spaces()?) {
        _ if job.collector.should_stop() => return Ok(()),
        (Some(b']'), None) => return Ok(()),
        (_, None) => "the array must be closed with ]",
        (_, Some(_)) => "nothing may follow the array",
    };
    let position = job.input.position();
    let rest = String::from_utf8_lossy(job.input.peek(WINDOW)?.bytes);
    let mut batch = Batch::default();
    batch.refuse(Span::at(0), Fault::malformed("22P02", rule, Span::new(0, rest.len())));
    job.collector.collect(&rest, position, Some(objects.target), batch);
    Ok(())
}

/// Whether the file is one array, rather than JSON Lines whose first record is an array.
fn is_one_array(head: &[u8], newline: u8) -> bool {
    let (line, rest) = head.split_at(memchr::memchr(newline, head).unwrap_or(head.len()));
    let opens_with_object = line[1..].trim_ascii_start().first().is_none_or(|byte| *byte == b'{');
    opens_with_object
        && (rest.trim_ascii().is_empty() || serde_json::from_slice::<IgnoredAny>(line).is_err())
}

/// Whether objects span several lines, rather than being JSON Lines with a truncated first record.
fn is_multi_line(head: &[u8], newline: u8) -> bool {
    let mut values = serde_json::Deserializer::from_slice(head).into_iter::<IgnoredAny>();
    match values.next() {
        Some(Ok(_)) => head[..values.byte_offset()].contains(&newline),
        Some(Err(_)) | None => {
            head.split(|byte| *byte == newline).next().is_some_and(|line| line.trim_ascii() == b"{")
        }
    }
}

impl RecordReader for Objects<'_> {
    fn find_boundary(&self, bytes: &[u8]) -> Option<Boundary> {
        match self.layout {
            Layout::Lines(newline) => Some(Boundary::Record(memchr::memchr(newline, bytes)? + 1)),
            Layout::Array => punctuation(bytes).find_map(|mark| match (mark.byte, mark.depth) {
                (b',', 0) => Some(Boundary::Record(mark.end)),
                (b']', 0) => Some(Boundary::Last(mark.end)),
                _ => None,
            }),
            Layout::MultiLine => punctuation(bytes)
                .find(|mark| matches!((mark.byte, mark.depth), (b'}' | b']', 0 | 1)))
                .map(|mark| Boundary::Record(mark.end)),
        }
    }

    fn judge<'a>(&self, cx: &'a Context, text: &'a str, record: Span, batch: &mut Batch) {
        let mut json = record.of(text);
        let is_item = self.layout == Layout::Array && json.ends_with([',', ']']);
        if is_item {
            json = &json[..json.len() - 1];
        }
        // Files joined with `cat` keep their byte-order marks.
        let json = json.trim_start_matches('\u{feff}').trim_ascii();
        let span = span_in(text, json);
        if json.is_empty() && !is_item {
            return;
        }
        let members = match serde_json::from_str::<Members<'a>>(json) {
            Ok(members) => members.0,
            Err(error) => return batch.refuse(span, unreadable(json, span, &error)),
        };
        let cells = cx.fill(members.len().min(self.target.table.columns.len()), InputCell::BLANK);
        let is_given = cx.fill(self.target.table.columns.len(), false);
        let (mut from, mut fault) = (cells.len(), None);
        // If a key is repeated, the last member wins.
        for (key, value) in members.iter().rev() {
            let span = span_in(text, value);
            match self.target.column_index(key) {
                Some(index) if !is_given[index] => {
                    is_given[index] = true;
                    from -= 1;
                    cells[from] = InputCell { index, cell: Cell::Json(value), span };
                }
                Some(_) | None => fault = bad_escape(cx, key, value, span).or(fault),
            }
        }
        if cells.len() - from < members.len() {
            for (key, value) in
                members.iter().filter(|(key, _)| self.target.column_index(key).is_none())
            {
                batch.note(
                    Remark::UnknownKey(key[..key.floor_char_boundary(KEY_SHOWN)].to_owned()),
                    span_in(text, value).start,
                );
            }
        }
        let row =
            Row { span, operation: self.operation, cells: &cells[from..], is_delimited: false };
        batch.judge(cx, self.target, &row, Vec::from_iter(fault));
    }
}

/// PostgreSQL decodes escapes even in a member that it ignores, so a bad one there is an error.
fn bad_escape(cx: &Context, key: &str, value: &str, span: Span) -> Option<Fault> {
    let error = match value.contains("\\u").then(|| sql::from_json(cx, value, &sql::Type::Opaque)) {
        Some(Value::Error(error)) => error,
        _ if key.contains('\0') => sql::SqlError::JsonNul,
        _ => return None,
    };
    Some(Fault::malformed(
        error.sqlstate(),
        "a record must not hold \\u0000 or half of a surrogate pair",
        span,
    ))
}

#[cold]
fn unreadable(json: &str, span: Span, error: &serde_json::Error) -> Fault {
    if error.is_data() && serde_json::from_str::<IgnoredAny>(json).is_ok() {
        return Fault::malformed("22023", "a record must be a JSON object", span);
    }
    let fault = |span| Fault::malformed("22P02", "a record must be valid JSON", span);
    if error.is_data() {
        return fault(span);
    }
    let before: usize =
        json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = json.floor_char_boundary((before + error.column()).saturating_sub(1));
    let words = error.to_string();
    let cause = if error.is_eof() {
        "it ends too early"
    } else {
        words.split(" at line ").next().unwrap_or_default()
    };
    fault(Span::new(span.start + at, span.start + json.ceil_char_boundary(at + 1))).because(cause)
}

/// The span of `part`, which must be a slice of `text`.
fn span_in(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
    Span::new(start, start + part.len())
}

/// How deep brackets nest.
pub(super) fn depth(json: &[u8]) -> usize {
    punctuation(json).map(|mark| mark.depth).max().unwrap_or_default()
}

/// A bracket or comma outside strings.
struct Punctuation {
    byte: u8,
    end: usize,
    /// How many brackets are open before it.
    depth: usize,
}

fn punctuation(bytes: &[u8]) -> impl Iterator<Item = Punctuation> {
    let (mut at, mut open) = (0, 0_usize);
    std::iter::from_fn(move || {
        loop {
            let (byte, depth) = (*bytes.get(at)?, open);
            at += 1;
            match byte {
                b'"' => {
                    at = string_end(bytes, at)?;
                    continue;
                }
                b'[' | b'{' => open += 1,
                b']' | b'}' => open = open.saturating_sub(1),
                b',' => {}
                _ => continue,
            }
            return Some(Punctuation { byte, end: at, depth });
        }
    })
}

/// A JSON string cannot hold a line break, so an unclosed one is taken to end with its line.
fn string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr3(b'"', b'\\', b'\n', bytes.get(at..)?)? + 1;
        if bytes[at - 1] != b'\\' {
            return Some(at);
        }
        at += 1;
    }
}

/// An object's keys with the text of their values, repeated keys included.
struct Members<'a>(Vec<(Cow<'a, str>, &'a str)>);

#[derive(serde::Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(16)))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((Key(key), value)) = map.next_entry::<Key<'a>, &'a RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }
}
