//! Bracket expressions, such as `[^a-z[:digit:]]`.

use super::{
    cursor::Cursor,
    escape,
    lexer::Token,
    names,
    options::{Flavor, Options},
};
use crate::translate::{
    Invalid,
    char_set::CharSet,
    locale::{Class, Locales},
};

#[derive(Clone, PartialEq)]
pub(super) struct Bracket {
    negated: bool,
    members: Vec<Member>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Member {
    Character(u32),
    Range(u32, u32),
    Class { class: Class, negated: bool },
}

/// One item between the brackets, before items are combined into ranges.
#[derive(Clone, Copy, PartialEq)]
enum Item {
    Character(u32),
    Element(u32),
    Dash,
    Whole(Member),
}

impl Bracket {
    /// Reads what follows a `[`.
    pub(super) fn read(
        cursor: &mut Cursor<'_>,
        flavor: Flavor,
        groups: usize,
    ) -> Result<Self, Invalid> {
        let negated = cursor.eat("^");
        let mut items = Vec::new();
        while items.is_empty() || !cursor.eat("]") {
            items.push(item(cursor, items.is_empty(), flavor, groups)?);
        }
        Ok(Self { negated, members: members(&items)? })
    }

    pub(super) fn characters(&self, options: Options, locales: Locales) -> CharSet {
        let locales = if self.negated { locales.negated() } else { locales };
        let mut listed =
            CharSet::union(self.members.iter().map(|member| member.characters(options, locales)));
        if self.has_class_and_its_complement() {
            listed = CharSet::all();
        }
        if !self.negated {
            return listed;
        }
        listed.complement().without(CharSet::of(options.newline_stops.then_some('\n')))
    }

    /// `[\s\S]` matches every character, whichever characters the locale treats as spaces.
    fn has_class_and_its_complement(&self) -> bool {
        [Class::Digit, Class::Space, Class::Word].into_iter().any(|class| {
            [false, true]
                .into_iter()
                .all(|negated| self.members.contains(&Member::Class { class, negated }))
        })
    }
}

impl Member {
    pub(super) fn characters(self, options: Options, locales: Locales) -> CharSet {
        match self {
            Self::Character(code) if options.ignore_case => locales.cases_of_character(code),
            Self::Character(code) => CharSet::new([(code, code)]),
            Self::Range(first, last) if options.ignore_case => locales.cases_of_range(first, last),
            Self::Range(first, last) => CharSet::new([(first, last)]),
            Self::Class { class, negated: true } => locales.negated().class(class).complement(),
            Self::Class { class: Class::Lower | Class::Upper, .. } if options.ignore_case => {
                locales.class(Class::Alpha)
            }
            Self::Class { class, .. } => locales.class(class),
        }
    }
}

fn item(
    cursor: &mut Cursor<'_>,
    is_first: bool,
    flavor: Flavor,
    groups: usize,
) -> Result<Item, Invalid> {
    let name = |cursor: &mut Cursor<'_>, end| {
        cursor.until(end).map(str::to_owned).ok_or(Invalid::Brackets)
    };
    Ok(match cursor.take().ok_or(Invalid::Brackets)? {
        '-' if !is_first && cursor.peek() != Some(']') => Item::Dash,
        '[' if cursor.eat(".") => Item::Element(names::element(&name(cursor, ".]")?)?),
        '[' if cursor.eat("=") => {
            Item::Whole(Member::Character(names::element(&name(cursor, "=]")?)?))
        }
        '[' if cursor.eat(":") => Item::Whole(Member::Class {
            class: names::class(&name(cursor, ":]")?)?,
            negated: false,
        }),
        '\\' if flavor == Flavor::Advanced => {
            let token = escape::read(cursor, groups)?;
            if let Token::Character(code) = token {
                Item::Character(code)
            } else if let Token::Class { class, negated } = token {
                Item::Whole(Member::Class { class, negated })
            } else {
                return Err(Invalid::Escape);
            }
        }
        character => Item::Character(character.into()),
    })
}

fn members(items: &[Item]) -> Result<Vec<Member>, Invalid> {
    let mut members = Vec::new();
    let mut items = items.iter().copied().peekable();
    while let Some(item) = items.next() {
        members.push(match item {
            Item::Character(first) | Item::Element(first)
                if items.next_if_eq(&Item::Dash).is_some() =>
            {
                let last = match items.next() {
                    Some(Item::Character(last) | Item::Element(last)) => last,
                    Some(Item::Dash) => '-'.into(),
                    Some(Item::Whole(_)) | None => return Err(Invalid::Range),
                };
                if first > last {
                    return Err(Invalid::Range);
                }
                Member::Range(first, last)
            }
            Item::Character(code) => Member::Character(code),
            Item::Element(code) => Member::Range(code, code),
            Item::Whole(member) => member,
            Item::Dash => return Err(Invalid::Range),
        });
    }
    Ok(members)
}
