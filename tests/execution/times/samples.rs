//! Date and time types, and sample texts for each.

use checks_values::{Scalar, Type};
use fastrand::Rng;

use crate::differential::{SqlType, pick_and_mutate};

pub const DATE: SqlType = SqlType("date", Type::Scalar(Scalar::Date));
pub const TIME: SqlType = SqlType("time", Type::Scalar(Scalar::Time(6)));
pub const TIME0: SqlType = SqlType("time(0)", Type::Scalar(Scalar::Time(0)));
pub const TIMETZ: SqlType = SqlType("timetz", Type::Scalar(Scalar::TimeTz(6)));
pub const STAMP: SqlType = SqlType("timestamp", Type::Scalar(Scalar::Timestamp(6)));
pub const STAMP0: SqlType = SqlType("timestamp(0)", Type::Scalar(Scalar::Timestamp(0)));
pub const INSTANT: SqlType = SqlType("timestamptz", Type::Scalar(Scalar::TimestampTz(6)));
pub const INSTANT0: SqlType = SqlType("timestamptz(0)", Type::Scalar(Scalar::TimestampTz(0)));
pub const INTERVAL: SqlType = SqlType("interval", Type::Scalar(Scalar::Interval(-1)));
pub const NARROW_INTERVALS: [SqlType; 5] = [
    SqlType("interval(1)", Type::Scalar(Scalar::Interval(0x7FFF_0001))),
    SqlType("interval year", Type::Scalar(Scalar::Interval(0x0004_FFFF))),
    SqlType("interval year to month", Type::Scalar(Scalar::Interval(0x0006_FFFF))),
    SqlType("interval day to hour", Type::Scalar(Scalar::Interval(0x0408_FFFF))),
    SqlType("interval minute to second(0)", Type::Scalar(Scalar::Interval(0x1800_0000))),
];
pub const DAYS: SqlType = SqlType("int4", Type::Scalar(Scalar::Int4));
pub const FLOAT: SqlType = SqlType("float8", Type::Scalar(Scalar::Float8));
pub const NUMERIC: SqlType = SqlType("numeric", Type::Scalar(Scalar::Numeric));
pub const BOOL: SqlType = SqlType("bool", Type::Scalar(Scalar::Bool));
pub const FIELD: SqlType = SqlType("text", Type::Scalar(Scalar::Text));
pub const ZONE: SqlType = SqlType("varchar", Type::Scalar(Scalar::Text));

pub const FIELDS: &str = "microseconds|milliseconds|second|minute|hour|day|week|month|quarter|year|decade|century|millennium|epoch|dow|isodow|doy|isoyear|Years";

const DATES: &str = "2025-01-15|2024-02-29|2025-02-29|2025-13-45|2025/01/15|2025.01.15|2025-1-5|01/02/2025|13/01/2025|1-2-3|20250115|250115|2025.015|2025-366|Jan 15 2025|15 January 2025|2025-Jan-15|15-jan-25|Sat Jan 18 2025|Wed, 15 Jan 2025|0001-01-01 BC|4714-11-24 BC|0000-01-01|294276-12-31|5874897-12-31|99999999999-01-01|J2451187|y2001m02d04|today|tomorrow|epoch|infinity|-infinity|+infinity|now|not a date|";
const TIMES: &str = "10:30|10:30:15|9:5:3|23:59:60|23:59:60.5|24:00|24:00:01|12:00:00.1234565|23:59:59.9999999|10:30:15.|30:15.5|103015|1030|103015.25|996060|12:15 am|1:00 PM|13:00 pm|10:60|25:00|allballs|103015-08|at 10:30";
const ZONES: &str = "|||Z| UTC|+00|-08|+05:30|+0530|-3:15:20|+15:59|+16| - 5| EST| PDT| America/New_York| foo| No/Where| EST5EDT| MET DST| BC| AD";
const QUANTITIES: &str = "1|2|0|-1|+3|1.5|-0.25|.1|0.0000005|1.|59|100|1-2|-1-11|1-12|2147483647|2147483648|9223372036854775808|4:05|-4:05:06.789|1:2.5|100:00:60|1:60";
const UNITS: &str = "||us|milliseconds|s|secs|min|m|hours|h|day|days|d|week|mon|months|quarter|years|y|decade|century|millennium|ago|at|infinity|fortnight|mm|dow|now|timezone";
const ISO_INTERVALS: &str = "P1Y2M3DT4H5M6S|P1W|PT0.5S|P-1DT-1.5H|P1.5Y|P0.1M|PT|P|P1|P0001-02-03T04:05:06.5|P00010203T040506|PT1:2|P1e2D|P1DT|-P1D|p1d|PT36H|@ 1 day ago|1h30m|1day2hours|";

