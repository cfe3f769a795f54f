//! A table's rules in English, for the descriptions of an API.

use checks_values::{Scalar, SqlError, Type};

use crate::schema::{Column, Rule, Table};
use crate::violation::{ColumnFault, column_message};

impl Table {
    /// Every rule, in the words that its violation would have. None names a table or a constraint.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// let description = checks::film::TABLE.sentences().join("; ");
    /// assert!(description.starts_with("title must be present; title must have length at most 255;"));
    /// ```
    pub fn sentences(&self) -> Vec<String> {
        self.distinct_sentences(self.columns, self.rules.iter())
    }

    /// The rules that mention a column, or `None` if the table has no column of that name.
    ///
    /// ```
    /// # mod checks { include!("../doc/checks.rs"); }
    /// let sentences = checks::film::TABLE.sentences_for("length").unwrap();
    /// assert_eq!(sentences, ["length must be at most 240"]);
    /// ```
    pub fn sentences_for(&self, column: &str) -> Option<Vec<String>> {
        Some(self.sentences_at(self.column_index(column)?))
    }

    pub(crate) fn sentences_at(&self, index: usize) -> Vec<String> {
        let rules = self.rules.iter().filter(|rule| rule.columns.contains(&index));
        self.distinct_sentences(self.columns.get(index..=index).unwrap_or_default(), rules)
    }

    pub(crate) fn column_index(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|known| known.name == column)
    }

    fn distinct_sentences<'r>(
        &self,
        columns: &[Column],
        rules: impl Iterator<Item = &'r Rule>,
    ) -> Vec<String> {
        let own = columns.iter().flat_map(column_sentences);
        let mut sentences = Vec::new();
        for sentence in own.chain(rules.map(|rule| self.client_sentence(rule))) {
            if !sentences.contains(&sentence) {
                sentences.push(sentence);
            }
        }
        sentences
    }
}

/// The sentences for a column's NOT NULL and type, limited to what a client cannot infer from the
/// field's own type.
fn column_sentences(column: &Column) -> impl Iterator<Item = String> {
    let limit = match column.item_type() {
        Type::Scalar(Scalar::Varchar(_) | Scalar::Char(_)) => Some(SqlError::TooLong),
        Type::Scalar(Scalar::Decimal(..)) => Some(SqlError::OutOfRange),
        Type::Enum(_) => Some(SqlError::UnknownLabel),
        Type::Scalar(_) | Type::Array(_) | Type::Range(_) | Type::Composite(_) | Type::Opaque => {
            None
        }
    };
    let faults = [column.is_required().then_some(ColumnFault::Null), limit.map(ColumnFault::Type)];
    faults.into_iter().flatten().map(|fault| column_message(column, fault))
}
