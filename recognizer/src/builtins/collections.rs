//! Arrays, ranges, JSON and hstore.

use checks_model::{Expr, Function as F, Reason};
use checks_values::BUILT_IN_RANGES;

use super::comparison::searchable;
use super::{
    ARRAY, BuildFn, BuildResult, CallSite, ELEMENT, RANGE, Registry, call, swapped, text,
    unsupported, with,
};
use crate::types::{BOOL, HSTORE, INT4, JSON, JSONB, Pseudo, TEXT, Ty, builtin_range};
use crate::{build, cast, tree};

pub(super) fn declare(registry: &mut Registry) {
    declare_arrays(registry);
    declare_ranges(registry);
    declare_json(registry);
    registry.of_extension("hstore", declare_hstore);
}

fn declare_arrays(registry: &mut Registry) {
    let [item, array] = [Pseudo::Compatible, Pseudo::CompatibleArray].map(Ty::Pseudo);
    registry.add("cardinality", [&ARRAY], &INT4, call(F::Cardinality));
    registry.add("array_ndims", [&ARRAY], &INT4, call(F::ArrayDimensions));
    for (name, function) in [
        ("array_length", F::ArrayLength),
        ("array_lower", F::ArrayLower),
        ("array_upper", F::ArrayUpper),
    ] {
        registry.add(name, [&ARRAY, &INT4], &INT4, call(function));
    }
    registry.add("@> arraycontains", [&ARRAY, &ARRAY], &BOOL, search(F::ArrayContains));
    registry.add("&& arrayoverlap", [&ARRAY, &ARRAY], &BOOL, search(F::ArrayOverlaps));
    let contained = with(|site, arrays| {
        searchable(site, arrays).map(|[inner, outer]| build::call(F::ArrayContains, [outer, inner]))
    });
    registry.add("<@ arraycontained", [&ARRAY, &ARRAY], &BOOL, contained);
    registry.add(
        "array_position",
        [&array, &item],
        &INT4,
        with(|site, operands| Ok(build::call(F::ArrayPosition, search_operands(site, operands)?))),
    );
    let position_from = with(|site, [array, item, start]| {
        let [array, item] = search_operands(site, [array, item])?;
        Ok(build::call(F::ArrayPositionFrom, [array, item, start]))
    });
    registry.add("array_position", [&array, &item, &INT4], &INT4, position_from);
    let remove = with(|site, operands: [Expr; 2]| {
        // The remaining items must be unchanged, so the operands must be comparable without
        // conversion.
        let is_direct = search_operands(site, operands.clone())? == operands;
        if is_direct {
            Ok(build::call(F::ArrayRemove, operands))
        } else {
            Err((site.unsupported)())
        }
    });
    registry.add("array_remove", [&array, &item], &array, remove);
    registry.add("|| array_cat", [&array, &array], &array, call(F::ArrayConcat));
    registry.add("|| array_append", [&array, &item], &array, call(F::ArrayAppend));
    registry.add("|| array_prepend", [&item, &array], &array, call(F::ArrayPrepend));
    registry.add("array_to_string", [&ARRAY, &TEXT], &TEXT, with(array_to_string));
}

fn declare_ranges(registry: &mut Registry) {
    for (name, bound) in BUILT_IN_RANGES {
        let bound = &Ty::Scalar(bound);
        let range = builtin_range(name, bound);
        registry.add(name, [bound, bound, &TEXT], &range, call(F::Range));
        registry.add(
            name,
            [bound, bound],
            &range,
            with(|_, [lower, upper]| Ok(build::call(F::Range, [lower, upper, build::text("[)")]))),
        );
    }
    registry.add("lower", [&RANGE], &ELEMENT, call(F::RangeLower));
    registry.add("upper", [&RANGE], &ELEMENT, call(F::RangeUpper));
    for (name, function) in [
        ("isempty", F::RangeIsEmpty),
        ("lower_inc", F::RangeLowerInclusive),
        ("upper_inc", F::RangeUpperInclusive),
        ("lower_inf", F::RangeLowerInfinite),
        ("upper_inf", F::RangeUpperInfinite),
    ] {
        registry.add(name, [&RANGE], &BOOL, call(function));
    }
    for inner in [&RANGE, &ELEMENT] {
        registry.add("@>", [&RANGE, inner], &BOOL, call(F::RangeContains));
        registry.add("<@", [inner, &RANGE], &BOOL, swapped(F::RangeContains));
    }
    for (name, build) in [
        ("&&", call(F::RangeOverlaps)),
        ("<<", call(F::RangeBefore)),
        (">>", swapped(F::RangeBefore)),
        ("-|-", call(F::RangeAdjacent)),
        ("&<", call(F::RangeEndsBy)),
        ("&>", call(F::RangeStartsFrom)),
    ] {
        registry.add(name, [&RANGE, &RANGE], &BOOL, build);
    }
    registry.add("*", [&RANGE, &RANGE], &RANGE, call(F::RangeIntersection));
    registry.add("+", [&RANGE, &RANGE], &RANGE, call(F::RangeUnion));
}

