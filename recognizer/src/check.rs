//! Recognizes one CHECK constraint, part by part.

use checks_catalog as catalog;
use checks_model::{Check, Domain, Expr, MAX_DEPTH, Reason, Recognition, Unrecognized};
use sqlparser::tokenizer::{Token, TokenWithSpan};

use crate::domain::ValuePath;
use crate::obstacle::Obstacle;
use crate::resolve::{self, Namespace, Typed};
use crate::schema::Schema;
use crate::shape::Parts;
use crate::types::{BOOL, Ty};
use crate::{syntax, tree};

/// What a CHECK applies to: a table's row or a domain's value.
pub(crate) enum Subject<'a> {
    Row(&'a [catalog::Column]),
    /// A domain's value: its path within a column, and the domain's base type.
    Value(&'a ValuePath<'a>, &'a Ty),
}

pub(crate) fn recognize(
    schema: &Schema<'_>,
    source: &catalog::Check,
    subject: &Subject<'_>,
) -> Check {
    let type_of = |name: &str| match subject {
        Subject::Row(columns) => columns
            .iter()
            .find(|column| column.name == name)
            .map(|column| schema.types.get(&column.ty)),
        Subject::Value(path, _) => Some(path.column_type.clone()),
    };
    let mut parts = Parts::new(&type_of);
    let tokens = syntax::tokenize(&source.expression);
    for tokens in tokens.as_deref().map_or_else(|| vec![&[][..]], syntax::conjuncts) {
        match predicate(schema, subject, tokens) {
            Ok(predicate) => parts.push(predicate),
            Err(obstacle) => {
                parts.push_unrecognized(unrecognized(source, subject, tokens, obstacle))
            }
        }
    }
    let (parts, unsatisfiable): (Vec<Recognition>, _) = parts.finish();
    Check {
        not_valid: source.not_valid,
        not_enforced: source.not_enforced,
        unsatisfiable,
        message: message(source.comment.as_deref()),
        ..Check::new(&source.name, parts)
    }
}

/// The custom message in a constraint's comment: the rest of the line that starts with `@message`.
pub(crate) fn message(comment: Option<&str>) -> Option<String> {
    let tagged = comment?.lines().filter_map(|line| line.trim().strip_prefix("@message"));
    tagged
        .into_iter()
        .find(|rest| rest.starts_with(char::is_whitespace))
        .map(|rest| rest.trim().to_owned())
}

/// The columns that these tokens name, once each. It works on text that cannot be resolved.
pub(crate) fn mentioned_columns(
    tokens: &[TokenWithSpan],
    columns: &[catalog::Column],
) -> Vec<String> {
    let mut found = Vec::new();
    let mut in_type = false;
    for (index, TokenWithSpan { token, .. }) in tokens.iter().enumerate() {
        let is_field = index > 0 && tokens[index - 1].token == Token::Period;
        let is_call = tokens
            .get(index + 1)
            .is_some_and(|next| matches!(next.token, Token::LParen | Token::Period));
        let continues_type = ["precision", "varying", "with", "without", "time", "zone"]
            .iter()
            .any(|word| syntax::is_word(token, word));
        in_type = (index > 0 && tokens[index - 1].token == Token::DoubleColon)
            || (in_type && continues_type);
        if let Some(name) = syntax::name(token).filter(|_| !is_field && !is_call && !in_type)
            && columns.iter().any(|column| column.name == name)
            && !found.iter().any(|known| known == name)
        {
            found.push(name.to_owned());
        }
    }
    found
}

fn predicate(
    schema: &Schema<'_>,
    subject: &Subject<'_>,
    tokens: &[TokenWithSpan],
) -> Result<Expr, Obstacle> {
    let (path, base) = match subject {
        Subject::Row(columns) => {
            return Ok(
                resolve::resolve(schema, Namespace::Columns(columns), tokens, Some(&BOOL))?.expr
            );
        }
        Subject::Value(path, base) => (path, base),
    };
    // The value has the collation of the base type, not that of the domain or of the column.
    let value = Typed::new(path.value.clone(), (*base).clone());
    let names = Namespace::Parameters { owner: "", values: vec![(Some(Domain::VALUE), value)] };
    let predicate = path.everywhere(resolve::resolve(schema, names, tokens, Some(&BOOL))?.expr);
    if tree::measure(&predicate).depth > MAX_DEPTH {
        Err(Reason::TooDeep.into())
    } else {
        Ok(predicate)
    }
}

fn unrecognized(
    source: &catalog::Check,
    subject: &Subject<'_>,
    tokens: &[TokenWithSpan],
    obstacle: Obstacle,
) -> Unrecognized {
    let extent = syntax::extent(tokens).unwrap_or(0..source.expression.len());
    let columns = match subject {
        Subject::Value(path, _) => vec![path.column.to_owned()],
        Subject::Row(columns) if tokens.is_empty() => {
            let names = columns.iter().map(|column| &column.name);
            names.filter(|name| source.columns.contains(name)).cloned().collect()
        }
        Subject::Row(columns) => mentioned_columns(tokens, columns),
    };
    let span = obstacle.span.filter(|span| extent.start <= span.start && span.end <= extent.end);
    Unrecognized {
        constraint: source.name.clone(),
        columns,
        obstacle: span.map(|span| (span.start - extent.start, span.end - extent.start)),
        rendered: source.expression.get(extent).unwrap_or(&source.expression).to_owned(),
        reason: obstacle.reason,
    }
}
