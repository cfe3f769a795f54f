//! PostgreSQL's primitives, as generated code calls them.

// One for each `checks_values::Function`.
pub use checks_values::{
    abs, add, age, append, array, array_append, array_cat, array_contains, array_length,
    array_lower, array_ndims, array_overlaps, array_position, array_position_from, array_prepend,
    array_remove, array_to_string, array_upper, ascii, at_time_zone, bit_and, bit_length, bit_not,
    bit_or, bit_xor, broadcast, btrim, cardinality, ceil, char_length, checked, chr, coalesce,
    concat, date_part, date_trunc, divide, extract, family, floor, fold_case, get_byte, greatest,
    host, hstore_contains, hstore_defined, hstore_get, hstore_has, hstore_has_all, hstore_has_any,
    hstore_keys, hstore_values, initcap, interval_divide, interval_multiply, interval_negate,
    is_finite, json_array_length, json_contains, json_get, json_get_text, json_has, json_has_all,
    json_has_any, json_path, json_path_text, json_remove, json_typeof, least, left, like, lower,
    lpad, ltrim, masklen, min_scale, multiply, negate, network, networks_overlap, now,
    num_nonnulls, num_nulls, octet_length, position, power, range, range_adjacent, range_before,
    range_contains, range_ends_by, range_intersection, range_is_empty, range_lower,
    range_lower_inclusive, range_lower_infinite, range_overlaps, range_starts_from, range_union,
    range_upper, range_upper_inclusive, range_upper_infinite, record, remainder, repeat, replace,
    replace_any_case, required, reverse, right, round, round_to, rpad, rtrim, scale, shift_left,
    shift_right, sign, slice, split_part, split_part_any_case, sqrt, starts_with, string_to_array,
    subnet_of, subnet_or_equal, subscript, substring, substring_from, subtract, time_add,
    time_subtract, translate, trim_scale, trunc, trunc_to, unpad, upper, uuid_version,
};

// Literals, comparisons and the other forms of expression.
pub use checks_values::{
    NULL, UNKNOWN, Value, all, any, boolean, case, cast, chars_at_least, chars_at_most, compare,
    constant, distinct, eq, field, ge, gt, int2, int4, int8, is_in, is_not_null, is_null, label,
    le, lt, matches, ne, not_distinct, numeric, text, text_in,
};

// Release 0.1 exported these too.
pub use checks_values::{
    ARRAY_BYTE_LIMIT, ARRAY_ITEM_LIMIT, Arity, Array, CLOCK_TOLERANCE, Cased, Comparison, Context,
    Function, Hstore, Interval, JSON_DEPTH_LIMIT, Json, Locale, Network, Numeric, PRESENT, Range,
    Scalar, SqlError as Fault, TEXT_GROWTH_LIMIT, Truth, Type, Unsure, Verdict, Width,
    ZONE_TOLERANCE, array_of, assign, can_cast, choose, civil_date, civil_time, civil_timestamp,
    decides_date_trunc, decides_extract, duration, from_json, has_value, inet, input, output,
    try_assign_fast as glance, unix_instant, wide_numeric, write_key,
};

pub mod wording {
    pub use checks_values::wording::{NO_NUL, join, printable, quote, quote_list};
}
