//! Matches with a deterministic automaton, in the layout that [`crate::Pattern::automaton`] describes.

use std::borrow::Cow;

/// The byte that encodes class 0 and state 0, chosen so that most tables are printable.
pub(crate) const ZERO: u8 = b'0';
/// The start state. The states below it are sinks: no transition leaves them.
pub(crate) const START: usize = 3;

#[derive(Debug)]
pub(crate) struct Dfa {
    /// Where each ASCII character's class begins in `transitions`.
    ascii_offsets: [u16; 128],
    /// How many of `cuts` are ASCII.
    ascii_cuts: usize,
    cuts: Cow<'static, str>,
    classes: Cow<'static, [u8]>,
    transitions: Cow<'static, [u8]>,
    verdicts: Cow<'static, [u8]>,
}

impl Dfa {
    pub(crate) const fn borrowed(
        cuts: &'static str,
        classes: &'static [u8],
        transitions: &'static [u8],
        verdicts: &'static [u8],
    ) -> Self {
        let (ascii_offsets, ascii_cuts) = index_ascii(cuts.as_bytes(), classes, verdicts.len());
        Self {
            ascii_offsets,
            ascii_cuts,
            cuts: Cow::Borrowed(cuts),
            classes: Cow::Borrowed(classes),
            transitions: Cow::Borrowed(transitions),
            verdicts: Cow::Borrowed(verdicts),
        }
    }

    #[cfg(feature = "translate")]
    pub(crate) fn owned(cuts: &str, classes: &[u8], transitions: &[u8], verdicts: &[u8]) -> Self {
        let (ascii_offsets, ascii_cuts) = index_ascii(cuts.as_bytes(), classes, verdicts.len());
        Self {
            ascii_offsets,
            ascii_cuts,
            cuts: cuts.to_owned().into(),
            classes: classes.to_vec().into(),
            transitions: transitions.to_vec().into(),
            verdicts: verdicts.to_vec().into(),
        }
    }

    #[inline]
    pub(crate) fn is_match(&self, text: &str) -> Option<bool> {
        let transitions = &*self.transitions;
        let mut state = START;
        for (at, &byte) in text.as_bytes().iter().enumerate() {
            let Some(&offset) = self.ascii_offsets.get(usize::from(byte)) else {
                return self.resume(state, text.get(at..)?);
            };
            state = number(*transitions.get(usize::from(offset) + state)?);
            if state < START {
                break;
            }
        }
        self.verdict(state)
    }

    /// Continues the match from the first non-ASCII character, one character at a time.
    #[inline(never)]
    fn resume(&self, mut state: usize, text: &str) -> Option<bool> {
        let wide_cuts = self.cuts.get(self.ascii_cuts..)?;
        for character in text.chars() {
            let offset = if let Some(&offset) = self.ascii_offsets.get(character as usize) {
                usize::from(offset)
            } else {
                let passed = wide_cuts.chars().take_while(|&cut| cut <= character).count();
                number(*self.classes.get(self.ascii_cuts + passed)?) * self.verdicts.len()
            };
            state = number(*self.transitions.get(offset + state)?);
            if state < START {
                break;
            }
        }
        self.verdict(state)
    }

    #[inline]
    fn verdict(&self, state: usize) -> Option<bool> {
        let verdict = *self.verdicts.get(state)?;
        (verdict != b'?').then_some(verdict == b'y')
    }
}

const fn index_ascii(cuts: &[u8], classes: &[u8], states: usize) -> ([u16; 128], usize) {
    // With a malformed table these offsets are out of bounds, so the match is undecided.
    let mut offsets = [u16::MAX; 128];
    let (mut byte, mut span) = (0, 0);
    while byte < offsets.len() {
        if span < cuts.len() && cuts[span] as usize == byte {
            span += 1;
        }
        if span < classes.len() && states <= 256 {
            offsets[byte] = (number(classes[span]) * states) as u16;
        }
        byte += 1;
    }
    (offsets, span)
}

#[inline]
const fn number(byte: u8) -> usize {
    byte.wrapping_sub(ZERO) as usize
}
