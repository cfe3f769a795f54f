//! Matches the names in a database error to a table and its rules.

use checks_names::MAX_IDENTIFIER_BYTES;

use super::{DatabaseError, ErrorKind};
use crate::Violation;
use crate::schema::{Referrer, Rule, RuleKind, Table};

/// How the table that an error names relates to a described table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableMatch {
    /// The table itself, or a partition or child table that was known at build time.
    Own,
    /// The described table is partitioned, and the error's table was not known at build time.
    MaybePartition,
    /// The error names no table. A domain's error never does, and a trigger's error need not.
    Unnamed,
    Other,
}

impl DatabaseError<'_> {
    /// Whether this error is what PostgreSQL raises for a violation that validation found.
    pub(super) fn confirms(&self, kind: ErrorKind, violation: &Violation) -> bool {
        let table = violation.described_table();
        if kind.sqlstate() != violation.sqlstate() {
            return false;
        }
        match (violation.rule(), self.column) {
            _ if matches!(kind, ErrorKind::Data(_)) => true,
            (Some(rule), None) => self.names_rule(table, rule),
            (_, Some(column)) => {
                self.table_match(table) != TableMatch::Other && violation.columns() == [column]
            }
            // A generated column, or a domain's NOT NULL where the column has its own too.
            (None, None) => self.table.is_none(),
        }
    }

    pub(super) fn table_match(&self, table: &Table) -> TableMatch {
        let is_among = |names: &[(&str, &str)]| {
            names.iter().any(|(schema, name)| self.names_table(schema, name))
        };
        if self.table.is_none() {
            TableMatch::Unnamed
        } else if self.names_table(table.schema, table.name) || is_among(table.descendants) {
            TableMatch::Own
        } else if table.known_tables.is_some_and(|known| !is_among(known)) {
            TableMatch::MaybePartition
        } else {
            TableMatch::Other
        }
    }

    /// Whether the error names this rule. One error may name several rules: the parts of a CHECK,
    /// or a domain's rule on several columns.
    pub(super) fn names_rule(&self, table: &Table, rule: &Rule) -> bool {
        let table_match = self.table_match(table);
        if let Some((schema, domain)) = rule.domain {
            // The error names the column's domain, which may be derived from the rule's domain
            // rather than be that domain.
            let is_named =
                |schema: &str, domain: &str| self.data_type == Some(domain) && self.is_in(schema);
            let names_another = || {
                (table.rules.iter().filter(|other| other.constraint == self.constraint)).any(
                    |other| other.domain.is_some_and(|(schema, domain)| is_named(schema, domain)),
                )
            };
            return table_match == TableMatch::Unnamed
                && rule.constraint == self.constraint
                && (is_named(schema, domain) || !names_another());
        }
        match (table_match, self.constraint) {
            (TableMatch::Other, _) => false,
            (TableMatch::Unnamed, constraint) => {
                self.data_type.is_none() && constraint.is_some() && rule.constraint == constraint
            }
            (TableMatch::Own | TableMatch::MaybePartition, None) => rule.constraint.is_none(),
            (TableMatch::Own | TableMatch::MaybePartition, Some(name)) => {
                let is_called =
                    |rule: &Rule| rule.constraint == Some(name) || rule.aliases.contains(&name);
                is_called(rule)
                    || (self.names_partition_index(table, rule, name)
                        && !table.rules.iter().any(is_called))
            }
        }
    }

    /// The foreign key of the error's table that refers to this one.
    pub(super) fn referrer_of(&self, table: &Table) -> Option<&'static Referrer> {
        let mut keys =
            (table.referrers.iter()).filter(|key| self.names_table(key.schema, key.table));
        let named = keys.clone().find(|key| self.constraint == Some(key.constraint));
        // Each partition of this table has its own copy of the key. From PostgreSQL 18 on its name
        // is the key's with a number, and before 18 it is made from the referring columns.
        let has_copies = table.known_tables.is_some() || table.is_partition;
        let stem = self.constraint.map(|name| without_number(name).trim_end_matches('_'));
        let copied = keys.clone().find(|key| stem == Some(key.constraint));
        named.or(copied).or_else(|| keys.next().filter(|_| has_copies))
    }

    /// Whether PostgreSQL would give this name to the rule's index on the error's partition:
    /// `partition_pkey`, or `partition_columns_key` with the names truncated to fit and perhaps a
    /// numeric suffix.
    fn names_partition_index(&self, table: &Table, rule: &Rule, name: &str) -> bool {
        let (Some(partition), Some((stem, label)), Some(_)) =
            (self.table, without_number(name).rsplit_once('_'), table.known_tables)
        else {
            return false;
        };
        let is_truncated = name.len() + 4 > MAX_IDENTIFIER_BYTES;
        let is_key = matches!(rule.kind, RuleKind::Unique(_) | RuleKind::UniqueWithNulls(_));
        match label {
            "pkey" => {
                return rule.is_primary
                    && (stem == partition || (is_truncated && partition.starts_with(stem)));
            }
            "key" | "idx" if is_key && !rule.is_primary => {}
            "excl" if matches!(rule.kind, RuleKind::Exclusion) => {}
            _ => return false,
        }
        let matches_columns = |rule: &Rule| {
            let columns: Vec<&str> = (rule.columns.iter())
                .filter_map(|index| Some(table.columns.get(*index)?.name))
                .collect();
            let columns = columns.join("_");
            stem.match_indices('_').any(|(at, _)| {
                let (start, end) =
                    (stem.get(..at).unwrap_or_default(), stem.get(at + 1..).unwrap_or_default());
                (start, end) == (partition, &columns)
                    || (is_truncated && partition.starts_with(start) && columns.starts_with(end))
            })
        };
        let same_kind_rules = || {
            (table.rules.iter()).filter(|other| {
                !other.is_primary
                    && std::mem::discriminant(&other.kind) == std::mem::discriminant(&rule.kind)
            })
        };
        // An expression or an INCLUDE column puts other words than the key's columns in the name,
        // so also accept a name that matches no other rule of this kind.
        matches_columns(rule)
            || ((is_truncated || stem.starts_with(partition))
                && !same_kind_rules().any(matches_columns))
    }

    fn names_table(&self, schema: &str, table: &str) -> bool {
        self.table == Some(table) && self.is_in(schema)
    }

    fn is_in(&self, schema: &str) -> bool {
        self.schema.is_none_or(|own| own == schema)
    }
}

fn without_number(name: &str) -> &str {
    name.trim_end_matches(|character: char| character.is_ascii_digit())
}
