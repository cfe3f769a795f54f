//! A jsonb as PostgreSQL stores it, for the operations that need all of it.

use std::cmp::Ordering;

use super::MAX_JSONB_BYTES;
use super::number::Number;
use super::syntax::{Json, Token, Tokens};
use crate::Context;

/// A parsed jsonb. It is no deeper than [`JSON_DEPTH_LIMIT`](super::JSON_DEPTH_LIMIT), so recursion
/// over it is safe.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tree<'a> {
    Null,
    String(&'a str),
    Number(&'a str),
    Bool(bool),
    Array(&'a [Tree<'a>]),
    /// Shorter keys first, then in the order of their bytes; each key once.
    Object(&'a [(&'a str, Tree<'a>)]),
}

impl<'a> Tree<'a> {
    pub(super) fn new(cx: &'a Context, json: Json<'a>) -> Self {
        Self::read(cx, &mut json.tokens()).unwrap_or(Self::Null)
    }

    /// The next key or value, or `None` at the end of the array or object.
    fn read(cx: &'a Context, tokens: &mut Tokens<'a>) -> Option<Self> {
        let mut token = tokens.next().ok()?;
        if let Token::Comma | Token::Colon = token {
            token = tokens.next().ok()?;
        }
        Some(match token {
            Token::Null => Self::Null,
            Token::Bool(value) => Self::Bool(value),
            Token::Number(text) => Self::Number(text),
            Token::String(quoted) => Self::String(quoted.text(cx)),
            Token::OpenArray => {
                let items: Vec<_> = std::iter::from_fn(|| Self::read(cx, tokens)).collect();
                Self::Array(cx.keep_all(items.into_iter()))
            }
            Token::OpenObject => {
                let mut members = Vec::new();
                while let Some(Self::String(key)) = Self::read(cx, tokens) {
                    members.push((key, Self::read(cx, tokens)?));
                }
                // The last of a repeated key is kept.
                members.reverse();
                members.sort_by_key(|(key, _)| (key.len(), *key));
                members.dedup_by_key(|(key, _)| *key);
                Self::Object(cx.keep_all(members.into_iter()))
            }
            Token::CloseArray | Token::CloseObject | Token::Comma | Token::Colon | Token::End => {
                return None;
            }
        })
    }

    /// Writes the jsonb as text. Returns `None` once the text is longer than any jsonb, which a few
    /// numbers with large exponents can cause.
    pub(super) fn write(self, out: &mut String) -> Option<()> {
        match self {
            Self::Null => out.push_str("null"),
            Self::Bool(value) => out.push_str(if value { "true" } else { "false" }),
            Self::Number(text) => Number::new(text).write(out),
            Self::String(text) => write_string(text, out),
            Self::Array(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.push_str(if index > 0 { ", " } else { "" });
                    item.write(out)?;
                }
                out.push(']');
            }
            Self::Object(members) => {
                out.push('{');
                for (index, (key, value)) in members.iter().enumerate() {
                    out.push_str(if index > 0 { ", " } else { "" });
                    write_string(key, out);
                    out.push_str(": ");
                    value.write(out)?;
                }
                out.push('}');
            }
        }
        (out.len() <= MAX_JSONB_BYTES).then_some(())
    }

    pub(super) fn write_key(self, key: &mut Vec<u8>) {
        let (rank, size) = self.rank();
        key.push(rank);
        key.extend(size.to_be_bytes());
        match self {
            Self::Null | Self::Bool(_) => {}
            Self::String(text) => key.extend(text.bytes().chain([0])),
            Self::Number(text) => Number::new(text).write_key(key),
            Self::Array(items) => items.iter().for_each(|item| item.write_key(key)),
            Self::Object(members) => {
                for (name, value) in members {
                    Self::String(name).write_key(key);
                    value.write_key(key);
                }
            }
        }
    }

    /// Orders two whole documents. A top-level scalar is stored as an array of one item, so the
    /// empty array sorts before it.
    pub(super) fn order_at_top(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Array([]), _) if other.is_scalar() => Some(Ordering::Less),
            (_, Self::Array([])) if self.is_scalar() => Some(Ordering::Greater),
            _ => self.order(other),
        }
    }

    fn order(self, other: Self) -> Option<Ordering> {
        let differs = |order: &Option<Ordering>| *order != Some(Ordering::Equal);
        let by_rank = Some(self.rank().cmp(&other.rank()));
        match (self, other) {
            _ if differs(&by_rank) => by_rank,
            (Self::String(a), Self::String(b)) => by_rank.filter(|_| a == b),
            (Self::Number(a), Self::Number(b)) => Some(Number::new(a).order(Number::new(b))),
            (Self::Array(a), Self::Array(b)) => {
                a.iter().zip(b).map(|(a, b)| a.order(*b)).find(differs).unwrap_or(by_rank)
            }
            (Self::Object(a), Self::Object(b)) => {
                let mut orders =
                    a.iter().zip(b).map(|(a, b)| (a.0 == b.0).then(|| a.1.order(b.1))?);
                orders.find(differs).unwrap_or(by_rank)
            }
            _ => by_rank,
        }
    }

    /// The type's rank, and the size or boolean value. These are compared before the contents.
    fn rank(self) -> (u8, usize) {
        match self {
            Self::Null => (0, 0),
            Self::String(_) => (1, 0),
            Self::Number(_) => (2, 0),
            Self::Bool(value) => (3, value.into()),
            Self::Array(items) => (4, items.len()),
            Self::Object(members) => (5, members.len()),
        }
    }

    /// `@>` on whole documents. An array contains a bare scalar only at the top level.
    pub(super) fn contains_at_top(self, inner: Self) -> bool {
        match self {
            Self::Array(items) if inner.is_scalar() => {
                items.iter().any(|item| item.contains(inner))
            }
            _ => self.contains(inner),
        }
    }

    fn contains(self, inner: Self) -> bool {
        match (self, inner) {
            (Self::Array(items), Self::Array(wanted)) => {
                wanted.iter().all(|wanted| items.iter().any(|item| item.contains(*wanted)))
            }
            (Self::Object(members), Self::Object(wanted)) => wanted.iter().all(|(name, wanted)| {
                let index =
                    members.binary_search_by_key(&(name.len(), *name), |(key, _)| (key.len(), key));
                index.is_ok_and(|index| members[index].1.contains(*wanted))
            }),
            _ => self.order(inner) == Some(Ordering::Equal),
        }
    }

    fn is_scalar(self) -> bool {
        !matches!(self, Self::Array(_) | Self::Object(_))
    }
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\u{8}' => out.push_str("\\b"),
            '\u{c}' => out.push_str("\\f"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            ..' ' => out.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => out.push(character),
        }
    }
    out.push('"');
}
