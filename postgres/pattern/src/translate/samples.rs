//! Generates sample texts that match a pattern, and near misses that do not.

use std::collections::HashMap;

use fastrand::Rng;

use super::{Translation, char_set::CharSet, node::Node};

/// Generation only approximates lookaround, so a text with the wrong verdict is generated again, up
/// to this many times in all.
const ATTEMPTS: usize = 12;
/// Once a text is longer than this, no optional repetition is added and the text is not retried.
const LONG_TEXT: usize = 2_000;
const EDGE_CASES: [char; 20] = [
    'a', 'z', 'A', 'I', 'i', '0', '9', '_', '-', '.', ' ', '\n', '\t', '\\', '%', '$', 'é', 'İ',
    '٣', '😀',
];

pub(super) fn generate(translation: &Translation, seed: u64, count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let mut sample = |should_match: bool| {
        let mut text = String::new();
        for _ in 0..ATTEMPTS {
            let language = if rng.u8(..4) == 0 { &translation.possible } else { &translation.sure };
            let mut generator =
                Generator { rng: &mut rng, text: Vec::new(), captures: HashMap::new() };
            generator.node(language);
            if !should_match || generator.rng.u8(..4) == 0 {
                generator.mutate();
            }
            text = generator.text.into_iter().filter(|&c| c != '\0').collect();
            if text.len() > LONG_TEXT
                || translation.pattern().is_match(&text) != Some(!should_match)
            {
                break;
            }
        }
        text
    };
    (0..count).map(|index| sample(index % 2 == 0)).collect()
}

struct Generator<'a> {
    rng: &'a mut Rng,
    text: Vec<char>,
    captures: HashMap<usize, Vec<char>>,
}

impl Generator<'_> {
    fn node(&mut self, node: &Node) {
        match node {
            Node::Set(set) => {
                let member = self.member(set);
                self.text.extend(member);
            }
            Node::Start | Node::End => {}
            Node::Sequence(parts) => parts.iter().for_each(|part| self.node(part)),
            Node::Choice(branches) => {
                if let Some(branch) = self.rng.choice(branches) {
                    self.node(branch);
                }
            }
            Node::Repeat { body, min, max } => {
                let most = max.unwrap_or(min + 8);
                let count = match self.rng.u8(..4) {
                    0 => *min,
                    1 => most,
                    _ => self.rng.usize(*min..=most.min(min + 3)),
                };
                for done in 0..count {
                    let length = self.text.len();
                    self.node(body);
                    // Iterations that add nothing would take exponential time in nested loops.
                    if done + 1 >= *min
                        && (self.text.len() > LONG_TEXT || self.text.len() == length)
                    {
                        break;
                    }
                }
            }
            // Emitting a lookaround's body satisfies a positive one and violates a negative one.
            Node::Look { body, .. } => {
                if self.rng.u8(..3) == 0 {
                    self.node(body);
                }
            }
            Node::Capture { group, body } => {
                let start = self.text.len();
                self.node(body);
                self.captures.insert(*group, self.text[start..].to_vec());
            }
            Node::BackReference { group, .. } => {
                if self.text.len() <= LONG_TEXT {
                    self.text.extend(self.captures.get(group).into_iter().flatten());
                }
            }
        }
    }

    fn member(&mut self, set: &CharSet) -> Option<char> {
        let (first, last) = self.rng.choice(set.ranges().collect::<Vec<_>>())?;
        let first = first.max('\u{1}').min(last);
        let printable = first.max(' ')..=last.min('~');
        Some(match self.rng.u8(..8) {
            0 => first,
            1 => last,
            2..6 if !printable.is_empty() => self.rng.char(printable),
            _ => {
                let edge_cases: Vec<_> =
                    EDGE_CASES.into_iter().filter(|&c| set.contains(c)).collect();
                self.rng.choice(edge_cases).unwrap_or_else(|| self.rng.char(first..=last))
            }
        })
    }

    /// Makes one small change, most often at an end.
    fn mutate(&mut self) {
        let unusual = EDGE_CASES[self.rng.usize(..EDGE_CASES.len())];
        let Some(last) = self.text.len().checked_sub(1) else {
            return self.text.push(unusual);
        };
        let at = [0, last, self.rng.usize(..=last)][self.rng.usize(..3)];
        let old = self.text[at];
        let beside =
            |step| char::from_u32(u32::from(old).wrapping_add_signed(step)).unwrap_or(unusual);
        match self.rng.u8(..8) {
            0 => _ = self.text.remove(at),
            1 => self.text.insert(at, old),
            2 => self.text.insert(at, unusual),
            3 => self.text.push(unusual),
            4 => self.text[at] = unusual,
            5 => self.text[at] = beside(if self.rng.bool() { 1 } else { -1 }),
            6 if old.is_ascii_lowercase() => self.text[at] = old.to_ascii_uppercase(),
            6 => self.text[at] = old.to_ascii_lowercase(),
            _ => self.text.truncate(at),
        }
    }
}
