//! Text, `char(n)`, citext and bytea.

use checks_model::{Expr, Function as F, Literal, Locale, Reason};

use super::{BuildFn, BuildResult, Registry, call, searching, with};
use crate::resolve::Typed;
use crate::types::{BOOL, BPCHAR, BYTEA, CIDR, CITEXT, INET, INT4, Pseudo, TEXT, Ty};
use crate::{build, cast};

pub(super) fn declare(registry: &mut Registry) {
    let unpadded_length =
        with(|_, [text]| Ok(build::call(F::CharLength, [build::call(F::Unpad, [text])])));
    registry.add("length char_length character_length", [&TEXT], &INT4, call(F::CharLength));
    registry.add("length char_length character_length", [&BPCHAR], &INT4, unpadded_length);
    registry.add("length", [&BYTEA], &INT4, call(F::OctetLength));
    registry.add("octet_length", [&BPCHAR], &INT4, call(F::OctetLength));
    for ty in [&TEXT, &BYTEA] {
        registry.add("octet_length", [ty], &INT4, call(F::OctetLength));
        registry.add("bit_length", [ty], &INT4, call(F::BitLength));
        registry.add("||", [ty, ty], ty, call(F::Append));
        registry.add("substring substr", [ty, &INT4], ty, call(F::SubstringFrom));
        registry.add("substring substr", [ty, &INT4, &INT4], ty, call(F::Substring));
        registry.add("position", [ty, ty], &INT4, searching(F::Position));
        registry.add("reverse", [ty], ty, call(F::Reverse));
        registry.add(
            "overlay",
            [ty, ty, &INT4, &INT4],
            ty,
            with(|_, operands| Ok(overlay(operands))),
        );
        let length = if *ty == TEXT { F::CharLength } else { F::OctetLength };
        let whole = with(move |_, [text, part, start]| {
            Ok(overlay([text, part.clone(), start, build::call(length, [part])]))
        });
        registry.add("overlay", [ty, ty, &INT4], ty, whole);
        for (name, function) in [("btrim", F::Btrim), ("ltrim", F::Ltrim), ("rtrim", F::Rtrim)] {
            registry.add(name, [ty, ty], ty, call(function));
        }
    }
    for (name, function) in [("btrim", F::Btrim), ("ltrim", F::Ltrim), ("rtrim", F::Rtrim)] {
        registry.add(
            name,
            [&TEXT],
            &TEXT,
            with(move |_, [text]| Ok(build::call(function, [text, build::text(" ")]))),
        );
    }
    for (name, function) in [("lpad", F::Lpad), ("rpad", F::Rpad)] {
        registry.add(name, [&TEXT, &INT4, &TEXT], &TEXT, call(function));
        registry.add(
            name,
            [&TEXT, &INT4],
            &TEXT,
            with(move |_, [text, length]| {
                Ok(build::call(function, [text, length, build::text(" ")]))
            }),
        );
    }
    registry.add("lower", [&TEXT], &TEXT, localized(F::Lower));
    registry.add("upper", [&TEXT], &TEXT, localized(F::Upper));
    registry.add("initcap", [&TEXT], &TEXT, localized(F::Initcap));
    registry.add("left", [&TEXT, &INT4], &TEXT, call(F::Left));
    registry.add("right", [&TEXT, &INT4], &TEXT, call(F::Right));
    registry.add("repeat", [&TEXT, &INT4], &TEXT, call(F::Repeat));
    registry.add("ascii", [&TEXT], &INT4, call(F::Ascii));
    registry.add("chr", [&INT4], &TEXT, call(F::Chr));
    registry.add("get_byte", [&BYTEA, &INT4], &INT4, call(F::GetByte));
    registry.add("translate", [&TEXT, &TEXT, &TEXT], &TEXT, call(F::Translate));
    registry.add("strpos", [&TEXT, &TEXT], &INT4, searching(F::Position));
    registry.add("starts_with ^@", [&TEXT, &TEXT], &BOOL, searching(F::StartsWith));
    registry.add("replace", [&TEXT, &TEXT, &TEXT], &TEXT, searching(F::Replace));
    registry.add("split_part", [&TEXT, &TEXT, &INT4], &TEXT, searching(F::SplitPart));
    registry.add("string_to_array", [&TEXT, &TEXT], &TEXT.array(), searching(F::StringToArray));

    let any = Ty::Pseudo(Pseudo::NonArray);
    for parameters in [[&TEXT, &any], [&any, &TEXT]] {
        let append = with(|site, [a, b]| {
            Ok(build::call(
                F::Append,
                [cast::convert(a, site.ty(0), &TEXT)?, cast::convert(b, site.ty(1), &TEXT)?],
            ))
        });
        registry.add("||", parameters, &TEXT, append);
    }
    registry.of_extension("citext", |registry| {
        let position = with(|site, texts: [_; 2]| {
            site.require_deterministic()?;
            Ok(build::call(
                F::Position,
                texts.map(|text| build::call(F::Lower(site.locale), [text])),
            ))
        });
        registry.add("strpos", [&CITEXT, &CITEXT], &INT4, position);
        let any_case = |function: fn(Locale) -> F| {
            with(move |site, operands: [_; 3]| {
                site.require_deterministic()?;
                Ok(build::call(function(site.locale), operands))
            })
        };
        registry.add("replace", [&CITEXT, &CITEXT, &CITEXT], &TEXT, any_case(F::ReplaceAnyCase));
        registry.add("split_part", [&CITEXT, &CITEXT, &INT4], &TEXT, any_case(F::SplitPartAnyCase));
        let translate = with(|site, [text, from, to]| {
            site.require_deterministic()?;
            let pass = |text, case: F| {
                build::call(F::Translate, [text, build::call(case, [from.clone()]), to.clone()])
            };
            Ok(pass(pass(text, F::Lower(site.locale)), F::Upper(site.locale)))
        });
        registry.add("translate", [&CITEXT, &CITEXT, &TEXT], &TEXT, translate);
    });
}

