//! Parses a rule in the wording that `explain` prints. Names and types are not checked here.

mod cursor;

use std::ops::Range;

use checks_model::{Comparison, Unit};

use self::cursor::Cursor;

pub(super) enum Sentence {
    Must {
        column: Phrase,
        negated: bool,
        assertion: Assertion,
        /// The span of the words after `must`.
        span: Range<usize>,
    },
    /// The columns in key order: those after `within` come first.
    Unique(Vec<Phrase>),
    References {
        columns: Vec<Phrase>,
        table: Phrase,
        /// Empty for the table's primary key.
        key: Vec<Phrase>,
    },
    /// "exactly one of a and b must be present".
    OnePresent(Comparison, Vec<Phrase>),
}

pub(super) enum Assertion {
    Present,
    Absent,
    Empty,
    Length(Comparison, u32, Unit),
    OneOf {
        values: Vec<Phrase>,
        ignore_case: bool,
    },
    Compare {
        comparison: Comparison,
        is_temporal: bool,
        with: Phrase,
    },
    /// `equal to`. Unlike a bare `be`, it may be followed by a column.
    EqualTo(Phrase),
    Regex {
        pattern: Phrase,
        whole: bool,
        ignore_case: bool,
    },
    Like {
        pattern: String,
        ignore_case: bool,
    },
}

/// A name or a value, without its quotes.
#[derive(Clone)]
pub(super) struct Phrase {
    pub text: String,
    pub quotes: Quotes,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quotes {
    None,
    /// Single or double quotes: a text value, or a name where only a name is allowed.
    Text,
    /// Backticks, which always hold a name.
    Name,
}

pub(super) struct ParseError {
    pub expected: &'static str,
    pub span: Range<usize>,
}

const AMOUNTS: [(&str, Comparison); 3] =
    [("at least", Comparison::Ge), ("at most", Comparison::Le), ("exactly", Comparison::Eq)];

/// Each phrase with its comparison, and whether it applies only to dates and times.
const COMPARISONS: [(&str, (Comparison, bool)); 8] = [
    ("at least", (Comparison::Ge, false)),
    ("at most", (Comparison::Le, false)),
    ("greater than", (Comparison::Gt, false)),
    ("less than", (Comparison::Lt, false)),
    ("before", (Comparison::Lt, true)),
    ("after", (Comparison::Gt, true)),
    ("no later than", (Comparison::Le, true)),
    ("no earlier than", (Comparison::Ge, true)),
];

/// Each phrase with the LIKE wildcards that go before and after its text.
const AFFIXES: [(&str, (&str, &str)); 3] =
    [("start with", ("", "%")), ("end with", ("%", "")), ("contain", ("%", "%"))];

/// `columns` are the table's column names, so that one which contains a keyword needs no quotes.
pub(super) fn parse(text: &str, columns: &[&str]) -> Result<Sentence, ParseError> {
    let mut cursor = Cursor::new(text, columns);
    let sentence = sentence(&mut cursor)?;
    cursor.end()?;
    Ok(sentence)
}

fn sentence(cursor: &mut Cursor<'_>) -> Result<Sentence, ParseError> {
    for (amount, comparison) in AMOUNTS {
        if cursor.take(&format!("{amount} one of")) {
            let columns = cursor.names()?;
            cursor.expect("must be present", "`must be present`")?;
            return Ok(Sentence::OnePresent(comparison, columns));
        }
    }
    let columns = cursor.names()?;
    if cursor.take("references") || cursor.take("reference") {
        let table = cursor.table()?;
        let mut key = Vec::new();
        if cursor.take("(") {
            key = cursor.names()?;
            cursor.expect(")", "`)`")?;
        }
        return Ok(Sentence::References { columns, table, key });
    }
    cursor.expect("must", "`must` or `references`")?;
    if cursor.take("be unique") {
        let scope = if cursor.take("within") { cursor.names()? } else { Vec::new() };
        return Ok(Sentence::Unique([scope, columns].concat()));
    }
    let Ok([column]) = <[Phrase; 1]>::try_from(columns) else {
        return Err(cursor.error_expecting("`be unique`, since other rules are about one column"));
    };
    let start = cursor.position();
    let negated = cursor.take("not");
    let assertion = assertion(cursor)?;
    Ok(Sentence::Must { column, negated, assertion, span: cursor.since(start) })
}

fn assertion(cursor: &mut Cursor<'_>) -> Result<Assertion, ParseError> {
    if cursor.take("be") {
        return assertion_after_be(cursor);
    }
    if cursor.take("have length") {
        let comparison = cursor.choose(&AMOUNTS);
        let comparison = comparison
            .ok_or_else(|| cursor.error_expecting("`at least`, `at most` or `exactly`"))?;
        return Ok(Assertion::Length(comparison, cursor.count()?, Unit::Characters));
    }
    if let Some(whole) =
        cursor.choose(&[("match pattern", true), ("contain a match of pattern", false)])
    {
        let pattern = cursor.pattern()?;
        return Ok(Assertion::Regex { pattern, whole, ignore_case: ignoring_case(cursor) });
    }
    let pattern = if cursor.take("have the form") {
        cursor.string()?.text
    } else if let Some((before, after)) = cursor.choose(&AFFIXES) {
        let text = cursor.string()?.text;
        let plain = text.replace('\\', "\\\\").replace('%', "\\%").replace('_', "\\_");
        format!("{before}{plain}{after}")
    } else {
        return Err(cursor.error_expecting(
            "`be`, `have length`, `match pattern`, `start with`, `end with` or `contain`",
        ));
    };
    Ok(Assertion::Like { pattern, ignore_case: ignoring_case(cursor) })
}

/// Parses what follows `be`.
fn assertion_after_be(cursor: &mut Cursor<'_>) -> Result<Assertion, ParseError> {
    if cursor.take("present") {
        return Ok(Assertion::Present);
    }
    if cursor.take("absent") {
        return Ok(Assertion::Absent);
    }
    if cursor.take("empty") {
        return Ok(Assertion::Empty);
    }
    let mut ahead = cursor.clone();
    if let Some(comparison) = ahead.choose(&AMOUNTS)
        && let Ok(limit) = ahead.count()
        && (ahead.take("bytes long") || ahead.take("byte long"))
    {
        *cursor = ahead;
        return Ok(Assertion::Length(comparison, limit, Unit::Bytes));
    }
    if let Some((comparison, is_temporal)) = cursor.choose(&COMPARISONS) {
        return Ok(Assertion::Compare { comparison, is_temporal, with: cursor.operand()? });
    }
    if cursor.take("equal to") {
        return Ok(Assertion::EqualTo(cursor.operand()?));
    }
    let values = if cursor.take("one of") {
        cursor.list()?
    } else if cursor.is_at_value() {
        vec![cursor.operand()?]
    } else {
        return Err(cursor.error_expecting(
            "`present`, `unique`, `one of`, a comparison such as `at least` or `before`, or a value",
        ));
    };
    Ok(Assertion::OneOf { values, ignore_case: ignoring_case(cursor) })
}

fn ignoring_case(cursor: &mut Cursor<'_>) -> bool {
    cursor.take(", ignoring case") || cursor.take("ignoring case")
}
