//! Dates, times, timestamps and intervals.

use std::sync::Arc;

use checks_model::{Compared, Comparison, Expr, Function as F, Literal, Locale};
use checks_values::{decides_date_trunc, decides_extract};

use super::{Build, Built, Site, Table, call, swapped, unsupported, with};
use crate::types::{
    BOOL, DATE, FLOAT8, INT4, INTERVAL, NUMERIC, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ, TIMETZ, Ty,
};
use crate::{build, cast};

pub(super) fn declare(table: &mut Table) {
    declare_arithmetic(table);
    table.add(
        "now transaction_timestamp statement_timestamp clock_timestamp",
        [],
        &TIMESTAMPTZ,
        call(F::Now),
    );
    for ty in [&DATE, &TIME, &TIMETZ, &TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        table.add("extract", [&TEXT, ty], &NUMERIC, by_field(decides_extract, call(F::Extract)));
        let as_taken = if *ty == DATE { TIMESTAMP } else { ty.clone() };
        table.add(
            "date_part",
            [&TEXT, ty],
            &FLOAT8,
            by_field(decides_extract, converting(F::DatePart, [TEXT, as_taken], false)),
        );
    }
    for ty in [&TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        table.add("date_trunc", [&TEXT, ty], ty, by_field(decides_date_trunc, call(F::DateTrunc)));
    }
    let truncate_in_zone = with(|site, [field, time, zone]| {
        // Elsewhere a local time may be ambiguous.
        if !matches!(&zone, Expr::Literal(Literal::Text(name)) if name.eq_ignore_ascii_case("UTC"))
        {
            return Err((site.unsupported)());
        }
        let local = build::call(F::AtTimeZone, [time, zone.clone()]);
        Ok(build::call(F::AtTimeZone, [build::call(F::DateTrunc, [field, local]), zone]))
    });
    table.add(
        "date_trunc",
        [&TEXT, &TIMESTAMPTZ, &TEXT],
        &TIMESTAMPTZ,
        by_field(decides_date_trunc, truncate_in_zone),
    );
    for ty in [&DATE, &TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        table.add("isfinite", [ty], &BOOL, call(F::IsFinite));
    }
    for (from, to) in [(&TIMESTAMP, &TIMESTAMPTZ), (&TIMESTAMPTZ, &TIMESTAMP)] {
        table.add("timezone", [&TEXT, from], to, with(at_time_zone));
        table.add("timezone", [&INTERVAL, from], to, unsupported());
        table.add("age", [from, from], &INTERVAL, call(F::Age));
        let since = with(|site, [earlier]| {
            let today = cast::convert(build::call(F::Now, []), &TIMESTAMPTZ, &DATE)?;
            Ok(build::call(F::Age, [cast::convert(today, &DATE, site.ty(0))?, earlier]))
        });
        table.add("age", [from], &INTERVAL, since);
    }
    for ty in [&TIME, &TIMESTAMP, &TIMESTAMPTZ] {
        for (first, second) in [(ty, ty), (ty, &INTERVAL), (&INTERVAL, ty), (&INTERVAL, &INTERVAL)]
        {
            let build = with(|site, [a, b, c, d]| {
                let end = |start: &Expr, end, place| {
                    if *site.ty(place) == INTERVAL {
                        build::call(F::TimeAdd, [start.clone(), end])
                    } else {
                        end
                    }
                };
                let (b, d) = (end(&a, b, 1), end(&c, d, 3));
                Ok(overlaps([a, b], [c, d]))
            });
            table.add("overlaps", [ty, first, ty, second], &BOOL, build);
        }
    }
}

fn declare_arithmetic(table: &mut Table) {
    for (time, amount, result) in [
        (DATE, INT4, DATE),
        (DATE, INTERVAL, TIMESTAMP),
        (TIME, INTERVAL, TIME),
        (TIMETZ, INTERVAL, TIMETZ),
        (TIMESTAMP, INTERVAL, TIMESTAMP),
        (TIMESTAMPTZ, INTERVAL, TIMESTAMPTZ),
    ] {
        let taken = [result.clone(), amount.clone()];
        table.add("+", [&time, &amount], &result, converting(F::TimeAdd, taken.clone(), false));
        table.add("+", [&amount, &time], &result, converting(F::TimeAdd, taken.clone(), true));
        table.add("-", [&time, &amount], &result, converting(F::TimeSubtract, taken, false));
    }
    table.add(
        "+",
        [&DATE, &TIME],
        &TIMESTAMP,
        converting(F::TimeAdd, [TIMESTAMP, INTERVAL], false),
    );
    table.add("+", [&TIME, &DATE], &TIMESTAMP, converting(F::TimeAdd, [TIMESTAMP, INTERVAL], true));
    table.add("+", [&DATE, &TIMETZ], &TIMESTAMPTZ, unsupported());
    table.add("+", [&TIMETZ, &DATE], &TIMESTAMPTZ, unsupported());
    table.add("+", [&INTERVAL, &INTERVAL], &INTERVAL, call(F::TimeAdd));
    table.add("-", [&DATE, &DATE], &INT4, call(F::TimeSubtract));
    for ty in [&TIME, &TIMESTAMP, &TIMESTAMPTZ, &INTERVAL] {
        table.add("-", [ty, ty], &INTERVAL, call(F::TimeSubtract));
    }
    table.add("-", [&INTERVAL], &INTERVAL, call(F::IntervalNegate));
    table.add("*", [&INTERVAL, &FLOAT8], &INTERVAL, call(F::IntervalMultiply));
    table.add("*", [&FLOAT8, &INTERVAL], &INTERVAL, swapped(F::IntervalMultiply));
    table.add("/", [&INTERVAL, &FLOAT8], &INTERVAL, call(F::IntervalDivide));
}

/// Only the database knows which zones exist, which is what a rule on a zone's column asks.
fn at_time_zone(site: &Site<'_>, [zone, time]: [Expr; 2]) -> Built {
    if matches!(zone, Expr::Literal(_)) {
        Ok(build::call(F::AtTimeZone, [time, zone]))
    } else {
        Err((site.unsupported)())
    }
}

/// A function whose first operand names a field, such as `year`, that the runtime may not know.
fn by_field(is_decided: fn(&str) -> bool, build: Build) -> Build {
    Arc::new(move |site, operands| match operands.first() {
        Some(Expr::Literal(Literal::Text(field))) if !is_decided(field) => {
            Err((site.unsupported)())
        }
        Some(_) | None => build(site, operands),
    })
}

/// Calls `function` with operands of the types `taken`, after swapping them if asked to.
fn converting(function: F, taken: [Ty; 2], swaps: bool) -> Build {
    with(move |site, [a, b]| {
        let [(a, from_a), (b, from_b)] = if swaps { [(b, 1), (a, 0)] } else { [(a, 0), (b, 1)] };
        Ok(build::call(
            function,
            [
                cast::convert(a, site.ty(from_a), &taken[0])?,
                cast::convert(b, site.ty(from_b), &taken[1])?,
            ],
        ))
    })
}

/// The standard's OVERLAPS: the ends come in any order, and one that is NULL is the later.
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
