//! Orders names so that `2` comes before `10`.

/// A run of digits or of other characters. Numbers come first, and have no upper limit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Piece {
    Number { length: usize, digits: Vec<u8> },
    Text(Vec<u8>),
}

pub(super) fn natural(name: &str) -> Vec<Piece> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| match run {
        [b'0'..=b'9', ..] => {
            let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            Piece::Number { length: digits.len(), digits }
        }
        _ => Piece::Text(run.to_vec()),
    })
    .collect()
}

/// A Flyway version: `1.2` is `1_2`, and `1.0` is `1`.
pub(super) fn dotted(version: &str) -> Vec<Piece> {
    let mut parts: Vec<_> = version.split(['.', '_']).flat_map(natural).collect();
    while parts.pop_if(|part| matches!(part, Piece::Number { length: 0, .. })).is_some() {}
    parts
}
