//! Parses `LIKE` and `ILIKE` patterns.

use super::{
    Characters, Feature, Invalid, Source, Unsupported,
    char_set::CharSet,
    locale::{Certainty, Locales},
    node::{Direction, Node},
};

/// Letters that ICU lowercases to several characters, in Lithuanian or in most languages.
const EXPANDING: [char; 4] = ['\u{CC}', '\u{CD}', '\u{128}', '\u{130}'];
/// Letters that gain or lose a dot when they are lowercased before a combining mark.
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
    certainty: Certainty,
) -> Result<Node, Unsupported> {
    let pieces = pieces(&source.text, escape)?;
    let locales = Locales { characters: source.characters, certainty };
    let node = anchored(&pieces, |literal| {
        if source.ignore_case { locales.same_lower_case(literal) } else { CharSet::of([literal]) }
    });
    if !source.ignore_case
        || source.characters == Characters::Ascii
        || !pieces.iter().any(may_match_expansion)
    {
        return Ok(node);
    }
    // ILIKE lowercases both sides first. Where that may change a length, the match is undecided.
    if changes_length(&pieces) {
        return Err(Unsupported::Feature(Feature::LocaleCase));
    }
    let marks = CharSet::new([(FIRST_MARK.into(), char::MAX.into())]);
    let changing = Node::choice([
        Node::set(CharSet::of(EXPANDING)),
        Node::sequence([Node::set(CharSet::of(DOTTED_BEFORE_MARK)), Node::set(marks)]),
    ]);
    Ok(match certainty {
        Certainty::Possible => Node::choice([node, changing]),
        Certainty::Sure => {
            let anywhere = |node| Node::sequence([Node::anything(), node]);
            let keeps_length = Node::look(Direction::Ahead, true, anywhere(changing));
            let is_unanchored = pieces.first() == Some(&Piece::AnyText);
            Node::sequence([
                Node::Start,
                keeps_length,
                if is_unanchored { anywhere(node) } else { node },
            ])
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

/// Builds the tree for `pieces`. A `%` at either end is translated by omitting that end's anchor.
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

/// Whether a piece other than `%` can match part of the lowercase form of a letter in `EXPANDING`
/// or `DOTTED_BEFORE_MARK`. If no piece can, a change of length does not affect the match.
fn may_match_expansion(piece: &Piece) -> bool {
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
