//! Dates, times, timestamps and intervals.

use std::sync::Arc;

use checks_model::{Compared, Comparison, Expr, Function as F, Literal, Locale};
use checks_values::{decides_date_trunc, decides_extract};

use super::{BuildFn, BuildResult, CallSite, Registry, call, swapped, unsupported, with};
use crate::types::{
    BOOL, DATE, FLOAT8, INT4, INTERVAL, NUMERIC, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ, TIMETZ, Ty,
};
use crate::{build, cast};

pub(super) fn declare(registry: &mut Registry) {
    declare_arithmetic(registry);
    registry.add(
        "now transaction_timestamp statement_timestamp clock_timestamp",
        [],
        &TIMESTAMPTZ,
        call(F::Now),
    );
    for ty in [&DATE, &TIME, &TIMETZ, &TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        registry.add("extract", [&TEXT, ty], &NUMERIC, by_field(decides_extract, call(F::Extract)));
        let parameter_type = if *ty == DATE { TIMESTAMP } else { ty.clone() };
        registry.add(
            "date_part",
            [&TEXT, ty],
            &FLOAT8,
            by_field(decides_extract, converting(F::DatePart, [TEXT, parameter_type], false)),
        );
    }
    for ty in [&TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        registry.add(
            "date_trunc",
            [&TEXT, ty],
            ty,
            by_field(decides_date_trunc, call(F::DateTrunc)),
        );
    }
    let truncate_in_zone = with(|site, [field, time, zone]| {
        // In any zone but UTC, a local time may be ambiguous.
        if !matches!(&zone, Expr::Literal(Literal::Text(name)) if name.eq_ignore_ascii_case("UTC"))
        {
            return Err((site.unsupported)());
        }
        let local = build::call(F::AtTimeZone, [time, zone.clone()]);
        Ok(build::call(F::AtTimeZone, [build::call(F::DateTrunc, [field, local]), zone]))
    });
    registry.add(
        "date_trunc",
        [&TEXT, &TIMESTAMPTZ, &TEXT],
        &TIMESTAMPTZ,
        by_field(decides_date_trunc, truncate_in_zone),
    );
    for ty in [&DATE, &TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        registry.add("isfinite", [ty], &BOOL, call(F::IsFinite));
    }
    for (from, to) in [(&TIMESTAMP, &TIMESTAMPTZ), (&TIMESTAMPTZ, &TIMESTAMP)] {
        registry.add("timezone", [&TEXT, from], to, with(at_time_zone));
        registry.add("timezone", [&INTERVAL, from], to, unsupported());
        registry.add("age", [from, from], &INTERVAL, call(F::Age));
        let since = with(|site, [earlier]| {
            let today = cast::convert(build::call(F::Now, []), &TIMESTAMPTZ, &DATE)?;
            Ok(build::call(F::Age, [cast::convert(today, &DATE, site.ty(0))?, earlier]))
        });
        registry.add("age", [from], &INTERVAL, since);
    }
    for ty in [&TIME, &TIMESTAMP, &TIMESTAMPTZ] {
        for (first, second) in [(ty, ty), (ty, &INTERVAL), (&INTERVAL, ty), (&INTERVAL, &INTERVAL)]
        {
            let build = with(|site, [a, b, c, d]| {
                let end = |start: &Expr, end, index| {
                    if *site.ty(index) == INTERVAL {
                        build::call(F::TimeAdd, [start.clone(), end])
                    } else {
                        end
                    }
                };
                let (b, d) = (end(&a, b, 1), end(&c, d, 3));
                Ok(overlaps([a, b], [c, d]))
            });
            registry.add("overlaps", [ty, first, ty, second], &BOOL, build);
        }
    }
}

