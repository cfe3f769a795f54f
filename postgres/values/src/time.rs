//! Dates, times, timestamps and intervals.
//!
//! Dates count days, and timestamps count microseconds, from 2000-01-01. The minimum and maximum of
//! their integer types represent `-infinity` and `infinity`.

mod arithmetic;
mod calendar;
mod cast;
mod clock;
mod decode;
mod extract;
mod fields;
mod input;
mod interval;
mod interval_input;
mod order;
mod output;
mod parsed;
mod truncate;
mod unix;
mod window;
mod words;
mod zone;

pub use arithmetic::{
    age, interval_divide, interval_multiply, interval_negate, is_finite, time_add, time_subtract,
};
pub(crate) use cast::{assign_time, cast_time};
pub use extract::{date_part, decides_extract, extract};
pub(crate) use input::input_time;
pub use interval::Interval;
pub(crate) use order::order_times;
pub(crate) use output::output_time;
pub use truncate::{date_trunc, decides_date_trunc};
pub use unix::{civil_date, civil_time, civil_timestamp, duration, unix_instant};
pub use window::{CLOCK_TOLERANCE, ZONE_TOLERANCE, now};
pub use zone::at_time_zone;
