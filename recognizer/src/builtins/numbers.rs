//! Arithmetic, and the functions of network addresses and UUIDs.

use checks_model::{Compared, Comparison, Function as F};

use super::{Table, call, identity, swapped, with};
use crate::types::{BOOL, CIDR, FLOAT4, FLOAT8, INET, INT2, INT4, INT8, NUMERIC, TEXT, UUID};
use crate::{build, cast, constant};

pub(super) fn declare(table: &mut Table) {
    let integers = [INT2, INT4, INT8];
    for family in [&integers[..], &[FLOAT4, FLOAT8], &[NUMERIC]] {
        for (rank, left) in family.iter().enumerate() {
            for (other, right) in family.iter().enumerate() {
                for (name, function) in
                    [("+", F::Add), ("-", F::Subtract), ("*", F::Multiply), ("/", F::Divide)]
                {
                    table.add(name, [left, right], &family[rank.max(other)], call(function));
                }
            }
            table.add("+", [left], left, identity());
            table.add("-", [left], left, call(F::Negate));
            table.add("@ abs", [left], left, call(F::Abs));
        }
    }
    for ty in &integers {
        for (names, function) in
            [("% mod", F::Remainder), ("&", F::BitAnd), ("|", F::BitOr), ("#", F::BitXor)]
        {
            table.add(names, [ty, ty], ty, call(function));
        }
        table.add("~", [ty], ty, call(F::BitNot));
        table.add("<<", [ty, &INT4], ty, call(F::ShiftLeft));
        table.add(">>", [ty, &INT4], ty, call(F::ShiftRight));
    }
    for ty in [&NUMERIC, &FLOAT8] {
        let functions = [
            ("round", F::Round),
            ("trunc", F::Trunc),
            ("floor", F::Floor),
            ("ceil ceiling", F::Ceil),
            ("sign", F::Sign),
            ("sqrt", F::Sqrt),
        ];
        for (names, function) in functions {
            table.add(names, [ty], ty, call(function));
        }
        table.add("^ power pow", [ty, ty], ty, call(F::Power));
    }
    table.add("|/", [&FLOAT8], &FLOAT8, call(F::Sqrt));
    table.add(
        "pi",
        [],
        &FLOAT8,
        with(|_, []| constant::input(&std::f64::consts::PI.to_string(), &FLOAT8)),
    );
    table.add("% mod", [&NUMERIC, &NUMERIC], &NUMERIC, call(F::Remainder));
    table.add("round", [&NUMERIC, &INT4], &NUMERIC, call(F::RoundTo));
    table.add("trunc", [&NUMERIC, &INT4], &NUMERIC, call(F::TruncTo));
    table.add("scale", [&NUMERIC], &INT4, call(F::Scale));
    table.add("min_scale", [&NUMERIC], &INT4, call(F::MinScale));
    table.add("trim_scale", [&NUMERIC], &NUMERIC, call(F::TrimScale));
    table.add("uuid_extract_version", [&UUID], &INT2, call(F::UuidVersion));
    declare_networks(table);
}

fn declare_networks(table: &mut Table) {
    table.add("family", [&INET], &INT4, call(F::Family));
    table.add("masklen", [&INET], &INT4, call(F::Masklen));
    table.add("host", [&INET], &TEXT, call(F::Host));
    table.add("network", [&INET], &CIDR, call(F::Network));
    table.add("broadcast", [&INET], &INET, call(F::Broadcast));
    table.add("text", [&INET], &TEXT, with(|_, [address]| cast::convert(address, &INET, &TEXT)));
    for (operator, build) in [
        ("<<", call(F::SubnetOf)),
        (">>", swapped(F::SubnetOf)),
        ("<<=", call(F::SubnetOrEqual)),
        (">>=", swapped(F::SubnetOrEqual)),
        ("&&", call(F::NetworksOverlap)),
    ] {
        table.add(operator, [&INET, &INET], &BOOL, build);
    }
    let same_family = with(|_, addresses: [_; 2]| {
        let [a, b] = addresses.map(|address| build::call(F::Family, [address]));
        Ok(build::compare(a, Comparison::Eq, b, Compared::Values))
    });
    table.add("inet_same_family", [&INET, &INET], &BOOL, same_family);
}
