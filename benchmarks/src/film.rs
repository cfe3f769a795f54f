//! The row that the benchmarks validate, with its rules declared for each contender.

use std::sync::LazyLock;

use clap::ValueEnum;
use fastrand::Rng;
use regex::Regex;

static SLUG: LazyLock<Regex> = LazyLock::new(|| compile("^[a-z0-9-]+$"));
static LANGUAGE: LazyLock<Regex> = LazyLock::new(|| compile("^[a-z]{2}(_[A-Z]{2})?$"));
const RATINGS: [&str; 5] = ["G", "PG", "PG-13", "R", "NC-17"];

#[derive(Clone, validator_runtime::Validate, garde::Validate, validator::Validate)]
#[checks(table = crate::checks::film, insert)]
pub struct Film {
    #[garde(length(chars, min = 1, max = 255))]
    #[validate(length(min = 1, max = 255))]
    pub title: String,
    #[garde(length(chars, max = 2000))]
    #[validate(length(max = 2000))]
    pub description: String,
    #[garde(pattern(SLUG))]
    #[validate(regex(path = *SLUG))]
    pub slug: String,
    #[garde(pattern(LANGUAGE))]
    #[validate(regex(path = *LANGUAGE))]
    pub language: String,
    #[garde(custom(|rating: &str, (): &()| rated(rating, || garde::Error::new("unknown rating"))))]
    #[validate(custom(function = "rated_for_validator"))]
    pub rating: String,
    #[garde(range(min = 1, max = 240))]
    #[validate(range(min = 1, max = 240))]
    pub length: i16,
    #[garde(range(min = 1888, max = 2100))]
    #[validate(range(min = 1888, max = 2100))]
    pub year: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Contender {
    Checks,
    Garde,
    Validator,
    HandTuned,
}

impl Contender {
    /// Returns the contender's validity check. Each library builds its full error value, as it
    /// would in a service.
    pub fn judge(self) -> fn(&Film) -> bool {
        fn is_ok<E>(result: Result<(), E>) -> bool {
            result.map_err(std::hint::black_box).is_ok()
        }
        match self {
            Self::Checks => |film| is_ok(validator_runtime::Validate::validate(film)),
            Self::Garde => |film| is_ok(garde::Validate::validate(film)),
            Self::Validator => |film| is_ok(validator::Validate::validate(film)),
            Self::HandTuned => crate::hand_tuned::is_valid,
        }
    }
}

impl Film {
    pub fn valid(rng: &mut Rng) -> Self {
        let mut language = letters(rng, 2, 2, "abcdefghijklmnopqrstuvwxyz");
        if rng.bool() {
            language = format!("{language}_{}", letters(rng, 2, 2, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
        }
        Self {
            title: letters(rng, 5, 40, "TheQuickBrownFoxjumpsoverthelazydog     é"),
            description: letters(rng, 80, 120, "thequickbrownfoxjumpsoverthelazydog       ."),
            slug: letters(rng, 5, 30, "abcdefghijklmnopqrstuvwxyz0123456789-----"),
            language,
            rating: rng.choice(RATINGS).unwrap_or_default().to_owned(),
            length: rng.i16(1..=240),
            year: rng.i32(1888..=2100),
        }
    }

    pub fn with_one_fault(rng: &mut Rng) -> Self {
        let mut film = Self::valid(rng);
        match rng.u8(..6) {
            0 => film.title.clear(),
            1 => film.slug.push('!'),
            2 => film.language.push('x'),
            3 => film.rating.push('X'),
            4 => film.length += 240,
            _ => film.year -= 1000,
        }
        film
    }
}

fn letters(rng: &mut Rng, min: usize, max: usize, alphabet: &str) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..rng.usize(min..=max)).filter_map(|_| rng.choice(&alphabet)).collect()
}

fn rated<E>(rating: &str, error: impl FnOnce() -> E) -> Result<(), E> {
    if RATINGS.contains(&rating) { Ok(()) } else { Err(error()) }
}

fn rated_for_validator(rating: &str) -> Result<(), validator::ValidationError> {
    rated(rating, || validator::ValidationError::new("rating"))
}

#[expect(clippy::expect_used, reason = "the patterns are constants")]
fn compile(pattern: &str) -> Regex {
    Regex::new(pattern).expect("a valid regex")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_contenders_agree() {
        let mut rng = Rng::with_seed(1);
        for contender in Contender::value_variants().iter().cycle().take(800) {
            assert!(contender.judge()(&Film::valid(&mut rng)), "{contender:?}");
            assert!(!contender.judge()(&Film::with_one_fault(&mut rng)), "{contender:?}");
        }
    }

    #[test]
    fn a_valid_row_allocates_nothing() {
        let mut rng = Rng::with_seed(1);
        let films: Vec<Film> = (0..100).map(|_| Film::valid(&mut rng)).collect();
        let counted =
            allocation_counter::measure(|| assert!(films.iter().all(Contender::Checks.judge())));
        assert_eq!(counted.count_total, 0);
    }
}
