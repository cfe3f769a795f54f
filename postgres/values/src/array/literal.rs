//! Parses and writes array literals.

use super::{ARRAY_ITEM_LIMIT, Array, Dimension, MAX_DIMENSIONS, array_of};
use crate::scan::{is_space, trim_spaces, write_item};
use crate::{Context, NULL, PRESENT, SqlError, Type, Value};

/// The result for a literal that cannot be parsed: an error, or `PRESENT` if it is undecided.
type ParseFailure = Value<'static>;

const MALFORMED: ParseFailure = Value::Error(SqlError::InvalidText);

pub(crate) fn read<'a>(
    cx: &'a Context,
    text: &'a str,
    item: &Type,
    read_item: &dyn Fn(&'a str) -> Value<'a>,
) -> Value<'a> {
    if *item == Type::Opaque {
        // An opaque item type may use a delimiter other than a comma.
        return if text == "{}" { array_of(&[]) } else { PRESENT };
    }
    let mut parser = Parser {
        cx,
        rest: text,
        items: Vec::new(),
        lengths: Vec::new(),
        depth_of_items: None,
        is_ragged: false,
        is_irregular: false,
    };
    match parser.literal() {
        Ok(dimensions) => {
            Array::made_of(cx, &parser.items, &dimensions, |item| item.map_or(NULL, read_item))
        }
        Err(failure) => failure,
    }
}

pub(crate) fn write<'a>(
    array: Array<'a>,
    item_text: &dyn Fn(Value<'a>) -> Option<&'a str>,
) -> Option<String> {
    let dimensions: Vec<_> = array.dimensions().collect();
    let mut text = String::new();
    if dimensions.iter().any(|dimension| dimension.lower != 1) {
        text.extend(dimensions.iter().map(|one| format!("[{}:{}]", one.lower, one.upper())));
        text.push('=');
    }
    write_level(&mut text, array.items(), &dimensions, item_text)?;
    Some(text)
}

fn write_level<'a>(
    text: &mut String,
    items: &[Value<'a>],
    dimensions: &[Dimension],
    item_text: &dyn Fn(Value<'a>) -> Option<&'a str>,
) -> Option<()> {
    let inner = dimensions.get(1..).unwrap_or_default();
    let size: usize = inner.iter().map(|dimension| dimension.length).product();
    text.push('{');
    for (index, chunk) in items.chunks(size.max(1)).enumerate() {
        if index > 0 {
            text.push(',');
        }
        match (inner, chunk) {
            ([], [Value::Null]) => text.push_str("NULL"),
            ([], [item]) => {
                let item = item_text(*item)?;
                let special = if item.eq_ignore_ascii_case("null") { item } else { "{}," };
                write_item(text, item, special, '\\');
            }
            _ => write_level(text, chunk, inner, item_text)?,
        }
    }
    text.push('}');
    Some(())
}

struct Parser<'a> {
    cx: &'a Context,
    rest: &'a str,
    items: Vec<Option<&'a str>>,
    /// The length of the first list to end at each depth.
    lengths: Vec<Option<usize>>,
    depth_of_items: Option<usize>,
    is_ragged: bool,
    /// Whether there is an empty inner list, or items at several depths. PostgreSQL versions
    /// disagree on these.
    is_irregular: bool,
}

impl<'a> Parser<'a> {
    fn literal(&mut self) -> Result<Vec<Dimension>, ParseFailure> {
        let declared = self.declared_dimensions()?;
        if !(declared.is_empty() || self.take('=')) || !self.take('{') {
            return Err(MALFORMED);
        }
        self.list(0)?;
        if !trim_spaces(self.rest).is_empty() {
            return Err(MALFORMED);
        }
        // Before PostgreSQL 17, ragged lists were reliably detected only up to two dimensions.
        if self.is_irregular || (self.is_ragged && self.lengths.len() > 2) {
            return Err(PRESENT);
        }
        let lengths = self.lengths.iter().flatten().copied();
        if self.is_ragged {
            Err(MALFORMED)
        } else if declared.is_empty() {
            Ok(lengths.map(|length| Dimension { lower: 1, length }).collect())
        } else if declared.iter().map(|one| one.length).eq(lengths) {
            Ok(declared)
        } else {
            Err(MALFORMED)
        }
    }