fn declare_json(registry: &mut Registry) {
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
        registry.add(type_of, [json], &TEXT, call(F::JsonTypeof));
        registry.add(length, [json], &INT4, call(F::JsonArrayLength));
        for key in [&TEXT, &INT4] {
            registry.add("->", [json, key], json, call(F::JsonGet));
            registry.add("->>", [json, key], &TEXT, call(F::JsonGetText));
        }
        registry.add("#>", [json, &texts], json, call(F::JsonPath));
        registry.add("#>>", [json, &texts], &TEXT, call(F::JsonPathText));
        registry.variadic(|registry| {
            registry.add(path, [json, &texts], json, call(F::JsonPath));
            registry.add(path_text, [json, &texts], &TEXT, call(F::JsonPathText));
        });
    }
    registry.add("? jsonb_exists", [&JSONB, &TEXT], &BOOL, call(F::JsonHas));
    registry.add("?& jsonb_exists_all", [&JSONB, &texts], &BOOL, call(F::JsonHasAll));
    registry.add("?| jsonb_exists_any", [&JSONB, &texts], &BOOL, call(F::JsonHasAny));
    registry.add("@> jsonb_contains", [&JSONB, &JSONB], &BOOL, call(F::JsonContains));
    registry.add("<@ jsonb_contained", [&JSONB, &JSONB], &BOOL, swapped(F::JsonContains));
    registry.add("||", [&JSONB, &JSONB], &JSONB, unsupported());
    for key in [&TEXT, &INT4, &texts] {
        registry.add("-", [&JSONB, key], &JSONB, call(F::JsonRemove));
    }
}

fn declare_hstore(registry: &mut Registry) {
    let texts = TEXT.array();
    registry.add("-> fetchval", [&HSTORE, &TEXT], &TEXT, call(F::HstoreGet));
    registry.add("? exist isexists", [&HSTORE, &TEXT], &BOOL, call(F::HstoreHas));
    registry.add("?& exists_all", [&HSTORE, &texts], &BOOL, call(F::HstoreHasAll));
    registry.add("?| exists_any", [&HSTORE, &texts], &BOOL, call(F::HstoreHasAny));
    registry.add("@>", [&HSTORE, &HSTORE], &BOOL, call(F::HstoreContains));
    registry.add("<@", [&HSTORE, &HSTORE], &BOOL, swapped(F::HstoreContains));
    registry.add("defined isdefined", [&HSTORE, &TEXT], &BOOL, call(F::HstoreDefined));
    registry.add("akeys", [&HSTORE], &texts, call(F::HstoreKeys));
    registry.add("avals", [&HSTORE], &texts, call(F::HstoreValues));
    registry.add("||", [&HSTORE, &HSTORE], &HSTORE, unsupported());
}

fn search(function: F) -> BuildFn {
    with(move |site, operands| Ok(build::call(function, searchable(site, operands)?)))
}

/// Makes an array and an item comparable. A search for NULL needs no equality operator, so it works
/// for items of any type.
fn search_operands(site: &CallSite<'_>, operands: [Expr; 2]) -> Result<[Expr; 2], Reason> {
    if tree::is_null(&operands[1]) { Ok(operands) } else { searchable(site, operands) }
}

fn array_to_string(site: &CallSite<'_>, [array, separator]: [Expr; 2]) -> BuildResult {
    let item = site.ty(0).item().ok_or_else(site.unsupported)?;
    text::output(build::NULL, item)?;
    let texts =
        if item.is_text() { array } else { cast::convert(array, site.ty(0), &TEXT.array())? };
    Ok(build::call(F::ArrayToString, [texts, separator]))
}
