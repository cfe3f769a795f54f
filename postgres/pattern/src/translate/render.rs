//! Renders a pattern's tree as a regex for another engine.

use super::{
    char_set::CharSet,
    node::{Direction, Node},
};

/// Renders `node` in the syntax of the `regex` and `fancy-regex` crates.
pub(super) fn rust(node: &Node) -> String {
    RegexWriter::write(node, Dialect::Rust)
}

/// Renders `node` in the syntax of ECMA-262 with the `u` flag. Returns `None` if it needs a
/// back-reference or a variable-length lookbehind, which JSON Schema validators often lack.
pub(super) fn ecma(node: &Node) -> Option<String> {
    let is_exotic = |node: &Node| {
        matches!(node, Node::BackReference { .. })
            || matches!(node, Node::Look { direction: Direction::Behind, body, .. } if body.width().is_none())
    };
    (!node.any(&is_exotic)).then(|| RegexWriter::write(node, Dialect::Ecma))
}

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Rust,
    Ecma,
}

struct RegexWriter {
    dialect: Dialect,
    text: String,
    /// The tree's number of each capturing group written so far. The output renumbers them from 1.
    captures: Vec<usize>,
}

impl RegexWriter {
    fn write(node: &Node, dialect: Dialect) -> String {
        let mut writer = Self { dialect, text: String::new(), captures: Vec::new() };
        writer.node(node);
        writer.text
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Set(set) => self.set(set),
            Node::Start => self.text.push('^'),
            Node::End => self.text.push('$'),
            Node::Sequence(parts) => {
                for part in parts {
                    self.operand(part, matches!(part, Node::Choice(_)));
                }
            }
            Node::Choice(branches) if branches.is_empty() => self.set(&CharSet::default()),
            Node::Choice(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    self.text.extend((index > 0).then_some('|'));
                    self.node(branch);
                }
            }
            Node::Repeat { body, min, max } => {
                self.operand(body, !matches!(**body, Node::Set(_)));
                self.text.push_str(&quantifier(*min, *max));
            }
            Node::Look { direction, negated, body } => {
                let opening = match (direction, negated) {
                    (Direction::Ahead, false) => "(?=",
                    (Direction::Ahead, true) => "(?!",
                    (Direction::Behind, false) => "(?<=",
                    (Direction::Behind, true) => "(?<!",
                };
                self.group(opening, body);
            }
            Node::Capture { group, body } => {
                self.captures.push(*group);
                self.group("(", body);
            }
            Node::BackReference { group, ignore_case } => {
                let number = 1 + self.captures.iter().take_while(|opened| *opened != group).count();
                let flag = if *ignore_case { "i" } else { "" };
                self.text.push_str(&format!("(?{flag}:\\{number})"));
            }
        }
    }

    fn operand(&mut self, node: &Node, needs_group: bool) {
        match (needs_group, self.dialect) {
            (false, _) => self.node(node),
            (true, Dialect::Rust) => self.group("(?:", node),
            (true, Dialect::Ecma) => self.group("(", node),
        }
    }

    fn group(&mut self, opening: &str, body: &Node) {
        self.text.push_str(opening);
        self.node(body);
        self.text.push(')');
    }

    fn set(&mut self, set: &CharSet) {
        let ranges: Vec<_> = set.ranges().collect();
        match (ranges.as_slice(), self.dialect) {
            ([], Dialect::Rust) => self.text.push_str(r"[^\x00-\u{10FFFF}]"),
            ([], Dialect::Ecma) => self.text.push_str(r"[^\s\S]"),
            ([('\0', char::MAX)], Dialect::Rust) => self.text.push_str("(?s:.)"),
            ([('\0', char::MAX)], Dialect::Ecma) => self.text.push_str(r"[\s\S]"),
            (&[(first, last)], _) if first == last => self.character(first, r"\^$.|?*+()[]{}"),
            ([('\0', _), .., (_, char::MAX)], _) => {
                self.bracket("[^", set.complement().ranges().collect())
            }
            _ => self.bracket("[", ranges),
        }
    }

    /// Writes members in the order that people write them: letters, digits, others, then a dash.
    fn bracket(&mut self, opening: &str, ranges: Vec<(char, char)>) {
        let mut ranges: Vec<_> = ranges.into_iter().flat_map(familiar_ranges).collect();
        ranges.sort_by_key(|range| match range {
            ('a'..='z', _) => 0,
            ('A'..='Z', _) => 1,
            ('0'..='9', _) => 2,
            ('-', '-') => 4,
            _ => 3,
        });
        self.text.push_str(opening);
        for (first, last) in ranges {
            self.character(first, if first == last { r"\^[]" } else { r"\^[]-" });
            if first != last {
                self.text.extend((u32::from(last) > u32::from(first) + 1).then_some('-'));
                self.character(last, r"\^[]-");
            }
        }
        self.text.push(']');
    }

    fn character(&mut self, character: char, special: &str) {
        let code = u32::from(character);
        self.text.push_str(&match character {
            _ if special.contains(character) => format!("\\{character}"),
            ' '..='~' => character.to_string(),
            '\t' | '\n' | '\r' => character.escape_default().to_string(),
            '\0'..='\u{FF}' => format!("\\x{code:02X}"),
            '\u{100}'..='\u{FFFF}' => format!("\\u{code:04X}"),
            _ => format!("\\u{{{code:X}}}"),
        });
    }
}

/// Splits up to four adjacent characters off `a-z`, `A-Z` or `0-9`. For example, `CharSet` merges
/// `0-9:` into `0-:`, and this restores it.
fn familiar_ranges((first, last): (char, char)) -> Vec<(char, char)> {
    for (start, end) in [('a', 'z'), ('A', 'Z'), ('0', '9')] {
        let neighbours = (first..start).chain((end..=last).skip(1));
        if first <= start && end <= last && neighbours.clone().nth(4).is_none() {
            return neighbours.map(|c| (c, c)).chain([(start, end)]).collect();
        }
    }
    vec![(first, last)]
}

fn quantifier(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if min == max => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}
