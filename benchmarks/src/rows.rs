//! Benchmarks of validating one row at a time.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use crate::film::{Contender, Film};
use crate::timing::{Entry, entry, race};

/// Too many for the branch predictor to learn, and few enough to stay in the cache.
const ROWS: u32 = 4096;

pub fn run() -> Result<()> {
    let mut rng = Rng::with_seed(1);
    let all = Contender::value_variants();
    let reporting = [Contender::Checks, Contender::Garde, Contender::Validator];

    let valid: Vec<Film> = (0..ROWS).map(|_| Film::valid(&mut rng)).collect();
    race(
        "valid row",
        1001,
        ROWS,
        all.iter().map(|contender| judging(*contender, &valid, true)).collect(),
    )?;

    let faulty: Vec<Film> = (0..ROWS).map(|_| Film::with_one_fault(&mut rng)).collect();
    race(
        "row with one fault",
        1001,
        ROWS,
        reporting.map(|contender| judging(contender, &faulty, false)).into(),
    )?;

    race("first call in a new process", 31, 1, reporting.map(in_new_process).into())?;

    let sized = [10, 100].map(|megabytes| {
        (megabytes, Film { slug: "a-1".repeat(megabytes * 333_333), ..Film::valid(&mut rng) })
    });
    let entries = sized.iter().map(|(megabytes, film)| {
        (
            format!("checks, {megabytes} MB"),
            judging(Contender::Checks, std::slice::from_ref(film), true).1,
        )
    });
    race("valid row with a huge slug", 11, 1, entries.collect())
}

pub fn first_call(contender: Contender) -> Result<()> {
    let film = Film::valid(&mut Rng::with_seed(1));
    let started = black_box(Instant::now());
    let is_valid = contender.judge()(black_box(&film));
    let taken = started.elapsed();
    ensure!(is_valid, "{contender:?} refused a valid row");
    println!("{}", taken.as_nanos());
    Ok(())
}

fn judging(contender: Contender, films: &[Film], expected: bool) -> Entry<'_> {
    // The call goes through a pointer, so that no contender is specialized to the loop.
    let judge = black_box(contender.judge());
    entry(name(contender), move || {
        ensure!(
            films.iter().all(|film| judge(film) == expected),
            "{contender:?} gave a wrong verdict"
        );
        Ok(())
    })
}

fn in_new_process(contender: Contender) -> Entry<'static> {
    let timed = move || {
        let output = Command::new(std::env::current_exe()?)
            .args(["--first-call", &name(contender)])
            .output()?;
        let nanoseconds =
            String::from_utf8(output.stdout)?.trim().parse().context("the first call failed")?;
        Ok(Duration::from_nanos(nanoseconds))
    };
    (name(contender), Box::new(timed))
}

fn name(contender: Contender) -> String {
    contender.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
