//! Orders names so that `2` comes before `10`.

/// A run of digits or of other characters. Numbers sort before text, and may have any number of
/// digits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Piece {
    Number { length: usize, digits: Vec<u8> },
    Text(Vec<u8>),
}

pub(super) fn natural_key(name: &str) -> Vec<Piece> {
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

/// The sort key of a Flyway version, in which `1.2` equals `1_2` and `1.0` equals `1`.
pub(super) fn version_key(version: &str) -> Vec<Piece> {
    let mut parts: Vec<_> = version.split(['.', '_']).flat_map(natural_key).collect();
    while parts.pop_if(|part| matches!(part, Piece::Number { length: 0, .. })).is_some() {}
    parts
}
