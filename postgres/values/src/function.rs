//! The table of functions and operators.

use crate::{Context, Locale, UNKNOWN, Value};

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    Fixed(usize),
    /// Any number, passed as a slice.
    Variadic,
}

/// Declares [`Function`] and ties each variant to the primitive that generated code calls by name:
/// `name(cx, a, b)`, or `name(cx, &[a, b])` if it is variadic. A variant marked `<locale>` takes a
/// locale as its last argument.
macro_rules! functions {
    ($($(#[$doc:meta])* $variant:ident $(<$locale:ident>)? => $name:ident $arguments:tt,)*) => {
        /// A function or operator, resolved by the types of its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum Function {
            $($(#[$doc])* $variant $((functions!(@locale_type $locale)))?,)*
        }

        impl Function {
            /// Every function, under `locale` if it has one.
            pub fn all(locale: Locale) -> impl Iterator<Item = Self> + Clone {
                [$(Self::$variant $(({ let $locale = locale; $locale }))?,)*].into_iter()
            }

            /// The name of the primitive in this crate.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => stringify!($name),)*
                }
            }

            pub const fn arity(self) -> Arity {
                match self {
                    $(Self::$variant { .. } => functions!(@arity $arguments),)*
                }
            }

            pub const fn locale(self) -> Option<Locale> {
                match self {
                    $(Self::$variant $(($locale))? => functions!(@locale $($locale)?),)*
                }
            }

            /// Calls the primitive. The result is `UNKNOWN` if the number of arguments is wrong.
            pub fn call<'a>(self, cx: &'a Context, arguments: &[Value<'a>]) -> Value<'a> {
                match self {
                    $(Self::$variant $(($locale))? => functions!(@call $name cx arguments $arguments $($locale)?),)*
                }
            }
        }
    };
    (@locale_type $locale:ident) => { Locale };
    (@locale) => { None };
    (@locale $locale:ident) => { Some($locale) };
    (@arity [..]) => { Arity::Variadic };
    (@arity ($($each:ident),*)) => { Arity::Fixed(<[&str]>::len(&[$(stringify!($each)),*])) };
    (@call $name:ident $cx:ident $all:ident [..] $($locale:ident)?) => { crate::$name($cx, $all $(, $locale)?) };
    (@call $name:ident $cx:ident $all:ident ($($each:ident),*) $($locale:ident)?) => {
        match *$all {
            [$($each),*] => crate::$name($cx $(, $each)* $(, $locale)?),
            _ => UNKNOWN,
        }
    };
}

functions! {
    // Any type.
    Coalesce => coalesce[..],
    Greatest<locale> => greatest[..],
    Least<locale> => least[..],
    NumNulls => num_nulls[..],
    NumNonNulls => num_nonnulls[..],
    /// `ROW(...)`.
    Record => record[..],
    /// A cast to a domain, given the outcome of the domain's CHECKs.
    Checked => checked(value, holds),
    /// A cast to a domain that is NOT NULL.
    Required => required(value),

    // Numbers: two of one type, or two integers or two floats, which give the wider type.
    Add => add(a, b),
    Subtract => subtract(a, b),
    Multiply => multiply(a, b),
    Divide => divide(a, b),
    Remainder => remainder(a, b),
    Power => power(a, b),
    Negate => negate(a),
    Abs => abs(a),
    Sign => sign(a),
    Round => round(a),
    RoundTo => round_to(a, places),
    Trunc => trunc(a),
    TruncTo => trunc_to(a, places),
    Floor => floor(a),
    Ceil => ceil(a),
    Sqrt => sqrt(a),
    Scale => scale(a),
    MinScale => min_scale(a),
    TrimScale => trim_scale(a),
    BitAnd => bit_and(a, b),
    BitOr => bit_or(a, b),
    BitXor => bit_xor(a, b),
    BitNot => bit_not(a),
    ShiftLeft => shift_left(a, by),
    ShiftRight => shift_right(a, by),

    // Text, and bytea where PostgreSQL has the same function for it.
    CharLength => char_length(text),
    OctetLength => octet_length(text),
    BitLength => bit_length(text),
    /// Removes the padding of a `char(n)`, or of each item of an array, as a comparison or cast
    /// does.
    Unpad => unpad(text),
    /// The form that citext compares: `lower` of the text, or of each item of an array.
    FoldCase<locale> => fold_case(text),
    Lower<locale> => lower(text),
    Upper<locale> => upper(text),
    Initcap<locale> => initcap(text),
    Btrim => btrim(text, characters),
    Ltrim => ltrim(text, characters),
    Rtrim => rtrim(text, characters),
    /// `||`.
    Append => append(a, b),
    /// `concat` of texts, which skips NULLs.
    Concat => concat[..],
    Left => left(text, count),
    Right => right(text, count),
    SubstringFrom => substring_from(text, start),
    Substring => substring(text, start, count),
    /// `strpos(text, part)`.
    Position => position(text, part),
    StartsWith => starts_with(text, prefix),
    Replace => replace(text, from, to),
    Translate => translate(text, from, to),
    SplitPart => split_part(text, separator, part_number),
    /// citext's `replace`.
    ReplaceAnyCase<locale> => replace_any_case(text, from, to),
    /// citext's `split_part`.
    SplitPartAnyCase<locale> => split_part_any_case(text, separator, part_number),
    Reverse => reverse(text),
    Repeat => repeat(text, times),
    Lpad => lpad(text, length, fill),
    Rpad => rpad(text, length, fill),
    Ascii => ascii(text),
    Chr => chr(code),
    GetByte => get_byte(bytes, index),
    /// LIKE with a pattern that is not constant, and a backslash as its escape.
    Like => like(text, pattern),
    StringToArray => string_to_array(text, separator),

    // Arrays.
    /// `ARRAY[...]`; arrays as items add a dimension.
    Array => array[..],
    Cardinality => cardinality(array),
    ArrayLength => array_length(array, dimension),
    ArrayLower => array_lower(array, dimension),
    ArrayUpper => array_upper(array, dimension),
    ArrayDimensions => array_ndims(array),
    ArrayPosition => array_position(array, item),
    ArrayPositionFrom => array_position_from(array, item, start),
    ArrayAppend => array_append(array, item),
    ArrayPrepend => array_prepend(item, array),
    ArrayRemove => array_remove(array, item),
    ArrayConcat => array_cat(a, b),
    ArrayToString => array_to_string(array, separator),
    /// `array[i][j]`: the array, then the subscripts.
    Subscript => subscript[..],
    /// `array[i:j][k:l]`: the array, then each dimension's first and last subscript.
    Slice => slice[..],
    ArrayContains => array_contains(outer, inner),
    ArrayOverlaps => array_overlaps(a, b),

    // json and jsonb.
    JsonTypeof => json_typeof(json),
    JsonArrayLength => json_array_length(json),
    /// `->` with a text or an integer.
    JsonGet => json_get(json, key),
    /// `->>` with a text or an integer.
    JsonGetText => json_get_text(json, key),
    /// `#>`.
    JsonPath => json_path(json, path),
    /// `#>>`.
    JsonPathText => json_path_text(json, path),
    JsonHas => json_has(json, key),
    JsonHasAll => json_has_all(json, keys),
    JsonHasAny => json_has_any(json, keys),
    JsonContains => json_contains(outer, inner),
    /// `-` with a text, an integer or an array of texts.
    JsonRemove => json_remove(json, key),

    // hstore.
    HstoreGet => hstore_get(hstore, key),
    HstoreHas => hstore_has(hstore, key),
    HstoreHasAll => hstore_has_all(hstore, keys),
    HstoreHasAny => hstore_has_any(hstore, keys),
    HstoreContains => hstore_contains(outer, inner),
    HstoreDefined => hstore_defined(hstore, key),
    HstoreKeys => hstore_keys(hstore),
    HstoreValues => hstore_values(hstore),

    // inet and cidr.
    Family => family(address),
    Masklen => masklen(address),
    Host => host(address),
    Network => network(address),
    Broadcast => broadcast(address),
    /// `<<`.
    SubnetOf => subnet_of(inner, outer),
    /// `<<=`.
    SubnetOrEqual => subnet_or_equal(inner, outer),
    NetworksOverlap => networks_overlap(a, b),

    // Ranges. Integer and date ranges are discrete.
    /// `tstzrange(lower, upper, '[)')` and the other range constructors.
    Range => range(lower, upper, bounds),
    RangeLower => range_lower(range),
    RangeUpper => range_upper(range),
    RangeIsEmpty => range_is_empty(range),
    RangeLowerInclusive => range_lower_inclusive(range),
    RangeUpperInclusive => range_upper_inclusive(range),
    RangeLowerInfinite => range_lower_infinite(range),
    RangeUpperInfinite => range_upper_infinite(range),
    /// `@>` with a range or an element.
    RangeContains => range_contains(range, inner),
    RangeOverlaps => range_overlaps(a, b),
    /// `<<`.
    RangeBefore => range_before(a, b),
    RangeAdjacent => range_adjacent(a, b),
    /// `&<`.
    RangeEndsBy => range_ends_by(a, b),
    /// `&>`.
    RangeStartsFrom => range_starts_from(a, b),
    RangeIntersection => range_intersection(a, b),
    RangeUnion => range_union(a, b),

    // Dates, times and intervals.
    /// `+` with the date, time or timestamp first.
    TimeAdd => time_add(time, amount),
    TimeSubtract => time_subtract(a, b),
    IntervalNegate => interval_negate(interval),
    IntervalMultiply => interval_multiply(interval, factor),
    IntervalDivide => interval_divide(interval, divisor),
    /// Returns a numeric.
    Extract => extract(field, time),
    /// Returns a float8.
    DatePart => date_part(field, time),
    DateTrunc => date_trunc(field, time),
    /// `time AT TIME ZONE zone`.
    AtTimeZone => at_time_zone(time, zone),
    IsFinite => is_finite(time),
    Age => age(later, earlier),
    /// A timestamptz; `current_date` and `localtimestamp` are casts of it.
    Now => now(),

    UuidVersion => uuid_version(uuid),
}
