//! The column values that Rust's time, JSON and address types convert to.

use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use checks_values::{Context, Scalar, Type, Unsure, Value, assign, output};
use validator_runtime::Field;

#[test]
fn dates_and_times_keep_their_value() {
    let chrono = chrono::DateTime::parse_from_rfc3339("1969-12-31T23:59:58.25-01:00").unwrap();
    let time = time::OffsetDateTime::from_unix_timestamp_nanos(3_598_250_000_000).unwrap();
    let jiff = jiff::Timestamp::from_millisecond(3_598_250).unwrap();
    let (ty, expected) = (Scalar::TimestampTz(6), "1970-01-01 00:59:58.25+00");
    check(&chrono, ty, expected);
    check(&time, ty, expected);
    check(&time.to_utc(), ty, expected);
    check(&jiff, ty, expected);
    check(&jiff.to_zoned_datetime(jiff::tz::TimeZone::UTC), ty, expected);
    check(&(SystemTime::UNIX_EPOCH - Duration::from_millis(250)), ty, "1969-12-31 23:59:59.75+00");

    let jiff = jiff::civil::date(1970, 1, 1).at(0, 59, 58, 250_000_000);
    let (ty, expected) = (Scalar::Timestamp(6), "1970-01-01 00:59:58.25");
    check(&chrono.naive_utc(), ty, expected);
    check(&time::PrimitiveDateTime::new(time.date(), time.time()), ty, expected);
    check(&jiff, ty, expected);
    check(&chrono.naive_utc().time(), Scalar::Time(1), "00:59:58.3");
    check(&time.time(), Scalar::Time(1), "00:59:58.3");
    check(&jiff.time(), Scalar::Time(1), "00:59:58.3");
    check(&jiff::civil::date(0, 2, 29), Scalar::Date, "0001-02-29 BC");
    check(&time::Date::MIN, Scalar::Date, "22008");
    check(&chrono::NaiveDate::MIN, Scalar::Date, "22008");
}

#[test]
fn durations_keep_their_value() {
    let ty = Scalar::Interval(-1);
    check(&chrono::TimeDelta::milliseconds(-1500), ty, "-00:00:01.5");
    check(&time::Duration::milliseconds(-1500), ty, "-00:00:01.5");
    check(&jiff::SignedDuration::from_millis(-1500), ty, "-00:00:01.5");
    check(&jiff::Span::new().years(1).weeks(1).minutes(90), ty, "1 year 7 days 01:30:00");
    check(&Duration::from_hours(48), ty, "48:00:00");
    check(&Duration::MAX, ty, "undecided");
}

#[test]
fn nanoseconds_may_go_either_way() {
    let time = SystemTime::UNIX_EPOCH + Duration::from_nanos(1_900);
    check(
        &time,
        Scalar::TimestampTz(6),
        "1970-01-01 00:00:00.000001+00 to 1970-01-01 00:00:00.000002+00",
    );
    check(&time, Scalar::TimestampTz(3), "1970-01-01 00:00:00+00");
    check(&Duration::from_nanos(1_900), Scalar::Interval(-1), "00:00:00.000001 to 00:00:00.000002");
}

#[test]
fn documents_and_addresses_keep_their_value() {
    check(&serde_json::json!({"bb": 1.0, "c": null}), Scalar::Jsonb, r#"{"c": null, "bb": 1.0}"#);
    check(&serde_json::json!("\0"), Scalar::Jsonb, "22P05");
    check(&serde_json::json!("\0"), Scalar::Json, r#""\u0000""#);
    check(&serde_json::Map::new(), Scalar::Jsonb, "{}");
    check(&"::1".parse::<IpAddr>().unwrap(), Scalar::Cidr, "::1/128");
    let network: ipnet::IpNet = "10.1.2.3/8".parse().unwrap();
    check(&network, Scalar::Inet, "10.1.2.3/8");
    check(&network, Scalar::Cidr, "10.0.0.0/8");
}

#[track_caller]
fn check(field: &impl Field, ty: Scalar, expected: &str) {
    let cx = Context::new();
    let show = |value| output(&cx, value).unwrap_or("undecided");
    let held = match assign(&cx, field.value(&cx), &Type::Scalar(ty)) {
        Value::Error(fault) => fault.sqlstate().to_owned(),
        Value::Unsure(Unsure::Between([low, high])) => format!("{} to {}", show(*low), show(*high)),
        value => show(value).to_owned(),
    };
    assert_eq!(held, expected);
}
