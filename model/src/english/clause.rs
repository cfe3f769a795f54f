//! The grammar of one simple clause.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mood {
    /// "n must be even"
    Must,
    /// "n is even"
    Is,
}

pub(super) struct Clause {
    subject: String,
    verb: &'static str,
    rest: String,
    negated: bool,
}

impl Clause {
    /// `verb` is an infinitive. Unless it is "be", "have" or "match", it must conjugate by adding
    /// "s".
    pub(super) fn new(subject: String, verb: &'static str, rest: impl Into<String>) -> Self {
        Self { subject, verb, rest: rest.into(), negated: false }
    }

    pub(super) fn be(subject: String, rest: impl Into<String>) -> Self {
        Self::new(subject, "be", rest)
    }

    pub(super) fn negated(self, negated: bool) -> Self {
        Self { negated: self.negated != negated, ..self }
    }

    pub(super) fn render(&self, mood: Mood) -> String {
        let verb = match (mood, self.negated, self.verb) {
            (Mood::Must, false, verb) => format!("must {verb}"),
            (Mood::Must, true, verb) => format!("must not {verb}"),
            (Mood::Is, false, "be") => "is".to_owned(),
            (Mood::Is, true, "be") => "is not".to_owned(),
            (Mood::Is, false, "have") => "has".to_owned(),
            (Mood::Is, false, "match") => "matches".to_owned(),
            (Mood::Is, false, verb) => format!("{verb}s"),
            (Mood::Is, true, verb) => format!("does not {verb}"),
        };
        format!("{} {verb} {}", self.subject, self.rest)
    }
}
