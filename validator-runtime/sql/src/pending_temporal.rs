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

pending!(json_typeof(json));
pending!(json_array_length(json));
pending!(json_get(json, key));
pending!(json_get_text(json, key));
pending!(json_path(json, path));
pending!(json_path_text(json, path));
pending!(json_has(json, key));
pending!(json_has_all(json, keys));
pending!(json_has_any(json, keys));
pending!(json_contains(outer, inner));
pending!(json_remove(json, key));
pending!(hstore_get(hstore, key));
pending!(hstore_has(hstore, key));
pending!(hstore_has_all(hstore, keys));
pending!(hstore_has_any(hstore, keys));
pending!(hstore_contains(outer, inner));
pending!(hstore_defined(hstore, key));
pending!(hstore_keys(hstore));
pending!(hstore_values(hstore));
pending!(family(address));
pending!(masklen(address));
pending!(host(address));
pending!(network(address));
pending!(broadcast(address));
pending!(subnet_of(inner, outer));
pending!(subnet_or_equal(inner, outer));
pending!(networks_overlap(a, b));
pending!(time_add(time, amount));
pending!(time_subtract(a, b));
pending!(interval_negate(interval));
pending!(interval_multiply(interval, factor));
pending!(interval_divide(interval, divisor));
pending!(extract(field, time));
pending!(date_part(field, time));
pending!(date_trunc(field, time));
pending!(at_time_zone(time, zone));
pending!(is_finite(time));
pending!(age(later, earlier));
pending!(now());
