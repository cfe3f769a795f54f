//! The types of `ipnet`.

use checks_values::inet;
use ipnet::{IpNet, Ipv4Net, Ipv6Net};

fields! { |it, _cx|
    IpNet as Network => inet(it.addr(), Some(it.prefix_len()));
    Ipv4Net as Network => inet(it.addr().into(), Some(it.prefix_len()));
    Ipv6Net as Network => inet(it.addr().into(), Some(it.prefix_len()));
}
