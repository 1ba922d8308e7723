//! Reading a list of granularities.

use opra_geom::Oracle;
use opra_relation::Granularity;
use std::collections::BTreeSet;

/// Reads `4`, `1,2,4`, `1..8` or `1..=8` into distinct granularities, in rising order.
/// Both range forms include their end.
pub fn parse_granularities(text: &str) -> Result<Vec<Granularity>, String> {
    let one = |text: &str| {
        let m = text.parse::<Granularity>().ok().filter(|m| m.get() <= Oracle::MAX_M);
        m.ok_or_else(|| format!("m must be a whole number from 1 to {}, as in 4, 1,2,4 or 1..8", Oracle::MAX_M))
    };
    let mut all = BTreeSet::new();
    for part in text.split(',') {
        let (first, last) = part.split_once("..=").or_else(|| part.split_once("..")).unwrap_or((part, part));
        let (first, last) = (one(first)?, one(last)?);
        if first > last {
            return Err(format!("the range runs backwards: write {last}..{first}"));
        }
        all.extend((first.get()..=last.get()).filter_map(|m| Granularity::new(m).ok()));
    }
    Ok(all.into_iter().collect())
}