/// Days on which some zone changes its offset, ends of months, and the ends of the ranges.
const PLAIN_DATES: &str = "2025-03-09|2025-11-02|2025-10-05|2025-04-06|2025-01-31|2024-02-29|2025-03-01|2024-12-30|2000-01-01|1999-12-31|2011-12-30|2012-01-31|1994-12-31|1971-06-01|1844-12-31|2018-11-04|0001-01-01|0044-03-15|2001-01-01|294276-12-30";
const PLAIN_TIMES: &str = "00:00:00|00:59:59.6|01:00:00|01:30:00|02:00:00|02:15:00|02:59:59.5|03:00:00|10:07:30.25|12:00:00|23:00:00|23:59:59.999999";
const PLAIN_INTERVALS: &str = "0|1 day|24:00|-1 days|1 mon|30 days|-1 mons|1 year 2 mons 3 days 04:05:06.789|1 mon -1 days|-13 mons -00:00:01.5|18 years|00:15|90 days 100:00|1234 years|-00:00:00.000001|05:30";

/// Text that is often invalid.
pub fn awkward(random: &mut Rng, ty: SqlType) -> String {
    let may_edit = random.u8(..3) == 0;
    let shape = random.u8(..10);
    let mut part = |listed| pick_and_mutate(random, listed, may_edit);
    match (ty.1, shape) {
        (Type::Scalar(Scalar::Interval(_)), ..2) => part(ISO_INTERVALS),
        (Type::Scalar(Scalar::Interval(_)), _) => {
            let terms = (0..shape / 3 + 1).map(|_| format!("{} {}", part(QUANTITIES), part(UNITS)));
            terms.collect::<Vec<_>>().join(" ")
        }
        (Type::Scalar(Scalar::Time(_) | Scalar::TimeTz(_)), ..5) => part(TIMES) + &part(ZONES),
        (Type::Scalar(Scalar::Time(_) | Scalar::TimeTz(_)), 5) => format!("T{}", part(TIMES)),
        (_, 0..3) => part(DATES),
        (_, 3..7) => format!("{} {}{}", part(DATES), part(TIMES), part(ZONES)),
        (_, 7) => format!("{}T{}{}", part(DATES), part(TIMES), part(ZONES)),
        (_, 8) => format!("{}T{}{}", part(PLAIN_DATES), part(PLAIN_TIMES), part(ZONES)),
        _ => {
            let mut parts = [part(DATES), part(TIMES), part(ZONES)]
                .join(" ")
                .split(' ')
                .map(str::to_owned)
                .collect::<Vec<_>>();
            random.shuffle(&mut parts);
            parts.join(" ")
        }
    }
}

/// Text that is valid.
pub fn plain(random: &mut Rng, ty: SqlType) -> String {
    let shape = random.u8(..24);
    let era = if shape == 1 { " BC" } else { "" };
    let mut part = |listed| pick_and_mutate(random, listed, false);
    match ty.1 {
        Type::Scalar(Scalar::Interval(_)) => part(PLAIN_INTERVALS),
        Type::Scalar(Scalar::Time(_)) => part(PLAIN_TIMES),
        Type::Scalar(Scalar::TimeTz(_)) => part(PLAIN_TIMES) + &part("+00|-01|+05:30|-15:59:59"),
        Type::Scalar(Scalar::Int4) => part("0|1|-1|365|-2500000|2147483647|-2147483648"),
        Type::Scalar(Scalar::Float8) => part("0|1|-1|0.5|3|0.1|7.77|1e-7|1e12|NaN"),
        Type::Scalar(Scalar::Text) if ty.0 == FIELD.0 => part(FIELDS),
        Type::Scalar(Scalar::Text) => {
            part("UTC|utc|Etc/UTC|Z|Europe/Paris|EST|UTC+3|Etc/GMT-14|+05:30|-08:00|+03|5|EST5EDT")
        }
        _ if shape == 0 => part("infinity|-infinity"),
        Type::Scalar(Scalar::Date) => part(PLAIN_DATES) + era,
        _ => format!("{} {}{}{era}", part(PLAIN_DATES), part(PLAIN_TIMES), part("||Z|Z|-05|+14")),
    }
}
