//! Arrays, ranges, JSON and hstore.

use checks_model::{Expr, Function as F, Reason};
use checks_values::BUILT_IN_RANGES;

use super::comparison::searchable;
use super::{
    ARRAY, Build, Built, ELEMENT, RANGE, Site, Table, call, swapped, text, unsupported, with,
};
use crate::types::{BOOL, HSTORE, INT4, JSON, JSONB, Pseudo, TEXT, Ty, builtin_range};
use crate::{build, cast, tree};

pub(super) fn declare(table: &mut Table) {
    declare_arrays(table);
    declare_ranges(table);
    declare_json(table);
    table.of_extension("hstore", declare_hstore);
}

fn declare_arrays(table: &mut Table) {
    let [item, array] = [Pseudo::Compatible, Pseudo::CompatibleArray].map(Ty::Pseudo);
    table.add("cardinality", [&ARRAY], &INT4, call(F::Cardinality));
    table.add("array_ndims", [&ARRAY], &INT4, call(F::ArrayDimensions));
    for (name, function) in [
        ("array_length", F::ArrayLength),
        ("array_lower", F::ArrayLower),
        ("array_upper", F::ArrayUpper),
    ] {
        table.add(name, [&ARRAY, &INT4], &INT4, call(function));
    }
    table.add("@> arraycontains", [&ARRAY, &ARRAY], &BOOL, search(F::ArrayContains));
    table.add("&& arrayoverlap", [&ARRAY, &ARRAY], &BOOL, search(F::ArrayOverlaps));
    let contained = with(|site, arrays| {
        searchable(site, arrays).map(|[inner, outer]| build::call(F::ArrayContains, [outer, inner]))
    });
    table.add("<@ arraycontained", [&ARRAY, &ARRAY], &BOOL, contained);
    table.add(
        "array_position",
        [&array, &item],
        &INT4,
        with(|site, operands| Ok(build::call(F::ArrayPosition, sought(site, operands)?))),
    );
    let position_from = with(|site, [array, item, start]| {
        let [array, item] = sought(site, [array, item])?;
        Ok(build::call(F::ArrayPositionFrom, [array, item, start]))
    });
    table.add("array_position", [&array, &item, &INT4], &INT4, position_from);
    let remove = with(|site, operands: [Expr; 2]| {
        // The items that are kept must be as they were.
        let is_direct = sought(site, operands.clone())? == operands;
        if is_direct {
            Ok(build::call(F::ArrayRemove, operands))
        } else {
            Err((site.unsupported)())
        }
    });
    table.add("array_remove", [&array, &item], &array, remove);
    table.add("|| array_cat", [&array, &array], &array, call(F::ArrayConcat));
    table.add("|| array_append", [&array, &item], &array, call(F::ArrayAppend));
    table.add("|| array_prepend", [&item, &array], &array, call(F::ArrayPrepend));
    table.add("array_to_string", [&ARRAY, &TEXT], &TEXT, with(array_to_string));
}

fn declare_ranges(table: &mut Table) {
    for (name, bound) in BUILT_IN_RANGES {
        let bound = &Ty::Scalar(bound);
        let range = builtin_range(name, bound);
        table.add(name, [bound, bound, &TEXT], &range, call(F::Range));
        table.add(
            name,
            [bound, bound],
            &range,
            with(|_, [lower, upper]| Ok(build::call(F::Range, [lower, upper, build::text("[)")]))),
        );
    }
    table.add("lower", [&RANGE], &ELEMENT, call(F::RangeLower));
    table.add("upper", [&RANGE], &ELEMENT, call(F::RangeUpper));
    for (name, function) in [
        ("isempty", F::RangeIsEmpty),
        ("lower_inc", F::RangeLowerInclusive),
        ("upper_inc", F::RangeUpperInclusive),
        ("lower_inf", F::RangeLowerInfinite),
        ("upper_inf", F::RangeUpperInfinite),
    ] {
        table.add(name, [&RANGE], &BOOL, call(function));
    }
    for inner in [&RANGE, &ELEMENT] {
        table.add("@>", [&RANGE, inner], &BOOL, call(F::RangeContains));
        table.add("<@", [inner, &RANGE], &BOOL, swapped(F::RangeContains));
    }
    for (name, build) in [
        ("&&", call(F::RangeOverlaps)),
        ("<<", call(F::RangeBefore)),
        (">>", swapped(F::RangeBefore)),
        ("-|-", call(F::RangeAdjacent)),
        ("&<", call(F::RangeEndsBy)),
        ("&>", call(F::RangeStartsFrom)),
    ] {
        table.add(name, [&RANGE, &RANGE], &BOOL, build);
    }
    table.add("*", [&RANGE, &RANGE], &RANGE, call(F::RangeIntersection));
    table.add("+", [&RANGE, &RANGE], &RANGE, call(F::RangeUnion));
}

