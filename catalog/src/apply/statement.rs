//! Classifies statements by their leading words.

use checks_script::{Lexer, Token};

/// Statements that cannot change a rule, and that would fail on a scratch database or have effects
/// outside it. Each is a pattern for [`starts_with`].
const SKIPPED: &[&str] = &[
    "grant|revoke|reassign|vacuum|analyze|analyse|reindex|cluster|checkpoint",
    "alter default privileges",
    "alter system",
    "drop owned",
    "security label",
    "create|alter|drop role|user|group|database|tablespace|publication|subscription",
    "comment on role|database|tablespace|publication|subscription|extension",
    "set|reset role|names|client_encoding|default_tablespace|temp_tablespaces",
    "set|reset statement_timeout|lock_timeout|transaction_timeout|idle_in_transaction_session_timeout",
    "set|reset session authorization",
    "set session|local role|client_encoding|statement_timeout|lock_timeout",
    "set session|local session authorization",
    "select * from pg_catalog . pg_restore_relation_stats|pg_restore_attribute_stats",
];

pub(super) fn is_skipped(sql: &str) -> bool {
    SKIPPED.iter().any(|pattern| starts_with(sql, pattern)) || only_sets_owner(sql)
}

/// Whether the first tokens of `sql` match `pattern`, in which a space separates tokens and `|`
/// separates alternatives.
pub(super) fn starts_with(sql: &str, pattern: &str) -> bool {
    let mut tokens = Lexer::new(sql);
    pattern
        .split(' ')
        .all(|words| tokens.next().is_some_and(|token| words.split('|').any(|word| token.is(word))))
}

/// The tokens outside any parentheses.
pub(super) fn outer_tokens(sql: &str) -> Vec<Token<'_>> {
    let mut depth = 0_usize;
    let is_outer = |token: &Token<'_>| {
        depth = (depth + usize::from(token.is("("))).saturating_sub(usize::from(token.is(")")));
        depth == 0
    };
    Lexer::new(sql).filter(is_outer).collect()
}

fn only_sets_owner(sql: &str) -> bool {
    if !starts_with(sql, "alter") {
        return false;
    }
    let tokens = outer_tokens(sql);
    // `RENAME owner TO author` ends with the same words.
    let Some(owner) =
        tokens.windows(2).position(|pair| matches!(pair, [a, b] if a.is("owner") && b.is("to")))
    else {
        return false;
    };
    !tokens.iter().any(|token| token.is(","))
        && !tokens.iter().take(owner).any(|token| token.is("rename"))
}

pub(super) fn copies_with_program(copy: &str) -> bool {
    outer_tokens(copy)
        .windows(2)
        .any(|pair| matches!(pair, [a, b] if (a.is("from") || a.is("to")) && b.is("program")))
}

/// The `SET` clause of `ALTER DATABASE name SET search_path ...`.
pub(super) fn database_search_path(sql: &str) -> Option<&str> {
    let set = Lexer::new(sql).nth(3).filter(|_| starts_with(sql, "alter database"))?;
    sql.get(set.start..).filter(|rest| starts_with(rest, "set search_path"))
}

/// The start or the end of a transaction.
pub(super) enum Boundary {
    Begin,
    End,
}

pub(super) fn boundary(sql: &str) -> Option<Boundary> {
    if starts_with(sql, "begin|start") {
        return Some(Boundary::Begin);
    }
    let ends = starts_with(sql, "commit|end|rollback|abort")
        && !Lexer::new(sql).any(|token| token.is("to"));
    ends.then_some(Boundary::End)
}
