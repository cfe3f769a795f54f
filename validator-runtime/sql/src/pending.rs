#![allow(unused_imports, unused_macros)]
use crate::{Context, Locale, UNKNOWN, Value};

macro_rules! pending {
    ($name:ident [..] $($locale:ident)?) => {
        #[allow(unused_variables)]
        pub fn $name<'a>(_cx: &'a Context, _all: &[Value<'a>] $(, $locale: Locale)?) -> Value<'a> { UNKNOWN }
    };
    ($name:ident ($($each:ident),*) $($locale:ident)?) => {
        #[allow(unused_variables)]
        pub fn $name<'a>(_cx: &'a Context $(, $each: Value<'a>)* $(, $locale: Locale)?) -> Value<'a> { UNKNOWN }
    };
}

pending!(coalesce[..]);
pending!(greatest [..] locale);
pending!(least [..] locale);
pending!(num_nulls[..]);
pending!(num_nonnulls[..]);
pending!(record[..]);
pending!(add(a, b));
pending!(subtract(a, b));
pending!(multiply(a, b));
pending!(divide(a, b));
pending!(remainder(a, b));
pending!(power(a, b));
pending!(negate(a));
pending!(abs(a));
pending!(sign(a));
pending!(round(a));
pending!(round_to(a, places));
pending!(trunc(a));
pending!(trunc_to(a, places));
pending!(floor(a));
pending!(ceil(a));
pending!(sqrt(a));
pending!(scale(a));
pending!(min_scale(a));
pending!(trim_scale(a));
pending!(bit_and(a, b));
pending!(bit_or(a, b));
pending!(bit_xor(a, b));
pending!(bit_not(a));
pending!(shift_left(a, by));
pending!(shift_right(a, by));
pending!(char_length(text));
pending!(octet_length(text));
pending!(bit_length(text));
pending!(unpad(text));
pending!(fold_case (text) locale);
pending!(lower (text) locale);
pending!(upper (text) locale);
pending!(initcap (text) locale);
pending!(btrim(text, characters));
pending!(ltrim(text, characters));
pending!(rtrim(text, characters));
pending!(append(a, b));
pending!(concat[..]);
pending!(left(text, count));
pending!(right(text, count));
pending!(substring_from(text, start));
pending!(substring(text, start, count));
pending!(position(text, part));
pending!(starts_with(text, prefix));
pending!(replace(text, from, to));
pending!(translate(text, from, to));
pending!(split_part(text, separator, place));
pending!(reverse(text));
pending!(repeat(text, times));
pending!(lpad(text, length, fill));
pending!(rpad(text, length, fill));
pending!(ascii(text));
pending!(chr(code));
pending!(get_byte(bytes, place));
pending!(like(text, pattern));
pending!(string_to_array(text, separator));
pending!(array[..]);
pending!(cardinality(array));
pending!(array_length(array, dimension));
pending!(array_lower(array, dimension));
pending!(array_upper(array, dimension));
pending!(array_ndims(array));
pending!(array_position(array, item));
pending!(array_remove(array, item));
pending!(array_cat(a, b));
pending!(array_to_string(array, separator));
pending!(subscript[..]);
pending!(array_contains(outer, inner));
pending!(array_overlaps(a, b));
pending!(range(lower, upper, bounds));
pending!(range_lower(range));
pending!(range_upper(range));
pending!(range_is_empty(range));
pending!(range_lower_inclusive(range));
pending!(range_upper_inclusive(range));
pending!(range_lower_infinite(range));
pending!(range_upper_infinite(range));
pending!(range_contains(range, inner));
pending!(range_overlaps(a, b));
pending!(range_before(a, b));
pending!(range_adjacent(a, b));
pending!(uuid_version(uuid));
