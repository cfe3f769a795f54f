//! The tiers that cross crates.
