//! Every name that `validator_runtime::generated` exported.
#![allow(unused_imports)]

mod root {
    use validator_runtime::generated::{
        Binding, Column, Comparison, Context, Demand, Filling, Key, Locale, Name, Operation, Pass,
        Pattern, Place, Probe, ReadAny, ReadField, ReadOption, Reading, Referrer, Report, Row, Rule,
        Scalar, Survey, Table, Truth, Type, Unit, constant, kind, pattern, sql,
    };
}

mod kind {
    use validator_runtime::generated::kind::{
        Accepts, Any, Array, Bool, Byte, Bytes, Date, Id, Integer, Interval, Json, Network, Number,
        Suits, Text, Time, Timestamp, Uuid,
    };
}

mod pattern {
    use validator_runtime::generated::pattern::{
        Engine, MAX_BACKTRACKING_BYTES, MAX_BACKTRACKING_STEPS, Pattern,
    };
}

mod sql {
    use validator_runtime::generated::sql::{
        ARRAY_BYTE_LIMIT, ARRAY_ITEM_LIMIT, Arity, Array, CLOCK_TOLERANCE, Cased, Comparison, Context,
        Fault, Function, Hstore, Interval, JSON_DEPTH_LIMIT, Json, Locale, NULL, Network, Numeric,
        PRESENT, Range, Scalar, TEXT_GROWTH_LIMIT, Truth, Type, UNKNOWN, Unsure, Value, Verdict, Width,
        ZONE_TOLERANCE, abs, add, age, all, any, append, array, array_append, array_cat, array_contains,
        array_length, array_lower, array_ndims, array_of, array_overlaps, array_position,
        array_position_from, array_prepend, array_remove, array_to_string, array_upper, ascii, assign,
        at_time_zone, bit_and, bit_length, bit_not, bit_or, bit_xor, boolean, broadcast, btrim,
        can_cast, cardinality, case, cast, ceil, char_length, chars_at_least, chars_at_most, checked,
        choose, chr, civil_date, civil_time, civil_timestamp, coalesce, compare, concat, constant,
        date_part, date_trunc, decides_date_trunc, decides_extract, distinct, divide, duration, eq,
        extract, family, field, floor, fold_case, from_json, ge, get_byte, glance, greatest, gt,
        has_value, host, hstore_contains, hstore_defined, hstore_get, hstore_has, hstore_has_all,
        hstore_has_any, hstore_keys, hstore_values, inet, initcap, input, int2, int4, int8,
        interval_divide, interval_multiply, interval_negate, is_finite, is_in, is_not_null, is_null,
        json_array_length, json_contains, json_get, json_get_text, json_has, json_has_all, json_has_any,
        json_path, json_path_text, json_remove, json_typeof, label, le, least, left, like, lower, lpad,
        lt, ltrim, masklen, matches, min_scale, multiply, ne, negate, network, networks_overlap,
        not_distinct, now, num_nonnulls, num_nulls, numeric, octet_length, output, position, power,
        range, range_adjacent, range_before, range_contains, range_ends_by, range_intersection,
        range_is_empty, range_lower, range_lower_inclusive, range_lower_infinite, range_overlaps,
        range_starts_from, range_union, range_upper, range_upper_inclusive, range_upper_infinite,
        record, remainder, repeat, replace, replace_any_case, required, reverse, right, round, round_to,
        rpad, rtrim, scale, shift_left, shift_right, sign, slice, split_part, split_part_any_case, sqrt,
        starts_with, string_to_array, subnet_of, subnet_or_equal, subscript, substring, substring_from,
        subtract, text, text_in, time_add, time_subtract, translate, trim_scale, trunc, trunc_to,
        unix_instant, unpad, upper, uuid_version, wide_numeric, write_key,
    };
}

mod wording {
    use validator_runtime::generated::sql::wording::{
        NO_NUL, join, printable, quote, quote_list,
    };
}
