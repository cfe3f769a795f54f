//! Generated validators beside their peers.

fn main() {}