fn declare_arithmetic(registry: &mut Registry) {
    for (time, amount, result) in [
        (DATE, INT4, DATE),
        (DATE, INTERVAL, TIMESTAMP),
        (TIME, INTERVAL, TIME),
        (TIMETZ, INTERVAL, TIMETZ),
        (TIMESTAMP, INTERVAL, TIMESTAMP),
        (TIMESTAMPTZ, INTERVAL, TIMESTAMPTZ),
    ] {
        let operand_types = [result.clone(), amount.clone()];
        registry.add(
            "+",
            [&time, &amount],
            &result,
            converting(F::TimeAdd, operand_types.clone(), false),
        );
        registry.add(
            "+",
            [&amount, &time],
            &result,
            converting(F::TimeAdd, operand_types.clone(), true),
        );
        registry.add(
            "-",
            [&time, &amount],
            &result,
            converting(F::TimeSubtract, operand_types, false),
        );
    }
    registry.add(
        "+",
        [&DATE, &TIME],
        &TIMESTAMP,
        converting(F::TimeAdd, [TIMESTAMP, INTERVAL], false),
    );
    registry.add(
        "+",
        [&TIME, &DATE],
        &TIMESTAMP,
        converting(F::TimeAdd, [TIMESTAMP, INTERVAL], true),
    );
    registry.add("+", [&DATE, &TIMETZ], &TIMESTAMPTZ, unsupported());
    registry.add("+", [&TIMETZ, &DATE], &TIMESTAMPTZ, unsupported());
    registry.add("+", [&INTERVAL, &INTERVAL], &INTERVAL, call(F::TimeAdd));
    registry.add("-", [&DATE, &DATE], &INT4, call(F::TimeSubtract));
    for ty in [&TIME, &TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        registry.add("-", [ty, ty], &INTERVAL, call(F::TimeSubtract));
    }
    registry.add("-", [&INTERVAL], &INTERVAL, call(F::IntervalNegate));
    registry.add("*", [&INTERVAL, &FLOAT8], &INTERVAL, call(F::IntervalMultiply));
    registry.add("*", [&FLOAT8, &INTERVAL], &INTERVAL, swapped(F::IntervalMultiply));
    registry.add("/", [&INTERVAL, &FLOAT8], &INTERVAL, call(F::IntervalDivide));
}

/// Supports only a constant zone. A rule that takes the zone from a column is testing whether that
/// zone exists, which only the database knows.
fn at_time_zone(site: &CallSite<'_>, [zone, time]: [Expr; 2]) -> BuildResult {
    if matches!(zone, Expr::Literal(_)) {
        Ok(build::call(F::AtTimeZone, [time, zone]))
    } else {
        Err((site.unsupported)())
    }
}

/// Wraps a function whose first operand names a field, such as `year`. A field that the runtime
/// cannot compute makes the call unsupported.
fn by_field(is_decided: fn(&str) -> bool, build: BuildFn) -> BuildFn {
    Arc::new(move |site, operands| match operands.first() {
        Some(Expr::Literal(Literal::Text(field))) if !is_decided(field) => {
            Err((site.unsupported)())
        }
        Some(_) | None => build(site, operands),
    })
}

/// Calls `function` with its operands converted to `operand_types`, after swapping them if `swaps`.
fn converting(function: F, operand_types: [Ty; 2], swaps: bool) -> BuildFn {
    with(move |site, [a, b]| {
        let [(a, from_a), (b, from_b)] = if swaps { [(b, 1), (a, 0)] } else { [(a, 0), (b, 1)] };
        Ok(build::call(
            function,
            [
                cast::convert(a, site.ty(from_a), &operand_types[0])?,
                cast::convert(b, site.ty(from_b), &operand_types[1])?,
            ],
        ))
    })
}

/// Expands SQL's OVERLAPS. A period's endpoints may come in either order, and a NULL endpoint
/// counts as the later one.
fn overlaps(first: [Expr; 2], second: [Expr; 2]) -> Expr {
    let is_open = |ends: &[Expr; 2]| build::or(ends.clone().map(|end| build::null_test(end, true)));
    let start = |ends: &[Expr; 2]| build::call(F::Least(Locale::C), ends.clone());
    let end = |ends: &[Expr; 2]| {
        build::case(
            [(is_open(ends), build::NULL)],
            build::call(F::Greatest(Locale::C), ends.clone()),
        )
    };
    let test = |left, how, right| build::compare(left, how, right, Compared::Moments);
    let starts_later = |later, earlier| {
        let is_within = test(start(later), Comparison::Lt, end(earlier));
        (
            test(start(later), Comparison::Gt, start(earlier)),
            build::or([is_within, build::and([is_open(later), build::NULL])]),
        )
    };
    let any_open = build::or([is_open(&first), is_open(&second)]);
    build::case(
        [starts_later(&first, &second), starts_later(&second, &first), (any_open, build::NULL)],
        build::TRUE,
    )
}
