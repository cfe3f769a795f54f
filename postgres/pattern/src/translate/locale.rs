//! Character classes and case folding: what is true in every locale, and what is true in some.

use super::{Characters, char_set::CharSet};

const DOTTED_CAPITAL_I: char = '\u{130}';
const DOTLESS_I: char = '\u{131}';
const LONG_S: char = '\u{17F}';
const KELVIN: char = '\u{212A}';

/// Which of a pattern's two languages is being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Certainty {
    /// What matches in every locale and version.
    Sure,
    /// What matches in at least one.
    Possible,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Alnum,
    Alpha,
    Ascii,
    Blank,
    Cntrl,
    Digit,
    Graph,
    Lower,
    Print,
    Punct,
    Space,
    Upper,
    Word,
    Xdigit,
}

/// The locales that the database may have, and whether to compute what matches in all of them or in
/// at least one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Locales {
    pub(super) characters: Characters,
    pub(super) certainty: Certainty,
}

impl Locales {
    /// Swaps sure and possible, for use under a negation: a character is surely outside a set
    /// exactly when it is not possibly in it.
    pub(super) fn negated(self) -> Self {
        let certainty = match self.certainty {
            Certainty::Sure => Certainty::Possible,
            Certainty::Possible => Certainty::Sure,
        };
        Self { certainty, ..self }
    }

    pub(super) fn class(self, class: Class) -> CharSet {
        let latin = |test: fn(&char) -> bool| CharSet::of(('\0'..='\u{9F}').filter(test));
        let in_c_locale = latin(match class {
            Class::Alnum => char::is_ascii_alphanumeric,
            Class::Alpha => char::is_ascii_alphabetic,
            Class::Ascii => char::is_ascii,
            Class::Blank => |c| matches!(c, ' ' | '\t'),
            Class::Cntrl => |c| c.is_control(),
            Class::Digit => char::is_ascii_digit,
            Class::Graph => char::is_ascii_graphic,
            Class::Lower => char::is_ascii_lowercase,
            Class::Print => |c| matches!(c, ' '..='~'),
            Class::Punct => char::is_ascii_punctuation,
            Class::Space => |c| matches!(c, ' ' | '\t'..='\r'),
            Class::Upper => char::is_ascii_uppercase,
            Class::Word => |c| c.is_ascii_alphanumeric() || *c == '_',
            Class::Xdigit => char::is_ascii_hexdigit,
        });
        let hard_wired =
            matches!(class, Class::Ascii | Class::Blank | Class::Cntrl | Class::Xdigit);
        if hard_wired || self.characters == Characters::Ascii {
            return in_c_locale;
        }
        // ICU differs even within ASCII: symbols are not punctuation, and separators are spaces.
        match self.certainty {
            Certainty::Sure if class == Class::Punct => {
                in_c_locale.without(CharSet::of("$+<=>^`|~".chars()))
            }
            Certainty::Sure => in_c_locale,
            Certainty::Possible => {
                let separators = CharSet::new((class == Class::Space).then_some((0x1C, 0x1F)));
                CharSet::union([in_c_locale, separators, CharSet::beyond_ascii()])
            }
        }
    }

    /// What a lone character matches in a regex that ignores case: its lower and its upper case. A
    /// title-case letter such as `ǅ` is neither.
    pub(super) fn cases_of_character(self, code: u32) -> CharSet {
        let is_title_case = |c: char| !c.to_lowercase().eq([c]) && !c.to_uppercase().eq([c]);
        if self.certainty == Certainty::Sure
            && self.characters != Characters::Ascii
            && char::from_u32(code).is_some_and(is_title_case)
        {
            return CharSet::default();
        }
        self.cases_of_range(code, code)
    }

    /// What a range matches in a regex that ignores case: its members, and both cases of each.
    pub(super) fn cases_of_range(self, first: u32, last: u32) -> CharSet {
        let range = CharSet::new([(first, last)]);
        let mut others: Vec<char> = (first..=last.min(0x7F))
            .filter_map(char::from_u32)
            .filter(|&c| self.folds_as_ascii(c))
            .flat_map(|c| [c.to_ascii_lowercase(), c.to_ascii_uppercase()])
            .collect();
        if !self.reaches_beyond_ascii() {
            return CharSet::union([range, CharSet::of(others)]);
        }
        let mut pairs =
            vec![(DOTTED_CAPITAL_I, 'i'), (DOTLESS_I, 'I'), (LONG_S, 'S'), (KELVIN, 'k')];
        if self.characters == Characters::Unknown {
            pairs.extend([('i', DOTTED_CAPITAL_I), ('I', DOTLESS_I)]);
        }
        others
            .extend(pairs.into_iter().filter(|&(from, _)| range.contains(from)).map(|(_, to)| to));
        CharSet::union([range, CharSet::of(others), wide_cases(first, last)])
    }

    /// The characters that have the same lower case as `character`, which is how `ILIKE` compares.
    pub(super) fn same_lower_case(self, character: char) -> CharSet {
        let mut same = vec![character];
        if self.folds_as_ascii(character) {
            same.extend([character.to_ascii_lowercase(), character.to_ascii_uppercase()]);
        }
        if !self.reaches_beyond_ascii() {
            // The lower case of a capital sigma depends on its neighbours.
            same.retain(|&c| c != 'Σ' || self.characters == Characters::Ascii);
            return CharSet::of(same);
        }
        match character {
            'k' | 'K' | KELVIN => same.extend(['k', 'K', KELVIN]),
            'I' | DOTLESS_I if self.characters == Characters::Unknown => {
                same.extend(['I', DOTLESS_I])
            }
            _ => {}
        }
        CharSet::union([CharSet::of(same), wide_cases(character.into(), character.into())])
    }

    pub(super) fn folds_as_ascii(self, character: char) -> bool {
        let may_be_turkish =
            self.characters == Characters::Unknown && matches!(character, 'i' | 'I');
        !may_be_turkish || self.certainty == Certainty::Possible
    }

    fn reaches_beyond_ascii(self) -> bool {
        self.certainty == Certainty::Possible && self.characters != Characters::Ascii
    }
}

/// The characters that may be another case of a range's non-ASCII letters. Case tables differ
/// between libraries and their versions, so this is every non-ASCII character if the range may have
/// such a letter.
fn wide_cases(first: u32, last: u32) -> CharSet {
    const LONGEST_SCAN: u32 = 256;
    let first = first.max(0x80);
    let has_letter = last.saturating_sub(first) > LONGEST_SCAN
        || (first..=last).filter_map(char::from_u32).any(char::is_alphabetic);
    if has_letter { CharSet::beyond_ascii() } else { CharSet::default() }
}
