mod checks;

use std::borrow::Cow;
use std::net::Ipv4Addr;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::{Duration, UNIX_EPOCH};

use validator_runtime::{AsColumn, Validate};

struct Name(String);

impl AsColumn for Name {
    type Stored = str;

    fn as_column(&self) -> &str {
        &self.0
    }
}

enum Level {
    Low,
}

impl AsColumn for Level {
    type Stored = i16;

    fn as_column(&self) -> &i16 {
        match self {
            Self::Low => &1,
        }
    }
}

struct Point;

macro_rules! show {
    ($($column:ident: $ty:ty = $value:expr;)*) => {$({
        #[derive(Validate)]
        #[checks(table = checks::t)]
        struct Row {
            $column: $ty,
        }
        let verdict = Row { $column: $value }.validate();
        let verdict = verdict.map_or_else(|faults| faults[0].to_string(), |()| "ok".to_owned());
        println!("{}: {verdict}", stringify!($ty));
    })*};
}

fn main() {
    show! {
        flag: bool = false;
        whole: u8 = 1;
        whole: u64 = u64::MAX;
        whole: i128 = -1;
        whole: NonZeroU32 = NonZeroU32::MIN;
        whole: Level = Level::Low;
        price: f64 = 1.004;
        price: i32 = 100;
        price: &'static str = "1.005";
        price: rust_decimal::Decimal = rust_decimal::Decimal::new(1004, 3);
        price: rust_decimal::Decimal = rust_decimal::Decimal::MAX;
        price: bigdecimal::BigDecimal = "1.0049999999999999999999999".parse().unwrap();
        price: bigdecimal::BigDecimal = "1e1".parse().unwrap();
        ratio: f32 = 0.5;
        ratio: f64 = f64::NAN;
        name: char = 'é';
        name: Box<str> = "a".into();
        name: Arc<String> = Arc::default();
        name: Cow<'static, str> = "a".into();
        name: Option<Box<Name>> = Some(Box::new(Name("a".to_owned())));
        rating: String = "R".to_owned();
        rating: String = "X".to_owned();
        digest: Vec<u8> = vec![1];
        digest: [u8; 2] = [1, 2];
        digest: Cow<'static, [u8]> = Cow::Borrowed(&[]);
        tags: Vec<String> = vec!["abc".to_owned()];
        tags: &'static [Option<&'static str>] = &[Some("a"), None];
        id: uuid::Uuid = uuid::Uuid::nil();
        id: String = "nope".to_owned();
        day: chrono::NaiveDate = chrono::NaiveDate::default();
        day: time::Date = time::OffsetDateTime::UNIX_EPOCH.date();
        day: jiff::civil::Date = jiff::civil::date(2000, 1, 1);
        day: &'static str = "2025-02-29";
        at: chrono::DateTime<chrono::Utc> = chrono::DateTime::UNIX_EPOCH;
        at: time::OffsetDateTime = time::OffsetDateTime::UNIX_EPOCH;
        at: jiff::Timestamp = jiff::Timestamp::UNIX_EPOCH;
        at: std::time::SystemTime = UNIX_EPOCH;
        wait: Duration = Duration::from_secs(59);
        net: Ipv4Addr = Ipv4Addr::LOCALHOST;
        net: ipnet::IpNet = ipnet::IpNet::default();
        doc: serde_json::Value = serde_json::json!([1]);
        doc: serde_json::Value = serde_json::Value::Null;
        span: &'static str = "[1,1)";
        span: std::ops::Range<i32> = 1..2;
        place: Point = Point;
        place: Option<Point> = None;
    }
}
