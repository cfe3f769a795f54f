//! The standard library's IP addresses.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use checks_values::inet;

fields! { |it, _cx|
    IpAddr as Network => inet(*it, None);
    Ipv4Addr as Network => inet((*it).into(), None);
    Ipv6Addr as Network => inet((*it).into(), None);
}
