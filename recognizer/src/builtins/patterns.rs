//! LIKE, SIMILAR TO and regular expressions.

use checks_catalog::QualifiedName;
use checks_model::{Expr, Function as F, Literal, Reason, Source, Syntax};

use super::{BuildFn, BuildResult, CallSite, Registry, unsupported, with};
use crate::types::{BOOL, BPCHAR, BYTEA, CATALOG, CITEXT, TEXT, Ty};
use crate::{build, collation};

const LIKE: Syntax = Syntax::Like { escape: Some('\\') };

/// Each entry is the operator, whether it ignores case, and whether it is negated.
const REGEX_OPERATORS: [(&str, bool, bool); 4] =
    [("~", false, false), ("~*", true, false), ("!~", false, true), ("!~*", true, true)];
const LIKE_OPERATORS: [(&str, bool, bool); 4] =
    [("~~", false, false), ("~~*", true, false), ("!~~", false, true), ("!~~*", true, true)];

pub(super) fn declare(registry: &mut Registry) {
    // These functions return text, but we model only how a pattern operator uses the result, or
    // whether it is NULL. Each result gets an opaque type so that any other use fails to resolve.
    let opaque = |name| Ty::Opaque(QualifiedName::new(CATALOG, name));
    let (escaped_like, escaped_similar, capture) =
        (opaque("like_escape"), opaque("similar_to_escape"), opaque("of what a regex captures"));
    registry.add("like_escape", [&TEXT, &TEXT], &escaped_like, super::call(F::Record));
    registry.add("similar_to_escape", [&TEXT, &TEXT], &escaped_similar, super::call(F::Record));
    registry.add(
        "similar_to_escape",
        [&TEXT],
        &escaped_similar,
        with(|_, [pattern]| Ok(build::call(F::Record, [pattern, build::text("\\")]))),
    );

    // Constraints that were written before PostgreSQL 13 still call `similar_escape`.
    let legacy = with(|_, [pattern, escape]| {
        Ok(build::call(F::Record, [pattern, build::call(F::Coalesce, [escape, build::text("\\")])]))
    });
    registry.add("similar_escape", [&TEXT, &TEXT], &escaped_similar, legacy);

    for (syntax, operators, escaped) in
        [(Syntax::Regex, REGEX_OPERATORS, &escaped_similar), (LIKE, LIKE_OPERATORS, &escaped_like)]
    {
        for (name, ignore_case, negated) in operators {
            for pattern in [&TEXT, escaped] {
                for text in [&TEXT, &BPCHAR] {
                    registry.add(
                        name,
                        [text, pattern],
                        &BOOL,
                        operator(syntax, ignore_case, negated),
                    );
                }
            }
            for pattern in [&TEXT, &CITEXT, escaped] {
                registry.of_extension("citext", |registry| {
                    registry.add(name, [&CITEXT, pattern], &BOOL, operator(syntax, true, negated))
                });
            }
        }
    }
    for (name, negated) in [("~~", false), ("!~~", true)] {
        let like = with(move |_, operands: [_; 2]| {
            Ok(build::not_if(negated, build::call(F::Like, operands)))
        });
        registry.add(name, [&BYTEA, &BYTEA], &BOOL, like);
    }
    registry.add(
        "textregexeq regexp_like",
        [&TEXT, &TEXT],
        &BOOL,
        operator(Syntax::Regex, false, false),
    );
    registry.add("like textlike", [&TEXT, &TEXT], &BOOL, operator(LIKE, false, false));
    registry.add("regexp_like", [&TEXT, &TEXT, &TEXT], &BOOL, with(matches_with_flags));
    registry.add(
        "regexp_match",
        [&TEXT, &TEXT, &TEXT],
        &capture,
        with(|site, operands| matches_with_flags(site, operands).map(captured)),
    );
    registry.add(
        "regexp_match",
        [&TEXT, &TEXT],
        &capture,
        with(|site, [text, pattern]| {
            matches(site, text, pattern, Syntax::Regex, false).map(captured)
        }),
    );
    registry.of_extension("citext", |registry| {
        let build = with(|site, [text, pattern]| {
            matches(site, text, pattern, Syntax::Regex, true).map(captured)
        });
        registry.add("regexp_match", [&CITEXT, &CITEXT], &capture, build);
        registry.add("regexp_match", [&CITEXT, &CITEXT, &TEXT], &capture, unsupported());
    });
    let substring = with(|site, [text, pattern]| match &pattern {
        // A group that takes no part in the match gives NULL.
        Expr::Literal(Literal::Text(regex)) if regex.contains('(') => Err((site.unsupported)()),
        _ => matches(site, text, pattern, Syntax::Regex, false).map(captured),
    });
    registry.add("substring", [&TEXT, &TEXT], &capture, substring);
    registry.add("substring", [&TEXT, &TEXT, &TEXT], &TEXT, unsupported());
}

fn operator(syntax: Syntax, ignore_case: bool, negated: bool) -> BuildFn {
    with(move |site, [text, pattern]| {
        Ok(build::not_if(negated, matches(site, text, pattern, syntax, ignore_case)?))
    })
}

fn matches(
    site: &CallSite<'_>,
    text: Expr,
    pattern: Expr,
    syntax: Syntax,
    ignore_case: bool,
) -> BuildResult {
    let characters = collation::characters(site.locale).ok_or(Reason::Collation)?;
    let (pattern, syntax) = match pattern {
        Expr::Call(F::Record, operands) => match <[Expr; 2]>::try_from(operands) {
            Ok([pattern, Expr::Literal(Literal::Text(escape))]) if escape.chars().count() < 2 => {
                let escape = escape.chars().next();
                (
                    pattern,
                    if syntax == LIKE {
                        Syntax::Like { escape }
                    } else {
                        Syntax::Similar { escape }
                    },
                )
            }
            Ok(_) | Err(_) => return Err(Reason::VariablePattern),
        },
        pattern => (pattern, syntax),
    };
    match pattern {
        Expr::Literal(Literal::Null) => Ok(build::NULL),
        Expr::Literal(Literal::Text(source)) => Ok(build::matches(
            text,
            site.schema.pattern(Source { text: source, syntax, ignore_case, characters })?,
        )),
        _ if syntax != LIKE => Err(Reason::VariablePattern),
        _ if ignore_case => Ok(build::call(
            F::Like,
            [text, pattern].map(|operand| build::call(F::Lower(site.locale), [operand])),
        )),
        _ => Ok(build::call(F::Like, [text, pattern])),
    }
}

fn matches_with_flags(site: &CallSite<'_>, [text, pattern, flags]: [Expr; 3]) -> BuildResult {
    match flags {
        Expr::Literal(Literal::Text(flags))
            if flags.chars().all(|flag| matches!(flag, 'i' | 'c')) =>
        {
            matches(site, text, pattern, Syntax::Regex, flags.ends_with('i'))
        }
        _ => Err((site.unsupported)()),
    }
}

/// Stands in for the text that a regex captured: it is NULL unless the regex matched.
fn captured(matched: Expr) -> Expr {
    build::case([(matched, build::TRUE)], build::NULL)
}
