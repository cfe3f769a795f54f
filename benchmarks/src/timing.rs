//! Timing contenders against each other.

use std::time::{Duration, Instant};

use anyhow::Result;

/// A contender's name, and a closure that runs it once and returns the time taken.
pub type Entry<'a> = (String, Box<dyn FnMut() -> Result<Duration> + 'a>);

pub fn entry<'a>(name: impl Into<String>, mut work: impl FnMut() -> Result<()> + 'a) -> Entry<'a> {
    let timed = move || {
        let started = Instant::now();
        work()?;
        Ok(started.elapsed())
    };
    (name.into(), Box::new(timed))
}

/// Runs the entries in turn, `rounds` times over, so that noise affects them equally. Prints each
/// entry's median time per unit of work (a run does `units` of them), and its ratio to the first
/// entry's.
pub fn race(title: &str, rounds: usize, units: u32, mut entries: Vec<Entry<'_>>) -> Result<()> {
    let mut times = vec![Vec::new(); entries.len()];
    for _ in 0..rounds {
        for ((_, run), times) in entries.iter_mut().zip(&mut times) {
            times.push(run()?.as_secs_f64() / f64::from(units));
        }
    }
    println!("\n{title} (median of {rounds})");
    let mut first = None;
    for ((name, _), mut times) in entries.into_iter().zip(times) {
        times.sort_by(f64::total_cmp);
        let median = times.get(rounds / 2).copied().unwrap_or_default();
        println!(
            "  {name:<34}{:>10}{:>9.2}x",
            readable(median),
            median / *first.get_or_insert(median)
        );
    }
    Ok(())
}

fn readable(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) =
        units.into_iter().find(|(scale, _)| seconds >= *scale).unwrap_or((1e-9, "ns"));
    format!("{:.1} {unit}", seconds / scale)
}
