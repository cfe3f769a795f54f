//! The description of a rule.

/// A key, or one part of a CHECK.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    /// `None` where PostgreSQL reports no name.
    pub constraint: Option<&'a str>,
    /// Places among the table's columns.
    pub columns: &'a [usize],
    pub kind: RuleKind<'a>,
    pub sentence: &'a str,
    /// The user's own words.
    pub message: Option<&'a str>,
    /// The schema and name of the domain that declares it.
    pub domain: Option<(&'a str, &'a str)>,
    /// An update through this table may reach a child table that lacks the rule.
    pub insert_only: bool,
    pub is_primary: bool,
    /// The names of its copies on partitions.
    pub aliases: &'a [&'a str],
}

pub const fn named<'a>(
    constraint: &'a str,
    columns: &'a [usize],
    kind: RuleKind<'a>,
    sentence: &'a str,
) -> Rule<'a> {
    Rule {
        constraint: Some(constraint),
        columns,
        kind,
        sentence,
        message: None,
        domain: None,
        insert_only: false,
        is_primary: false,
        aliases: &[],
    }
}

/// A partition's bounds, or a domain's NOT NULL.
pub const fn unnamed<'a>(columns: &'a [usize], kind: RuleKind<'a>, sentence: &'a str) -> Rule<'a> {
    Rule { constraint: None, ..named("", columns, kind, sentence) }
}

impl<'a> Rule<'a> {
    pub const fn message(self, message: &'a str) -> Self {
        Self { message: Some(message), ..self }
    }

    pub const fn domain(self, schema: &'a str, name: &'a str) -> Self {
        Self { domain: Some((schema, name)), ..self }
    }

    pub const fn insert_only(self) -> Self {
        Self { insert_only: true, ..self }
    }

    pub const fn primary(self) -> Self {
        Self { is_primary: true, ..self }
    }

    pub const fn aliases(self, aliases: &'a [&'a str]) -> Self {
        Self { aliases, ..self }
    }
}

/// What code from release 0.1 calls.
#[doc(hidden)]
impl<'a> Rule<'a> {
    pub const fn new(
        constraint: &'a str,
        columns: &'a [usize],
        kind: RuleKind<'a>,
        sentence: &'a str,
    ) -> Self {
        named(constraint, columns, kind, sentence)
    }

    pub const fn unnamed(columns: &'a [usize], kind: RuleKind<'a>, sentence: &'a str) -> Self {
        unnamed(columns, kind, sentence)
    }
}

/// What a rule asks, which gives a violation its code and parameters. Numbers are decimal text.
#[derive(Clone, Copy, Debug)]
pub enum RuleKind<'a> {
    TextIn(&'a [&'a str]),
    NumberIn(&'a [&'a str]),
    AtLeast(&'a str),
    GreaterThan(&'a str),
    AtMost(&'a str),
    LessThan(&'a str),
    MinLength(u32, Unit),
    MaxLength(u32, Unit),
    ExactLength(u32, Unit),
    Matches(&'a str),
    Avoids(&'a str),
    Present,
    Predicate,
    /// A part of a CHECK that only the database can judge.
    Unrecognized,
    Unique(Key),
    /// As `Unique`, where NULLs count as equal.
    UniqueWithNulls(Key),
    References {
        schema: &'a str,
        table: &'a str,
        columns: &'a [&'a str],
    },
    Exclusion,
}

/// What a length counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Unit {
    Characters,
    /// Of a text or a bytea.
    Bytes,
    /// Of an array, in all its dimensions.
    Items,
}

/// Where the values of a unique key come from.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    Columns,
    /// The table's `check` gives them.
    Computed,
    Unknown,
}

impl Unit {
    pub const fn plural(self) -> &'static str {
        match self {
            Self::Characters => "characters",
            Self::Bytes => "bytes",
            Self::Items => "items",
        }
    }
}
