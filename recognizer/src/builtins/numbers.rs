//! Arithmetic, and the functions of network addresses and UUIDs.

use checks_model::{Compared, Comparison, Function as F};

use super::{Registry, call, identity, swapped, with};
use crate::types::{BOOL, CIDR, FLOAT4, FLOAT8, INET, INT2, INT4, INT8, NUMERIC, TEXT, UUID};
use crate::{build, cast, constant};

pub(super) fn declare(registry: &mut Registry) {
    let integers = [INT2, INT4, INT8];
    for family in [&integers[..], &[FLOAT4, FLOAT8], &[NUMERIC]] {
        for (rank, left) in family.iter().enumerate() {
            for (other, right) in family.iter().enumerate() {
                for (name, function) in
                    [("+", F::Add), ("-", F::Subtract), ("*", F::Multiply), ("/", F::Divide)]
                {
                    registry.add(name, [left, right], &family[rank.max(other)], call(function));
                }
            }
            registry.add("+", [left], left, identity());
            registry.add("-", [left], left, call(F::Negate));
            registry.add("@ abs", [left], left, call(F::Abs));
        }
    }
    for ty in &integers {
        for (names, function) in
            [("% mod", F::Remainder), ("&", F::BitAnd), ("|", F::BitOr), ("#", F::BitXor)]
        {
            registry.add(names, [ty, ty], ty, call(function));
        }
        registry.add("~", [ty], ty, call(F::BitNot));
        registry.add("<<", [ty, &INT4], ty, call(F::ShiftLeft));
        registry.add(">>", [ty, &INT4], ty, call(F::ShiftRight));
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
            registry.add(names, [ty], ty, call(function));
        }
        registry.add("^ power pow", [ty, ty], ty, call(F::Power));
    }
    registry.add("|/", [&FLOAT8], &FLOAT8, call(F::Sqrt));
    registry.add(
        "pi",
        [],
        &FLOAT8,
        with(|_, []| constant::input(&std::f64::consts::PI.to_string(), &FLOAT8)),
    );
    registry.add("% mod", [&NUMERIC, &NUMERIC], &NUMERIC, call(F::Remainder));
    registry.add("round", [&NUMERIC, &INT4], &NUMERIC, call(F::RoundTo));
    registry.add("trunc", [&NUMERIC, &INT4], &NUMERIC, call(F::TruncTo));
    registry.add("scale", [&NUMERIC], &INT4, call(F::Scale));
    registry.add("min_scale", [&NUMERIC], &INT4, call(F::MinScale));
    registry.add("trim_scale", [&NUMERIC], &NUMERIC, call(F::TrimScale));
    registry.add("uuid_extract_version", [&UUID], &INT2, call(F::UuidVersion));
    declare_networks(registry);
}

fn declare_networks(registry: &mut Registry) {
    registry.add("family", [&INET], &INT4, call(F::Family));
    registry.add("masklen", [&INET], &INT4, call(F::Masklen));
    registry.add("host", [&INET], &TEXT, call(F::Host));
    registry.add("network", [&INET], &CIDR, call(F::Network));
    registry.add("broadcast", [&INET], &INET, call(F::Broadcast));
    registry.add("text", [&INET], &TEXT, with(|_, [address]| cast::convert(address, &INET, &TEXT)));
    for (operator, build) in [
        ("<<", call(F::SubnetOf)),
        (">>", swapped(F::SubnetOf)),
        ("<<=", call(F::SubnetOrEqual)),
        (">>=", swapped(F::SubnetOrEqual)),
        ("&&", call(F::NetworksOverlap)),
    ] {
        registry.add(operator, [&INET, &INET], &BOOL, build);
    }
    let same_family = with(|_, addresses: [_; 2]| {
        let [a, b] = addresses.map(|address| build::call(F::Family, [address]));
        Ok(build::compare(a, Comparison::Eq, b, Compared::Values))
    });
    registry.add("inet_same_family", [&INET, &INET], &BOOL, same_family);
}
