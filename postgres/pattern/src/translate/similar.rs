//! Parses `SIMILAR TO` patterns, by way of the regex that PostgreSQL rewrites them to.

use super::{
    Feature, Invalid, Source, Unsupported,
    locale::Certainty,
    node::{Direction, Node},
    regex,
};

/// How a server finds the end of a bracket expression, inside which `%` and `_` are ordinary. This
/// changed twice in minor releases of every supported version.
#[derive(Clone, Copy, PartialEq)]
enum Release {
    /// At the first `]`.
    Early,
    /// By counting brackets, with no regard for escaped members.
    Interim,
    /// By counting brackets.
    Current,
}

pub(super) fn parse(
    source: &Source,
    escape: Option<char>,
    certainty: Certainty,
) -> Result<Node, Unsupported> {
    let mut regexes = vec![rewrite(&source.text, escape, Release::Current)?];
    for release in [Release::Interim, Release::Early] {
        regexes.extend(
            rewrite(&source.text, escape, release).ok().filter(|regex| !regexes.contains(regex)),
        );
    }
    let mut variants = Vec::new();
    for regex in &regexes {
        match regex::parse(regex, source, certainty) {
            Ok(node) => variants.push(node),
            // If an older server raises an error, it stores no row that we could wrongly refuse.
            Err(Unsupported::Invalid(_)) if !variants.is_empty() => {}
            Err(unsupported) => return Err(unsupported),
        }
    }
    if variants.len() == 1 {
        return Ok(Node::choice(variants));
    }
    if variants.iter().any(Node::has_back_reference) {
        return Err(Unsupported::Feature(Feature::BackReference));
    }
    Ok(match certainty {
        Certainty::Possible => Node::choice(variants),
        Certainty::Sure => {
            let found = |node| {
                Node::look(Direction::Ahead, false, Node::sequence([Node::anything(), node]))
            };
            Node::sequence([Node::Start].into_iter().chain(variants.into_iter().map(found)))
        }
    })
}

fn rewrite(text: &str, escape: Option<char>, release: Release) -> Result<String, Invalid> {
    let mut regex = String::from("^(?:");
    let mut separators = ["){1,1}?(", "){1,1}(?:"].into_iter();
    let mut brackets = Brackets::default();
    let mut escaped = false;
    for character in text.chars() {
        // Under a multibyte escape, the server does not count multibyte characters as members.
        let is_counted = character.is_ascii() || escape.is_none_or(|escape| escape.is_ascii());
        if std::mem::take(&mut escaped) {
            if character == '"' && brackets.depth == 0 {
                regex.push_str(separators.next().ok_or(Invalid::Separators)?);
            } else {
                regex.extend(['\\', character]);
                if is_counted && release == Release::Current {
                    brackets.opening = 0;
                }
            }
        } else if Some(character) == escape {
            escaped = true;
        } else if brackets.depth > 0 {
            regex.extend((character == '\\').then_some('\\').into_iter().chain([character]));
            if is_counted {
                brackets.pass(character, release);
            }
        } else {
            match character {
                '%' => regex.push_str(".*"),
                '_' => regex.push('.'),
                '(' => regex.push_str("(?:"),
                '\\' | '.' | '^' | '$' => regex.extend(['\\', character]),
                _ => regex.push(character),
            }
            if character == '[' {
                brackets = Brackets { depth: 1, opening: 2 };
            }
        }
    }
    Ok(regex + ")$")
}

#[derive(Default)]
struct Brackets {
    depth: usize,
    /// 2 right after the `[`, 1 after its `^`, then 0. While it is not 0, a `]` is a member rather
    /// than the closing bracket.
    opening: u8,
}

impl Brackets {
    fn pass(&mut self, character: char, release: Release) {
        match character {
            ']' if release == Release::Early || self.opening == 0 => self.depth -= 1,
            '[' if release != Release::Early => *self = Self { depth: self.depth + 1, opening: 0 },
            '^' => self.opening = self.opening.saturating_sub(1),
            _ => self.opening = 0,
        }
    }
}