fn declare_json(table: &mut Table) {
    let texts = TEXT.array();
    for (json, [type_of, length, path, path_text]) in [
        (
            &JSON,
            ["json_typeof", "json_array_length", "json_extract_path", "json_extract_path_text"],
        ),
        (
            &JSONB,
            ["jsonb_typeof", "jsonb_array_length", "jsonb_extract_path", "jsonb_extract_path_text"],
        ),
    ] {
        table.add(type_of, [json], &TEXT, call(F::JsonTypeof));
        table.add(length, [json], &INT4, call(F::JsonArrayLength));
        for key in [&TEXT, &INT4] {
            table.add("->", [json, key], json, call(F::JsonGet));
            table.add("->>", [json, key], &TEXT, call(F::JsonGetText));
        }
        table.add("#>", [json, &texts], json, call(F::JsonPath));
        table.add("#>>", [json, &texts], &TEXT, call(F::JsonPathText));
        table.variadic(|table| {
            table.add(path, [json, &texts], json, call(F::JsonPath));
            table.add(path_text, [json, &texts], &TEXT, call(F::JsonPathText));
        });
    }
    table.add("? jsonb_exists", [&JSONB, &TEXT], &BOOL, call(F::JsonHas));
    table.add("?& jsonb_exists_all", [&JSONB, &texts], &BOOL, call(F::JsonHasAll));
    table.add("?| jsonb_exists_any", [&JSONB, &texts], &BOOL, call(F::JsonHasAny));
    table.add("@> jsonb_contains", [&JSONB, &JSONB], &BOOL, call(F::JsonContains));
    table.add("<@ jsonb_contained", [&JSONB, &JSONB], &BOOL, swapped(F::JsonContains));
    table.add("||", [&JSONB, &JSONB], &JSONB, unsupported());
    for key in [&TEXT, &INT4, &texts] {
        table.add("-", [&JSONB, key], &JSONB, call(F::JsonRemove));
    }
}

fn declare_hstore(table: &mut Table) {
    let texts = TEXT.array();
    table.add("-> fetchval", [&HSTORE, &TEXT], &TEXT, call(F::HstoreGet));
    table.add("? exist isexists", [&HSTORE, &TEXT], &BOOL, call(F::HstoreHas));
    table.add("?& exists_all", [&HSTORE, &texts], &BOOL, call(F::HstoreHasAll));
    table.add("?| exists_any", [&HSTORE, &texts], &BOOL, call(F::HstoreHasAny));
    table.add("@>", [&HSTORE, &HSTORE], &BOOL, call(F::HstoreContains));
    table.add("<@", [&HSTORE, &HSTORE], &BOOL, swapped(F::HstoreContains));
    table.add("defined isdefined", [&HSTORE, &TEXT], &BOOL, call(F::HstoreDefined));
    table.add("akeys", [&HSTORE], &texts, call(F::HstoreKeys));
    table.add("avals", [&HSTORE], &texts, call(F::HstoreValues));
    table.add("||", [&HSTORE, &HSTORE], &HSTORE, unsupported());
}

fn search(function: F) -> Build {
    with(move |site, operands| Ok(build::call(function, searchable(site, operands)?)))
}

/// Looking for NULL needs no equality, so it works for items of any type.
fn sought(site: &Site<'_>, operands: [Expr; 2]) -> Result<[Expr; 2], Reason> {
    if tree::is_null(&operands[1]) { Ok(operands) } else { searchable(site, operands) }
}

fn array_to_string(site: &Site<'_>, [array, separator]: [Expr; 2]) -> Built {
    let item = site.ty(0).item().ok_or_else(site.unsupported)?;
    text::output(build::NULL, item)?;
    let texts =
        if item.is_text() { array } else { cast::convert(array, site.ty(0), &TEXT.array())? };
    Ok(build::call(F::ArrayToString, [texts, separator]))
}
