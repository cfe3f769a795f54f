//! The loop of every seeded random test.
//!
//! | variable | effect |
//! | --- | --- |
//! | none | the test's fixed seeds, so that a run is repeatable |
//! | `CHECKS_FUZZ_SECONDS` | those, and then fresh seeds for that long |
//! | `CHECKS_FUZZ_SEED` | that seed alone |
//!
//! `cargo xtask fuzz` runs the tests that have `fuzz` in their names, so give a caller such a name.

use std::ops::Range;
use std::time::{Duration, Instant};

pub use fastrand::Rng;

/// Calls `round` with a generator for each seed. If it panics, the seed is printed.
pub fn run(fixed: Range<u64>, mut round: impl FnMut(&mut Rng)) {
    for seed in
        seeds(fixed, setting("CHECKS_FUZZ_SECONDS").map(Duration::from_secs), replayed_seed())
    {
        let _reporter = SeedOnPanic(seed);
        round(&mut Rng::with_seed(seed));
    }
}

/// The seed that `CHECKS_FUZZ_SEED` names.
pub fn replayed_seed() -> Option<u64> {
    setting("CHECKS_FUZZ_SEED")
}

fn seeds(
    fixed: Range<u64>,
    time: Option<Duration>,
    replayed: Option<u64>,
) -> Box<dyn Iterator<Item = u64>> {
    if let Some(seed) = replayed {
        return Box::new(std::iter::once(seed));
    }
    // The clock starts after the fixed seeds, so that a slow test still gets fresh ones.
    let mut start = None;
    let fresh = std::iter::from_fn(move || {
        (start.get_or_insert_with(Instant::now).elapsed() < time?).then(|| fastrand::u64(..))
    });
    Box::new(fixed.chain(fresh))
}

#[expect(clippy::panic, reason = "a mistyped setting must not pass for a long run")]
fn setting(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not {text:?}")))
}

struct SeedOnPanic(u64);

impl Drop for SeedOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("replay this round with CHECKS_FUZZ_SEED={}", self.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fresh_seeds_follow_the_fixed_ones_only_when_there_is_time() {
        let first = |time, replayed| seeds(1..3, time, replayed).take(4).collect::<Vec<_>>();
        let hour = Some(Duration::from_hours(1));
        assert_eq!(first(None, None), [1, 2]);
        assert_eq!(first(hour, Some(9)), [9]);
        let (one, other) = (first(hour, None), first(hour, None));
        assert_eq!((&one[..2], one.len()), (&[1, 2][..], 4));
        assert_ne!(one, other);
    }
}
