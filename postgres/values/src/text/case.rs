//! Case conversion, which depends on a locale that is rarely known in full.

use crate::order::Order;
use crate::propagate::{one_of, strict};
use crate::{Context, Locale, PRESENT, Unsure, Value};

/// The unsure result of `lower` or `upper` on text with non-ASCII characters. Something is still
/// known: every locale leaves ASCII non-letters unchanged, and converts each ASCII letter except
/// `i` and `I` in the usual way.
#[derive(Clone, Copy, Debug)]
pub struct Cased<'a> {
    source: &'a &'a str,
    case: Case,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Case {
    Lower,
    Upper,
}

/// `lower`.
pub fn lower<'a>(cx: &'a Context, text: Value<'a>, locale: Locale) -> Value<'a> {
    change(cx, text, Case::Lower, locale)
}

/// `upper`.
pub fn upper<'a>(cx: &'a Context, text: Value<'a>, locale: Locale) -> Value<'a> {
    change(cx, text, Case::Upper, locale)
}

/// The form that citext compares: `lower` of the text, or of each item of an array.
pub fn fold_case<'a>(cx: &'a Context, text: Value<'a>, locale: Locale) -> Value<'a> {
    strict(cx, [text], |[text]| match text {
        Value::Array(array) => array.map(cx, |item| lower(cx, item, locale)),
        _ => lower(cx, text, locale),
    })
}

/// `initcap`.
pub fn initcap<'a>(cx: &'a Context, text: Value<'a>, locale: Locale) -> Value<'a> {
    strict(cx, [text], |[text]| {
        let Value::Text(text) = text else {
            return PRESENT;
        };
        // ICU has its own word boundaries, and in Dutch capitalizes both letters of "ij".
        let is_plain = |word: &str| {
            word.bytes().all(|byte| byte.is_ascii_alphabetic())
                && !word.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("ij"))
        };
        if locale != Locale::C && !text.split([' ', '-']).all(is_plain) {
            return PRESENT;
        }
        recase(cx, text, locale, |before| match before {
            Some(before) if before.is_ascii_alphanumeric() => Case::Lower,
            _ => Case::Upper,
        })
    })
}

impl<'a> Cased<'a> {
    pub(crate) fn relate(self, other: Value<'_>, locale: Locale) -> Order {
        let may_be_equal = match other {
            Value::Unsure(Unsure::Cased(other))
                if (self.source, self.case) == (other.source, other.case) =>
            {
                return Order::EQUAL;
            }
            _ if locale == Locale::Nondeterministic => true,
            Value::Unsure(Unsure::Cased(other)) => caseless(self.source).eq(caseless(other.source)),
            Value::Text(text) => self.may_be(text),
            _ => true,
        };
        if may_be_equal { Order::ANY } else { Order::UNEQUAL }
    }

    /// Trims the source text, if `characters` is a short list of ASCII white space. Trimming those
    /// gives the same result before the case conversion as after it.
    pub(super) fn trim(
        self,
        cx: &'a Context,
        characters: &str,
        trim: impl Fn(&'a str) -> &'a str,
    ) -> Option<Value<'a>> {
        // Other characters, such as apostrophes, affect the case of an adjacent sigma.
        let commutes =
            characters.len() <= 64 && characters.chars().all(|c| c.is_ascii_whitespace());
        commutes.then(|| self.case.of_unknown_letters(cx, trim(self.source)))
    }

    fn may_be(self, text: &str) -> bool {
        let is_changed = |character: char| self.case.of_ascii(character) == character;
        let mut remaining = text.chars();
        let mut sure_letters = (self.source.chars())
            .filter(|letter| letter.is_ascii_alphabetic() && !matches!(letter, 'i' | 'I'))
            .map(|letter| self.case.of_ascii(letter));
        text.chars().all(is_changed)
            && caseless(self.source).eq(caseless(text))
            && sure_letters.all(|letter| remaining.any(|character| character == letter))
            && !(text.is_ascii() && self.source.chars().any(|c| self.case.stays_outside_ascii(c)))
    }
}

impl Case {
    fn of_ascii(self, character: char) -> char {
        match self {
            Self::Lower => character.to_ascii_lowercase(),
            Self::Upper => character.to_ascii_uppercase(),
        }
    }

    fn in_turkish(self, character: char) -> char {
        match (self, character) {
            (Self::Lower, 'I') => 'ı',
            (Self::Upper, 'i') => 'İ',
            (Self::Lower | Self::Upper, _) => self.of_ascii(character),
        }
    }

    fn of_unknown_letters<'a>(self, cx: &'a Context, text: &'a str) -> Value<'a> {
        Value::Unsure(Unsure::Cased(Cased { source: cx.arena.alloc(text), case: self }))
    }

    /// Whether the converted character is sure to be non-ASCII. It is not always: the Kelvin sign
    /// lowercases to `k`, `ß` uppercases to `SS`, and some locales drop a combining mark.
    fn stays_outside_ascii(self, character: char) -> bool {
        !matches!(character, '\u{300}'..='\u{36f}')
            && match self {
                Self::Lower => character.to_lowercase().all(|mapped| !mapped.is_ascii()),
                Self::Upper => character.to_uppercase().all(|mapped| !mapped.is_ascii()),
            }
    }
}

fn change<'a>(cx: &'a Context, text: Value<'a>, case: Case, locale: Locale) -> Value<'a> {
    strict(cx, [text], |[value]| match value {
        Value::Text(text) if locale != Locale::C && !text.is_ascii() => {
            case.of_unknown_letters(cx, text)
        }
        Value::Text(text)
            if text.chars().all(|character| case.of_ascii(character) == character) =>
        {
            value
        }
        Value::Text(text) => recase(cx, text, locale, |_| case),
        _ => PRESENT,
    })
}

/// Gives each ASCII letter the case that `case` picks from the character before it.
fn recase<'a>(
    cx: &'a Context,
    text: &str,
    locale: Locale,
    case: impl Fn(Option<char>) -> Case,
) -> Value<'a> {
    let with = |convert: fn(Case, char) -> char| {
        let mut before = None;
        let changed =
            text.chars().map(|character| convert(case(before.replace(character)), character));
        Value::Text(cx.keep_text(&changed.collect::<String>()))
    };
    match locale {
        Locale::Unknown | Locale::Nondeterministic if text.contains(['i', 'I']) => {
            one_of(cx, &[with(Case::of_ascii), with(Case::in_turkish)])
        }
        Locale::Unknown
        | Locale::Nondeterministic
        | Locale::NotTurkish
        | Locale::CodePoint
        | Locale::C => with(Case::of_ascii),
    }
}

/// The ASCII characters other than letters, which no case conversion changes.
fn caseless(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().filter(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
}
