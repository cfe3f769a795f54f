//! A rule in the words that `explain` prints, read but not yet held to any column's type.

mod cursor;

use std::ops::Range;

use checks_model::{Comparison, Unit};
use cursor::Cursor;

pub(super) enum Sentence {
    Must {
        column: Phrase,
        negated: bool,
        assertion: Assertion,
        /// Of the words after `must`.
        span: Range<usize>,
    },
    /// In the key's order, which has the columns after `within` first.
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
        how: Comparison,
        in_time: bool,
        with: Phrase,
    },
    /// `equal to`, which is how a column is told from a value.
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
    /// Text, or a name where only a name can be.
    Text,
    /// Backticks, which always hold a name.
    Name,
}

pub(super) struct Misread {
    pub expected: &'static str,
    pub span: Range<usize>,
}

const AMOUNTS: [(&str, Comparison); 3] =
    [("at least", Comparison::Ge), ("at most", Comparison::Le), ("exactly", Comparison::Eq)];

/// Each with whether it is said of times.
const ORDERS: [(&str, (Comparison, bool)); 8] = [
    ("at least", (Comparison::Ge, false)),
    ("at most", (Comparison::Le, false)),
    ("greater than", (Comparison::Gt, false)),
    ("less than", (Comparison::Lt, false)),
    ("before", (Comparison::Lt, true)),
    ("after", (Comparison::Gt, true)),
    ("no later than", (Comparison::Le, true)),
    ("no earlier than", (Comparison::Ge, true)),
];

/// Each with the LIKE wildcards before and after its text.
const AFFIXES: [(&str, (&str, &str)); 3] =
    [("start with", ("", "%")), ("end with", ("%", "")), ("contain", ("%", "%"))];

/// `columns` are the table's, so that one whose name holds a word of the grammar needs no quotes.
pub(super) fn parse(text: &str, columns: &[&str]) -> Result<Sentence, Misread> {
    let mut cursor = Cursor::new(text, columns);
    let sentence = sentence(&mut cursor)?;
    cursor.end()?;
    Ok(sentence)
}

fn sentence(cursor: &mut Cursor<'_>) -> Result<Sentence, Misread> {
    for (amount, how) in AMOUNTS {
        if cursor.take(&format!("{amount} one of")) {
            let columns = cursor.names()?;
            cursor.expect("must be present", "`must be present`")?;
            return Ok(Sentence::OnePresent(how, columns));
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
        return Err(cursor.misread("`be unique`, since other rules are about one column"));
    };
    let start = cursor.position();
    let negated = cursor.take("not");
    let assertion = assertion(cursor)?;
    Ok(Sentence::Must { column, negated, assertion, span: cursor.since(start) })
}

fn assertion(cursor: &mut Cursor<'_>) -> Result<Assertion, Misread> {
    if cursor.take("be") {
        return state(cursor);
    }
    if cursor.take("have length") {
        let how = cursor.choose(&AMOUNTS);
        let how = how.ok_or_else(|| cursor.misread("`at least`, `at most` or `exactly`"))?;
        return Ok(Assertion::Length(how, cursor.count()?, Unit::Characters));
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
        return Err(cursor.misread(
            "`be`, `have length`, `match pattern`, `start with`, `end with` or `contain`",
        ));
    };
    Ok(Assertion::Like { pattern, ignore_case: ignoring_case(cursor) })
}

/// What follows `be`.
fn state(cursor: &mut Cursor<'_>) -> Result<Assertion, Misread> {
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
    if let Some(how) = ahead.choose(&AMOUNTS)
        && let Ok(limit) = ahead.count()
        && (ahead.take("bytes long") || ahead.take("byte long"))
    {
        *cursor = ahead;
        return Ok(Assertion::Length(how, limit, Unit::Bytes));
    }
    if let Some((how, in_time)) = cursor.choose(&ORDERS) {
        return Ok(Assertion::Compare { how, in_time, with: cursor.operand()? });
    }
    if cursor.take("equal to") {
        return Ok(Assertion::EqualTo(cursor.operand()?));
    }
    let values = if cursor.take("one of") {
        cursor.list()?
    } else if cursor.is_at_value() {
        vec![cursor.operand()?]
    } else {
        return Err(cursor.misread(
            "`present`, `unique`, `one of`, a comparison such as `at least` or `before`, or a value",
        ));
    };
    Ok(Assertion::OneOf { values, ignore_case: ignoring_case(cursor) })
}

fn ignoring_case(cursor: &mut Cursor<'_>) -> bool {
    cursor.take(", ignoring case") || cursor.take("ignoring case")
}
