//! A row, and what PostgreSQL made of it.

use std::collections::BTreeMap;
use std::rc::Rc;

use checks_model::QualifiedName;

#[derive(Clone, Debug)]
pub struct Trial {
    pub subject: Rc<Subject>,
    pub write: Write,
    pub row: Row,
    pub standard: Standard,
    pub postgres: Verdict,
}

#[derive(Debug)]
pub struct Subject {
    pub suite: Suite,
    pub table: QualifiedName,
    /// The SQL that made it, if that is in no file.
    pub definition: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suite {
    Conformance,
    Traps,
    Expressions,
    Regexes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Write {
    Insert,
    Update,
    Partial,
}

pub type Row = BTreeMap<String, Cell>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    Null,
    /// As a literal.
    Text(String),
    /// As a member for `json_to_record`.
    Json(String),
}

/// What is asked of a row that PostgreSQL refuses. One that it stores must always pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// It is refused too.
    Exact,
    /// It is refused, or said to be undecided.
    MayDefer,
    /// It may pass.
    MayMiss,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Stored,
    Refused(Refusal),
    /// No way to store it was found.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Refusal {
    pub sqlstate: String,
    pub constraint: Option<String>,
}

/// A row that is yet to be inserted.
pub struct Attempt {
    pub subject: Rc<Subject>,
    pub row: Row,
    pub standard: Standard,
}

/// Each row whole, less one column, as one column and as none, as partial rows. Every row that PostgreSQL
/// stored is a completion of its parts, so none of those may be refused.
pub fn parts_of(inserts: &[Trial]) -> Vec<Trial> {
    let mut parts = BTreeMap::new();
    for insert in inserts {
        let split = |name: &String| {
            let (one, rest): (Row, Row) =
                (insert.row.clone().into_iter()).partition(|(column, _)| column == name);
            [one, rest]
        };
        let rows = insert.row.keys().flat_map(split);
        for row in rows.chain([insert.row.clone(), Row::new()]) {
            let part = parts.entry((&insert.subject.table, row.clone())).or_insert_with(|| Trial {
                subject: Rc::clone(&insert.subject),
                write: Write::Partial,
                row,
                standard: Standard::MayMiss,
                postgres: Verdict::Open,
            });
            if insert.postgres == Verdict::Stored {
                part.postgres = Verdict::Stored;
            }
        }
    }
    parts.into_values().collect()
}
