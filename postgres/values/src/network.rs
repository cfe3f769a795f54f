//! `inet` and `cidr`.

mod parse;

use std::cmp::Ordering;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

pub(crate) use parse::{input_cidr, input_inet};

use crate::propagate::strict;
use crate::{Context, PRESENT, SqlError, Value, int4};

/// An address and the length of its prefix.
#[derive(Clone, Copy, Debug)]
pub struct Network {
    /// An IPv4 address uses the first four bytes.
    bytes: [u8; 16],
    prefix: u8,
    is_v6: bool,
    is_cidr: bool,
}

/// An inet. Without a prefix, it is a single host.
#[inline]
pub fn inet(address: IpAddr, prefix: Option<u8>) -> Value<'static> {
    Network::new(address, prefix).map_or(Value::Error(SqlError::InvalidText), Value::Network)
}

/// The address family: 4 or 6.
pub fn family<'a>(cx: &'a Context, address: Value<'a>) -> Value<'a> {
    of_one(cx, address, |address| int4(if address.is_v6 { 6 } else { 4 }))
}

/// The length of the prefix.
pub fn masklen<'a>(cx: &'a Context, address: Value<'a>) -> Value<'a> {
    of_one(cx, address, |address| int4(address.prefix.into()))
}

/// The address as text, without its prefix.
pub fn host<'a>(cx: &'a Context, address: Value<'a>) -> Value<'a> {
    of_one(cx, address, |address| Value::Text(cx.keep_text(&address.host())))
}

/// The first address of the network, as a cidr.
pub fn network<'a>(cx: &'a Context, address: Value<'a>) -> Value<'a> {
    of_one(cx, address, |address| Value::Network(address.to_cidr()))
}

/// The last address of the network.
pub fn broadcast<'a>(cx: &'a Context, address: Value<'a>) -> Value<'a> {
    of_one(cx, address, |address| {
        let host_bits = mask(address.width()) & !mask(address.prefix);
        Value::Network(address.with_bits(address.bits() | host_bits).to_inet())
    })
}

/// `<<`.
pub fn subnet_of<'a>(cx: &'a Context, inner: Value<'a>, outer: Value<'a>) -> Value<'a> {
    overlap_and(cx, [inner, outer], Ordering::is_gt)
}

/// `<<=`.
pub fn subnet_or_equal<'a>(cx: &'a Context, inner: Value<'a>, outer: Value<'a>) -> Value<'a> {
    overlap_and(cx, [inner, outer], Ordering::is_ge)
}

/// `&&`.
pub fn networks_overlap<'a>(cx: &'a Context, a: Value<'a>, b: Value<'a>) -> Value<'a> {
    overlap_and(cx, [a, b], |_| true)
}

impl Network {
    #[inline]
    fn new(address: IpAddr, prefix: Option<u8>) -> Option<Self> {
        let (bits, width) = match address {
            IpAddr::V4(address) => (u128::from(address.to_bits()) << 96, 32),
            IpAddr::V6(address) => (address.to_bits(), 128),
        };
        Some(Self {
            bytes: bits.to_be_bytes(),
            prefix: Some(prefix.unwrap_or(width)).filter(|prefix| *prefix <= width)?,
            is_v6: address.is_ipv6(),
            is_cidr: false,
        })
    }

    pub(crate) fn to_inet(self) -> Self {
        Self { is_cidr: false, ..self }
    }

    /// Clears the bits after the prefix.
    pub(crate) fn to_cidr(self) -> Self {
        Self { is_cidr: true, ..self.with_bits(self.bits() & mask(self.prefix)) }
    }

    /// Orders by family, then the bits that both prefixes cover, then prefix length, then the whole
    /// address.
    pub(crate) fn order(self, other: Self) -> Ordering {
        let shared = mask(self.prefix.min(other.prefix));
        let rank = |each: Self| (each.is_v6, each.bits() & shared, each.prefix, each.bits());
        rank(self).cmp(&rank(other))
    }

    pub(crate) fn write_key(self, key: &mut Vec<u8>) {
        key.extend([self.is_v6.into(), self.prefix]);
        key.extend(self.bytes);
    }

    /// The text that PostgreSQL prints, which omits the prefix of an inet that is a single host.
    pub(crate) fn output(self) -> String {
        if self.is_cidr || self.prefix < self.width() { self.with_prefix() } else { self.host() }
    }

    /// The text that a cast to `text` gives, which always includes the prefix.
    pub(crate) fn with_prefix(self) -> String {
        format!("{}/{}", self.host(), self.prefix)
    }

    fn host(self) -> String {
        let bits = self.bits();
        match u32::try_from(bits) {
            _ if !self.is_v6 => Ipv4Addr::from_bits((bits >> 96) as u32).to_string(),
            Ok(low @ 0x1_0000..) => format!("::{}", Ipv4Addr::from_bits(low)),
            _ => Ipv6Addr::from_bits(bits).to_string(),
        }
    }

    fn width(self) -> u8 {
        if self.is_v6 { 128 } else { 32 }
    }

    fn bits(self) -> u128 {
        u128::from_be_bytes(self.bytes)
    }

    fn with_bits(self, bits: u128) -> Self {
        Self { bytes: bits.to_be_bytes(), ..self }
    }
}

fn mask(prefix: u8) -> u128 {
    !u128::MAX.unbounded_shr(prefix.into())
}

fn of_one<'a>(
    cx: &'a Context,
    address: Value<'a>,
    read: impl Fn(Network) -> Value<'a>,
) -> Value<'a> {
    strict(cx, [address], |[address]| match address {
        Value::Network(address) => read(address),
        _ => PRESENT,
    })
}

/// Whether one network contains the other, and the order of their prefix lengths passes `test`.
fn overlap_and<'a>(
    cx: &'a Context,
    operands: [Value<'a>; 2],
    test: fn(Ordering) -> bool,
) -> Value<'a> {
    strict(cx, operands, |operands| {
        let [Value::Network(a), Value::Network(b)] = operands else {
            return PRESENT;
        };
        let differences = (a.bits() ^ b.bits()) & mask(a.prefix.min(b.prefix));
        Value::Bool(a.is_v6 == b.is_v6 && differences == 0 && test(a.prefix.cmp(&b.prefix)))
    })
}