/// `concat`, or `concat_ws` if the first value is a separator.
pub(super) fn concat(is_separated: bool, values: Vec<Typed>) -> BuildResult {
    let mut texts = values
        .into_iter()
        .map(|value| {
            if value.ty.plain() == BOOL {
                let letters = [
                    (value.expr.clone(), build::text("t")),
                    (build::not(value.expr), build::text("f")),
                ];
                Ok(build::case(letters, build::NULL))
            } else {
                output(value.expr, &value.ty)
            }
        })
        .collect::<Result<Vec<_>, _>>()?;
    if !is_separated || texts.is_empty() {
        return Ok(build::call(F::Concat, texts));
    }
    let separator = texts.remove(0);
    Ok(build::call(F::ArrayToString, [build::call(F::Array, texts), separator]))
}

/// The text that the type's output function produces. The few types for which that differs from a
/// cast to text are unsupported.
pub(super) fn output(value: Expr, ty: &Ty) -> BuildResult {
    let item = ty.item().unwrap_or(ty).plain();
    if item.is_text() && ty.item().is_none() || *ty == Ty::Unknown {
        Ok(value)
    } else if [BOOL, INET, CIDR].contains(&item) {
        Err(Reason::Type(item.to_string()))
    } else {
        cast::convert(value, ty, &TEXT)
    }
}

/// Whether a call whose first operand is text may give a different result in `encoding` than in
/// UTF-8.
pub(super) fn depends_on_encoding(encoding: &str, function: &str, operands: &[Expr]) -> bool {
    match function {
        "octet_length" | "bit_length" | "ascii" | "chr" => true,
        _ if encoding != "SQL_ASCII" => false,
        // SQL_ASCII treats every byte as a character.
        "=" | "<>" | "<" | "<=" | ">" | ">=" | "||" | "starts_with" | "^@" | "replace"
        | "split_part" | "lower" | "upper" => false,
        "btrim" | "ltrim" | "rtrim" => !operands
            .iter()
            .skip(1)
            .all(|set| matches!(set, Expr::Literal(Literal::Text(set)) if set.is_ascii())),
        _ => true,
    }
}

fn overlay([text, part, start, count]: [Expr; 4]) -> Expr {
    let before = build::call(
        F::Substring,
        [text.clone(), build::int(1), build::call(F::Subtract, [start.clone(), build::int(1)])],
    );
    let after = build::call(F::SubstringFrom, [text, build::call(F::Add, [start, count])]);
    build::call(F::Append, [build::call(F::Append, [before, part]), after])
}

fn localized(function: fn(Locale) -> F) -> BuildFn {
    with(move |site, [text]| {
        // A nondeterministic collation changes only how text compares, not how case is mapped.
        let locale =
            if site.locale == Locale::Nondeterministic { Locale::Unknown } else { site.locale };
        Ok(build::call(function(locale), [text]))
    })
}
