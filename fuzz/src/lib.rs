//! What the fuzz targets share.

use opra_formats::{Error, Input};
use opra_relation::{BaseRelation, Granularity, Triple};

/// What a base relation is made from.
pub type Seed = (u8, i32, i32);

/// A granularity from 1 to `most`.
pub fn granularity(seed: u32, most: u32) -> Granularity {
    Granularity::new(1 + seed % most).expect("within the limit")
}

/// A base relation, of the same position one time in eight.
pub fn relation(m: Granularity, (kind, i, j): Seed) -> BaseRelation {
    if kind % 8 == 0 { m.same(i) } else { m.apart(i, j) }
}

/// Three base relations.
pub fn triple(m: Granularity, seeds: [Seed; 3]) -> Triple {
    let [ab, bc, ac] = seeds.map(|seed| relation(m, seed));
    Triple::new(ab, bc, ac).expect("one granularity")
}

/// Runs a reader on the bytes. An error has to give a cause, and a line that exists.
pub fn read<T>(bytes: &[u8], reader: impl FnOnce(Input) -> Result<T, Error>) -> Option<T> {
    let is_gzip = bytes.starts_with(b"\x1F\x8B");
    let most_lines = if is_gzip { u64::MAX } else { bytes.len() as u64 + 1 };
    let check = |error: &Error| {
        assert!(!error.cause.is_empty() && error.line.is_none_or(|line| (1..=most_lines).contains(&line)), "{error}")
    };
    Input::from_bytes("fuzz", bytes).and_then(reader).inspect_err(check).ok()
}
