//! Reads the list of granularities that `--m` takes.

use opra_geom::Oracle;
use opra_relation::Granularity;

/// Reads `4`, `1,2,4`, `1..8` or `1..=8` into distinct granularities, in rising order.
/// Both range forms include their end.
pub fn parse_granularities(text: &str) -> Result<Vec<Granularity>, String> {
    let mut is_listed = [false; Oracle::MAX_M as usize + 1];
    for part in text.split(',') {
        // A single number is a range from itself to itself.
        let (first, last) = part.split_once("..=").or_else(|| part.split_once("..")).unwrap_or((part, part));
        let first = parse_one(first)?;
        let last = parse_one(last)?;
        if first > last {
            return Err(format!("the range runs backwards: write {last}..{first}"));
        }
        is_listed[first..=last].fill(true);
    }
    let listed = (1..=Oracle::MAX_M).filter(|&m| is_listed[m as usize]);
    Ok(listed.filter_map(|m| Granularity::new(m).ok()).collect())
}

fn parse_one(text: &str) -> Result<usize, String> {
    match text.parse::<Granularity>() {
        Ok(m) if m.get() <= Oracle::MAX_M => Ok(m.get() as usize),
        _ => Err(format!("m must be a whole number from 1 to {}, as in 4, 1,2,4 or 1..8", Oracle::MAX_M)),
    }
}
