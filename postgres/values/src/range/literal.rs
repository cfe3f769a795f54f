//! Parses and writes range literals.

use super::{EMPTY, Range, build};
use crate::scan::{delimited, trim_spaces, write_item};
use crate::{Context, NULL, SqlError, Type, Value, input};

pub(crate) fn read<'a>(cx: &'a Context, text: &'a str, ty: &Type) -> Value<'a> {
    const ENDS: &[char] = &[',', ')', ']'];
    let text = trim_spaces(text);
    if text.eq_ignore_ascii_case("empty") {
        return EMPTY;
    }
    let read_bounds = || {
        let (lower, rest) = delimited(cx, text.strip_prefix(['[', '('])?, ENDS).ok()?;
        let (upper, rest) = delimited(cx, rest.strip_prefix(',')?, ENDS).ok()?;
        matches!(rest, "]" | ")").then(|| {
            let values =
                [lower, upper].map(|bound| bound.map_or(NULL, |bound| input(cx, bound, ty)));
            build(cx, values, [text.starts_with('['), rest == "]"])
        })
    };
    read_bounds().unwrap_or(Value::Error(SqlError::InvalidText))
}

pub(crate) fn write<'a>(
    range: &Range<'a>,
    item_text: &dyn Fn(Value<'a>) -> Option<&'a str>,
) -> Option<String> {
    let Some(bounds) = range.bounds else {
        return Some("empty".into());
    };
    let [has_lower, has_upper] = range.inclusive();
    let mut text = String::from(if has_lower { '[' } else { '(' });
    for (bound, after) in bounds.into_iter().zip([',', if has_upper { ']' } else { ')' }]) {
        if bound.is_bounded() {
            write_item(&mut text, item_text(bound.value)?, "()[],", '"');
        }
        text.push(after);
    }
    Some(text)
}
