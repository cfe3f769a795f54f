//! Parses `inet` and `cidr` input.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::Network;
use crate::{PRESENT, SqlError, Value};

const MALFORMED: Value<'static> = Value::Error(SqlError::InvalidText);

pub(crate) fn input_inet(text: &str) -> Value<'static> {
    read(text, |address, prefix| {
        let (octets, count) = octets(address.strip_suffix('.').unwrap_or(address))?;
        let prefix = prefix.unwrap_or(32);
        (usize::from(prefix / 8) <= count).then_some((octets, prefix))
    })
}

pub(crate) fn input_cidr(text: &str) -> Value<'static> {
    let value = read(text, |address, prefix| {
        let hexadecimal = address.strip_prefix("0x").or(address.strip_prefix("0X"));
        let (octets, count) = hexadecimal.map_or_else(|| octets(address), nibbles)?;
        Some((octets, prefix.unwrap_or_else(|| classful_prefix(octets[0], count))))
    });
    match value {
        Value::Network(address) if address.to_cidr().bytes != address.bytes => MALFORMED,
        Value::Network(address) => Value::Network(address.to_cidr()),
        _ => value,
    }
}

fn read(text: &str, v4: impl Fn(&str, Option<u8>) -> Option<([u8; 4], u8)>) -> Value<'static> {
    let (address, written) = text.split_once('/').map_or((text, None), |(a, b)| (a, Some(b)));
    if text.contains(':') {
        return v6(address, written).map_or_else(|| loose_v6(text), Value::Network);
    }
    if written.is_some_and(|digits| digits.len() > 9 && is_digits(digits)) {
        // PostgreSQL's arithmetic wraps around.
        return PRESENT;
    }
    let network = || {
        let prefix = written.map_or(Some(None), |digits| decimal(digits).map(Some))?;
        let (octets, prefix) = v4(address, prefix)?;
        Network::new(Ipv4Addr::from(octets).into(), Some(prefix))
    };
    network().map_or(MALFORMED, Value::Network)
}

fn v6(address: &str, prefix: Option<&str>) -> Option<Network> {
    let prefix = match prefix {
        Some(digits) if digits.len() > 1 && digits.starts_with('0') => return None,
        Some(digits) => Some(decimal(digits)?),
        None => None,
    };
    Network::new(address.parse::<Ipv6Addr>().ok()?.into(), prefix)
}

/// Handles IPv6 text that Rust rejects. PostgreSQL also accepts a short dotted IPv4 part, and a
/// colon before the slash, so such text is unsure.
fn loose_v6(text: &str) -> Value<'static> {
    let is_plausible = text.bytes().all(|b| b.is_ascii_hexdigit() || b":./".contains(&b));
    let has_groups = text.contains("::") || text.matches(':').count() >= 6;
    if is_plausible
        && has_groups
        && (text.contains('.') || text.contains(":/") && !text.contains("::/"))
    {
        PRESENT
    } else {
        MALFORMED
    }
}

/// One to four octets, and how many there were.
fn octets(text: &str) -> Option<([u8; 4], usize)> {
    let mut octets = [0; 4];
    let mut count = 0;
    for digits in text.split('.') {
        *octets.get_mut(count)? = decimal(digits)?;
        count += 1;
    }
    Some((octets, count))
}

fn nibbles(digits: &str) -> Option<([u8; 4], usize)> {
    if digits.len() > 8 || digits.starts_with('+') {
        return None;
    }
    let bits = u32::from_str_radix(digits, 16).ok()? << (32 - 4 * digits.len());
    Some((bits.to_be_bytes(), digits.len().div_ceil(2)))
}

/// The prefix length of a cidr written without one: that of its address class, or enough to cover
/// the octets that were written.
fn classful_prefix(first: u8, count: usize) -> u8 {
    let written = count as u8 * 8;
    match first {
        224 if count == 1 => 4,
        ..128 | 224..240 => written,
        128..192 => written.max(16),
        192..224 => written.max(24),
        240.. => 32,
    }
}

fn decimal(digits: &str) -> Option<u8> {
    digits.parse().ok().filter(|_| is_digits(digits))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