    fn declared_dimensions(&mut self) -> Result<Vec<Dimension>, ParseFailure> {
        let mut declared = Vec::new();
        while self.take('[') {
            if declared.len() == MAX_DIMENSIONS {
                return Err(Value::Error(SqlError::TooLarge));
            }
            let (bounds, rest) = self.rest.split_once(']').ok_or(MALFORMED)?;
            self.rest = rest;
            let (lower, upper) = bounds.split_once(':').unwrap_or(("1", bounds));
            let (lower, upper) = (read_subscript(lower)?, read_subscript(upper)?);
            if upper < lower {
                return Err(Value::Error(SqlError::InvalidSubscript));
            }
            declared.push(Dimension {
                lower,
                length: (upper.abs_diff(lower) as usize).saturating_add(1),
            });
        }
        Ok(declared)
    }

    /// Parses from just after an opening brace through the matching closing brace.
    fn list(&mut self, depth: usize) -> Result<(), ParseFailure> {
        if depth == MAX_DIMENSIONS {
            return Err(Value::Error(SqlError::TooLarge));
        }
        if self.lengths.len() == depth {
            self.lengths.push(None);
        }
        let mut length = 0;
        while !self.take('}') {
            if length > 0 && !self.take(',') {
                return Err(MALFORMED);
            }
            if self.take('{') {
                self.list(depth + 1)?;
            } else if self.items.len() == ARRAY_ITEM_LIMIT {
                return Err(PRESENT);
            } else {
                let item = self.item().ok_or(MALFORMED)?;
                self.items.push(item);
                self.is_irregular |= *self.depth_of_items.get_or_insert(depth) != depth;
            }
            length += 1;
        }
        self.is_irregular |= length == 0 && depth > 0;
        self.is_ragged |= *self.lengths[depth].get_or_insert(length) != length;
        Ok(())
    }

    /// Parses an item. Returns its text, `Some(None)` for NULL, or `None` if it is malformed.
    fn item(&mut self) -> Option<Option<&'a str>> {
        let is_quoted = self.take('"');
        let mut bytes = self.rest.bytes().enumerate();
        let mut has_escape = false;
        let mut end = 0;
        let stop = loop {
            match bytes.next()? {
                (_, b'\\') => (has_escape, end) = (true, bytes.next()?.0 + 1),
                (index, b'"') if is_quoted => break index + 1,
                (index, _) if is_quoted => end = index + 1,
                (_, b'"' | b'{') => return None,
                (index, b',' | b'}') => break index,
                (_, byte) if is_space(byte.into()) => {}
                (index, _) => end = index + 1,
            }
        };
        let item = self.rest.get(..end)?;
        self.rest = self.rest.get(stop..)?;
        if has_escape {
            let mut characters = item.chars();
            let unescaped = std::iter::from_fn(|| match characters.next()? {
                '\\' => characters.next(),
                plain => Some(plain),
            });
            Some(Some(self.cx.keep_text(&unescaped.collect::<String>())))
        } else if is_quoted {
            Some(Some(item))
        } else {
            (!item.is_empty()).then(|| (!item.eq_ignore_ascii_case("null")).then_some(item))
        }
    }

    /// Skips spaces, then `wanted` if that is next.
    fn take(&mut self, wanted: char) -> bool {
        self.rest = self.rest.trim_start_matches(is_space);
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }
}

/// Before PostgreSQL 17, any run of digits and signs was read as some number.
fn read_subscript(text: &str) -> Result<i32, ParseFailure> {
    match text.parse() {
        Ok(subscript) if subscript < i32::MAX => Ok(subscript),
        _ if !text.is_empty()
            && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-')) =>
        {
            Err(PRESENT)
        }
        _ => Err(MALFORMED),
    }
}
