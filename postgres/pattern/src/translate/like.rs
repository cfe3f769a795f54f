//! Parses `LIKE` and `ILIKE` patterns.

use super::{
    Characters, Feature, Invalid, Source, Unsupported,
    char_set::CharSet,
    locale::{Bound, Locales},
    node::{Direction, Node},
};

/// Letters that ICU lowers to several characters, in Lithuanian or in most languages.
const EXPANDING: [char; 4] = ['\u{CC}', '\u{CD}', '\u{128}', '\u{130}'];
/// Letters that gain or lose a dot when they are lowered before a combining mark.
const DOTTED_BEFORE_MARK: [char; 3] = ['I', 'J', '\u{12E}'];
const FIRST_MARK: char = '\u{300}';

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    AnyText,
    AnyCharacter,
    Literal(char),
}

pub(super) fn parse(
    source: &Source,
    escape: Option<char>,
    bound: Bound,
) -> Result<Node, Unsupported> {
    let pieces = pieces(&source.text, escape)?;
    let locales = Locales { characters: source.characters, bound };
    let node = anchored(&pieces, |literal| {
        if source.ignore_case { locales.same_lower_case(literal) } else { CharSet::of([literal]) }
    });
    if !source.ignore_case
        || source.characters == Characters::Ascii
        || !pieces.iter().any(notices_dots)
    {
        return Ok(node);
    }
    // ILIKE lowers both sides first. Where that may change a length, nothing is certain.
    if changes_length(&pieces) {
        return Err(Unsupported::Feature(Feature::LocaleCase));
    }
    let marks = CharSet::new([(FIRST_MARK.into(), char::MAX.into())]);
    let changing = Node::choice([
        Node::set(CharSet::of(EXPANDING)),
        Node::sequence([Node::set(CharSet::of(DOTTED_BEFORE_MARK)), Node::set(marks)]),
    ]);
    Ok(match bound {
        Bound::Possible => Node::choice([node, changing]),
        Bound::Sure => {
            let anywhere = |node| Node::sequence([Node::anything(), node]);
            let steady = Node::look(Direction::Ahead, true, anywhere(changing));
            let floats = pieces.first() == Some(&Piece::AnyText);
            Node::sequence([Node::Start, steady, if floats { anywhere(node) } else { node }])
        }
    })
}

fn pieces(text: &str, escape: Option<char>) -> Result<Vec<Piece>, Invalid> {
    let mut pieces = Vec::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        pieces.push(match character {
            _ if Some(character) == escape => {
                Piece::Literal(characters.next().ok_or(Invalid::TrailingEscape)?)
            }
            '%' => Piece::AnyText,
            '_' => Piece::AnyCharacter,
            _ => Piece::Literal(character),
        });
    }
    pieces.dedup_by(|next, kept| *next == Piece::AnyText && *kept == Piece::AnyText);
    Ok(pieces)
}

/// A `%` at either end is spelled as the absence of an anchor.
fn anchored(pieces: &[Piece], matching: impl Fn(char) -> CharSet) -> Node {
    if pieces == [Piece::AnyText] {
        return Node::EMPTY;
    }
    let (start, pieces) = pieces
        .strip_prefix(&[Piece::AnyText])
        .map_or((Node::Start, pieces), |rest| (Node::EMPTY, rest));
    let (end, pieces) = pieces
        .strip_suffix(&[Piece::AnyText])
        .map_or((Node::End, pieces), |rest| (Node::EMPTY, rest));
    let middle = pieces.iter().map(|piece| match *piece {
        Piece::AnyText => Node::anything(),
        Piece::AnyCharacter => Node::set(CharSet::all()),
        Piece::Literal(literal) => Node::set(matching(literal)),
    });
    Node::sequence([start].into_iter().chain(middle).chain([end]))
}

/// Whether a piece can match part of what those letters are lowered to. Otherwise only `%` can.
fn notices_dots(piece: &Piece) -> bool {
    match *piece {
        Piece::AnyText => false,
        Piece::AnyCharacter => true,
        Piece::Literal(literal) => !literal.is_ascii() || matches!(literal, 'i' | 'I' | 'j' | 'J'),
    }
}

fn changes_length(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| EXPANDING.map(Piece::Literal).contains(piece))
        || pieces.windows(2).any(|pair| {
            matches!(*pair, [Piece::Literal(letter), Piece::Literal(FIRST_MARK..)] if DOTTED_BEFORE_MARK.contains(&letter))
        })
}
