//! Tells a table's calculus by the names in it.

use crate::Input;
use opra_calculi::Calculus;
use opra_relation::{BaseRelation, Granularity};
use std::collections::HashSet;

/// Beyond this, OPRA*_m has to be named.
const FINEST_STAR: u32 = 4;

/// The calculus other than OPRA whose relations the start of the input has, if there is one.
pub fn recognise(input: &Input) -> Option<Calculus> {
    let head = input.head().to_lowercase();
    let words: Vec<&str> =
        head.split(|c: char| c.is_whitespace() || "()[]{},;:\"|".contains(c)).filter(|word| !word.is_empty()).collect();
    let known: HashSet<&str> = words.iter().copied().collect();
    if known.contains("s_0") {
        return None;
    }
    let value_of = |key: &str| words.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1]);
    let finest = Granularity::new(Granularity::MAX).ok()?;
    let score = |calculus: &Calculus| {
        if let (Some(size), Some(identity)) = (value_of("calculus_size"), value_of("identity")) {
            let has_identity = calculus.relation(identity).is_ok_and(|relation| calculus.identity() == Ok(relation));
            return (has_identity && size.parse() == Ok(calculus.relations().len())).then_some(0);
        }
        let is_there = |name: &&String| known.contains(&name.to_lowercase()[..]);
        // The double cross shares most of its names with OPRA.
        let mut own = calculus.relations().iter().filter(|name| BaseRelation::parse(finest, name).is_err());
        let present = calculus.relations().iter().filter(is_there).count();
        (2 * present)
            .checked_sub(calculus.relations().len())
            .filter(|&lead| lead > 0 && own.any(|name| is_there(&name)))
    };
    let scored =
        Calculus::all(FINEST_STAR).ok()?.into_iter().filter_map(|calculus| Some((score(&calculus)?, calculus)));
    scored.max_by_key(|(score, _)| *score).map(|(_, calculus)| calculus)
}
