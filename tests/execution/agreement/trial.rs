//! The rows that the agreement tests write, with PostgreSQL's verdict on each.

use std::collections::BTreeMap;
use std::rc::Rc;

use checks_model::QualifiedName;

/// A row, how it is written, and PostgreSQL's verdict on it.
#[derive(Clone, Debug)]
pub struct TestedRow {
    pub fixture: Rc<Fixture>,
    pub write: Write,
    pub row: Row,
    pub standard: Standard,
    pub postgres: Verdict,
}

/// The table that a row is written to.
#[derive(Debug)]
pub struct Fixture {
    pub suite: Suite,
    pub table: QualifiedName,
    /// The SQL that created the table, or empty if that SQL is in a file.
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
    /// Written as a string literal.
    Text(String),
    /// JSON text, converted by `json_to_record`.
    Json(String),
}

/// What validators must do with a row that PostgreSQL refuses. A row that it stores must always
/// pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// They must refuse the row too.
    Exact,
    /// They must refuse the row or leave it undecided.
    MayDefer,
    /// They may accept the row.
    MayMiss,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Stored,
    Refused(Refusal),
    /// No verdict is known: no write was tried, or the write matched no row.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Refusal {
    pub sqlstate: String,
    pub constraint: Option<String>,
}

/// A row that is yet to be inserted.
pub struct PendingRow {
    pub fixture: Rc<Fixture>,
    pub row: Row,
    pub standard: Standard,
}

/// Derives partial rows from each insert: the whole row, the row without each column, each column
/// alone, and the empty row. A partial row must pass if PostgreSQL stored any row that completes
/// it.
pub fn partial_rows(inserts: &[TestedRow]) -> Vec<TestedRow> {
    let mut parts = BTreeMap::new();
    for insert in inserts {
        let split = |name: &String| {
            let (one, rest): (Row, Row) =
                (insert.row.clone().into_iter()).partition(|(column, _)| column == name);
            [one, rest]
        };
        let rows = insert.row.keys().flat_map(split);
        for row in rows.chain([insert.row.clone(), Row::new()]) {
            let part =
                parts.entry((&insert.fixture.table, row.clone())).or_insert_with(|| TestedRow {
                    fixture: Rc::clone(&insert.fixture),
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
